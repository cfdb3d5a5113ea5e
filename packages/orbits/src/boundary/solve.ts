// From a guess to a solution on a mesh that suits it.
import { type Curve, correct, Failure, normalTo, type Point, tangentAt } from '@bautin/continuation';
import { allFinite, combine, genericVector, maxAbs, rescale, unitVector, weightedNorm, zeros } from '@bautin/linalg';
import { anchored } from '../collocation/clock.ts';
import { Mesh } from '../collocation/mesh.ts';
import { GAUSS } from '../collocation/scheme.ts';
import { durationOf, onMesh, REACH, type Samples, widthsAlong, withoutTransients } from '../cycles/from-orbit.ts';
import { anchorsOf, BoundaryCurve, type BoundarySolution } from './boundary-curve.ts';
import type { BoundaryProblem, OnMesh } from './problem.ts';

/** Damped steps before Newton's method is given up. */
const MOST_ITERATIONS = 60;
/** A correction of which less than this part helps is no guide. */
const LEAST_DAMPING = 1e-4;
/** From a correction this short, the plain corrector takes over. */
const NEAR = 1e-4;
/** Each adaptation can refine a layer several times over, so these reach any that doubles can hold. */
const MOST_ADAPTATIONS = 24;

/** A problem counts as singular if a change in its equations moves the solution by this many times as much. */
const MOST_AMPLIFICATION = 1e7;

export const SINGULAR_PROBLEM: Failure = new Failure('the linearised problem is singular or not finite');

/** Samples on a mesh that is as dense as they are, with the values of q. Their first time becomes 0. */
export function guessFrom(problem: BoundaryProblem, samples: Samples, q: ArrayLike<number>): OnMesh {
  const on = (mesh: Mesh): OnMesh => ({
    mesh,
    u: mesh.unknowns(onMesh(samples, mesh), [Math.log(durationOf(samples)), ...Array.from(q)]),
  });
  const along = on(new Mesh(GAUSS, problem.system.dimension, widthsAlong(samples), 'open'));
  const mesh = anchored(along.mesh, anchorsOf(problem, along)(along.mesh.withParameters(along.u, along.u)));
  return mesh === along.mesh ? along : on(mesh);
}

/**
 * Newton's method in the plane whose normal is `border`. A step is shortened until the correction that the same matrix
 * gives after it is the smaller (Deuflhard's natural monotonicity test), which no scaling of the equations alters.
 */
export function damped<S>(curve: Curve<S>, guess: Float64Array, border: Float64Array): Point<S> | Failure {
  const [step, next] = [zeros(guess.length), zeros(guess.length)];
  const lengthOf = (residual: Float64Array): number => {
    residual[residual.length - 1] = 0;
    curve.solve(residual);
    return weightedNorm(curve.weights, residual);
  };
  for (let iteration = 0, u = guess, damping = 1; iteration < MOST_ITERATIONS; iteration++) {
    curve.work.factorisations++;
    if (!curve.linearise(u, border, step)) return SINGULAR_PROBLEM;
    const size = lengthOf(step);
    if (!allFinite(step)) return SINGULAR_PROBLEM;
    if (size <= NEAR) return correct(curve, combine(u, -1, step), border, REACH);
    for (damping = Math.min(1, 4 * damping); ; damping /= 2) {
      if (damping < LEAST_DAMPING) return new Failure("Newton's method makes no progress, however it is damped");
      curve.residual(combine(u, -damping, step), next);
      if (lengthOf(next) <= (1 - damping / 4) * size) break;
    }
    u = combine(u, -damping, step);
  }
  return new Failure("Newton's method does not converge");
}

/** How far a change in the equations, closed by `border`, moves their solution at `u`, as a multiple of that change. */
export function amplificationAt(curve: BoundaryCurve, u: Float64Array, border: Float64Array): number {
  const { n, size, stride, widths } = curve.mesh;
  if (!curve.linearise(u, border, zeros(u.length))) return Infinity;
  const change = genericVector(u.length).map((entry, e) =>
    e < size ? entry * curve.scales[e % n] * widths[Math.floor(e / stride)] : 0,
  );
  genericVector(n).forEach((entry, b) => {
    change[curve.placeOfCondition(b)] = entry * curve.conditions.norms[b];
  });
  curve.solve(change);
  return weightedNorm(curve.weights, change);
}

/** Whether the equations, closed by `border`, are clear of singular at `u`. */
export function isRegularAt(curve: BoundaryCurve, u: Float64Array, border: Float64Array): boolean {
  return amplificationAt(curve, u, border) < MOST_AMPLIFICATION;
}

/** The normal of the plane that the curve crosses at right angles near `u`. */
function borderAlong(curve: BoundaryCurve, u: Float64Array): Float64Array {
  const generic = genericVector(u.length).map((entry, e) => entry * Math.sqrt(curve.weights[e]));
  const tangent = tangentAt(curve, u, generic);
  return tangent ? normalTo(curve, tangent) : generic;
}

/**
 * The solution near a guess, with one entry of q held: the last, or that at `held`, counted from the end. Its
 * `solution.curve` is the curve to follow, and its tangent raises that entry. At a fold the arclength must be held.
 */
export function solveFrom(
  problem: BoundaryProblem,
  guess: OnMesh,
  held: number | 'arclength' = -1,
): Point<BoundarySolution> | Failure {
  const solve = (curve: BoundaryCurve, u: Float64Array): Point<BoundarySolution> | Failure => {
    if (held === 'arclength') return damped(curve, u, borderAlong(curve, u));
    const at = u.length + held;
    const border = rescale(unitVector(u.length, at), Math.sqrt(curve.weights[at]));
    const point = damped(curve, u, border);
    if (point instanceof Failure) return isRegularAt(curve, u, border) ? point : SINGULAR_PROBLEM;
    // Large corrections leave their rounding in it.
    point.u[at] = u[at];
    return point;
  };
  let from = guess;
  let point = solve(new BoundaryCurve(problem, guess), guess.u);
  for (let round = 0; round < MOST_ADAPTATIONS && !(point instanceof Failure); round++) {
    const { curve, errors } = point.solution;
    if (round > 0 && maxAbs(errors) <= problem.tolerance) return point;
    // The guess may have had other sizes than the solution, so the scales begin anew.
    const adapted = curve.adapt({ ...point, u: withoutTransients(from.u, point.u, curve) });
    from = { mesh: adapted.curve.mesh, u: adapted.u };
    point = solve(new BoundaryCurve(problem, from), from.u);
  }
  return point instanceof Failure ? point : new Failure('no mesh resolves the solution');
}
