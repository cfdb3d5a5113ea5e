// Rates in a banded Jacobian, from the products J_ij·J_ji, which units do not change. A positive product is an exchange,
// as by diffusion, and a negative one a rotation. The diagonal alone would give the rate of the grid, not of its fields.
import { type Band, BandFactors, RealBand, zeros } from '@bautin/linalg';

/** A bound on growth is sought at 1, 2, 4 … times the rate that matters, up to this. */
const MOST_GROWTH = 1024;

function exchange({ mirrors }: Band, entries: Float64Array, e: number): number {
  return mirrors[e] < 0 ? 0 : Math.sqrt(Math.max(0, entries[e] * entries[mirrors[e]]));
}

/** The rate at which variable i returns when those that it exchanges with have moved as far. */
export function netDecay(band: Band, entries: Float64Array, i: number): number {
  const { starts, columns } = band;
  let rate = 0;
  for (let e = starts[i]; e < starts[i + 1]; e++) rate -= columns[e] === i ? entries[e] : exchange(band, entries, e);
  return Math.max(0, rate);
}

/**
 * The fastest rotation that outruns its decay. In a rough mode the couplings add by their sizes, against the diagonal.
 * In a smooth one they add with their signs, against the net decay.
 */
export function rotationRate(band: Band, entries: Float64Array): number {
  const { n, starts, columns, mirrors } = band;
  let fastest = 0;
  for (let i = 0; i < n; i++) {
    let [rough, smooth, own] = [0, 0, 0];
    for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) {
      if (columns[e] === i) own = -entries[e];
      else if (mirrors[e] >= 0) {
        const rate = Math.sqrt(Math.max(0, -entries[e] * entries[mirrors[e]]));
        rough += rate;
        smooth += Math.sign(entries[e]) * rate;
      }
    }
    if (rough > own) fastest = Math.max(fastest, rough);
    else if (Math.abs(smooth) > netDecay(band, entries, i)) fastest = Math.max(fastest, Math.abs(smooth));
  }
  return fastest;
}

/**
 * Growth, by the matrix S of the diagonal, the exchanges and the sizes of one-way couplings, which count only in loops.
 * The solution of (σ − S)·x = 1 is positive exactly if σ is above the real part of every eigenvalue.
 */
export class GrowthBound {
  private readonly band: Band;
  private readonly matrix: RealBand;
  private readonly factors: BandFactors;

  constructor(band: Band) {
    this.band = band;
    this.matrix = new RealBand(band.n, band.lower, band.upper);
    this.factors = new BandFactors(this.matrix);
  }

  /** To within a factor of √2, or 0 if it is below the rate that `matters`. */
  of(entries: Float64Array, matters: number): number {
    const { band, matrix, factors } = this;
    const { n, starts, columns, position } = band;
    const x = zeros(n);
    const coupling = (e: number): number => (band.mirrors[e] < 0 ? Math.abs(entries[e]) : exchange(band, entries, e));
    for (let shift = matters; shift <= MOST_GROWTH * matters; shift *= 2) {
      matrix.entries.fill(0);
      for (let i = 0; i < n; i++) {
        for (let e = starts[i], at = position[i] * matrix.stride + band.lower; e < starts[i + 1] && columns[e] < n; e++)
          matrix.entries[at + position[columns[e]]] = columns[e] === i ? shift - entries[e] : -coupling(e);
      }
      if (!matrix.factor(factors)) continue;
      factors.solve(zeros(n).fill(1), x);
      if (x.every((entry) => entry > 0)) return shift === matters ? 0 : shift * Math.SQRT1_2;
    }
    return MOST_GROWTH * matters;
  }
}
