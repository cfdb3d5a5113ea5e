import { jacobiansOf } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import {
  addScaled,
  type ComplexVector,
  columnGroups,
  dot,
  inScales,
  type Layout,
  resized,
  squarePart,
  sumOverRow,
  tabulate,
  zeros,
} from '@bautin/linalg';
import { length, real } from './complex-vectors.ts';

/** A system's `derivativeError` is an estimate. What is made from its derivatives is trusted to this many times that. */
export const DERIVATIVE_SAFETY: number = 10;

/**
 * The Taylor expansion f = A·x + B(x, x)/2 + C(x, x, x)/6 at a point, in variables divided by their scales.
 * A direction may hold the state alone, or the free parameters too.
 */
export class Expansion {
  readonly system: System;
  readonly z: Float64Array;
  readonly scales: Float64Array;
  readonly n: number;
  readonly f: Float64Array;
  readonly layout: Layout;
  /** df/dz in that layout. */
  readonly jacobian: Float64Array;
  private square: Float64Array | undefined;

  constructor(system: System, z: Float64Array, scales: Float64Array) {
    const { layout, linearise } = jacobiansOf(system);
    this.system = system;
    this.z = z;
    this.scales = scales;
    this.n = system.dimension;
    this.layout = layout;
    const f = zeros(this.n);
    const jacobian = zeros(layout.columns.length);
    linearise(z, f, jacobian);
    this.f = this.inScale(f);
    this.jacobian = inScales(layout, jacobian, scales);
  }

  /** n × n, with all its zeros. */
  get A(): Float64Array {
    this.square ??= squarePart(this.layout, this.jacobian);
    return this.square;
  }

  get isBanded(): boolean {
    return this.jacobian.length < this.n * this.layout.width;
  }

  /** The largest entry of A. */
  largestRate(): number {
    const { columns } = this.layout;
    return this.jacobian.reduce((most, entry, e) => (columns[e] < this.n ? Math.max(most, Math.abs(entry)) : most), 0);
  }

  /** df/dz times a direction. */
  times(direction: Float64Array): Float64Array {
    const term = (e: number, j: number): number => (j < direction.length ? this.jacobian[e] * direction[j] : 0);
    return tabulate(this.n, (i) => sumOverRow(this.layout, i, term));
  }

  /** For each w, the gradient of w·B(v, ·) with respect to z. */
  gradients(v: Float64Array, covectors: readonly Float64Array[]): Float64Array[] {
    const { n, width, starts, columns } = this.layout;
    const groupOf = new Int32Array(width);
    const changes = columnGroups(this.layout).map((members, group) => {
      const direction = zeros(width);
      for (const j of members) {
        direction[j] = 1;
        groupOf[j] = group;
      }
      return this.form(v, direction);
    });
    return covectors.map((w) => {
      const gradient = zeros(width);
      for (let i = 0; i < n; i++) {
        for (let e = starts[i]; e < starts[i + 1]; e++) gradient[columns[e]] += w[i] * changes[groupOf[columns[e]]][i];
      }
      return gradient;
    });
  }

  /** The derivative along two to five directions: B for two, C for three. NaN if the system has none of that order. */
  form(...directions: Float64Array[]): Float64Array {
    if (directions.length > 3) return this.polarised(directions);
    const [u, v, w] = directions.map((direction) => this.inUnits(direction));
    const out = zeros(this.n);
    if (w) this.system.third(this.z, u, v, w, out);
    else this.system.second(this.z, u, v, out);
    return this.inScale(out);
  }

  /** As `form`, multiplied out over the real and imaginary parts. */
  complexForm(...directions: ComplexVector[]): ComplexVector {
    const total = real(zeros(this.n));
    for (let choice = 0; choice < 2 ** directions.length; choice++) {
      const parts = directions.map(({ re, im }, i) => ((choice >> i) & 1 ? im : re));
      if (parts.some((part) => part.every((entry) => entry === 0))) continue;
      const power = directions.filter((_, i) => (choice >> i) & 1).length;
      addScaled(power % 2 ? total.im : total.re, power % 4 < 2 ? 1 : -1, this.form(...parts));
    }
    return total;
  }

  /** (σ + iω − A)⁻¹ · b. */
  resolvent(omega: number, b: ComplexVector, sigma: number = 0): ComplexVector {
    const x = resized(b.re, 2 * this.n);
    x.set(b.im, this.n);
    const shifted = this.layout.shifted(this.jacobian, { re: sigma, im: omega });
    const solved = shifted.solve(x).map((entry) => -entry);
    return { re: solved.subarray(0, this.n), im: solved.subarray(this.n) };
  }

  /** The length, in the model's own units, of a vector in scaled variables. */
  lengthInUnits({ re, im }: ComplexVector): number {
    return length({ re: this.inUnits(re), im: this.inUnits(im) });
  }

  /** The polarisation identity, on directions of length 1 so that none drowns another. */
  private polarised(directions: readonly Float64Array[]): Float64Array {
    const order = directions.length as 4 | 5;
    const lengths = directions.map((direction) => Math.sqrt(dot(direction, direction)));
    const total = zeros(this.n);
    const term = zeros(this.n).fill(Number.NaN);
    for (let signs = 0; signs < 2 ** (order - 1); signs++) {
      const combined = zeros(this.n);
      let weight = 2;
      directions.forEach((direction, k) => {
        const sign = (signs >> k) & 1 ? -1 : 1;
        addScaled(combined, sign / lengths[k], direction);
        weight *= (sign * lengths[k]) / (2 * (k + 1));
      });
      this.system.along?.(this.z, this.inUnits(combined), order, term);
      addScaled(total, weight, term);
    }
    return this.inScale(total);
  }

  private inUnits(direction: Float64Array): Float64Array {
    const out = zeros(this.z.length);
    for (let i = 0; i < direction.length; i++) out[i] = direction[i] * this.scales[i];
    return out;
  }

  private inScale(values: Float64Array): Float64Array {
    return values.map((value, i) => value / this.scales[i]);
  }
}
