// The eigenvalues of largest modulus, by Arnoldi's method from two vectors at once (Ruhe's band form). One vector would
// find only one copy of the double eigenvalues that the symmetry of a ring brings.
import { tabulate, zeros } from '../allocate.ts';
import { eigenvalues } from '../eigen.ts';
import type { Complex } from '../hessenberg-qr.ts';
import { EPSILON, genericVector, maxAbs, product, toUnitLength } from '../vectors.ts';
import { type Operator, orthogonalise } from './orthogonalise.ts';

const BLOCK = 2;
/** The Ritz values are first found with this many vectors, and again after each further part, or 2·BLOCK if that is more. */
const FIRST_CHECK = 12;
const CHECK_GROWTH = 0.2;
/** A vector that keeps less than this part of itself lies in the space already, and a new one takes its place. */
const BREAKDOWN = 100 * EPSILON;
/** The rounding error of a Ritz value, over the norm of the projected matrix and over its condition. */
const ROUNDING = 100 * EPSILON;
/** A variable is rescaled if it responds by more than this to a push of size 1. */
const LARGE_RESPONSE = 10;

export interface RitzValue extends Complex {
  /** How far it has moved since the last check. It converges fast, so this overstates its error. */
  readonly change: number;
  readonly rounding: number;
}

const modulus = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

/** Each value takes the nearest earlier one that is left, so a new copy of a known value counts as new. */
function compared(values: readonly Complex[], earlier: readonly Complex[], rounding: number): RitzValue[] {
  const left = [...earlier];
  return values.map(({ re, im }) => {
    let [nearest, change] = [0, Infinity];
    for (let k = 0; k < left.length; k++) {
      const distance = Math.sqrt((left[k].re - re) ** 2 + (left[k].im - im) ** 2);
      if (distance >= change) continue;
      nearest = k;
      change = distance;
    }
    left.splice(nearest, 1);
    return { re, im, change, rounding };
  });
}

/** Sizes that balance an operator: a variable whose own scale is far too small would make it far from normal. */
function responsesTo(apply: Operator, n: number): Float64Array {
  const response = apply(genericVector(n, n * n));
  return response.map((entry) => Math.max(1, Math.abs(entry) / LARGE_RESPONSE));
}

/**
 * Ever better Ritz values of an operator on n numbers, by falling modulus, from up to `most` products. They are those
 * of the quotient by the eigenvector `without`. It ends early if the operator is not finite.
 */
export function* dominantEigenvalues(given: Operator, without: Float64Array, most: number): Generator<RitzValue[]> {
  const n = without.length;
  const sizes = responsesTo(given, n);
  const inSizes = (v: Float64Array): Float64Array => tabulate(n, (i) => v[i] / sizes[i]);
  const apply: Operator = (v) => inSizes(given(product(v, sizes)));
  const basis = [toUnitLength(inSizes(without))];
  const columns: Float64Array[] = [];
  const addGeneric = (): void => {
    const v = genericVector(n, basis.length * n);
    orthogonalise(basis, v);
    basis.push(v);
  };
  while (basis.length <= Math.min(BLOCK, n - 1)) addGeneric();
  const last = Math.min(most, n - 1);
  let earlier: Complex[] = [];
  for (let k = 1, check = FIRST_CHECK; k <= last; k++) {
    const v = apply(basis[k]);
    const column = orthogonalise(basis, v);
    columns.push(column);
    if (basis.length < n) {
      if (column[basis.length] > BREAKDOWN * maxAbs(column)) basis.push(v);
      else addGeneric();
    }
    if (k < check && k < last) continue;
    check = k + Math.max(2 * BLOCK, Math.ceil(CHECK_GROWTH * k));
    // A last check straight after another would show too little change.
    if (check + CHECK_GROWTH * check > last) check = last;
    const projected = zeros(k * k);
    for (let j = 0; j < k; j++) {
      for (let i = 0; i < k && i + 1 < columns[j].length; i++) projected[i * k + j] = columns[j][i + 1];
    }
    const values = eigenvalues(projected, k)?.values.sort((a, b) => modulus(b) - modulus(a));
    if (!values) return;
    // The condition is about the factor by which the norm exceeds the eigenvalues.
    const norm = maxAbs(projected);
    const rounding = ROUNDING * norm * Math.max(1, norm / Math.max(1, modulus(values[0])));
    yield compared(values, k === n - 1 ? values : earlier, rounding);
    earlier = values;
  }
}
