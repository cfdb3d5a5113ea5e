import { describe, expect, test } from 'vitest';
import { of, run } from '../test-diagrams.ts';

const FAMILIES = {
  'the cycles of a quadratic oscillator': { kind: 'cycle', at: 0, equations: { x: '-p*x - y', y: 'x*(1 - x)' } },
  'those of a hard spring': { kind: 'cycle', at: 0.3, equations: { x: 'y', y: '(p - 0.3)*y - x - x^3' } },
  'those of Lotka and Volterra': {
    kind: 'cycle',
    at: 0.3,
    equations: { x: '1 - exp(y)', y: 'exp(x) - 1 + (p - 0.3)*y' },
  },
  'a line of equilibria': { kind: 'equilibrium', at: 0.3, equations: { x: '(p - 0.3)*x', y: 'sin(x) - y' } },
  'a circle of equilibria': {
    kind: 'equilibrium',
    at: 0.3,
    start: { x: 1 },
    equations: { x: 'x*(1 - x^2 - y^2) + (3*p - 0.9)*y^2', y: 'y*(1 - x^2 - y^2) - (3*p - 0.9)*x*y' },
  },
};

describe.each(Object.entries(FAMILIES))('%s', (_, { kind, at, equations, start }) => {
  test('are one neutral family, with no fold and nothing stable', () => {
    const model = { name: 'family', parameters: { p: -0.5 }, variables: { x: 0, y: 0, ...start }, equations };
    const result = run(model, [-1, 1], { bounds: { x: [-3, 3], y: [-3, 3] } });
    expect([...of(result, 'LP'), ...of(result, 'LPC')]).toEqual([]);
    expect(result.warnings.filter((text) => !text.includes('not isolated'))).toEqual([
      expect.stringContaining(`At p = ${at} the solutions form a neutral family`),
    ]);
    const family = result.branches.find(({ points }) => points.some(({ neutral }) => neutral));
    expect(family.kind).toBe(kind);
    expect(family.points.map(({ stable }) => stable)).toEqual(family.points.map(() => null));
  });
});

test('a family that ends at a corner of the model says where its parameter moves again', () => {
  const equations = { x: 'x*(p - 0.3 - max(0, x^2 - 1)^3)' };
  const { warnings } = run({ name: 'dead zone', parameters: { p: 0 }, variables: { x: 0 }, equations }, [-1, 1], {
    follow: ['BP'],
  });
  expect(warnings).toEqual([
    expect.stringContaining('At p = 0.3 the solutions form a neutral family'),
    expect.stringMatching(/^Near p = 0.30\d* a branch leaves the value at which it was neutral/),
  ]);
});
