// The conditions that define points of equilibria, linearised. Each gives the change in its test along a direction of
// the scaled state and parameters. With right and left eigenvectors v and w, an eigenvalue changes by w·B(v, δ) / w·v.
import { type Complex, combine, dot, eigenvalues, resized } from '@bautin/linalg';
import { borderedSystem, type NullSpaces, nearNullSpaces, solveBordered } from '../bordering.ts';
import { inner, real } from '../complex-vectors.ts';
import { Expansion } from '../expansion.ts';
import { hopfCoefficients } from '../normal-forms/hopf.ts';

/** `expansion` is at the same point, of a system that may have one more free parameter. */
export type Condition = (expansion: Expansion, direction: Float64Array) => number;

function between(w: Float64Array, v: Float64Array): Condition {
  return (expansion, direction) => dot(w, expansion.form(v, direction));
}

/** The right and left null vectors of df/dx, in whatever layout it is kept. */
export function nullVectorsOf({ layout, jacobian }: Expansion): [v: Float64Array, w: Float64Array] {
  const { right, left } = layout.eigenvectors(jacobian, { re: 0, im: 0 });
  return [right.re, left.re];
}

export function foldCondition(expansion: Expansion): Condition {
  const [v, w] = nullVectorsOf(expansion);
  return between(w, v);
}

/** The real part of the eigenvalue near iω. */
export function hopfCondition({ layout, jacobian }: Expansion, omega: number): Condition {
  const { right, left } = layout.eigenvectors(jacobian, { re: 0, im: omega });
  const overlap = inner(left, right);
  return (expansion, direction) => {
    const change = inner(left, expansion.complexForm(right, real(direction)));
    return change.re * overlap.re + change.im * overlap.im;
  };
}

/** The frequencies of the pairs that are nearest to the imaginary axis, for their size. */
export function criticalFrequencies({ A, n }: Expansion): number[] {
  const damping = ({ re, im }: Complex): number => Math.abs(re / im);
  const pairs = eigenvalues(A, n)?.values.filter(({ im }) => im > 0) ?? [];
  return pairs.sort((a, b) => damping(a) - damping(b)).map(({ im }) => im);
}

/** Inverse iteration would be slow on a Jordan block. */
function singularAt({ A, n }: Expansion, shift: number): { matrix: Float64Array; borders: NullSpaces } {
  const matrix = A.map((entry, e) => (e % (n + 1) === 0 ? entry - shift : entry));
  const unknown = [new Float64Array(n).fill(Number.NaN)];
  return { matrix, borders: nearNullSpaces(matrix, n, 1) ?? { right: unknown, left: unknown } };
}

/** The discriminant of a double eigenvalue changes as a fold's test does. */
export function nodeFocusCondition(expansion: Expansion, double: number): Condition {
  const { right, left } = singularAt(expansion, double).borders;
  return between(left[0], right[0]);
}

/** The product and the sum of a double 0, from its Jordan chains A·v₁ = v₀ and Aᵀ·w₀ = w₁. */
export function bogdanovTakensConditions(expansion: Expansion): Condition[] {
  const { n } = expansion;
  const { matrix, borders } = singularAt(expansion, 0);
  const [[v0], [w1]] = [borders.right, borders.left];
  const system = borderedSystem(matrix, n, borders);
  const v1 = system.solve(resized(v0, n + 1)).slice(0, n);
  const w0 = system.solveTransposed(resized(w1, n + 1)).slice(0, n);
  const [first, second] = [between(w0, v0), between(w1, v1)];
  return [between(w1, v0), (at, direction) => first(at, direction) + second(at, direction)];
}

/** A central difference, for a coefficient of a normal form. `step` is in the scales. */
function differenced(test: (expansion: Expansion) => number, step: number): Condition {
  return ({ system, z, scales }, direction) => {
    const length = Math.sqrt(dot(direction, direction));
    const move = resized(direction, z.length).map((entry, i) => (entry * scales[i]) / length);
    const [ahead, behind] = [step, -step].map((by) => test(new Expansion(system, combine(z, by, move), scales)));
    return (length * (ahead - behind)) / (2 * step);
  };
}

/** w·B(v, v). */
export function cuspCondition(expansion: Expansion, step: number): Condition {
  const { borders } = singularAt(expansion, 0);
  return differenced((moved) => {
    const { right, left } = solveBordered(moved.A, moved.n, borders);
    return dot(left[0], moved.form(right[0], right[0]));
  }, step);
}

/** The first Lyapunov coefficient. */
export function bautinCondition(step: number): Condition {
  return differenced((moved) => hopfCoefficients(moved, criticalFrequencies(moved)[0]).lyapunov, step);
}
