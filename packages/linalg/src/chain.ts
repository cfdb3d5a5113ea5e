import { zeros } from './allocate.ts';
import { kernelsFor } from './kernels/index.ts';
import { DenseSystem, type Determinant } from './lu.ts';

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
 */
export class Chain {
  readonly n: number;
  readonly k: number;
  readonly length: number;
  /** [Φ_j C_j] for each link: n rows of n + k. */
  readonly links: Float64Array;
  /** B_j for each link: k rows of n. */
  readonly borders: Float64Array;
  /** D: k rows of k. */
  readonly corner: Float64Array;

  /** One panel for each link, by columns: 2n + k rows, and the columns [x_j | x_{j+1} | x_0 | q | later borders]. */
  private readonly panels: Float64Array;
  private readonly rows: number;
  private readonly panelSize: number;
  /** For each reflection: 1 / the diagonal of R, and the factor of v·vᵀ. */
  private readonly inverses: Float64Array;
  private readonly factors: Float64Array;
  private readonly closure: DenseSystem;
  private readonly stack: Float64Array;
  private readonly known: Float64Array;
  private reflectedSign: number = 1;

  constructor(n: number, k: number, length: number) {
    this.n = n;
    this.k = k;
    this.length = length;
    this.links = zeros(length * n * (n + k));
    this.borders = zeros(length * k * n);
    this.corner = zeros(k * k);
    this.rows = 2 * n + k;
    this.panelSize = this.rows * (3 * n + 2 * k);
    this.panels = zeros(length * this.panelSize);
    this.inverses = zeros(length * n);
    this.factors = zeros(length * n);
    this.closure = new DenseSystem(n + k);
    this.stack = zeros(this.rows);
    this.known = zeros(2 * n + 2 * k);
  }

  /** Leaves `links`, `borders` and `corner` as they are. False if the matrix is singular. */
  factor(): boolean {
    const { n, k, length, rows, panels } = this;
    panels.fill(0);
    this.loadFirstLink();
    this.reflectedSign = ((k + 1) * n * (length - 1)) % 2 ? -1 : 1;
    for (let j = 1; j < length; j++) {
      this.loadLink(j);
      this.reflect(j);
    }
    const left = (length - 1) * this.panelSize + n;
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
    const { n, k, length, rows, panels, stack, factors } = this;
    const end = length * n;
    for (let i = 0; i < n + k; i++) stack[i] = i < n ? x[i] : x[end + i - n];
    for (let j = 1; j < length; j++) {
      for (let i = 0; i < n; i++) stack[n + k + i] = x[j * n + i];
      for (let c = 0; c < n; c++) {
        const v = j * this.panelSize + c * rows;
        let sum = 0;
        for (let i = c; i < rows; i++) sum += panels[v + i] * stack[i];
        sum *= factors[j * n + c];
        for (let i = c; i < rows; i++) stack[i] += sum * panels[v + i];
      }
      for (let i = 0; i < n; i++) x[j * n + i] = stack[i];
      for (let i = 0; i < n + k; i++) stack[i] = stack[n + i];
    }
    this.closure.solve(stack);
    for (let i = 0; i < n + k; i++) x[i < n ? i : end + i - n] = stack[i];
    this.substituteBack(x);
  }

  /**
   * Has the sign of the determinant of the chain multiplied out, [Φ_{N-1} ⋯ Φ_0 − I, C; B, D], and so does not depend
   * on N. Its size is that of the last block of the reduction, which is free of the chain's exponential growth.
   */
  determinant(): Determinant {
    const { sign, log } = this.closure.determinant();
    return { sign: sign * this.reflectedSign, log };
  }

  /** Panel 0 holds the first link and the borders, placed as though they were left over from a reduction. */
  private loadFirstLink(): void {
    const { n, k, rows, panels, links, borders } = this;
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

  private loadLink(j: number): void {
    const { n, k, rows, panels, links, borders } = this;
    const at = j * this.panelSize;
    const left = at - this.panelSize + n;
    for (let c = n; c < 3 * n + 2 * k; c++) {
      const target = at + (c < 2 * n ? c - n : c) * rows;
      for (let i = 0; i < n + k; i++) panels[target + i] = panels[left + c * rows + i];
    }
    for (let b = 0; b < k && j + 1 < this.length; b++) {
      const coefficients = at + (3 * n + k + b) * rows;
      for (let c = 0; c < n; c++) {
        const entry = borders[((j + 1) * k + b) * n + c];
        for (let i = 0; i < n + k; i++) panels[at + (n + c) * rows + i] += entry * panels[coefficients + i];
      }
    }
    for (let i = 0; i < n; i++) {
      const row = at + n + k + i;
      panels[row + (n + i) * rows] = -1;
      for (let c = 0; c < n + k; c++) panels[row + (c < n ? c : 2 * n + c) * rows] = links[(j * n + i) * (n + k) + c];
    }
  }

  /** Clears the columns of x_j. */
  private reflect(j: number): void {
    const { n, k, rows, panels, panelSize, inverses } = this;
    kernelsFor(panelSize).reflect(panels, j * panelSize, rows, 3 * n + 2 * k, n, inverses, j * n);
    for (let c = 0, at = j * n; c < n; c++, at++) {
      if (inverses[at] > 0) this.reflectedSign = -this.reflectedSign;
      inverses[at] = 1 / inverses[at];
      this.factors[at] = inverses[at] / panels[j * panelSize + c * rows + c];
    }
  }

  private substituteBack(x: Float64Array): void {
    const { n, k, length, rows, panels, known, borders } = this;
    // `known` follows a panel's columns from x_{j+1} on.
    for (let i = 0; i < n; i++) known[i] = known[n + i] = x[i];
    for (let b = 0; b < k; b++) {
      known[2 * n + b] = x[length * n + b];
      known[2 * n + k + b] = 0;
    }
    for (let j = length - 1; j > 0; j--) {
      const at = j * this.panelSize;
      // Two columns at a time: there is an even number of them.
      for (let c = 0, column = at + n * rows; c < known.length; c += 2, column += 2 * rows) {
        const first = known[c];
        const second = known[c + 1];
        for (let i = 0; i < n; i++) x[j * n + i] -= first * panels[column + i] + second * panels[column + rows + i];
      }
      for (let c = n - 1; c >= 0; c--) {
        const value = x[j * n + c] * this.inverses[j * n + c];
        x[j * n + c] = value;
        for (let i = 0; i < c; i++) x[j * n + i] -= value * panels[at + c * rows + i];
      }
      for (let b = 0; b < k && j + 1 < length; b++) {
        for (let c = 0; c < n; c++) known[2 * n + k + b] += borders[((j + 1) * k + b) * n + c] * known[c];
      }
      for (let i = 0; i < n; i++) known[i] = x[j * n + i];
    }
  }
}
