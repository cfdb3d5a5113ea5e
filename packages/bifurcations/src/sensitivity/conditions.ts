// The conditions that define points of equilibria, linearised. Each gives the change in its test along a direction of
// the scaled state and parameters. With right and left eigenvectors v and w, an eigenvalue changes by w·B(v, δ) / w·v.
import { spectrumOfEquilibrium } from '@bautin/continuation';
import { type Complex, combine, dot, resized, singularVectors } from '@bautin/linalg';
import { borderedSystem, nearNullSpaces, solveBordered } from '../bordering.ts';
import type { NullSpaces } from '../borders.ts';
import { inner, times } from '../complex-vectors.ts';
import { Expansion } from '../expansion.ts';
import { mapCoefficients } from '../maps/normal-forms.ts';
import { modesOf } from '../modes.ts';
import { hopfCoefficients } from '../normal-forms/hopf.ts';
import { criticalPair } from '../points/hopf-point.ts';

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

/** The part of a simple eigenvalue's change that lies `along` a direction of the complex plane. */
export function eigenvalueCondition(at: Expansion, eigenvalue: Complex, along: Complex): Condition {
  const modes = modesOf(at);
  const { right, left } = modes.eigenvectors(eigenvalue);
  const overlap = inner(left, times(along, modes.slopeTimes(eigenvalue, right)));
  return (expansion, direction) => {
    const change = inner(left, modesOf(expansion).change(eigenvalue, right, resized(direction, expansion.z.length)));
    return change.re * overlap.re + change.im * overlap.im;
  };
}

/** The real part of the eigenvalue near iω. */
export function hopfCondition(expansion: Expansion, omega: number): Condition {
  return eigenvalueCondition(expansion, { re: 0, im: omega }, { re: 1, im: 0 });
}

/** The frequency of the pair near iω, from its Rayleigh quotient if there is a matrix to give one. */
function frequencyNear(expansion: Expansion, omega: number): number {
  const { system, z, scales } = expansion;
  if (system.delays)
    return criticalPair(spectrumOfEquilibrium(system, z, scales)?.modes ?? [], omega)?.im ?? Number.NaN;
  const { right, left } = expansion.layout.eigenvectors(expansion.jacobian, { re: 0, im: omega });
  const overlap = inner(left, right);
  const image = inner(left, { re: expansion.times(right.re), im: expansion.times(right.im) });
  return (image.im * overlap.re - image.re * overlap.im) / (overlap.re ** 2 + overlap.im ** 2);
}

/** Not finite if the Jacobian is not. */
function orUnknown(spaces: NullSpaces | undefined, n: number): NullSpaces {
  const unknown = [new Float64Array(n).fill(Number.NaN)];
  return spaces ?? { right: unknown, left: unknown };
}

/** The discriminant of a double eigenvalue changes as a fold's test does. Inverse iteration would be slow on its Jordan block. */
export function nodeFocusCondition({ A, n }: Expansion, double: number): Condition {
  const shifted = A.map((entry, e) => (e % (n + 1) === 0 ? entry - double : entry));
  const { right, left } = orUnknown(singularVectors(shifted, n), n);
  return between(left[left.length - 1], right[right.length - 1]);
}

/** The product and the sum of a double 0 of M = A − `shift`·I, from its Jordan chains M·v₁ = v₀ and Mᵀ·w₀ = w₁. */
export function bogdanovTakensConditions(expansion: Expansion, shift: number = 0): Condition[] {
  const { n } = expansion;
  const borders = orUnknown(nearNullSpaces(expansion, shift), n);
  const [[v0], [w1]] = [borders.right, borders.left];
  const system = borderedSystem(expansion, borders, shift);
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
  const borders = orUnknown(nearNullSpaces(expansion), expansion.n);
  return differenced((moved) => {
    const { right, left } = solveBordered(moved, borders);
    return dot(left[0], moved.form(right[0], right[0]));
  }, step);
}

/** The first Lyapunov coefficient. */
export function bautinCondition(omega: number, step: number): Condition {
  return differenced((moved) => hopfCoefficients(moved, frequencyNear(moved, omega)).lyapunov, step);
}

/** The cubic coefficient of a map's flip. */
export function generalisedFlipCondition(step: number): Condition {
  return differenced((moved) => mapCoefficients(moved, Math.PI)?.lyapunov ?? Number.NaN, step);
}
