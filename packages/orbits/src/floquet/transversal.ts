import { copyOf, dot, multiply, zeros } from '@bautin/linalg';
import { LARGE_MODEL } from './substeps.ts';

/** Transfer matrices are multiplied together until rate × time or log |product| reaches this, at a cost of exp(2·6) in rounding. */
const MERGED = 6;
/** In a large model each factor is costly, and multipliers near 1 lose only exp(15) of rounding. */
const MERGED_IF_LARGE = 15;

/** Collects transfer matrices across the flow: each in bases whose first vector is the flow, less its first row and column. With no flow they are kept whole. */
export class Transversal {
  readonly factors: Float64Array[] = [];
  /** The logarithm of the trivial multiplier, which should come to 0. */
  trivial: number = 0;
  private readonly n: number;
  private readonly size: number;
  /** Householder vectors that take the flow to the first axis, at the last node and the next. */
  private from: Float64Array;
  private to: Float64Array;
  private readonly turned: Float64Array;
  private readonly block: Float64Array;
  private spare: Float64Array;
  private merged: number = Infinity;
  private readonly mostMerged: number;
  private readonly largestSquares: number;

  constructor(n: number, flow: Float64Array | undefined) {
    this.n = n;
    this.size = flow ? n - 1 : n;
    this.mostMerged = n < LARGE_MODEL ? MERGED : MERGED_IF_LARGE;
    this.largestSquares = Math.exp(2 * this.mostMerged);
    this.from = flow ? Transversal.reflector(flow, zeros(n)) : zeros(n);
    this.to = zeros(n);
    this.turned = zeros(n * n);
    this.block = zeros(this.size ** 2);
    this.spare = zeros(this.size ** 2);
  }

  /** The vector v for which I − v·vᵀ takes `flow` to the first axis. */
  private static reflector(flow: Float64Array, v: Float64Array): Float64Array {
    let squares = 0;
    for (let i = 0; i < v.length; i++) squares += flow[i] * flow[i];
    const length = flow[0] < 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
    const factor = 1 / Math.sqrt(squares + length * flow[0]);
    for (let i = 0; i < v.length; i++) v[i] = (flow[i] + (i === 0 ? length : 0)) * factor;
    return v;
  }

  /** Adds the transfer matrix with rows of `columns` at `at`, which leads to a node with this `flow`, over rate × time `z`. */
  add(transfer: Float64Array, at: number, columns: number, flow: Float64Array | undefined, z: number): void {
    const { n, block, factors } = this;
    if (flow) this.project(transfer, at, columns, flow);
    else for (let i = 0; i < n; i++) for (let c = 0; c < n; c++) block[i * n + c] = transfer[at + i * columns + c];
    this.merged += z;
    const last = factors[factors.length - 1];
    if (this.merged > this.mostMerged || dot(last, last) > this.largestSquares) {
      this.merged = z;
      factors.push(copyOf(block));
    } else {
      factors[factors.length - 1] = multiply(block, last, this.size, this.spare);
      this.spare = last;
    }
  }

  private project(transfer: Float64Array, at: number, columns: number, flow: Float64Array): void {
    const { n, from, turned, block } = this;
    const to = Transversal.reflector(flow, this.to);
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let c = 0; c < n; c++) sum += transfer[at + i * columns + c] * from[c];
      for (let c = 0; c < n; c++) turned[i * n + c] = transfer[at + i * columns + c] - sum * from[c];
    }
    for (let c = 0; c < n; c++) {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += to[i] * turned[i * n + c];
      if (c === 0) this.trivial += Math.log(Math.abs(turned[0] - sum * to[0]));
      else for (let i = 1; i < n; i++) block[(i - 1) * (n - 1) + c - 1] = turned[i * n + c] - sum * to[i];
    }
    this.to = from;
    this.from = to;
  }
}
