// The spectral radius of the Jacobian along a run, by the power method on differences. A fixed step must be short beside it.
import type { Dynamics } from '@bautin/equations';

/** Products that turn the vector toward the fastest mode, and then those whose mean growth is taken: a complex pair needs several. */
const SETTLING = 4;
const MEASURED = 8;
/** The shift of each variable, as a part of its size. */
const SHIFT = 1e-7;

export class FastestRate {
  /** The greatest so far, and when it was seen. */
  rate: number = 0;
  time: number = 0;
  private readonly dynamics: Dynamics;
  private readonly quiet: readonly number[];
  /** The largest size that each variable has had, which takes out its units. */
  private readonly sizes: Float64Array;
  private readonly f: Float64Array;
  private readonly shifted: Float64Array;

  /** The entries `quiet` of z are taken as 0. */
  constructor(dynamics: Dynamics, quiet: readonly number[]) {
    this.dynamics = dynamics;
    this.quiet = quiet;
    this.sizes = new Float64Array(dynamics.dimension);
    this.f = this.sizes.slice();
    this.shifted = this.sizes.slice();
  }

  sample(state: Float64Array): void {
    const { dynamics, f, shifted } = this;
    const z = state.slice();
    for (const entry of this.quiet) z[entry] = 0;
    for (let i = 0; i < f.length; i++) this.sizes[i] = Math.max(this.sizes[i], Math.abs(z[i]));
    const sizes = this.sizes.map((size) => size || 1);
    const near = z.slice();
    const v = sizes.map((_, i) => Math.sin((i + 1) ** 2));
    dynamics.rhs(z, f);
    let logarithm = 0;
    for (let round = 0; round < SETTLING + MEASURED; round++) {
      for (let i = 0; i < f.length; i++) near[i] = z[i] + SHIFT * sizes[i] * v[i];
      dynamics.rhs(near, shifted);
      let growth = 0;
      for (let i = 0; i < f.length; i++) {
        v[i] = (shifted[i] - f[i]) / (SHIFT * sizes[i]);
        growth = Math.max(growth, Math.abs(v[i]));
      }
      // A difference across a switch grows by about 1 / SHIFT, which is no rate.
      if (!(growth > 0 && growth < Infinity) || this.crossesSwitch(z, near, sizes, growth)) return;
      for (let i = 0; i < f.length; i++) v[i] /= growth;
      if (round >= SETTLING) logarithm += Math.log(growth);
    }
    const rate = Math.exp(logarithm / MEASURED);
    if (rate <= this.rate) return;
    this.rate = rate;
    this.time = z[z.length - 1];
  }

  /** Whether a quarter of the opposite shift fails to change f by about a quarter as much. */
  private crossesSwitch(z: Float64Array, near: Float64Array, sizes: Float64Array, growth: number): boolean {
    const { f, shifted } = this;
    for (let i = 0; i < f.length; i++) near[i] = z[i] - (near[i] - z[i]) / 4;
    this.dynamics.rhs(near, shifted);
    let other = 0;
    for (let i = 0; i < f.length; i++) other = Math.max(other, Math.abs(shifted[i] - f[i]) / (SHIFT * sizes[i]));
    return !(Math.abs(other / growth - 1 / 4) < 1 / 8);
  }
}
