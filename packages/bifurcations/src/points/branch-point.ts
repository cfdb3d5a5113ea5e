// Simple branch points of equilibria, where J = df/dz has two null vectors and one left null vector ψ. With borders
// near those three, the matrix
//
//         | J        ψ |
//     M = | alongᵀ   0 |
//         | acrossᵀ  0 |
//
// is regular there. So f + β·ψ = 0 defines β on a surface over the null space, and the branches are its level β = 0.
// They cross at a saddle of β (Griewank and Reddien). If β is not 0 at the saddle,
// they only pass close to each other. All of it needs only solves with M, in whatever layout J is kept.
import { type Equilibrium, Failure, type Point, unlessFailed } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import {
  addScaled,
  type BorderedSystem,
  combine,
  dot,
  EPSILON,
  genericVector,
  maxAbs,
  product,
  rescale,
  resized,
  sumOverRow,
  toUnitLength,
  unitVector,
} from '@bautin/linalg';
import { EquilibratedExpansion } from './equilibrated.ts';

/** Singular values that differ by less than this factor are taken to vanish together. */
const CLEAR_GAP = 1e3;
/** Each pass multiplies the error of the borders by the ratio of those singular values. */
const BORDER_PASSES = 3;
/** Newton's method needs two or three at a simple point. */
const MAX_ITERATIONS = 8;
/** The rounding error of a point in scaled variables, after a few solves. */
const ROUNDING = 16 * EPSILON;
/** The rounding error of ψ·f over the sum of its terms, as the Jacobian shows them. */
const SUM_ROUNDING = 10 * EPSILON;
/** The same over the size of an equation, which may hold far larger terms that cancel in its derivatives too. */
const EQUATION_ROUNDING = 1e3 * EPSILON;
/** Branches that meet at a smaller angle than this are taken to touch. */
const LEAST_ANGLE = 1e-9;
/** An entry of a direction above this part of its scale does not owe its sign to an error. */
const SIGNIFICANT = 1e-3;

/** Unit vectors, in scaled variables. */
interface Borders {
  /** The tangent of the known branch, and the null vector at right angles to it. */
  readonly along: Float64Array;
  readonly across: Float64Array;
  readonly psi: Float64Array;
}

function factor(matrix: BorderedSystem, { n, jacobian }: EquilibratedExpansion, borders: Borders): boolean {
  const rows = [borders.along, borders.across].map((row) => resized(row, n + 2));
  return matrix.factor(jacobian, rows, new Float64Array(n + 2).fill(1), 0, borders.psi);
}

/** From above, by one step of inverse iteration. */
function leastSingularValue(matrix: BorderedSystem, size: number): number {
  const image = matrix.solve(toUnitLength(matrix.solveTransposed(genericVector(size, 3))));
  return 1 / Math.sqrt(dot(image, image));
}

/**
 * Inverse iteration on J bordered by the tangent, done with M since that matrix itself may be exactly singular. Its
 * least singular value is then |J·across|, and its next is about the least of M.
 */
function nullVectors(
  expansion: EquilibratedExpansion,
  matrix: BorderedSystem,
  { tangent, solution }: Point<Equilibrium>,
): Borders | Failure {
  const { n } = expansion;
  const along = toUnitLength(tangent.map((entry, i) => entry / solution.scales[i]));
  let borders: Borders = {
    along,
    across: toUnitLength(genericVector(n + 1)),
    psi: toUnitLength(genericVector(n, 11)),
  };
  let residual = Number.NaN;
  for (let pass = 0; pass < BORDER_PASSES; pass++) {
    if (!factor(matrix, expansion, borders)) return new Failure('the branch point is not simple');
    const right = matrix.solve(unitVector(n + 2, n + 1));
    const left = matrix.solveTransposed(unitVector(n + 2, n + 1));
    residual = Math.abs(right[n + 1]);
    borders = { along, across: toUnitLength(right.slice(0, n + 1)), psi: toUnitLength(left.slice(0, n)) };
  }
  return leastSingularValue(matrix, n + 2) > CLEAR_GAP * Math.max(residual, EPSILON)
    ? borders
    : new Failure('the branch point is not simple');
}

interface SaddleStep {
  /** To be subtracted, in scaled variables. */
  readonly step: Float64Array;
  readonly beta: number;
  /** The largest second derivative of β. */
  readonly curvature: number;
  /** How far an error of 1 in ψᵀ·J moves the saddle: about the norm of the inverse of β's Hessian. */
  readonly condition: number;
}

/** Newton's step onto the surface, and along it to where the gradient of β vanishes. `matrix` is M, factored. */
function saddleStep(expansion: EquilibratedExpansion, matrix: BorderedSystem): SaddleStep {
  const { n } = expansion;
  const onto = matrix.solve(resized(expansion.f, n + 2));
  // The surface's tangents, whose last entries are the slopes of β.
  const [v, w] = [n, n + 1].map((row) => matrix.solve(unitVector(n + 2, row)));
  const psi = matrix.solveTransposed(unitVector(n + 2, n + 1)).subarray(0, n);
  const hessian = (p: Float64Array, q: Float64Array): number =>
    -dot(psi, expansion.form(p.subarray(0, n + 1), q.subarray(0, n + 1)));
  const [a, b, c] = [hessian(v, v), hessian(v, w), hessian(w, w)];
  const determinant = a * c - b * b;
  const [slopeV, slopeW] = [v, w].map((direction) => direction[n + 1] - hessian(direction, onto));
  const step = onto.slice(0, n + 1);
  addScaled(step, (c * slopeV - b * slopeW) / determinant, v);
  addScaled(step, (a * slopeW - b * slopeV) / determinant, w);
  const curvature = Math.max(Math.abs(a), Math.abs(b), Math.abs(c));
  return {
    step,
    beta: -onto[n + 1],
    curvature,
    condition: (Math.max(maxAbs(v), maxAbs(w)) ** 2 * curvature) / Math.abs(determinant),
  };
}

/**
 * The branch point beside `point`, with a bound on its error; 'apart' if the branches there do not meet; nothing if no
 * simple one lies within `reach`.
 */
export function solveBranchPoint(
  system: System,
  point: Point<Equilibrium>,
  reach: number,
): { u: Float64Array; correction: number } | 'apart' | undefined {
  const { scales } = point.solution;
  const first = new EquilibratedExpansion(system, point.u, scales);
  const { layout, jacobian } = first;
  const matrix = layout.bordered(2);
  const borders = unlessFailed(nullVectors(first, matrix, point));
  if (!borders) return undefined;
  const terms = borders.psi.reduce(
    (total, entry, i) => total + Math.abs(entry) * sumOverRow(layout, i, (e) => Math.abs(jacobian[e])),
    0,
  );
  const u = point.u.slice();
  for (let iteration = 1; ; iteration++) {
    const expansion = iteration === 1 ? first : first.at(u);
    if (!factor(matrix, expansion, borders)) return undefined;
    const { step, beta, curvature, condition } = saddleStep(expansion, matrix);
    const correction = maxAbs(step);
    if (!(correction < reach)) return undefined;
    addScaled(u, -1, product(step, scales));
    // Errors in the Jacobian move the saddle alike in every iteration, so the corrections do not show them.
    const floor = ROUNDING + system.derivativeError[0] + EPSILON * terms * condition;
    if (iteration < MAX_ITERATIONS && (iteration === 1 || correction > floor)) continue;
    const noise = Math.max(SUM_ROUNDING * terms, EQUATION_ROUNDING * Math.max(1, curvature));
    return Math.abs(beta) > noise ? 'apart' : { u, correction: correction + floor };
  }
}

/**
 * The direction of the other branch, from the algebraic branching equation ψ·B(v, v) = 0 on the null space, one of
 * whose two roots is the known tangent.
 */
export function otherTangent(system: System, point: Point<Equilibrium>): Float64Array | Failure {
  const { scales } = point.solution;
  const expansion = new EquilibratedExpansion(system, point.u, scales);
  const borders = nullVectors(expansion, expansion.layout.bordered(2), point);
  if (borders instanceof Failure) return borders;
  const { along, across, psi } = borders;
  const mixed = dot(psi, expansion.form(along, across));
  const pure = dot(psi, expansion.form(across, across));
  if (!(Math.abs(mixed) > LEAST_ANGLE * Math.abs(pure))) return new Failure('the branches do not cross at an angle');
  const direction = product(combine(across, -pure / (2 * mixed), along), scales);
  // The sign is settled by the first entry that matters, so that it does not depend on the borders.
  const leading = direction.find((entry, i) => Math.abs(entry) > SIGNIFICANT * scales[i]) ?? 1;
  return rescale(direction, Math.sign(leading));
}

/** As `otherTangent`, without the cause of a failure. */
export function crossingDirection(system: System, point: Point<Equilibrium>): Float64Array | undefined {
  return unlessFailed(otherTangent(system, point));
}
