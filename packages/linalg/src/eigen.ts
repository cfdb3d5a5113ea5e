import { copyOf } from './allocate.ts';
import { type Complex, qrEigenvalues } from './hessenberg-qr.ts';
import { loadMatrixLibrary } from './load-svd.cjs';
import { DenseSystem, type Solver } from './lu.ts';
import { allFinite, genericVector, maxAbs, rescale, toUnitLength } from './vectors.ts';

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export interface Eigenvalues {
  /** By falling real part; of a conjugate pair, the one above the axis first. */
  readonly values: Complex[];
  /** The size of the balanced matrix, to which their rounding errors are proportional. */
  readonly norm: number;
}

/** Osborne's balancing, by powers of two so that it is exact. Without it, eigenvalues depend on the units. */
function balance(a: Float64Array, n: number): void {
  for (let changed = true, sweeps = 0; changed && sweeps < 100; sweeps++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let column = 0;
      let row = 0;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        column += Math.abs(a[j * n + i]);
        row += Math.abs(a[i * n + j]);
      }
      // If either is empty, the diagonal entry is an eigenvalue and the other has no effect on the rest.
      const isolated = column === 0 || row === 0;
      if (isolated ? column === row : row < 3 * column && column < 3 * row) continue;
      const factor = isolated ? 0 : 2 ** Math.max(-200, Math.min(200, Math.round(Math.log2(row / column) / 2)));
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        a[j * n + i] *= factor;
        a[i * n + j] = isolated ? 0 : a[i * n + j] / factor;
      }
      changed = true;
    }
  }
}

/** The eigenvalues of an n × n matrix, or nothing if it is not finite. */
export function eigenvalues(matrix: Float64Array, n: number): Eigenvalues | undefined {
  if (!allFinite(matrix)) return undefined;
  const a = copyOf(matrix);
  balance(a, n);
  const norm = maxAbs(a);
  if (!Number.isFinite(norm * norm)) return undefined;
  // A power of two, so that the scaling is exact.
  const unit = 2 ** Math.ceil(Math.log2(norm)) || 1;
  const values = qrEigenvalues(rescale(a, 1 / unit), n)?.map(({ re, im }) => ({ re: re * unit, im: im * unit }));
  return values && { values: values.sort((p, q) => q.re - p.re || q.im - p.im), norm };
}

/** The complex matrix A − shift·I as a real system of twice the size, on vectors (real part, imaginary part). */
export function shiftedSystem(
  matrix: Float64Array,
  n: number,
  shift: Complex,
  system: DenseSystem = new DenseSystem(2 * n),
): DenseSystem {
  const target = system.matrix;
  for (let i = 0; i < n; i++) {
    const upper = i * 2 * n;
    const lower = (n + i) * 2 * n;
    for (let j = 0; j < n; j++) {
      target[upper + j] = matrix[i * n + j] - (i === j ? shift.re : 0);
      target[lower + n + j] = target[upper + j];
      target[upper + n + j] = target[lower + j] = 0;
    }
    target[upper + n + i] = shift.im;
    target[lower + i] = -shift.im;
  }
  system.factor();
  return system;
}

/** Unit vectors with A·right = λ·right and Aᵀ·left = conj(λ)·left. */
export interface Eigenvectors {
  readonly right: ComplexVector;
  readonly left: ComplexVector;
}

/** By inverse iteration with A − shift·I, for a shift next to the eigenvalue. */
export function inverseIteration(system: Solver, n: number, isReal: boolean): Eigenvectors {
  const iterate = (solve: (x: Float64Array) => Float64Array): ComplexVector => {
    const x = genericVector(2 * n);
    if (isReal) x.fill(0, n);
    for (let pass = 0; pass < 3; pass++) toUnitLength(solve(x));
    return { re: x.subarray(0, n), im: x.subarray(n) };
  };
  return { right: iterate((x) => system.solve(x)), left: iterate((x) => system.solveTransposed(x)) };
}

export function eigenvectors(matrix: Float64Array, n: number, value: Complex): Eigenvectors {
  // The shift misses the eigenvalue by more than rounding, and by more again should a pivot still come to exactly 0.
  const miss = 1e-12 * (Math.hypot(value.re, value.im) || maxAbs(matrix) || 1);
  const shifted = (by: number): DenseSystem => shiftedSystem(matrix, n, { re: value.re + by, im: value.im });
  let system = shifted(miss);
  for (let more = 10; system.determinant().sign === 0 && more < 1e5; more *= 10) system = shifted(more * miss);
  return inverseIteration(system, n, value.im === 0);
}

export interface SingularVectors {
  /** In falling order. */
  readonly values: number[];
  readonly left: Float64Array[];
  readonly right: Float64Array[];
}

/** The singular value decomposition of an n × n matrix, or nothing if it is not finite. */
export function singularVectors(matrix: Float64Array, n: number): SingularVectors | undefined {
  if (!allFinite(matrix)) return undefined;
  const { Matrix, SingularValueDecomposition } = loadMatrixLibrary();
  const found = new SingularValueDecomposition(Matrix.from1DArray(n, n, matrix));
  const columns = (of: typeof found.leftSingularVectors): Float64Array[] =>
    Array.from({ length: n }, (_, j) => Float64Array.from(of.getColumn(j)));
  return {
    values: found.diagonal,
    left: columns(found.leftSingularVectors),
    right: columns(found.rightSingularVectors),
  };
}

/** The fastest rate in a Jacobian with rows of `width`, from the products J_ij·J_ji, which units do not change. */
export function fastestRate(jacobian: Float64Array, n: number, width: number, at: number = 0): number {
  let fastest = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) {
      const loop = jacobian[at + i * width + j] * jacobian[at + j * width + i];
      if (loop !== 0) sum += Math.sqrt(Math.abs(loop));
    }
    fastest = Math.max(fastest, sum);
  }
  return fastest;
}
