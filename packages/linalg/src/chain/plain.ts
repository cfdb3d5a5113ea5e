import { zeros } from '../allocate.ts';
import { kernelsFor } from '../kernels/index.ts';
import type { ChainEntries, Reduction } from './reduction.ts';

/** For large links, whose time is spent in the dense kernels, and where there is no WebAssembly with vectors. */
export class PlainReduction implements Reduction {
  readonly rows: number;
  readonly panelSize: number;
  private readonly chain: ChainEntries;
  private readonly panels: Float64Array;
  /** For each reflection: 1 / the diagonal of R, and the factor of v·vᵀ. */
  private readonly inverses: Float64Array;
  private readonly factors: Float64Array;
  private readonly stack: Float64Array;
  private readonly known: Float64Array;

  constructor(chain: ChainEntries) {
    const { n, k, length } = chain;
    this.chain = chain;
    this.rows = 2 * n + k;
    this.panelSize = this.rows * (3 * n + 2 * k);
    this.panels = zeros(length * this.panelSize);
    this.inverses = zeros(length * n);
    this.factors = zeros(length * n);
    this.stack = zeros(this.rows);
    this.known = zeros(2 * n + 2 * k);
  }

  open(): Float64Array {
    return this.panels.fill(0);
  }

  reduce(): number {
    const { rows, panels, panelSize, inverses } = this;
    const { n, k, length } = this.chain;
    let sign = 1;
    for (let j = 1; j < length; j++) {
      this.loadLink(j);
      kernelsFor(panelSize).reflect(panels, j * panelSize, rows, 3 * n + 2 * k, n, inverses, j * n);
      for (let c = 0, at = j * n; c < n; c++, at++) {
        if (inverses[at] > 0) sign = -sign;
        inverses[at] = 1 / inverses[at];
        this.factors[at] = inverses[at] / panels[j * panelSize + c * rows + c];
      }
    }
    return sign;
  }

  reflect(x: Float64Array): void {
    const { rows, panels, stack, factors } = this;
    const { n, k, length } = this.chain;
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
    for (let i = 0; i < n + k; i++) x[i < n ? i : end + i - n] = stack[i];
  }

  substituteBack(x: Float64Array): void {
    const { rows, panels, known } = this;
    const { n, k, length, borders } = this.chain;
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

  private loadLink(j: number): void {
    const { rows, panels } = this;
    const { n, k, length, links, borders } = this.chain;
    const at = j * this.panelSize;
    const left = at - this.panelSize + n;
    for (let c = n; c < 3 * n + 2 * k; c++) {
      const target = at + (c < 2 * n ? c - n : c) * rows;
      for (let i = 0; i < n + k; i++) panels[target + i] = panels[left + c * rows + i];
    }
    for (let b = 0; b < k && j + 1 < length; b++) {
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
}
