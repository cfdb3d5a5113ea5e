// What takes several steps of a boundary-value problem to see.
import { type Point, Scales } from '@bautin/continuation';
import { type BoundarySolution, doubleZeroNear, slopeOf, unseenAtZero } from '@bautin/orbits';
import { describeParameters } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { Monitor } from '../../planner/branch-kind.ts';
import { isInRanges } from '../../planner/limits.ts';
import { parametersIn } from './records.ts';

type Solved = Point<BoundarySolution>;

/** The value of each variable where it is largest, and then the parameters; and the same entries of the tangent. */
function peaksOf({ system, names }: Problem, { u, tangent, solution: { mesh } }: Solved): Float64Array[] {
  const places = Array.from({ length: system.dimension }, (_, i) => {
    let peak = i;
    for (let e = i; e < mesh.size; e += mesh.n) if (Math.abs(u[e]) > Math.abs(u[peak])) peak = e;
    return peak;
  });
  return [u, tangent].map((values) =>
    Float64Array.of(...places.map((e) => values[e]), ...values.subarray(-names.length)),
  );
}

/** As for equilibria. At an eigenvalue of a linear problem, the parameter is at rest from the start. */
export function watchForEscape(problem: Problem): Monitor<BoundarySolution> {
  let scales: Scales | undefined;
  let isAtRest = true;
  return {
    see: ({ point, detections }) => {
      // The parameter is at rest at any fold.
      if (detections.length > 0) return undefined;
      const [z, slopes] = peaksOf(problem, point);
      scales ??= new Scales(point.solution.curve.scales.slice(0, problem.system.dimension), problem.ranges, z);
      scales.moveTo(z);
      isAtRest &&= problem.names.every((_, k) => Math.abs(slopeOf(point, -1 - k)) < problem.tolerance);
      return scales.hasEscaped(z, slopes, isAtRest) ? { reason: 'unbounded' } : undefined;
    },
  };
}

/** Two modes that become singular together leave the determinant its sign, as sine and cosine do under periodic conditions. */
export function watchForTouch(problem: Problem): Monitor<BoundarySolution> {
  let recent: Solved[] = [];
  return {
    see: ({ point, detections }) => {
      if (detections.length > 0) return undefined;
      recent = [...recent.slice(-2), point];
      const [before, here, after] = recent.map(({ solution }) => solution.borderedDeterminant);
      const isDip = [before, after].every((side) => here / side >= 0 && here / side < 1);
      const double = isDip ? doubleZeroNear(recent[1]) : undefined;
      if (double && isInRanges(problem, double.solution.curve, double)) {
        problem.warnings.add(
          `Near ${describeParameters(parametersIn(problem, double.u))} there is a double branch point. It is not listed, and no branch was started there. If a symmetry is the cause, conditions that fix it make the point simple.`,
        );
      }
      return undefined;
    },
  };
}

/** One warning for each way along a branch. The branch goes on, since a root such as ∛u is as steep at 0, and harmless. */
export function watchForPole(problem: Problem): Monitor<BoundarySolution> {
  let name: string | undefined;
  return {
    see: ({ point }) => {
      if (name) return undefined;
      name = unseenAtZero(point);
      if (name) {
        problem.warnings.add(
          `From ${describeParameters(parametersIn(problem, point.u))} on, "${name}" passes through 0, where the equations change faster than the mesh resolves. If they have a pole beside 0, the branch is false from there: move the pole away, as by u/(K + abs(u)) for u/(K + u).`,
        );
      }
      return undefined;
    },
  };
}
