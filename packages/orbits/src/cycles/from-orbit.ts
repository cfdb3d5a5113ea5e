// From samples of an orbit that nearly closes to a cycle on a mesh that suits it.
import { correct, Failure, naturalSizes, type Point } from '@bautin/continuation';
import { interpolate, maxAbs, unitVector } from '@bautin/linalg';
import { Mesh } from '../collocation/mesh.ts';
import type { Scheme } from '../collocation/scheme.ts';
import { type Cycle, CycleCurve, type Family } from './cycle-curve.ts';

/** One turn: rising times, and the state at each. They should be densest where the orbit changes fastest. */
export interface Samples {
  readonly times: readonly number[];
  readonly states: readonly Float64Array[];
}

const SAMPLES_PER_INTERVAL = 8;
const MOST_INTERVALS = 300;

/** The orbit on a mesh, by the cubic through the four nearest samples. */
function onMesh({ times, states }: Samples, mesh: Mesh): Float64Array {
  const values = new Float64Array(mesh.size);
  const period = times[times.length - 1] - times[0];
  for (let node = 0, k = 0; node * mesh.n < mesh.size; node++) {
    const time = times[0] + period * mesh.timeOf(node);
    while (k + 4 < times.length && times[k + 2] < time) k++;
    for (let i = 0; i < mesh.n; i++) {
      values[node * mesh.n + i] = interpolate(
        times.slice(k, k + 4).map((x, l) => ({ x, y: states[k + l][i] })),
        time,
      );
    }
  }
  return values;
}

type Unstarted = Omit<Family, 'firstStep' | 'firstPeriod' | 'sizes'>;

function sizesOf(mesh: Mesh, u: Float64Array): Float64Array {
  const { low, high } = mesh.bounds(u);
  return high.map((top, i) => Math.max(Math.abs(top), Math.abs(low[i])));
}

/** A variable that hardly moves is measured against its natural size, as much as the others swing within theirs. */
function curveOn(family: Unstarted, mesh: Mesh, reference: Float64Array): CycleCurve {
  const { low, high } = mesh.bounds(reference);
  const peak = Float64Array.of(
    ...high.map((top, i) => (top > -low[i] ? top : low[i])),
    reference[reference.length - 1],
  );
  const sizes = naturalSizes(family.system, peak, family.ranges);
  const swing = maxAbs(high.map((top, i) => (top - low[i]) / sizes[i]));
  const floors = sizes.map((size, i) => Math.max((high[i] - low[i]) / 4, 0.05 * swing * size));
  const firstPeriod = Math.exp(reference[mesh.periodAt]);
  return new CycleCurve(
    { ...family, firstStep: 0.02, firstPeriod, sizes },
    { mesh, floors, reference, shape: reference, allowedError: Infinity },
  );
}

function solveAt(curve: CycleCurve, guess: Float64Array): Point<Cycle> | Failure {
  return correct(curve, guess, unitVector(guess.length, guess.length - 1), 0.5);
}

export function startAtOrbit(
  orbit: Samples,
  parameter: number,
  scheme: Scheme,
  family: Unstarted,
): Point<Cycle> | Failure {
  const { times } = orbit;
  const gaps = times.length - 1;
  const period = times[gaps] - times[0];
  const intervals = Math.min(MOST_INTERVALS, Math.max(10, 2 * Math.ceil(gaps / SAMPLES_PER_INTERVAL / 2)));
  const knot = (j: number): number => {
    const k = Math.min(gaps - 1, Math.floor((j * gaps) / intervals));
    return times[k] + ((j * gaps) / intervals - k) * (times[k + 1] - times[k]);
  };
  const mesh = new Mesh(
    scheme,
    family.system.dimension,
    Float64Array.from({ length: intervals }, (_, j) => knot(j + 1) - knot(j)),
  );
  const sampled = mesh.unknowns(onMesh(orbit, mesh), [Math.log(period), parameter]);
  const rough = solveAt(curveOn(family, mesh, sampled), sampled.slice());
  if (rough instanceof Failure) return rough;
  // What was left of a transient in a variable that is 0 on the cycle must not be taken for its size.
  const [before, after] = [sampled, rough.u].map((u) => sizesOf(mesh, u));
  const isZero = Array.from(
    after,
    (size, i) => size < Math.max(1e-6 * before[i], 1e-12 * rough.solution.curve.scales[i]),
  );
  const reference = rough.u.map((value, e) => (e < mesh.size && isZero[e % mesh.n] ? 0 : value));
  const { low, high } = mesh.bounds(reference);
  // Newton's method can also end on an equilibrium.
  if (!high.some((top, i) => top - low[i] > rough.solution.curve.scales[i] / 4))
    return new Failure('the orbit shrinks to an equilibrium');
  let point = solveAt(curveOn(family, rough.solution.mesh, reference), reference.slice());
  for (
    let round = 0;
    !(point instanceof Failure) && round < 8 && (round === 0 || maxAbs(point.solution.errors) > family.tolerance);
    round++
  ) {
    const adapted = point.solution.curve.adapt(point);
    point = solveAt(adapted.curve, adapted.u);
  }
  return point;
}
