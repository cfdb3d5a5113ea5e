import { zeros } from '../allocate.ts';
import { DenseSystem, type Determinant } from '../lu.ts';
import { PlainReduction } from './plain.ts';
import { ChainProduct } from './product.ts';
import type { ChainEntries, Reduction } from './reduction.ts';
import { vectorReduction } from './vector.ts';

/** Smaller links are reflected so fast that products would not repay the attempts that fail. */
const LARGE_LINK = 7;

function fastestReduction(chain: ChainEntries): Reduction {
  return vectorReduction(chain) ?? new PlainReduction(chain);
}

/**
 * A closed chain of N links with k borders, in the unknowns x_0 … x_{N-1} (n each) and q (k):
 *
 *     | Φ_0  -I             C_0 |
 *     |      Φ_1  -I        C_1 |
 *     | -I             Φ_2  C_2 |
 *     | B_0  B_1       B_2  D   |
 *
 * It is reduced link by link, in time and memory linear in N. The reduction is by Householder reflections, because
 * row pivoting can grow exponentially on this shape (Wright, SIAM J. Sci. Comput. 14 (1993) 231). The borders take
 * part in it, because without them a stretch of the chain can be singular, as it is beside a homoclinic orbit. They
 * would fill every column to their right, but only with combinations of themselves, so k coefficients stand for that.
 * Large links are first multiplied out, which is much cheaper, and sound where their products do not grow.
 */
export class Chain implements ChainEntries {
  readonly n: number;
  readonly k: number;
  readonly length: number;
  readonly links: Float64Array;
  readonly borders: Float64Array;
  /** D: k rows of k. */
  readonly corner: Float64Array;

  private readonly reductionOf: (chain: ChainEntries) => Reduction;
  private madeReduction: Reduction | undefined;
  /** Dropped when it first fails, since the next matrix is much like the last. */
  private product: ChainProduct | undefined;
  /** What the reduction leaves: a system in x_0 and q. */
  private readonly closure: DenseSystem;
  private readonly closing: Float64Array;
  private reflectedSign: number = 1;

  /** With `reductionOf`, that is the only method. */
  constructor(n: number, k: number, length: number, reductionOf?: (chain: ChainEntries) => Reduction) {
    this.n = n;
    this.k = k;
    this.length = length;
    this.links = zeros(length * n * (n + k));
    this.borders = zeros(length * k * n);
    this.corner = zeros(k * k);
    this.reductionOf = reductionOf ?? fastestReduction;
    this.product = !reductionOf && n >= LARGE_LINK ? ChainProduct.of(this, this.corner) : undefined;
    this.closure = new DenseSystem(n + k);
    this.closing = zeros(n + k);
  }

  private get reduction(): Reduction {
    this.madeReduction ??= this.reductionOf(this);
    return this.madeReduction;
  }

  /** Leaves `links`, `borders` and `corner` as they are, and `solve` needs them so. False if the matrix is singular. */
  factor(): boolean {
    if (this.product?.reduce(this.closure.matrix)) return this.closure.factor();
    this.product = undefined;
    const { n, k, length, reduction } = this;
    const { rows, panelSize } = reduction;
    const panels = reduction.open();
    this.loadFirstLink(panels);
    this.reflectedSign = (((k + 1) * n * (length - 1)) % 2 ? -1 : 1) * reduction.reduce();
    const left = (length - 1) * panelSize + n;
    for (let i = 0; i < n + k; i++) {
      for (let c = 0; c < n + k; c++) {
        const wrapped = c < n ? panels[left + (n + c) * rows + i] : 0;
        this.closure.matrix[i * (n + k) + c] = panels[left + (2 * n + c) * rows + i] + wrapped;
      }
    }
    return this.closure.factor();
  }

  /** In place: the right-hand sides of the links and then of the borders become x_0 … x_{N-1} and then q. */
  solve(x: Float64Array): void {
    const { n, k, length, closing } = this;
    if (this.product) {
      this.product.solve(x, this.closure, closing);
      return;
    }
    const end = length * n;
    this.reduction.reflect(x);
    for (let i = 0; i < n + k; i++) closing[i] = x[i < n ? i : end + i - n];
    this.closure.solve(closing);
    for (let i = 0; i < n + k; i++) x[i < n ? i : end + i - n] = closing[i];
    this.reduction.substituteBack(x);
  }

  /**
   * Has the sign of the determinant of the chain multiplied out, [Φ_{N-1} ⋯ Φ_0 − I, C; B, D], and so does not depend
   * on N. Its size is that of the last block of the reduction, which is free of the chain's exponential growth.
   */
  determinant(): Determinant {
    const { sign, log } = this.closure.determinant();
    return { sign: sign * this.reflectedSign, log: log - (this.product?.logGrowth() ?? 0) };
  }

  /** Panel 0 holds the first link and the borders, placed as though they were left over from a reduction. */
  private loadFirstLink(panels: Float64Array): void {
    const { n, k, links, borders } = this;
    const { rows } = this.reduction;
    for (let i = 0; i < n; i++) {
      panels[(n + i) * rows + n + i] = -1;
      for (let c = 0; c < n + k; c++) panels[(2 * n + c) * rows + n + i] = links[i * (n + k) + c];
    }
    for (let b = 0; b < k; b++) {
      const row = 2 * n + b;
      for (let c = 0; c < n; c++) {
        panels[(n + c) * rows + row] = this.length > 1 ? borders[(k + b) * n + c] : 0;
        panels[(2 * n + c) * rows + row] = borders[b * n + c];
      }
      for (let c = 0; c < k; c++) panels[(3 * n + c) * rows + row] = this.corner[b * k + c];
      panels[(3 * n + k + b) * rows + row] = 1;
    }
  }
}
