// Eigenvalues near a shift, by Arnoldi's method on the real part of (A − shift)⁻¹ (Parlett and Saad). What converges is
// kept in an orthonormal basis and left out from then on, so each eigenvalue is found as often as it is repeated.
import { eigenvalues, eigenvectors } from '../eigen.ts';
import type { Complex } from '../hessenberg-qr.ts';
import { addScaled, dot, genericVector, rescale } from '../vectors.ts';
import type { Band } from './ordering.ts';
import type { ShiftedBand } from './shifted.ts';

/** The sizes of the Krylov space at which convergence is looked for. */
const CHECKS = [12, 18, 26, 36];
/** The residual of a converged vector: for the inverse against its eigenvalue, and for A against its norm. */
const CONVERGED = 1e-13;
const INVARIANT = 1e-11;

/** Takes the basis out of x, again if much of x was lost. Gives the coefficients, then the length of what is left. */
function orthogonalise(x: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const parts = new Float64Array(basis.length + 1);
  let length = Math.sqrt(dot(x, x));
  for (let pass = 0, before = Infinity; pass < 3 && length < 0.1 * before; pass++) {
    basis.forEach((vector, k) => {
      const part = dot(vector, x);
      parts[k] += part;
      addScaled(x, -part, vector);
    });
    [before, length] = [length, Math.sqrt(dot(x, x))];
  }
  parts[basis.length] = length;
  return parts;
}

function orthonormal(x: Float64Array, basis: readonly Float64Array[]): Float64Array {
  return rescale(x, 1 / orthogonalise(x, basis)[basis.length]);
}

/** The eigenvalues of A on the span of orthonormal vectors, given their images under A. */
function valuesOn(vectors: readonly Float64Array[], images: readonly Float64Array[]): Complex[] {
  const projected = Float64Array.from(vectors.flatMap((vector) => images.map((image) => dot(vector, image))));
  return eigenvalues(projected, vectors.length)?.values ?? [];
}

export class InvariantSubspace {
  /** In the basis A is block triangular, and these are the eigenvalues of its blocks. */
  readonly values: Complex[] = [];
  private readonly basis: Float64Array[] = [];
  private readonly band: Band;
  private readonly entries: Float64Array;
  private readonly system: ShiftedBand;
  private readonly norm: number;
  private runs: number = 0;

  constructor(band: Band, entries: Float64Array, system: ShiftedBand, norm: number) {
    this.band = band;
    this.entries = entries;
    this.system = system;
    this.norm = norm;
  }

  /** Adds eigenvalues near `shift` and right of `left`, and gives them. It stops early once it has as many as `wanted`. */
  extend(shift: Complex, left: number, wanted: number): Complex[] {
    const { n } = this.band;
    const locked = this.basis.length;
    const space = [...this.basis, orthonormal(genericVector(n, 17 * this.runs++), this.basis)];
    const hessenberg: Float64Array[] = [];
    const x = new Float64Array(2 * n);
    const added: Complex[] = [];
    this.system.factor(shift);
    for (let exhausted = false; !exhausted && hessenberg.length < CHECKS[CHECKS.length - 1]; ) {
      x.fill(0, n).set(space[space.length - 1]);
      const next = this.system.solve(x).slice(0, n);
      const column = orthogonalise(next, space).subarray(locked);
      const rest = column[column.length - 1];
      hessenberg.push(column);
      exhausted = !(rest > CONVERGED * Math.sqrt(dot(column, column))) || space.length === n;
      if (exhausted || CHECKS.includes(hessenberg.length)) {
        for (const vectors of convergedIn(space.slice(locked), hessenberg)) added.push(...this.lock(vectors, left));
        if (added.length >= wanted) break;
      }
      space.push(rescale(next, 1 / rest));
    }
    return added;
  }

  /** Keeps the span of one or two vectors, if it is new, invariant and right of `left`. Gives its eigenvalues. */
  private lock(vectors: readonly Float64Array[], left: number): Complex[] {
    const wider = [...this.basis];
    for (const vector of vectors) wider.push(orthonormal(vector, wider));
    const fresh = wider.slice(this.basis.length);
    const images = fresh.map((vector) => this.times(vector));
    const values = valuesOn(fresh, images);
    const isInvariant = (image: Float64Array): boolean =>
      orthogonalise(image.slice(), wider)[wider.length] <= INVARIANT * this.norm;
    if (!(values[0]?.re > left && images.every(isInvariant))) return [];
    this.basis.push(...fresh);
    this.values.push(...values);
    return values;
  }

  private times(x: Float64Array): Float64Array {
    const { n, starts, columns } = this.band;
    const out = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) out[i] += this.entries[e] * x[columns[e]];
    }
    return out;
  }
}

/** Each converged Ritz vector: alone if it is real, or else its real and imaginary parts. `columns` are Arnoldi's. */
function convergedIn(space: readonly Float64Array[], columns: readonly Float64Array[]): Float64Array[][] {
  const m = columns.length;
  const matrix = new Float64Array(m * m).map((_, e) => columns[e % m][Math.floor(e / m)] ?? 0);
  const size = ({ re, im }: Complex): number => Math.hypot(re, im);
  const thetas = (eigenvalues(matrix, m)?.values ?? []).filter(({ im }) => im >= 0).sort((a, b) => size(b) - size(a));
  const expand = (weights: Float64Array): Float64Array =>
    space.reduce((sum, vector, k) => addScaled(sum, weights[k], vector), new Float64Array(space[0].length));
  const found: Float64Array[][] = [];
  // They converge roughly by size, so the search ends at the third that has not.
  for (let k = 0; k < thetas.length && k < found.length + 3; k++) {
    const { re, im } = eigenvectors(matrix, m, thetas[k]).right;
    if (columns[m - 1][m] * Math.hypot(re[m - 1], im[m - 1]) > CONVERGED * size(thetas[k])) continue;
    found.push((thetas[k].im === 0 ? [re] : [re, im]).map(expand));
  }
  return found;
}
