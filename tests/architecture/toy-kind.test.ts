// A kind of branch from one file, as docs/architecture.md describes it: the crests of a scalar rate, where ∂f/∂x = 0.
import { expect, test } from 'vitest';
import { DenseCurve, pointAt, Scales, trailingCoordinates } from '../../packages/continuation/src/index.ts';
import { problemOf } from '../../packages/diagrams/src/options/problem.ts';
import { assemble, resultOf } from '../../packages/diagrams/src/planner/assemble.ts';
import { runToEnd } from '../../packages/diagrams/src/planner/computation.ts';
import { Planner } from '../../packages/diagrams/src/planner/planner.ts';
import { toCsv, toJson, toTable } from '../../packages/formats/src/index.ts';
import { plot } from '../../packages/plot/src/index.ts';
import { addKind, addSpecialType, readResult } from '../../packages/results/src/index.ts';

addKind('crest', {
  within: 'diagram',
  shape: 'state',
  singular: 'crest',
  plural: 'crests',
  line: { colour: 'green', pen: { width: 1, pattern: 'dotted' } },
});
addSpecialType('LEVEL', { name: 'level crest', marker: ['diamond', 'sky', 'open'] });

/** For x' = p x − x²/2 − 1/8 the crests are x = p, and the rate there is 0 at p = ±1/2. */
class CrestCurve extends DenseCurve {
  parameters = trailingCoordinates(['p']);
  events = [{ type: 'LEVEL', test: ({ solution }) => solution.rate }];

  constructor({ system, ranges, work }, u) {
    super(new Scales(Float64Array.of(1), ranges, u), work);
    this.system = system;
  }

  at(u) {
    const [rate, slopes] = [new Float64Array(1), new Float64Array(2)];
    this.system.linearise(u, rate, slopes);
    return { rate: rate[0], slope: slopes[0] };
  }

  residual(u, out) {
    out[0] = this.at(u).slope;
  }

  differentiate(u, out, jacobian) {
    this.residual(u, out);
    for (const i of [0, 1]) jacobian[i] = (this.at(u.with(i, u[i] + 1e-3)).slope - out[0]) / 1e-3;
  }

  describe(u) {
    return this.at(u);
  }
}

const crests = {
  name: 'crest',
  open(u, problem) {
    const toward = (direction) => {
      const curve = new CrestCurve(problem, u);
      const length = direction * Math.sqrt(curve.weights[0] + curve.weights[1]);
      return { curve, point: pointAt(curve, u, Float64Array.of(1 / length, 1 / length), 0) };
    };
    return { ...toward(1), toward };
  },
  record: ({ point: { u } }) => ({ parameters: { p: u[1] }, state: { x: u[0] }, eigenvalues: [] }),
  describe: (_, { type, error }, __, { parameters, state }) => ({
    type,
    parameters,
    error: { p: error[1] },
    state,
    accuracy: { state: { x: error[0] } },
  }),
  identify: ({ u }) => ({ coordinates: [...u], tolerances: [1e-8, 1e-8] }),
  extent: ({ u }) => ({ min: u.slice(0, 1), max: u.slice(0, 1) }),
};

const model = { name: 'toy', parameters: { p: 0 }, variables: { x: 0 }, equations: { x: 'p*x - x^2/2 - 1/8' } };
const problem = problemOf(model, { param: { p: [-1, 1] }, at: [0.25], bounds: { x: [-2, 0.75] } }, 'diagram');
const planner = new Planner(problem, { kinds: [crests], rank: () => 0 });
planner.offer({ kind: 'crest', origin: Float64Array.of(0.1, 0.1) });
runToEnd(planner.run());
const result = resultOf('diagram', problem, assemble(planner.branches));

test('the planner gives a new kind its range, bounds, values asked for and special points', () => {
  expect(result.branches.map(({ kind, ends }) => [kind, ...ends.map(({ reason }) => reason)])).toEqual([
    ['crest', 'range', 'bounds'],
  ]);
  expect(result.special.map(({ type, state }) => [type, state.x])).toEqual([
    ['LEVEL', expect.closeTo(-0.5, 10)],
    ['UZ', expect.closeTo(0.25, 10)],
    ['LEVEL', expect.closeTo(0.5, 10)],
  ]);
});

test('a new kind has its table, CSV, JSON and picture', () => {
  expect(toTable(result)).toMatch(/1 +crests +p = -1 +bounds at p = 0.75/);
  expect(toTable(result)).toMatch(/LEVEL 3 +1 +0\.5/);
  expect(
    toCsv(result)
      .split('\n')
      .filter((line) => line.includes('crest')),
  ).toHaveLength(result.branches[0].points.length);
  expect(readResult(toJson(result))).toEqual(result);
  const svg = plot(result);
  expect(svg).toMatch(/>crests?</);
  expect(svg).toContain('>LEVEL<');
});
