import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { run } from './test-diagrams.ts';

const rotor = (growth) => ({ x: `(${growth})*x - y`, y: `x + (${growth})*y` });
const SQUARE = '(x^2 + y^2)';

// A `signed` parameter may be negative. Each model has one branch of equilibria, or branches that all cross.
const MODELS = {
  'a gene that activates itself': { equations: { x: 'p*(0.02 + x^2/(1 + x^2)) - x' }, range: [1, 5], types: 'LP LP' },
  'a cubic': { equations: { x: 'p + x - x^3' }, range: [-1, 1], signed: true, types: 'LP LP' },
  'a response that rises and falls': {
    equations: rotor(`p/(0.1 + p)/(1 + p) - 0.5 - ${SQUARE}`),
    range: [0, 1],
    types: 'HB HB',
  },
  'a bump with folds of cycles': {
    equations: rotor(`1/(1 + (p - 1)^2) - 0.7 + ${SQUARE} - ${SQUARE}^2`),
    range: [-2, 4],
    signed: true,
    types: 'HB HB LPC LPC',
  },
  'a loop between two pitchforks': {
    equations: { x: 'x*((p - 0.2)*(0.7 - p) - x^2)' },
    range: [0, 1],
    signed: true,
    types: 'BP BP',
  },
  'a reactor': {
    equations: { x: 'p*(1 - x)*exp(y) - x', y: '14*p*(1 - x)*exp(y) - 3*y' },
    range: [0, 0.2],
    types: 'HB HOM LP LP',
  },
  'a relaxation oscillator': {
    equations: { x: 'x - x^3/3 - y + p', y: '0.08*(x + 0.7 - 0.8*y)' },
    range: [0, 2],
    signed: true,
    types: 'HB HB LPC LPC',
  },
  'a predator and its prey': {
    equations: { x: 'x*(1 - x/p) - x*y/(1 + x)', y: 'y*(x/(1 + x) - 0.4)' },
    range: [0.1, 5],
    start: { x: 1, y: 1 },
    types: 'BP HB',
    follow: ['BP'],
  },
};

describe.each(Object.entries(MODELS))('%s', (_, { equations, range, signed, types, start, follow }) => {
  const [low, high] = range;
  const variables = start ?? Object.fromEntries(Object.keys(equations).map((name) => [name, 0]));
  const pointsIn = (wide, p) =>
    run({ name: 'wide', parameters: { p }, variables, equations }, wide, { follow })
      .special.map(({ type, parameters }) => [type, parameters.p])
      .filter(([, value]) => value > low && value < high)
      .sort((a, b) => a[0].localeCompare(b[0]) || a[1] - b[1]);
  const narrow = pointsIn(range, low);
  const same = narrow.map(([type, value]) => [type, expect.closeTo(value, /HOM|LPC/.test(type) ? 5 : 8)]);
  const part = fc.integer({ min: 0, max: 1000 }).map((thousandths) => thousandths / 1000);
  const seeded = { seed: 15, numRuns: 8 };

  test('has its points', () => expect(narrow.map(([type]) => type).join(' ')).toBe(types));

  test('keeps them when the start moves', () => {
    fc.assert(
      fc.property(part, (where) => void expect(pointsIn(range, low + where * (high - low))).toEqual(same)),
      seeded,
    );
  });

  test('keeps them when the range is a thousand times as wide, wherever it starts', () => {
    const extra = 999 * (high - low);
    fc.assert(
      fc.property(part, part, fc.boolean(), (below, where, fromZero) => {
        const from = signed ? low - below * extra : fromZero && !start ? 0 : low;
        const to = from + extra + high - low;
        expect(pointsIn([from, to], from + where * (to - from))).toEqual(same);
      }),
      seeded,
    );
  });
});
