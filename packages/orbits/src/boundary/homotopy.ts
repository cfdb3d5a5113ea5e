// Ways to a first solution where Newton's method fails. Each deforms the problem into one that is easy, and follows the
// solution back. The model's parameter is held, and its place is taken by s, which is 0 at the problem itself.
import { boundsOf, Failure, follow, OutOfWork, type Point } from '@bautin/continuation';
import type { Boundary } from '@bautin/equations';
import { maxAbs } from '@bautin/linalg';
import type { Samples } from '../cycles/from-orbit.ts';
import { BoundaryCurve, type BoundarySolution } from './boundary-curve.ts';
import type { BoundarySettings } from './branch.ts';
import { collocatedSystem, posed, withEntryChanged } from './posed.ts';
import type { BoundaryProblem, EndConditions, OnMesh } from './problem.ts';
import { guessFrom, solveFrom } from './solve.ts';

/** Only the end of the way is wanted, and it is solved for again. */
const TOLERANCE = 1e-5;
/** A way of more steps, or more arithmetic for each square of the number of variables, leads nowhere. */
const MOST_STEPS = 600;
const MOST_ARITHMETIC = 1e8;
/** A way may turn back behind its start, by up to this many times its own length. */
const DETOUR = 3;
/** The values of s, the logarithm of the part of the interval, on which a first solution is sought in turn. */
const SHORTENINGS: readonly number[] = [-1, -3, -7, -12];

const LOST: Failure = new Failure('no homotopy from the guess reaches a solution');

/** The conditions at the model's `value`, with s·offset added to each. s is at `index` of their argument, from the end. */
function displaced(conditions: EndConditions, index: number, value: number, offsets: ArrayLike<number>): EndConditions {
  return {
    count: conditions.count,
    evaluate: (z, values, jacobian) => {
      const at = z.length + index;
      conditions.evaluate(z.with(at, value), values, jacobian);
      for (let b = 0; b < conditions.count; b++) {
        values[b] += z[at] * (offsets[b] ?? 0);
        if (jacobian) jacobian[b * z.length + at] = offsets[b] ?? 0;
      }
    },
  };
}

/** With s·`offsets` added to the conditions, on the interval that is exp(s·`growth`) times the boundary's. */
function deformed(
  boundary: Boundary,
  { work }: BoundarySettings,
  value: number,
  from: number,
  offsets: Float64Array,
  growth: number,
): BoundaryProblem {
  const { timed, interval, conditions, landmarks } = boundary;
  const n = timed.dimension;
  const length = (z: Float64Array): number => (interval[1] - interval[0]) * Math.exp(growth * z[n]);
  const read = (z: Float64Array, out: Float64Array): void => landmarks.read(z.with(n, value), out);
  const held = { ...boundary, timed: withEntryChanged(timed, n, 0, value), landmarks: { ...landmarks, read } };
  const own = posed(boundary).conditions;
  const perTime = offsets.slice(conditions.dimension).map((offset) => offset / (interval[1] - interval[0]));
  return {
    system: collocatedSystem(held, length),
    ranges: [[(1 + DETOUR) * from, 0]],
    tolerance: TOLERANCE,
    watchesZeros: true,
    work,
    length,
    conditions: (reference, scales) => {
      const { ends, integrals } = own(reference, scales);
      return {
        ends: displaced(ends, -1, value, offsets),
        integrals: integrals && displaced(integrals as EndConditions, -2, value, perTime),
      };
    },
  };
}

/** The solution at s = 0, as a guess at the model's `value`. */
function followBack(start: Point<BoundarySolution>, value: number): OnMesh | Failure {
  const { curve } = start.solution;
  const { work, ranges } = curve.problem;
  const { ceiling } = work;
  work.ceiling = work.arithmetic + MOST_ARITHMETIC * curve.mesh.n ** 2;
  try {
    let last = start;
    for (const { point } of follow(curve, start, {
      bounds: boundsOf(ranges),
      levels: [],
      mayClose: true,
      maxSteps: MOST_STEPS,
    }))
      last = point;
    const hasArrived = maxAbs(last.u.subarray(-1)) < TOLERANCE;
    return hasArrived ? { mesh: last.solution.mesh, u: last.u.with(-1, value) } : LOST;
  } catch (error) {
    if (error instanceof OutOfWork) return LOST;
    throw error;
  } finally {
    work.ceiling = ceiling;
  }
}

/** Newton's homotopy: b(x) + s·b(guess) = 0, from s = −1, where a trajectory is a solution as it is. */
export function homotopyOfConditions(
  boundary: Boundary,
  settings: BoundarySettings,
  guess: Samples,
  value: number,
): OnMesh | Failure {
  const plain = deformed(boundary, settings, value, -1, new Float64Array(0), 0);
  const first = guessFrom(plain, guess, [-1]);
  const { conditions } = new BoundaryCurve(plain, first);
  conditions.evaluate(first.u, false);
  const start = solveFrom(deformed(boundary, settings, value, -1, conditions.values, 0), first);
  return start instanceof Failure ? start : followBack(start, value);
}

/** On a short interval no trajectory blows up, no layer is thin, and the problem is nearly linear. The guess is squeezed into it. */
export function homotopyOfLength(
  boundary: Boundary,
  settings: BoundarySettings,
  guess: Samples,
  value: number,
): OnMesh | Failure {
  for (const from of SHORTENINGS) {
    const problem = deformed(boundary, settings, value, from, new Float64Array(0), 1);
    const times = guess.times.map((time) => time * Math.exp(from));
    const start = solveFrom(problem, guessFrom(problem, { ...guess, times }, [from]));
    if (!(start instanceof Failure)) return followBack(start, value);
  }
  return LOST;
}
