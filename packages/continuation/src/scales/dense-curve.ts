import { DenseSystem } from '@bautin/linalg';
import type { Work } from '../curve.ts';
import { ScaledCurve } from './scaled-curve.ts';
import type { Scales } from './scales.ts';

/** A curve whose Jacobian is a dense matrix. */
export abstract class DenseCurve<S> extends ScaledCurve<S> {
  protected readonly bordered: DenseSystem;

  constructor(scales: Scales, work: Work) {
    super(scales, work);
    this.bordered = new DenseSystem(this.weights.length);
  }

  /** Writes F(u) to `out`, and dF/du to the first N − 1 rows of `jacobian`. */
  protected abstract differentiate(u: Float64Array, out: Float64Array, jacobian: Float64Array): void;

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const { matrix } = this.bordered;
    this.differentiate(u, out, matrix);
    matrix.set(border, matrix.length - border.length);
    return this.bordered.factor(this.scales.values);
  }

  solve(x: Float64Array): void {
    this.bordered.solve(x);
  }
}
