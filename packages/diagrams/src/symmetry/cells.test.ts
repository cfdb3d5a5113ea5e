import { readResult } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { curves } from '../curves.ts';
import { diagram } from '../diagram.ts';
import { withinSize } from '../present.ts';
import { of, run } from '../test-diagrams.ts';

const range = (n) => Array.from({ length: n }, (_, i) => i + 1);
const model = (variables, equations, more = {}) => ({
  name: 'cells',
  variables,
  parameters: { p: -1 },
  equations,
  ...more,
});
const computed = ({ branches }) => branches.filter(({ imageOf }) => !imageOf);

/** z' = (p + i − (1 + i/2)·|z|²)·z + d·(the neighbours − 2z). A wave of number k has |z|² = p − 2d·(1 − cos(2πk/n)). */
function ring(n, d) {
  const rates = range(n).flatMap((i) => {
    const [x, y] = [`x${i}`, `y${i}`];
    const coupling = (v) => `${d}*(${v}${(i % n) + 1} + ${v}${((i + n - 2) % n) + 1} - 2*${v}${i})`;
    return [
      [x, `p*${x} - ${y} - (${x}^2 + ${y}^2)*(${x} - ${y}/2) + ${coupling('x')}`],
      [y, `p*${y} + ${x} - (${x}^2 + ${y}^2)*(${y} + ${x}/2) + ${coupling('y')}`],
    ];
  });
  return model(Object.fromEntries(rates.map(([name]) => [name, 0])), Object.fromEntries(rates));
}

/** The equilibria have each cell at a root of one cubic, so at p = 0 there are 3ⁿ for weak coupling. */
function bistable(n, more) {
  const names = range(n).map((i) => `x${i}`);
  const rate = (x) => `p + ${x} - ${x}^3 + 0.1*((${names.join(' + ')})/${n} - ${x})`;
  return model(Object.fromEntries(names.map((x) => [x, -1])), Object.fromEntries(names.map((x) => [x, rate(x)])), more);
}

describe('bistable cells coupled all to all', () => {
  const result = run(bistable(4, { aux: { first: 'x1' } }), [-1, 1], { at: [0] });

  test('each of the 81 equilibria is listed once, and the 16 without a middle cell are stable', () => {
    const points = of(result, 'UZ');
    const codes = points.map(({ state }) => Object.values(state).map(Math.round).join());
    expect(points).toHaveLength(81);
    expect(new Set(codes.map((code) => code.replaceAll('-0', '0'))).size).toBe(81);
    for (const { state, stable, aux } of points) {
      const xs = Object.values(state);
      const mean = xs.reduce((sum, x) => sum + x) / 4;
      for (const x of xs) expect(x - x ** 3 + 0.1 * (mean - x)).toBeCloseTo(0, 10);
      expect(stable).toBe(xs.every((x) => Math.abs(x) > 0.5));
      expect(aux.first).toBe(state.x1);
    }
    expect(result.warnings).toEqual([]);
  });

  test('one branch of each family is computed, and the cells that are called equal are', () => {
    expect(
      computed(result)
        .map(({ images }) => images)
        .sort(),
    ).toEqual([1, 3, 4, 6]);
    for (const { pattern, points } of result.branches)
      for (const cells of pattern.equal)
        for (const { state } of points) for (const x of cells) expect(state[x]).toBeCloseTo(state[cells[0]], 9);
  });

  test('no branch point is listed twice', () => {
    const places = of(result, 'BP').map(({ state }) =>
      Object.values(state)
        .map((x) => x.toFixed(4))
        .join(),
    );
    expect(new Set(places).size).toBe(places.length);
  });

  test('the saved result opens', () => {
    expect(readResult(JSON.stringify(result)).symmetry.order).toBe(24);
  });
});

test('beyond 24, images are counted and not listed', () => {
  const names = range(7).map((i) => `x${i}`);
  const rate = (x) => `p*${x} + ${x}^2 - (${names.join(' + ')})/7`;
  const cells = model(Object.fromEntries(names.map((x) => [x, 0])), Object.fromEntries(names.map((x) => [x, rate(x)])));
  const result = run(cells, [-0.1, 0.1], { follow: ['BP'] });
  expect(
    computed(result)
      .map(({ images }) => images)
      .sort((a, b) => a - b),
  ).toEqual([1, 7, 21, 35]);
  expect(result.branches).toHaveLength(1 + 7 + 21 + 1);
});

test('a search and a verification take an image for known, and so does going on from the result', () => {
  const result = run(bistable(3), [-1, 1], { search: true, verify: true });
  expect(result.branches).toHaveLength(5);
  expect(result.verification.disagreements).toEqual([]);
  expect(diagram(result, { param: { p: [-2, 2] }, search: false, verify: false }).branches).toHaveLength(5);
});

test('a ring of four has the rotating wave and both standing waves of the equivariant Hopf theorem', () => {
  const result = run(ring(4, 0.1), [0.1, 0.26], { at: [0.25], follow: ['HB'] });
  const cycles = result.branches.filter(({ kind, pattern }) => kind === 'cycle' && pattern.name !== 'in phase');
  expect(
    cycles.map(({ pattern: { name, equal, waves } }) => `${name} ${equal.join(' ')}; ${waves.join(' ')}`).sort(),
  ).toEqual([
    'antiphase x1,x2 x3,x4; x1,x3',
    'antiphase x1,x3; x2,x4',
    'antiphase x1,x4 x2,x3; x1,x2',
    'antiphase x2,x4; x1,x3',
    'rotating wave ; x1,x2,x3,x4',
    'rotating wave ; x1,x4,x3,x2',
  ]);
  for (const { id, pattern, points } of cycles) {
    const { index, period, max } = of(result, 'UZ').find(({ branch }) => branch === id);
    const [first, second] = pattern.waves[0];
    expect(period).toBeCloseTo((2 * Math.PI) / (1 - 0.05 / 2), 7);
    expect(max[first]).toBeCloseTo(Math.sqrt(0.05), 7);
    // The cell that follows is behind in phase.
    const phase = (x) => Math.atan2(...[x.replace('x', 'y'), x].map((name) => points[index].orbit.values[name][0]));
    expect(Math.cos(phase(first) - phase(second) - (2 * Math.PI) / pattern.waves[0].length)).toBeCloseTo(1, 6);
  }
});

test('at a double branch point of cycles, two cells stay equal', () => {
  // Beside an oscillator that they do not feel, the equilibria of the cells are cycles.
  const cells = bistable(3);
  const equations = { ...cells.equations, u: 'u - v - u*(u^2 + v^2)', v: 'u + v - v*(u^2 + v^2)' };
  const start = { ...cells, variables: { ...cells.variables, u: 1, v: 0 }, parameters: { p: 0.36 }, equations };
  const result = run(start, [0.35, 0.39], { fromCycle: true, at: [0.36] });
  const [point] = of(result, 'BPC');
  expect(point.multiplicity).toBe(2);
  expect(point.parameters.p).toBeCloseTo(0.7 * Math.sqrt(0.3), 5);
  const clusters = result.branches.filter(({ kind, pattern }) => kind === 'cycle' && pattern.name === 'clusters');
  expect(clusters.map(({ pattern }) => pattern.equal.join()).sort()).toEqual(['x1,x2', 'x1,x3', 'x2,x3']);
});

test('waves that leave one double Hopf point end at the next, and are listed once', () => {
  const { variables, equations } = ring(3, 0.1);
  const bubble = Object.entries(equations).map(([name, rate]) => [name, rate.replace('p*', '(0.34 - p^2)*')]);
  const result = run(model(variables, Object.fromEntries(bubble)), [-0.3, 0.3], { follow: ['HB'] });
  const waves = result.branches.filter(({ images }) => images > 1);
  expect(waves).toHaveLength(2 + 3 + 3);
  for (const { ends } of waves)
    for (const { special } of ends) expect(Math.abs(result.special[special - 1].parameters.p)).toBeCloseTo(0.2, 10);
});

test('a pattern that slides round a ring of twelve has no false branch points', () => {
  const rate = (i) => `p*x${i} - x${i}^3 + (x${(i % 12) + 1} + x${((i + 10) % 12) + 1} - 2*x${i})/2`;
  const each = (value) => Object.fromEntries(range(12).map((i) => [`x${i}`, value(i)]));
  const result = run(
    model(
      each(() => 0),
      each(rate),
    ),
    [0.05, 0.3],
    { follow: ['BP'] },
  );
  expect(of(result, 'BP').map(({ parameters }) => parameters.p)).toEqual([expect.closeTo(1 - Math.sqrt(3) / 2, 10)]);
  expect(computed(result).map(({ images }) => images)).toEqual([1, 6, 6]);
});

test('cells that share a conserved pool have their images, whichever variable the law determines', () => {
  const uptake = (i) => `(c*(0.05 + p*a${i}^2/(1 + a${i}^2)) - a${i})`;
  const equations = { a1: uptake(1), a2: uptake(2), a3: uptake(3), c: `-${range(3).map(uptake).join(' - ')}` };
  const [pool, cell] = [
    { a1: 0.1, a2: 0.1, a3: 0.1, c: 5 },
    { a1: 5, a2: 0.1, a3: 0.1, c: 0.1 },
  ].map((variables) => run(model(variables, equations, { parameters: { p: 0.1 } }), [0, 2], { follow: ['BP'] }));
  const places = ({ special }) =>
    special
      .map(({ state }) =>
        Object.values(state)
          .map((x) => x.toFixed(6))
          .join(),
      )
      .sort();
  expect(computed(pool).map(({ images }) => images)).toEqual([1, 3, 1]);
  expect(places(cell)).toEqual(places(pool));
});

test('images that would be too large keep their orbits only at special points', () => {
  const result = run(ring(3, 0.1), [0.29, 0.32], { at: [0.31], follow: ['HB'] });
  const kept = ({ points }) => points.flatMap(({ orbit }, index) => (orbit.t.length > 1 ? index : []));
  const cycles = result.branches.filter(({ kind }) => kind === 'cycle');
  expect(cycles.filter(({ imageOf }) => imageOf)).toHaveLength(5);
  for (const branch of cycles) expect(kept(branch)).toHaveLength(branch.points.length);

  const branches = cycles.map((branch) => ({ ...branch, points: range(200).flatMap(() => branch.points) }));
  for (const branch of withinSize({ ...result, branches }).branches) {
    const special = result.special.filter((point) => point.branch === branch.id).map(({ index }) => index);
    expect(kept(branch)).toEqual(branch.imageOf ? special : [...branch.points.keys()]);
  }
});

describe('in two parameters', () => {
  const cells = (n, extra = () => '') => {
    const names = range(n).map((i) => `x${i}`);
    const rate = (x) => `p + ${x} - ${x}^3 + q*(${names.join(' + ')} - ${n}*${x})${extra(x)}`;
    const each = (value) => Object.fromEntries(names.map((x) => [x, value(x)]));
    return model(
      each(() => -1),
      each(rate),
      { parameters: { p: 0, q: 0.1, e: 0 } },
    );
  };

  test('curves start on the branches of a double point, once for each family, and regions count all images', () => {
    const result = curves(cells(3), { param: { p: [-0.6, 0.6], q: [0.02, 0.4] }, regions: true });
    expect(result.regions.map(({ equilibria }) => equilibria).sort()).toEqual([1, 1, 2, 5, 5, 8]);
    expect(of(result, 'CP')).toHaveLength(2);
    expect(result.warnings.join()).not.toMatch(/were not followed|doubtful/);
    // The branch points with two equal cells pass a double point at p = 0, where their tests are lost in rounding.
    expect(result.branches.some(({ kind }) => kind === 'BP')).toBe(true);
    const atDoublePoint = result.special.filter(({ parameters }) => Math.abs(parameters.p) < 1e-6);
    expect(atDoublePoint.filter((point) => point.of !== 'q')).toEqual([]);
  });

  test('a symmetry of the first slice alone is not used, since the folds of its images part', () => {
    const unequal = cells(2, (x) => (x === 'x1' ? ' + e' : ''));
    const { branches } = curves(unequal, { param: { p: [-0.6, 0.6], e: [-0.1, 0.1] }, follow: ['LP'] });
    expect(branches).toHaveLength(6);
  });
});

test('a stable window is found where one mode decays and another grows within the length of a step', () => {
  const rates = range(4).flatMap((i) => {
    const [x, y] = [`x${i}`, `y${i}`];
    const coupling = (v) => `(${v}${((i + 2) % 4) + 1} + ${v}${(i % 4) + 1} - 2*${v}${i})`;
    return [
      [x, `2 - (p + 1)*${x} + ${x}^2*${y} + 0.05*${coupling('x')}`],
      [y, `p*${x} - ${x}^2*${y} + 0.02*${coupling('y')}`],
    ];
  });
  const start = Object.fromEntries(rates.map(([name]) => [name, name[0] === 'x' ? 2 : 0.5]));
  const result = run(model(start, Object.fromEntries(rates), { parameters: { p: 1 } }), [1, 7], { follow: ['HB'] });
  const { id } = computed(result).find(
    ({ pattern }) => pattern.name === 'antiphase' && pattern.equal.length === 2 && pattern.equal[0].join() !== 'x1,x3',
  );
  // A start within the window, which needs no such step, gives the same second and third.
  expect(of(result, 'BPC').flatMap(({ branch, parameters }) => (branch === id ? parameters.p : []))).toEqual(
    [5.5426, 5.9139, 5.9721, 6.0525].map((p) => expect.closeTo(p, 3)),
  );
});
