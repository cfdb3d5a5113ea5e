import { rotate } from '../vectors.ts';
import { Reflection } from './reflection.ts';
import type { Similarities } from './similarities.ts';

/** For small matrices, and where there is no WebAssembly with vectors. It works in the arrays that it is given. */
export class PlainSimilarities implements Similarities {
  readonly factors: readonly Float64Array[];
  private readonly n: number;
  private readonly mirror: Reflection;

  constructor(factors: readonly Float64Array[], n: number) {
    this.factors = factors;
    this.n = n;
    this.mirror = new Reflection(n);
  }

  toHessenberg(): void {
    const { factors, mirror, n } = this;
    for (let j = 0; j < n - 1; j++) {
      for (let k = 0; k < factors.length; k++) {
        const top = k + 1 < factors.length ? j : j + 1;
        if (mirror.clear(factors[k], top, j, n - top, n - 1))
          mirror.onColumns(factors[(k + 1) % factors.length], top, 0, n - 1);
      }
    }
  }

  chase(low: number, high: number, x: number, y: number, z: number): void {
    const { mirror } = this;
    const h = this.factors[0];
    mirror.v[0] = x;
    mirror.v[1] = y;
    mirror.v[2] = z;
    if (mirror.aim(3)) {
      mirror.onRows(h, low, low, high);
      mirror.onColumns(h, low, low, Math.min(high, low + 3));
    }
    for (let j = low; j < high - 1; j++)
      if (mirror.clear(h, j + 1, j, Math.min(3, high - j), high))
        mirror.onColumns(h, j + 1, low, Math.min(high, j + 4));
  }

  turn(i: number, low: number, high: number, cosine: number, sine: number): void {
    const { n, factors } = this;
    const h = factors[factors.length - 1];
    let c = cosine;
    let s = sine;
    rotate(h, i * n + low, n, 1, high - low + 1, c, s);
    for (let k = 0; k + 1 < factors.length; k++) {
      const triangle = factors[k];
      rotate(triangle, low * n + i, 1, n, i + 2 - low, c, s);
      const top = triangle[i * n + i];
      const below = triangle[(i + 1) * n + i];
      const length = Math.sqrt(top * top + below * below);
      if (length === 0) return;
      c = top / length;
      s = below / length;
      rotate(triangle, i * n + i, n, 1, high - i + 1, c, s);
      triangle[(i + 1) * n + i] = 0;
    }
    rotate(h, low * n + i, 1, n, high - low + 1, c, s);
  }
}
