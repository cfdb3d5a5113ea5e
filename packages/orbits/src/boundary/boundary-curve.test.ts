import { boundsOf, correct, Failure, follow, noWork } from '@bautin/continuation';
import { buildSystem, defineModel } from '@bautin/equations';
import { unitVector } from '@bautin/linalg';
import { expect, test } from 'vitest';
import { Mesh } from '../collocation/mesh.ts';
import { gauss } from '../collocation/scheme.ts';
import { BoundaryCurve } from './boundary-curve.ts';
import { guessFrom, solveFrom } from './solve.ts';

function sound(outcome) {
  if (outcome instanceof Failure) throw new Error(outcome.cause);
  return outcome;
}

/** Conditions that each give one entry of (x(left), x(right)) a value. */
function fixing(...pairs) {
  return {
    count: pairs.length,
    evaluate(w, values, jacobian) {
      jacobian?.fill(0);
      pairs.forEach(([index, value], b) => {
        values[b] = w[index] - value;
        if (jacobian) jacobian[b * w.length + index] = 1;
      });
    },
  };
}

function problemOf(equations, parameters, range, conditions) {
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, 0]));
  const system = buildSystem(defineModel({ name: 'test', variables, parameters, equations }), Object.keys(parameters));
  return {
    system,
    ranges: [range],
    tolerance: 1e-7,
    work: { ...noWork(), intervals: 0 },
    conditions: () => conditions,
  };
}

function sampled(state, length = 1) {
  const times = Array.from({ length: 41 }, (_, k) => (length * k) / 40);
  return { times, states: times.map((t) => Float64Array.from(state(t))) };
}

test.each([
  ['Gauss, 2 stages', gauss(2), 4],
  ['Gauss, 3 stages', gauss(3), 6],
  ['Gauss, 4 stages', gauss(4), 8],
])("%s has its order on Bratu's problem", (_, scheme, order) => {
  // u = 2 ln(cosh z / cosh(z (2t − 1))), here with z = 0.8.
  const lambda = (8 * 0.8 ** 2) / Math.cosh(0.8) ** 2;
  const problem = problemOf({ u: 'v', v: '-p*exp(u)' }, { p: lambda }, [0, 4], { ends: fixing([0, 0], [2, 0]) });
  const [coarse, fine] = [6, 12].map((intervals) => {
    const widths = Float64Array.from({ length: intervals }, (_, j) => (j < intervals / 2 ? 1 : 2));
    const mesh = new Mesh(scheme, 2, widths, 'open');
    const u = mesh.unknowns(new Float64Array(mesh.size), [0, lambda]);
    const point = sound(
      correct(new BoundaryCurve(problem, { mesh, u }), u.slice(), unitVector(u.length, u.length - 1), 1e3),
    );
    return Math.abs(point.u[1] - 3.2 * Math.tanh(0.8));
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0);
});

test('an integral fixes a free unknown, on an interval whose length is the parameter', () => {
  const integrals = {
    count: 1,
    evaluate([u, , , length], values, jacobian) {
      values[0] = u * u - 1 / length;
      jacobian?.set([2 * u, 0, 0, 1 / length ** 2, 0]);
    },
  };
  const conditions = { ends: fixing([0, 0], [2, 0]), integrals };
  const problem = { ...problemOf({ u: 'v', v: '-e*u' }, { e: 5, l: 1 }, [1, 5], conditions), length: (z) => z[3] };
  const start = sound(
    solveFrom(
      problem,
      guessFrom(
        problem,
        sampled((t) => [4 * t * (1 - t), 4 - 8 * t]),
        [5, 1],
      ),
    ),
  );
  const steps = [
    ...follow(start.solution.curve, start, { bounds: boundsOf(problem.ranges), levels: [], maxSteps: 200 }),
  ];
  expect(steps.at(-1).point.u.at(-1)).toBeCloseTo(5, 9);
  for (const { point } of steps) {
    const [e, length] = point.u.subarray(-2);
    expect(e).toBeCloseTo((Math.PI / length) ** 2, 7);
    expect(point.u[1]).toBeCloseTo((Math.sqrt(2 / length) * Math.PI) / length, 7);
  }
});

test.each([1, 5])('a long interval with growing and decaying modes is solved, with %i copies', (copies) => {
  const all = Array.from({ length: copies }, (_, k) => k);
  const equations = Object.fromEntries(
    all.flatMap((k) => [
      [`u${k}`, `v${k}`],
      [`v${k}`, `p*p*u${k}`],
    ]),
  );
  const ends = fixing(
    ...all.flatMap((k) => [
      [2 * k, 1],
      [2 * (copies + k), 2],
    ]),
  );
  const problem = problemOf(equations, { p: 3 }, [1, 5], { ends });
  const { u, solution } = sound(
    solveFrom(
      problem,
      guessFrom(
        problem,
        sampled(() => all.flatMap(() => [1, 0]), 400),
        [3],
      ),
    ),
  );
  expect(u[1]).toBeCloseTo(-3, 7);
  expect(solution.mesh.endOf(u).at(-1)).toBeCloseTo(6, 7);
  expect(solution.mesh.intervals).toBeLessThan(80);
});
