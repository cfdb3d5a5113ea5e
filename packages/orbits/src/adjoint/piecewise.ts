// Functions of the time on a cycle, which runs from 0 to 1, and their integrals.
import { dot, findRoot, zeros } from '@bautin/linalg';
import type { Mesh } from '../collocation/mesh.ts';
import { gauss } from '../collocation/scheme.ts';

/** Exact for the product of a cycle's slope and an adjoint. */
const QUADRATURE = gauss(6);
/** A peak is bracketed on this many parts of a piece, more than its slope has zeros. */
const BRACKETS = 8;
/** Its time is found to this part of the piece. */
const PEAK_TOLERANCE = 1e-12;

/** A polynomial on each piece of one period. */
export class Piecewise {
  /** Rising, from 0 to 1. */
  readonly breaks: Float64Array;
  readonly mesh: Mesh;
  readonly values: Float64Array;
  /** The mesh runs against the time. */
  private readonly backward: boolean;

  constructor(breaks: Float64Array, mesh: Mesh, values: Float64Array, backward: boolean = false) {
    this.breaks = breaks;
    this.mesh = mesh;
    this.values = values;
    this.backward = backward;
  }

  pieceAt(time: number): number {
    let [low, high] = [0, this.breaks.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.breaks[middle] <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  at(time: number, out: Float64Array = zeros(this.mesh.n)): Float64Array {
    return this.evaluate(time, out, false);
  }

  /** Per period. In a stiff model it is far nearer to the cycle's velocity than f at the polynomial is. */
  slopeAt(time: number): Float64Array {
    return this.evaluate(time, zeros(this.mesh.n), true);
  }

  /** Another function on the same pieces. */
  with(values: Float64Array): Piecewise {
    return new Piecewise(this.breaks, this.mesh, values, this.backward);
  }

  private evaluate(time: number, out: Float64Array, derivative: boolean): Float64Array {
    const { breaks, mesh, backward } = this;
    const j = this.pieceAt(time);
    const width = (backward ? -1 : 1) * (breaks[j + 1] - breaks[j]);
    const part = (time - breaks[backward ? j + 1 : j]) / width;
    mesh.evaluate(this.values, backward ? mesh.intervals - 1 - j : j, part, out, 0, derivative);
    if (derivative) for (let i = 0; i < mesh.n; i++) out[i] /= width;
    return out;
  }
}

export function joinedBreaks(...lists: ArrayLike<number>[]): Float64Array {
  return Float64Array.from(new Set(lists.flatMap((list) => Array.from(list)))).sort();
}

export interface QuadratureNode {
  readonly time: number;
  readonly weight: number;
  readonly piece: number;
}

export function quadratureOn(breaks: Float64Array): QuadratureNode[] {
  const { nodes, weights } = QUADRATURE;
  return Array.from(breaks.subarray(1)).flatMap((end, piece) => {
    const width = end - breaks[piece];
    return Array.from(weights, (weight, k) => ({
      time: breaks[piece] + width * nodes[k + 1],
      weight: width * weight,
      piece,
    }));
  });
}

/** The time at which `row` times the function is greatest. */
export function peakOf(shape: Piecewise, row: Float64Array): number {
  const { breaks } = shape;
  const slope = (time: number): number => dot(row, shape.slopeAt(time));
  const candidates = [0];
  let left = { x: 0, y: slope(0) };
  for (let j = 0; j + 1 < breaks.length; j++) {
    const width = breaks[j + 1] - breaks[j];
    for (let k = 1; k <= BRACKETS; k++) {
      const x = breaks[j] + (width * k) / BRACKETS;
      const right = { x, y: slope(x) };
      if (left.y > 0 && right.y <= 0) candidates.push(findRoot(slope, left, right, PEAK_TOLERANCE * width).x);
      left = right;
    }
  }
  const heights = candidates.map((time) => dot(row, shape.at(time)));
  return candidates[heights.reduce((best, height, k) => (height > heights[best] ? k : best), 0)];
}
