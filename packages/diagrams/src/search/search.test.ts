import { describe, expect, test } from 'vitest';
import { diagram, Exploration } from '../diagram.ts';
import { problemOf } from '../options/problem.ts';
import { runToEnd } from '../planner/computation.ts';
import { kindsAndReasons } from '../test-diagrams.ts';
import { polar, small } from '../test-models.ts';
import { verifyDiagram } from './verify.ts';

const run = (model, options = {}) => diagram(model, { param: { p: [-1, 1] }, ...options });
const isola = small({ x: '(1 - x)*((x - 3)^2 + (p - 0.4)^2 - 0.01)' }, { x: 1 });

describe('search', () => {
  test('finds an isola once, and says where it looked', () => {
    const result = run(isola, { search: true });
    expect(kindsAndReasons(result)).toEqual(['equilibrium: range range', 'equilibrium: closed closed']);
    expect(result.special.map(({ type, parameters }) => [type, parameters.p]).sort()).toEqual([
      ['LP', expect.closeTo(0.3, 12)],
      ['LP', expect.closeTo(0.5, 12)],
    ]);
    expect(result.search).toMatchObject({ bounds: { x: [0, 4] }, branches: [2] });
    expect(result.warnings).toEqual([expect.stringContaining('cannot prove')]);
  });

  test.each([0, 1e-3])('reaches past the threshold of a species that has died out from %f', (x) => {
    const allee = small({ x: 'x*(1 - x)*(x - 0.2) - 0.15*(1 + p)*x' }, { x });
    const { special } = run(allee, { search: true, param: { p: [-0.9, 1] } });
    expect(special).toMatchObject([{ type: 'LP', parameters: { p: expect.closeTo(0.16 / 0.15 - 1, 10) } }]);
  });

  test('adds nothing to a diagram that is whole', () => {
    expect(run(small(polar('p + s - s^2'), { x: 0.3 }), { search: true }).search.branches).toEqual([]);
  });

  test('bounds end branches, of cycles too', () => {
    const { branches } = run(small(polar('p - s')), { bounds: { x: [-0.5, 2] } });
    expect(branches[1].ends[1].reason).toBe('bounds');
    expect(branches[1].points.at(-1).parameters.p).toBeCloseTo(0.25, 6);
    expect(() => run(isola, { bounds: { x: [2, 4] } })).toThrow('outside the bounds');
    expect(kindsAndReasons(run(isola, { bounds: { x: [2, 4] }, search: true }))).toEqual([
      'equilibrium: closed closed',
    ]);
  });
});

describe('verification', () => {
  const bistable = small(polar('p + s - s^2', '1 + s'), { x: 0.3 });

  test('agrees with a right diagram', () => {
    const { checked, disagreements } = run(bistable, { verify: true }).verification;
    expect(disagreements).toEqual([]);
    expect(checked).toBeGreaterThan(12);
  });

  test('notices a wrong stability and a wrong period', () => {
    const problem = problemOf(bistable, { param: { p: [-1, 1] }, verify: true }, 'diagram');
    const exploration = new Exploration(problem, ['HB']);
    runToEnd(exploration.run());
    const { assembly } = exploration.findings();
    for (const point of assembly.branches[0].points) point.stable = point.stable === null ? null : !point.stable;
    for (const point of assembly.branches[1].points) point.period *= 1.02;
    const { disagreements } = runToEnd(verifyDiagram(exploration.planner, assembly.branches));
    expect(disagreements.filter(({ branch, kind }) => branch === 1 && kind === 'stability').length).toBeGreaterThan(4);
    expect(disagreements.some(({ branch, kind }) => branch === 2 && kind === 'period')).toBe(true);
  });

  test('notices a cycle that is missing, which a search then finds', () => {
    const model = small(polar('(0.04 - (p - 0.5)^2 - (s - 2)^2/25)*5'), { x: 0.5, y: 0.5 });
    const bounds = { x: [-3, 3], y: [-3, 3] };
    expect(new Set(run(model, { verify: true, bounds }).verification.disagreements.map(({ kind }) => kind))).toEqual(
      new Set(['missing']),
    );
    expect(run(model, { verify: true, search: true, bounds }).verification.disagreements).toEqual([]);
  });

  test('tells of chaos', () => {
    const model = small({ x: '10*(y - x)', y: 'p*x - y - x*z', z: 'x*y - 8*z/3' }, { x: 8, y: 8, z: 27 }, { p: 28 });
    let stations = 0;
    const progress = ({ kind }) => kind !== 'verify' || ++stations < 11;
    const { disagreements } = diagram(model, { param: { p: [27, 29] }, verify: true, progress }).verification;
    expect(new Set(disagreements.map(({ kind }) => kind))).toEqual(new Set(['irregular']));
  });
});

test('rates that differ by 1e12 leave the slow bifurcations exact', () => {
  const model = small(
    { ...polar('p - 0.3 - z'), z: '1e12*(x^2 + y^2 - z)', u: '1e6*(z - u)', v: 'v*(p + 0.5 + u - v)' },
    { x: 0.1 },
    { p: -0.9 },
  );
  const result = run(model, { follow: ['BP'] });
  expect(result.special.map(({ type, parameters, criticality }) => [type, parameters.p, criticality])).toEqual([
    ['BP', expect.closeTo(-0.5, 12), undefined],
    ...Array(2).fill(['HB', expect.closeTo(0.3, 12), 'supercritical']),
  ]);
  expect(result.warnings).toEqual([]);
});
