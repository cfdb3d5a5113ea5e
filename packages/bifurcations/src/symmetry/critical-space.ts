// A multiple eigenvalue iω has no one eigenvector. Inverse iteration projects any vector onto its eigenspace, and keeps
// whatever symmetry the vector has. Vectors are in scaled variables.
import { type ComplexVector, type Eigenvectors, resized, type Solver, toUnitLength } from '@bautin/linalg';
import type { Expansion } from '../expansion.ts';

/** The shift is this part of the largest rate off the eigenvalue: far more than the copies of that differ by rounding. */
const OFFSET = 1e-9;
/** Each leaves, of another mode, the offset over its distance. */
const PASSES = 3;

export class CriticalSpace {
  private readonly n: number;
  private readonly shifted: Solver;

  constructor(expansion: Expansion, omega: number) {
    this.n = expansion.n;
    this.shifted = expansion.layout.shifted(expansion.jacobian, { re: OFFSET * expansion.largestRate(), im: omega });
  }

  /** For ω = 0: a solution of A·x = b, whose part in the eigenspace is arbitrary. */
  solve(b: Float64Array): Float64Array {
    return this.shifted.solve(resized(b, 2 * this.n)).slice(0, this.n);
  }

  /** Of length 1. */
  project(v: ComplexVector): ComplexVector {
    return this.iterate(v, (x) => this.shifted.solve(x));
  }

  /** The eigenvector nearest to `v`, and an adjoint one that is not at right angles to it. */
  eigenvectorsNear(v: ComplexVector): Eigenvectors {
    const right = this.project(v);
    return { right, left: this.iterate(right, (x) => this.shifted.solveTransposed(x)) };
  }

  private iterate({ re, im }: ComplexVector, solve: (x: Float64Array) => Float64Array): ComplexVector {
    const { n } = this;
    let x = resized(re, 2 * n);
    x.set(im, n);
    for (let pass = 0; pass < PASSES; pass++) x = toUnitLength(solve(x));
    return { re: x.slice(0, n), im: x.slice(n) };
  }
}
