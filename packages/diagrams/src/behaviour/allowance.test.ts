import { describe, expect, test } from 'vitest';
import { of, reasons, run } from '../test-diagrams.ts';
import { polar, small } from '../test-models.ts';

describe('a burster', () => {
  // Hindmarsh and Rose, Proc. R. Soc. Lond. B 221 (1984) 87.
  const model = small(
    { x: 'y - x^3 + 3*x^2 - z + p', y: '1 - 5*x^2 - y', z: '0.004*(4*(x + 1.6) - z)' },
    { x: -1.5, y: -10, z: 2 },
    { p: 2 },
  );
  const diagramAt = (effort) => run(model, [0, 4], { effort, at: [2] });
  const result = diagramAt(0.15);

  test('has its equilibria whole, and the rest cut off with one warning', () => {
    expect(reasons(result)[0]).toBe('range range');
    expect(reasons(result).join(' ')).toContain('allowance');
    expect(result.warnings.filter((warning) => /allowance/.test(warning))).toHaveLength(1);
  });

  test('has the burst at its own value', () => {
    const found = [...of(result, 'UZ').filter(({ stable }) => stable), ...result.attractors];
    const [burst] = found.filter(({ parameters }) => parameters.p === 2);
    expect(burst.period).toBeGreaterThan(100);
    expect(burst.max.x).toBeGreaterThan(1.5);
  });

  test('is the same each time, and shorter with less effort', () => {
    const less = diagramAt(0.03);
    expect(diagramAt(0.03)).toEqual(less);
    expect(less.statistics.arithmetic).toBeLessThan(result.statistics.arithmetic / 3);
  });
});

test('a branch without end starves no other', () => {
  // The cycles born at p = 0 fold for ever between 0 and 0.2. Those born at p = 0.5 reach the edge.
  const second = '(p - 0.5 - u^2 - v^2)';
  const model = small(
    { ...polar('p - 0.2*sin(s)^2 - 0.01*s/(1 + s)'), u: `${second}*u - 1.7*v`, v: `${second}*v + 1.7*u` },
    {},
    { p: -0.5 },
  );
  const ends = reasons(run(model, [-1, 1], { effort: 0.05 }));
  expect(ends.slice(0, 3)).toEqual(['range range', 'hopf allowance', 'hopf range']);
});
