import type { System } from '@bautin/equations';
import { addScaled, allFinite, type BorderedSystem, maxAbs, rescale, resized, zeros } from '@bautin/linalg';
import { jacobiansOf } from '../jacobians/choice.ts';

/** The matrix df/dx − shift·I, factored. A solve with −f gives a step of implicit Euler, or of Newton for shift 0. */
export class ImplicitStep {
  readonly f: Float64Array;
  private readonly system: System;
  private readonly sizes: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly matrix: BorderedSystem;

  constructor(system: System, sizes: Float64Array) {
    this.system = system;
    this.sizes = sizes;
    this.f = zeros(system.dimension);
    const { layout } = jacobiansOf(system);
    this.jacobian = zeros(layout.columns.length);
    this.matrix = layout.bordered(0);
  }

  /** The step from `z`, as long as z. */
  from(z: Float64Array, shift: number): Float64Array | undefined {
    jacobiansOf(this.system).linearise(z, this.f, this.jacobian);
    const regular = this.matrix.factor(this.jacobian, [], this.sizes, shift);
    const step = regular ? this.matrix.solve(rescale(resized(this.f, z.length), -1)) : undefined;
    return step && allFinite(step) ? step : undefined;
  }

  /** What remains to be done at `z`, after a step `taken`, by the last matrix. */
  remainder(z: Float64Array, shift: number, taken: Float64Array): Float64Array {
    const residual = zeros(z.length);
    this.system.rhs(z, residual);
    return this.matrix.solve(rescale(addScaled(residual, -shift, taken), -1));
  }

  length(step: Float64Array, z: Float64Array): number {
    return maxAbs(this.sizes.map((size, i) => step[i] / Math.max(size, Math.abs(z[i]))));
  }
}
