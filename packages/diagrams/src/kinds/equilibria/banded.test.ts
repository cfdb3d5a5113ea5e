import { describe, expect, test } from 'vitest';
import { diagram } from '../../diagram.ts';
import { onLine, polar, small } from '../../test-models.ts';

/** The decay of the k-th sine mode between two held ends, for a diffusion of 1. */
const decay = (k, cells) => (2 * (cells + 1) * Math.sin((k * Math.PI) / (2 * (cells + 1)))) ** 2;
const equilibria = (model, p, more = {}) => diagram(model, { param: { p }, follow: ['BP'], ...more });
const scalar = (cells, rate) => onLine(cells, { u: { rate, start: 0, diffusion: '1', edge: '0' } });
const brusselator = (cells, [u, v] = ['2', 'p/2'], diffusion = 0.004) =>
  onLine(
    cells,
    {
      u: { rate: '2 - (p + 1)*u + u^2*v', start: 1, diffusion: `${2 * diffusion}`, edge: u },
      v: { rate: 'p*u - u^2*v', start: 1, diffusion: `${diffusion}`, edge: v },
    },
    { p: 4 },
  );

function expectPoints({ special }, type, values) {
  expect(special.map((point) => point.type)).toEqual(values.map(() => type));
  special.forEach(({ parameters, error }, k) => {
    expect(Math.abs(parameters.p - values[k])).toBeLessThanOrEqual(error.p + 1e-14);
    expect(error.p).toBeLessThan(1e-8);
  });
}

describe('a banded model', () => {
  test('has the Hopf points of its sine modes', () => {
    const result = equilibria(brusselator(210), [4, 6]);
    expectPoints(
      result,
      'HB',
      [1, 2].map((k) => 5 + 0.012 * decay(k, 210)),
    );
    for (const { parameters, stable, rightmostOnly } of result.branches[0].points) {
      expect(rightmostOnly).toBe(true);
      if (stable !== null) expect(stable).toBe(parameters.p < result.special[0].parameters.p);
    }
    expect(result.warnings).toEqual([]);
  });

  test('on a ring has double Hopf points, and the Lyapunov coefficient of one cell at the uniform one', () => {
    const result = equilibria(brusselator(60, []), [4, 6]);
    expectPoints(result, 'HB', [5, 5 + 0.012 * (120 * Math.sin(Math.PI / 60)) ** 2]);
    expect(result.special[1].multiplicity).toBe(2);
    const [cell] = equilibria(brusselator(1, []), [4, 6]).special;
    expect(60 * result.special[0].lyapunov).toBeCloseTo(cell.lyapunov, 8);
  });

  test('has a pair far up the imaginary axis found', () => {
    const { equations } = scalar(500, '-u');
    const fast = polar('p - 1 - s', '5000');
    const result = equilibria(small({ ...equations, ...fast, x: `${fast.x} + u3` }), [0, 2]);
    expectPoints(result, 'HB', [1]);
    expect(result.special[0]).toMatchObject({ omega: expect.closeTo(5000, 6), criticality: 'supercritical' });
  });

  test('with a field that does not diffuse has its Hopf points found beside the cluster of that field', () => {
    const u = { rate: 'p*u - u^3 - w', start: 0, diffusion: '0.01', edge: '0' };
    const result = equilibria(onLine(210, { u, w: { rate: '0.1*u - 0.05*w', start: 0 } }), [-1, 0.3]);
    expectPoints(result, 'HB', [0.05 + 0.01 * decay(1, 210)]);
    expect(result.warnings).toEqual([]);
  });

  test('switches branches at a pitchfork, whose amplitude is that of the normal form', () => {
    const onset = decay(1, 121);
    const result = equilibria(scalar(121, 'p*u - u^3'), [0, 12], { at: [onset + 1e-3] });
    expectPoints({ special: result.special.filter(({ type }) => type !== 'UZ') }, 'BP', [onset]);
    const beside = result.special.filter(({ type, branch }) => type === 'UZ' && branch === 2);
    expect(beside.map(({ stable }) => stable)).toEqual([true, true]);
    for (const { state } of beside) expect(Math.abs(state.u60)).toBeCloseTo(Math.sqrt(4e-3 / 3), 6);
  });

  test('has no branch point where the pitchfork is slightly broken', () => {
    const { special, branches } = equilibria(scalar(120, 'p*u - u^3 + 1e-4'), [0, 12]);
    expect([special, branches.length]).toEqual([[], 1]);
    expect(branches[0].points.every(({ stable }) => stable)).toBe(true);
  });

  test("has the fold of Bratu's problem, to second order in the spacing", () => {
    const [coarse, fine] = [119, 239].map(
      (cells) => equilibria(scalar(cells, 'p*exp(u)'), [0, 4], { bounds: { u59: [-1, 2] } }).special[0].parameters.p,
    );
    expect((4 * fine - coarse) / 3).toBeCloseTo(3.513830719, 7);
  });

  test('of identical cells has one multiple Hopf point', () => {
    const result = equilibria(brusselator(55, [], 0), [4, 6]);
    expectPoints(result, 'HB', [5]);
    expect(result.special[0].multiplicity).toBe(55);
  });

  test('with hundreds of growing modes says that it cannot tell', () => {
    const { branches, warnings } = equilibria(brusselator(210, [], 0), [4, 6]);
    for (const { parameters, stable } of branches[0].points) expect(stable === true).toBe(parameters.p < 5);
    expect(warnings[0]).toMatch(/Hopf points there would be missed/);
  });
});

test('the cycles of over a thousand variables are followed, with their leading multipliers', () => {
  const { branches, warnings } = diagram(brusselator(501), { param: { p: [5.11, 5.1188] } });
  expect([branches.map(({ kind }) => kind), warnings]).toEqual([['equilibrium', 'cycle'], []]);
  expect(branches[1].points.at(-1)).toMatchObject({ stable: true, leadingOnly: true });
});

test('node-focus points need every eigenvalue, and get them in a banded model too', () => {
  const { branches } = diagram(brusselator(51), { param: { p: [4, 4.1] }, nodeFocus: true, maxSteps: 2 });
  expect(branches[0].points[0].eigenvalues).toHaveLength(102);
});
