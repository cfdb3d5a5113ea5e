import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { sensitivity } from '../../sensitivity/sensitivity.ts';
import { solution } from '../../solutions/solution.ts';
import { kindsAndReasons, of } from '../../test-diagrams.ts';
import { small } from '../../test-models.ts';

const inTwo = (model, follow, p, q, options = {}) => curves(model, { param: { p, q }, follow, ...options });
const typesOf = ({ special }) => special.map(({ type }) => type).sort();

/** The level H = p − q/3 is invariant, so the loop is at p = q/3. Its own rates are ±1, and it drives a linear pair. */
const driving = (z, w) =>
  small({ x: 'y', y: 'x - x^2 - y*(y^2/2 + x^3/3 - x^2/2 - p + q/3)', z, w }, { x: 1 }, { p: -0.1, q: 0.5 });

describe('the eigenvalues of the saddle', () => {
  test('two that meet give a Belyakov point', () => {
    const result = inTwo(driving('x - z/2 + w', '(q - 0.2)*z/10 - w/2'), ['HOM'], [-1, 1], [-1, 1]);
    expect(typesOf(result)).toEqual(['BELYAKOV']);
    const [{ parameters, error }] = result.special;
    expect(Math.abs(parameters.q - 0.2)).toBeLessThan(error.q);
    expect(Math.abs(parameters.p - 0.2 / 3)).toBeLessThan(error.p);
    expect(error.q).toBeLessThan(1e-8);
  });

  test.each([
    ['two real ones that cross', 'x - z/2', 'x - (1/2 + q/4)*w'],
    ['a pair that overtakes a real one', 'x - (1 + q/2)*z + w', '-z - (1 + q/2)*w'],
  ])('%s give none', (_, z, w) => {
    const result = inTwo(driving(z, w), ['HOM'], [-1, 1], [-1, 1]);
    expect([kindsAndReasons(result), typesOf(result)]).toEqual([['HOM: range range'], []]);
  });

  test('a pair that reaches the axis ends the curve, and is no NCH', () => {
    const result = inTwo(driving('x - (q + 0.4)*z + w', '-z - (q + 0.4)*w'), ['HOM'], [-1, 1], [-1, 0.55]);
    expect(of(result, 'NCH')).toEqual([]);
    expect(result.branches[0].ends[0]).toMatchObject({
      reason: 'unresolved',
      message: expect.stringContaining('Hopf'),
    });
    expect(result.branches[0].points[0].parameters.q).toBeLessThan(-0.39);
  });
});

test('the saddle-nodes on a circle are where its flow first stops', () => {
  const model = small({ x: '1 - cos(x) + (1 + cos(x))*(p - q^2)' }, { x: -1 }, { p: -1, q: 0.3 });
  const result = inTwo(model, ['SNIC'], [-1, 2], [-1, 1], { angle: ['x'] });
  expect([kindsAndReasons(result), typesOf(result)]).toEqual([['SNIC: range range'], ['TP']]);
  for (const { parameters, winding } of result.branches[0].points)
    expect([parameters.p, winding.x]).toEqual([expect.closeTo(parameters.q ** 2, 12), 1]);
});

describe('a non-central orbit', () => {
  const model = small({ x: 'v', v: 'p + q*x - x^3 + (1 - x^2)*v' }, { x: -1.3 }, { p: 0.5, q: 2 });
  const box = [
    [-0.8, 2.5],
    [0.5, 4],
  ];
  const result = inTwo(model, ['HOM', 'SNIC'], ...box, { at: [0.97, 2.99] });

  /** Back in time from the saddle-node, once round, to its centre coordinate when the strong one has all but decayed. */
  function missAt(q) {
    const rest = Math.sqrt(q / 3);
    const [p, rate] = [rest ** 3 - q * rest, 1 - rest ** 2];
    const f = ([x, v]) => [-v, -(p + q * x - x ** 3 + (1 - x * x) * v)];
    const along = (state, h, slope) => state.map((value, i) => value + h * slope[i]);
    const h = 2e-3;
    let state = [rest - 1e-2, 0];
    for (let hasLeft = false; !hasLeft || Math.hypot(state[0] - rest, state[1]) > 1e-4; ) {
      const a = f(state);
      const b = f(along(state, h / 2, a));
      const c = f(along(state, h / 2, b));
      const d = f(along(state, h, c));
      state = state.map((value, i) => value + (h * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6);
      hasLeft ||= Math.abs(state[0] - rest) > 0.3;
    }
    return state[0] - rest - state[1] / rate;
  }

  test('joins the two kinds of curve, is listed once, and lies where shooting puts it', () => {
    expect(kindsAndReasons(result)).toEqual(['HOM: saddle-node BT', 'SNIC: NCH NCH', 'HOM: saddle-node unresolved']);
    // By the symmetry of the model at p = 0, the loop ends as two connections.
    expect(result.branches[2].ends[1].message).toMatch(/two connections/);
    expect(result.branches[2].points.at(-1).parameters.p).toBeCloseTo(0, 6);
    const found = of(result, 'NCH');
    expect(found).toHaveLength(2);
    for (const { id, parameters } of found) {
      const { p, q } = parameters;
      expect(p).toBeCloseTo(-Math.sqrt((4 * q ** 3) / 27), 11);
      expect(missAt(q - 1e-7) * missAt(q + 1e-7)).toBeLessThan(0);
      const kinds = result.branches.filter(({ ends }) => ends.some(({ special }) => special === id));
      expect(kinds.map(({ kind }) => kind).sort()).toEqual(['HOM', 'SNIC']);
    }
  });

  test('starts no curve of a kind that is not followed', () => {
    expect(kindsAndReasons(inTwo(model, ['HOM'], ...box))).toEqual(['HOM: saddle-node BT']);
  });

  test('every point of a result has its solution, and gives its curve again', () => {
    for (const { id, type, branch, index, max } of result.special.filter(({ max, type }) => max && type !== 'TP')) {
      expect(solution(result, id).max.v).toBeCloseTo(max.v, 6);
      const { p, q } = result.branches[branch - 1].points[index].parameters;
      const param = { p: [p - 0.02, p + 0.02], q: [q - 0.004, q + 0.004] };
      const again = curves(result, { point: id, param, at: type === 'UZ' ? [q] : [] });
      const [{ parameters }] = of(again, type);
      expect([again.warnings, parameters.p]).toEqual([[], expect.closeTo(p, 9)]);
    }
  });

  test('beside it the loops move as the fold does', () => {
    const { id } = of(result, 'UZ').find(({ branch }) => result.branches[branch - 1].kind === 'SNIC');
    expect(sensitivity(result, id).sensitivity.q).toBeCloseTo(-Math.sqrt(0.97 / 3), 8);
  });
});

test('a loop that lengthens along a canard takes few steps, and has no false turn', () => {
  const neuron = small(
    {
      v: '(p - 2*(v + 60) - 8*w*(v + 84) - 2*(1 + tanh((v + 1.2)/18))*(v - 120))/20',
      w: 'q*((1 + tanh((v - 12)/17.4))/2 - w)*cosh((v - 12)/34.8)',
    },
    { v: -60 },
    { p: 0, q: 0.05 },
  );
  const result = inTwo(neuron, ['HOM', 'SNIC'], [-30, 150], [0.0005, 0.1]);
  expect(typesOf(result)).toEqual(['NCH', 'NSS']);
  expect(result.branches.flatMap(({ points }) => points).length).toBeLessThan(100);
});
