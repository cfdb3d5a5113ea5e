// From samples of an orbit that nearly closes to a cycle on a mesh that suits it.

import { correctFromAfar, Failure, naturalSizes, type Point } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { maxAbs, unitVector } from '@bautin/linalg';
import { Mesh } from '../collocation/mesh.ts';
import { evenCount } from '../collocation/mesh-control.ts';
import type { Scheme } from '../collocation/scheme.ts';
import { meshFor } from '../forced/periods.ts';
import { costPerInterval } from '../solvers/choice.ts';
import type { UnstartedFamily } from './cycle-curve.ts';
import { type Cycle, CycleCurve } from './cycle-curve.ts';
import { FIRST_STEP, LEAST_SWING, SCALE_MEMORY } from './metric.ts';
import { rotationsOf } from './rotation.ts';

/** One turn: rising times, and the state at each, with no jump in an angle. They should be densest where the orbit changes fastest. */
export interface Samples {
  readonly times: readonly number[];
  readonly states: readonly Float64Array[];
}

/** The first mesh follows the samples, with this many to an interval: about one for each node. */
const SAMPLES_PER_INTERVAL = 8;
/** Bounds on that mesh. It need only let Newton's method converge, and is adapted afterwards. */
const FEWEST_INTERVALS = 10;
const MOST_INTERVALS = 300;
/** The mesh is adapted at most this often here. The steps of the branch go on adapting it. */
const MOST_ADAPTATIONS = 8;
/** A first correction of over half the cycle's extent would lead to another solution than the one sampled. */
export const REACH = 0.5;
/** Relative to its natural size, a variable's scale is at least this part of the largest relative extent. */
const LEAST_EXTENT = 0.05;
/** A variable is 0 on the cycle if Newton's method leaves this part of its sampled size, or this part of its scale. */
const VANISHED = { ofSamples: 1e-6, ofScale: 1e-12 };
/** Newton's method has ended on an equilibrium if no variable keeps this part of its scale as its extent. */
const COLLAPSED = 0.25;

/** A start takes about this many factorisations, and its first steps as many again. */
const FACTORISATIONS = 60;

/** An estimate of the arithmetic that a start at an orbit takes. */
export function costOfCycleNear(system: System, { times }: Samples): number {
  return (FACTORISATIONS * times.length * costPerInterval(system)) / SAMPLES_PER_INTERVAL;
}

export function durationOf({ times }: Samples): number {
  return times[times.length - 1] - times[0];
}

/** The orbit on a mesh, by the cubic through the four nearest samples. */
export function onMesh(orbit: Samples, mesh: Mesh): Float64Array {
  const { times, states } = orbit;
  const values = new Float64Array(mesh.size);
  const period = durationOf(orbit);
  for (let node = 0, k = 0; node * mesh.n < mesh.size; node++) {
    const time = times[0] + period * mesh.timeOf(node);
    while (k + 4 < times.length && times[k + 2] < time) k++;
    const end = Math.min(k + 4, times.length);
    for (let own = k; own < end; own++) {
      let weight = 1;
      for (let other = k; other < end; other++)
        if (other !== own) weight *= (time - times[other]) / (times[own] - times[other]);
      for (let i = 0; i < mesh.n; i++) values[node * mesh.n + i] += weight * (states[own][i] - states[k][i]);
    }
    for (let i = 0; i < mesh.n; i++) values[node * mesh.n + i] += states[k][i];
  }
  return values;
}

function sizesOf(mesh: Mesh, u: Float64Array): Float64Array {
  const { low, high } = mesh.span(u);
  return high.map((top, i) => Math.max(Math.abs(top), Math.abs(low[i])));
}

/** A variable that hardly moves is measured against its natural size, as much as the others vary within theirs. */
export function curveOn(family: UnstartedFamily, mesh: Mesh, reference: Float64Array): CycleCurve {
  const { low, high } = mesh.span(reference);
  const peak = mesh.withParameters(
    reference,
    high.map((top, i) => (top > -low[i] ? top : low[i])),
  );
  const sizes = naturalSizes(family.system, peak, family.ranges);
  const extent = maxAbs(high.map((top, i) => (top - low[i]) / sizes[i]));
  const least = family.system.forcing ? LEAST_SWING : LEAST_EXTENT * extent;
  // A response that is 0 has no size of its own, and the orbits that branch from it grow to the natural one.
  const partOf = (i: number): number => (family.system.forcing && peak[i] === 0 ? 1 : least);
  const floors = sizes.map((size, i) => Math.max(SCALE_MEMORY * (high[i] - low[i]), partOf(i) * size));
  const firstPeriod = mesh.period(reference);
  return new CycleCurve(
    { ...family, firstStep: FIRST_STEP, firstPeriod, sizes },
    { mesh, floors, reference, shape: reference, allowedError: Infinity },
  );
}

/** With the parameter held. */
function atParameter(curve: CycleCurve, guess: Float64Array): Point<Cycle> | Failure {
  return correctFromAfar(curve, guess, unitVector(guess.length, curve.mesh.parametersAt), REACH);
}

/** The widths of a mesh with the same number of samples in each interval. */
export function widthsAlong({ times }: Samples): Float64Array {
  const gaps = times.length - 1;
  const intervals = Math.min(MOST_INTERVALS, Math.max(FEWEST_INTERVALS, evenCount(gaps / SAMPLES_PER_INTERVAL)));
  const knot = (j: number): number => {
    const k = Math.min(gaps - 1, Math.floor((j * gaps) / intervals));
    return times[k] + ((j * gaps) / intervals - k) * (times[k + 1] - times[k]);
  };
  return Float64Array.from({ length: intervals }, (_, j) => knot(j + 1) - knot(j));
}

/** What was left of a transient in a variable that is 0 on the cycle must not be taken for its size. */
export function withoutTransients(
  sampled: Float64Array,
  u: Float64Array,
  { mesh, scales }: Pick<CycleCurve, 'mesh' | 'scales'>,
): Float64Array {
  const [before, after] = [sampled, u].map((values) => sizesOf(mesh, values));
  const isZero = Array.from(
    after,
    (size, i) => size < Math.max(VANISHED.ofSamples * before[i], VANISHED.ofScale * scales[i]),
  );
  return u.map((value, e) => (e < mesh.size && isZero[e % mesh.n] ? 0 : value));
}

export function startAtOrbit(
  orbit: Samples,
  parameter: number,
  scheme: Scheme,
  family: UnstartedFamily,
  solveAt: typeof atParameter = atParameter,
): Point<Cycle> | Failure {
  const { system } = family;
  const unknownsOn = (on: Mesh): Float64Array =>
    on.unknowns(onMesh(orbit, on), [Math.log(durationOf(orbit)), parameter]);
  const along = new Mesh(scheme, system.dimension, widthsAlong(orbit), rotationsOf(system, orbit.states));
  const mesh = system.forcing ? meshFor(system, along, unknownsOn(along)) : along;
  const sampled = unknownsOn(mesh);
  const rough = solveAt(curveOn(family, mesh, sampled), sampled.slice());
  if (rough instanceof Failure) return rough;
  const reference = withoutTransients(sampled, rough.u, rough.solution.curve);
  const { low, high } = mesh.span(reference);
  if (!system.forcing && !high.some((top, i) => top - low[i] > COLLAPSED * rough.solution.curve.scales[i]))
    return new Failure('the orbit shrinks to an equilibrium');
  let point = solveAt(curveOn(family, rough.solution.mesh, reference), reference.slice());
  for (let round = 0; round < MOST_ADAPTATIONS && !(point instanceof Failure); round++) {
    if (round > 0 && maxAbs(point.solution.errors) <= family.tolerance) break;
    const adapted = point.solution.curve.adapt(point);
    point = solveAt(adapted.curve, adapted.u);
  }
  return point;
}
