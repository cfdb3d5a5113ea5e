// The infinitesimal phase response: the periodic solution Z of the adjoint equation with Z·x′ = 1.
import { EPSILON, zeros } from '@bautin/linalg';
import { solveLinearised } from './linearised.ts';
import { type Piecewise, quadratureOn } from './piecewise.ts';
import type { Track } from './track.ts';

/** The relative error of a term in a product with a slope, and the rounding of a solution after its solves. */
const TERM_ERROR = 1e-8;
const ROUNDING = 50 * EPSILON;

/**
 * The value of Σ a·b′ over the pairs (a, b), where that is the same at all times. Beside a loop or a canard its terms
 * are huge on a part of the cycle and cancel, so each piece counts by the inverse square of its error. `drift` is how
 * far it is from constant, as a part of the terms.
 */
export function constantProduct(
  breaks: Float64Array,
  pairs: readonly (readonly [Piecewise, Piecewise])[],
): { value: number; drift: number } {
  const [sums, terms, noise] = [0, 1, 2].map(() => zeros(breaks.length - 1));
  const nodes = quadratureOn(breaks);
  for (const [a, b] of pairs) {
    const { low, high } = a.mesh.bounds(a.values);
    for (const { time, weight, piece } of nodes) {
      const [left, right, slope] = [a.at(time), b.at(time), b.slopeAt(time)];
      const own = b.pieceAt(time);
      left.forEach((entry, i) => {
        sums[piece] += weight * entry * slope[i];
        terms[piece] += weight * Math.abs(entry * slope[i]);
        const ofSlope = Math.abs(entry * right[i]) / (b.breaks[own + 1] - b.breaks[own]);
        noise[piece] += weight * ROUNDING * (Math.max(high[i], -low[i]) * Math.abs(slope[i]) + ofSlope);
      });
    }
  }
  const widths = sums.map((_, j) => breaks[j + 1] - breaks[j]);
  const weights = widths.map((width, j) => (width / (TERM_ERROR * terms[j] + noise[j] || Infinity)) ** 2);
  const total = (term: (j: number) => number): number => widths.reduce((sum, _, j) => sum + term(j), 0);
  const value = total((j) => weights[j] * sums[j]) / total((j) => weights[j] * widths[j]);
  return { value, drift: total((j) => Math.abs(sums[j] - value * widths[j])) / total((j) => terms[j]) };
}

export interface Response {
  /** In time per unit of each variable. */
  readonly adjoint: Piecewise;
  /** As a part of its mean size. Not finite, or large, where there is no single response. */
  readonly error: number;
}

/** With the error that shows on one mesh. */
export function responseOn(track: Track): Response {
  const { parts, shortfall } = solveLinearised(track, { adjoint: true, angle: 0 });
  const [free] = parts;
  const { value, drift } = constantProduct(free.breaks, [[free, track.orbit]]);
  return { adjoint: free.with(free.values.map((entry) => (entry * track.period) / value)), error: shortfall + drift };
}

/** The response of the finer of two tracks of one cycle. */
export function responseOf([coarse, fine]: readonly [Track, Track]): Response {
  const [rough, { adjoint, error }] = [responseOn(coarse).adjoint, responseOn(fine)];
  let [change, size] = [0, 0];
  for (const { time, weight } of quadratureOn(adjoint.breaks)) {
    const [other, scales] = [rough.at(time), fine.local[fine.orbit.pieceAt(time)]];
    adjoint.at(time).forEach((entry, i) => {
      change += weight * scales[i] * Math.abs(entry - other[i]);
      size += weight * scales[i] * Math.abs(entry);
    });
  }
  return { adjoint, error: error + change / size };
}
