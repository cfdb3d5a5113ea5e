// The cycles that begin at a period doubling or at a branch point.
import { correct, normalTo, type Point, pointAt, unlessFailed, withCriticalModes } from '@bautin/continuation';
import { combine, genericVector, rescale, weightedNorm } from '@bautin/linalg';
import type { Cycle, CycleCurve } from './cycle-curve.ts';
import type { Samples } from './from-orbit.ts';

const FIRST_STEP = 0.01;
/** A cycle whose two halves differ by less than this part of its extent is one of half the period, run twice. */
const SAME_HALVES = 3e-4;

function unit(curve: CycleCurve, v: Float64Array): Float64Array {
  return rescale(v, 1 / weightedNorm(curve.weights, v));
}

/** The start of the branch that crosses the one through `u` with the tangent `along`. */
function crossing(curve: CycleCurve, u: Float64Array, along: Float64Array): Point<Cycle> | undefined {
  // The bordered system is singular here, so any solve gives its null vector.
  if (!curve.linearise(u, normalTo(curve, unit(curve, along)), new Float64Array(u.length))) return undefined;
  const across = genericVector(u.length).map((entry, e) =>
    e < curve.mesh.size ? entry * curve.scales[e % curve.mesh.n] : 0,
  );
  curve.solve(across);
  unit(curve, across);
  // The planes on either side miss the known branch, and hold the other whatever its angle.
  for (const step of [FIRST_STEP, FIRST_STEP / 5]) {
    const [ahead, behind] = [step, -step].map((offset) =>
      unlessFailed(correct(curve, combine(u, offset, across), normalTo(curve, across), 20 * step)),
    );
    const start = ahead && behind && pointAt(curve, u, unit(curve, combine(ahead.u, -1, behind.u)), 0);
    if (!start) continue;
    const { spectrum } = start.solution;
    return {
      ...start,
      solution: {
        ...start.solution,
        spectrum: spectrum && withCriticalModes(spectrum),
        borderedDeterminant: Number.NaN,
      },
    };
  }
  return undefined;
}

export function cyclesFromBranchPoint({
  u,
  tangent,
  solution: { curve, mesh },
}: Point<Cycle>): Point<Cycle> | undefined {
  return crossing(curve.offshoot({ ...curve.family, firstStep: FIRST_STEP }, mesh, u), u, tangent.slice());
}

/** Run twice, on twice the mesh, a cycle at a period doubling is at a branch point. */
export function cyclesFromDoubling({ u, tangent, solution: { curve, mesh } }: Point<Cycle>): Point<Cycle> | undefined {
  const twice = (v: Float64Array): Float64Array => {
    const doubled = new Float64Array(v.length + mesh.periodAt);
    for (const copy of [0, 1]) {
      doubled.set(v.subarray(0, mesh.size), copy * mesh.size);
      doubled.set(v.subarray(mesh.size), 2 * mesh.size + copy * mesh.intervals);
    }
    return doubled;
  };
  const longer = mesh.withWidths(Float64Array.of(...mesh.widths, ...mesh.widths));
  const start = twice(u);
  start[longer.periodAt] += Math.LN2;
  const { doublings, firstPeriod } = curve.family;
  const family = { ...curve.family, firstStep: FIRST_STEP, doublings: doublings + 1, firstPeriod: 2 * firstPeriod };
  return crossing(curve.offshoot(family, longer, start), start, twice(tangent));
}

/** If the cycle is one of half its period run twice, that one. */
export function halfOf({ u, solution: { curve, mesh } }: Point<Cycle>): Samples | undefined {
  const { n } = mesh;
  const times = Array.from({ length: mesh.size / n }, (_, node) => mesh.timeOf(node)).filter(
    (time, k, all) => time < 0.499 && !(all[k + 1] - time < 1e-14),
  );
  times.push(0.5);
  const repeats = times.every((time) => {
    const first = mesh.valueAt(u, time);
    return mesh.valueAt(u, time + 0.5).every((value, i) => Math.abs(value - first[i]) < SAME_HALVES * curve.scales[i]);
  });
  return repeats
    ? {
        times: times.map((time) => time * Math.exp(u[mesh.periodAt])),
        states: times.map((time) => mesh.valueAt(u, time)),
      }
    : undefined;
}
