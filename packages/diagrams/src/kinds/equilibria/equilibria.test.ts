import { defineModel } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { expectPoints, of, reasons, run } from '../../test-diagrams.ts';
import { polar, small } from '../../test-models.ts';

describe('equilibria', () => {
  test('two folds 2.4e-8 apart are both found', () => {
    const fold = 2 * (1e-5 / 3) ** 1.5;
    expectPoints(run(small({ x: 'p + 1e-5*x - x^3' }, { x: -1 }, { p: -1 })), [
      ['LP', -fold],
      ['LP', fold],
    ]);
  });

  test.each([
    ['fold', 'p - x^2', 'LP', 1],
    ['transcritical point', 'p*x - x^2', 'BP', 2],
    ['pitchfork', 'p*x - x^3', 'BP', 2],
  ])('a start on a %s gives the whole diagram', (_, x, type, branches) => {
    for (const range of [
      [-1, 1],
      [0, 1],
    ]) {
      const result = run(small({ x }), range);
      expectPoints(result, [[type, 0]]);
      expect(result.branches).toHaveLength(branches);
    }
  });

  test('an imperfect pitchfork is no branch point', () => {
    const result = run(small({ x: 'p*x - x^3 + 1e-7' }, {}, { p: -1 }));
    expect(result.special).toEqual([]);
    expect(result.branches[0].points.every(({ stable }) => stable)).toBe(true);
  });

  test('a closed branch is followed once, and so is a loop between two branch points', () => {
    const circle = run(small({ x: '0.25 - x^2 - p^2' }, { x: 1 }), [-1, 1], { at: [0] });
    expectPoints(circle, [
      ['LP', -0.5],
      ['LP', 0.5],
      ['UZ', 0],
      ['UZ', 0],
    ]);
    expect(reasons(circle)).toEqual(['closed closed']);
    const loop = run(small({ x: 'x*(0.25 - x^2 - p^2)' }));
    expectPoints(loop, [
      ['BP', -0.5],
      ['BP', 0.5],
    ]);
    expect(reasons(loop)).toEqual(['range range', 'closed closed']);
  });

  test('ends are named where the state runs off and where the model stops', () => {
    expect(reasons(run(small({ x: '1 - p*x' }, { x: 1 }, { p: 1 })))).toEqual(['unbounded range']);
    expect(reasons(run(small({ x: 'sqrt(p) - x' }, { x: 1 }, { p: 1 }), [0, 1]))).toEqual(['range range']);
    const cut = run(small({ x: 'sqrt(p) - x' }, { x: 1 }, { p: 1 }));
    expect(reasons(cut)).toEqual(['failed range']);
    expect(cut.warnings).toEqual([expect.stringContaining('could not be followed')]);
  });

  test('corners of the model are turned', () => {
    const result = run(small({ x: '2*max(0, min(1, x + p)) - x' }, { x: 2 }, { p: 1 }), [-2, 2]);
    expectPoints(
      result,
      [
        ['LP', -1],
        ['LP', 0],
      ],
      1e-5,
    );
  });

  test('a jump of the model ends the branch, and is no failure', () => {
    const result = run(small({ x: 'p - x - heav(x)' }, {}, { p: -1 }), [-2, 2]);
    expect(reasons(result)).toEqual(['range jump', 'jump range']);
    expect(result.branches[0].points.at(-1).parameters.p).toBeCloseTo(0, 6);
  });

  test('a branch that turns away just above zero is not left for its neighbours', () => {
    // The equilibria x = 0 and x² − p·x = 1e-5 come within 0.003 of each other, and never meet.
    const { branches } = run(small({ x: 'x*(1e-5 + p*x - x^2)' }, { x: 1 }, { p: 1 }));
    expect(branches).toHaveLength(1);
    expect(branches[0].points.every(({ state }) => state.x > 0)).toBe(true);
  });

  test('a double eigenvalue is reported with its multiplicity', () => {
    const cell = (own, others) => `${own} - ${own}^3 + p*(${others} - 2*${own})`;
    const cells = { x: cell('x', 'y + z'), y: cell('y', 'x + z'), z: cell('z', 'x + y') };
    const [alike, unlike] = [cells, { ...cells, z: `${cells.z} - z^3` }].map((each) => run(small(each), [0, 1]));
    for (const result of [alike, unlike]) {
      expectPoints(result, [['BP', 1 / 3]]);
      expect(result.special[0].multiplicity).toBe(2);
    }
    expect(alike.branches.filter(({ pattern }) => pattern.name === 'clusters')).toHaveLength(3);
    expect(unlike.warnings).toEqual([expect.stringContaining('not followed')]);
  });

  test.each([0, 1e-10, 1e-8, 3e-7])(
    'two real eigenvalues that cross %d apart lie within the error of a point',
    (gap) => {
      const model = small({ x: '(p - 0.3)*x - x^3', y: `(p - 0.3 - ${gap})*y - y^3` }, { x: 0, y: 0 });
      const { special, warnings } = run(model, [-1, 1], { follow: [] });
      expect(warnings).toEqual([]);
      expect(special.reduce((sum, { multiplicity = 1 }) => sum + multiplicity, 0)).toBe(2);
      for (const p of [0.3, 0.3 + gap])
        expect(special.some(({ parameters, error }) => Math.abs(parameters.p - p) <= error.p)).toBe(true);
    },
  );

  test('two pairs that cross in opposite directions are both found', () => {
    const model = small({ ...polar('p - 0.3 - s'), u: '(0.3001 - p)*u - 2.5*v', v: '(0.3001 - p)*v + 2.5*u' });
    expectPoints(run(model, [-1, 1], { follow: [] }), [
      ['HB', 0.3],
      ['HB', 0.3001],
    ]);
  });

  test('a rough start leads to the state that the flow goes to, not to extinction', () => {
    const model = small(
      { x: 'x - x*y/(1 + 0.45*x) - 0.01*x^2', y: 'x*y/(1 + 0.45*x) - y - p*y^2' },
      { x: 10, y: 3 },
      { p: 0.5 },
    );
    const [{ state }] = of(run(model, [0.4, 0.6], { at: [0.5] }), 'UZ');
    expect(state.x).toBeGreaterThan(90);
  });

  test('a branch that runs off as a rate goes to 0 has no false points', () => {
    const model = small({ x: '1/(1 + z^12) - p*x', y: 'x - p*y', z: 'y - p*z' }, { x: 1, y: 1, z: 1 }, { p: 0.1 });
    const result = run(model, [0, 1], { follow: [] });
    // The loop's gain 12·z¹²/(1 + z¹²) is 8 at z¹² = 2.
    expectPoints(result, [['HB', (3 * 2 ** (1 / 12)) ** (-1 / 3)]]);
    expect(reasons(result)).toEqual(['unbounded range']);
  });

  test('a line of equilibria along the edge is left out, and cycles that creep toward it end there', () => {
    const model = small({ x: '10 - x - 4*x*y/(1 + x^2)', y: 'p*x*(1 - y/(1 + x^2))' }, { x: 1, y: 1 }, { p: 5 });
    expect(reasons(run(model, [0, 10]))).toEqual(['range range', 'hopf range']);
  });

  test('a plain function with a pole at the edge has the points of its formula', () => {
    const rhs = ({ x, y }, { p }) => ({ x: x * (1 - x / p) - (x * y) / (1 + x), y: (0.5 * x * y) / (1 + x) - 0.2 * y });
    const result = run(defineModel({ name: 'f', parameters: { p: 2 }, variables: { x: 1, y: 1 }, rhs }), [0, 10]);
    expectPoints(
      result,
      [
        ['BP', 2 / 3],
        ['HB', 7 / 3],
      ],
      1e-6,
    );
    expect(of(result, 'HB')[0].criticality).toBe('supercritical');
  });

  test('a start outside the range is carried into it', () => {
    const { branches } = run(small({ x: 'p - x^3' }, { x: 2 }, { p: 8 }));
    expect(branches[0].points.at(-1).state.x).toBeCloseTo(1, 12);
  });
});

describe('Hopf points', () => {
  test.each([
    ['p - 3*s', 'supercritical', -3],
    ['p + 0.5*s', 'subcritical', 0.5],
    ['p - s^2', 'degenerate', 0],
  ])('with the growth %s are %s', (growth, criticality, coefficient) => {
    const [hopf] = run(small(polar(growth, '4'))).special;
    // For |q| = 1, r² = 2|w|², so l₁ = 2·coefficient/ω.
    expect(hopf).toMatchObject({
      type: 'HB',
      criticality,
      lyapunov: expect.closeTo(coefficient / 2, 10),
      omega: expect.closeTo(4, 12),
    });
  });

  test('quadratic terms count in the Lyapunov coefficient', () => {
    const model = small({ x: 'q - (p + 1)*x + x^2*y', y: 'p*x - x^2*y' }, { x: 1, y: 1 }, { q: 1, p: 1 });
    // The Brusselator at a = 1 has Re c₁ = -3/2 for q = (1, i - 1), whose squared length is 3.
    expect(run(model, [1, 3], { follow: [] }).special[0].lyapunov).toBeCloseTo(-0.5, 10);
  });
});
