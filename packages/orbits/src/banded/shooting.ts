// The linearised collocation equations by GMRES. Given the first knot δx₀, every δη and δp, a sweep through the intervals
// gives all other unknowns. What is left are the closing of the cycle, the gauge and the border:
//
//     | I − M   ·   · | | δx₀ |
//     |   ·     G   · | | δη  |       M is the monodromy matrix.
//     |   ·     ·   · | | δp  |
//
// Most multipliers of a dissipative field are near 0, so the iterations are about as many as the others, on any grid.
// The δη are unknowns here because the gauge grows exponentially as a recurrence. Its rows are multiplied by G⁻¹, taken
// as if δη only moved the later knots along the flow. That leaves the identity, but for a term of low rank.
import { BandFactors, dot, Gmres, RealBand, zeros } from '@bautin/linalg';
import type { Gauge } from '../collocation/gauge.ts';
import type { Mesh } from '../collocation/mesh.ts';
import type { Transfers } from './transfers.ts';

/** The most directions that GMRES keeps for one factorisation. */
const MOST_DIRECTIONS = 400;
/** A solve that leaves more than this part of its residual has failed, and must not pass for a small correction. */
const FAILED = 1e-3;

export class Shooting {
  /** The most sweeps that one solve has taken since the last `factor`. */
  hardest: number = 0;
  /** The length of the border, in the metric dual to that of the scaled unknowns. */
  borderLength: number = 1;
  private readonly transfers: Transfers;
  /** For each interval: the gauge's slopes at its end, and the border's entries for its first knot and its stages. */
  private readonly rows: readonly { slopes: Float64Array; knot: Float64Array; stages: Float64Array }[];
  /** The border's entries for each δη, with the period's share, and for δp. */
  private readonly corner: Float64Array;
  private readonly shares: Float64Array;
  private ratios: Float64Array = zeros(0);
  private periodEntry: number = 0;
  private readonly phaseMatrix: RealBand;
  private readonly phases: BandFactors;
  /** δη and δp are multiplied by these, so that each kind of unknown weighs the same. */
  private readonly stretchWeight: number;
  private readonly parameterWeight: number;
  private gmres: Gmres | undefined;
  private sweeps: number = 0;

  constructor(transfers: Transfers) {
    const { n } = transfers.band;
    const count = transfers.intervals.length;
    this.transfers = transfers;
    this.rows = transfers.intervals.map(() => ({
      slopes: zeros(n),
      knot: zeros(n),
      stages: zeros(n * transfers.degree),
    }));
    this.corner = zeros(count + 1);
    this.shares = zeros(count);
    this.phaseMatrix = new RealBand(count, 1, 1);
    this.phases = new BandFactors(this.phaseMatrix);
    this.stretchWeight = Math.sqrt(n / count);
    this.parameterWeight = Math.sqrt(n);
  }

  /** After the transfers were factored. */
  factor({ mesh, ratios, slopes }: Gauge, border: Float64Array): boolean {
    const { intervals, band, degree, parameterScale } = this.transfers;
    const { n, order } = band;
    const period = intervals.reduce((sum, { duration }) => sum + duration, 0);
    this.ratios = ratios;
    this.periodEntry = border[mesh.periodAt];
    this.corner[intervals.length] = border[mesh.parametersAt] * parameterScale;
    let squares = this.corner[intervals.length] ** 2;
    intervals.forEach(({ scales, changes, duration }, j) => {
      const { slopes: own, knot, stages } = this.rows[j];
      for (let k = 0; k < n; k++) {
        const at = j * mesh.stride + order[k];
        own[k] = (slopes[j * n + order[k]] * scales[k]) / changes[k];
        knot[k] = border[at] * scales[k];
        for (let stage = 0; stage < degree; stage++)
          stages[k * degree + stage] = border[at + (stage + 1) * n] * scales[k];
      }
      this.shares[j] = duration / period;
      this.corner[j] = border[mesh.size + j] + this.periodEntry * this.shares[j];
      squares += mesh.size * (dot(knot, knot) + dot(stages, stages)) + intervals.length * this.corner[j] ** 2;
    });
    this.borderLength = Math.sqrt(squares);
    this.hardest = 0;
    this.gmres = new Gmres((w) => this.sweep(mesh, w), MOST_DIRECTIONS);
    return squares > 0 && squares < Infinity && this.factorPhases();
  }

  /** In place, until the residual of the reduced equations has fallen to this part. NaN if it does not fall. */
  solve(mesh: Mesh, x: Float64Array, tolerance: number): void {
    const w = this.sweep(mesh, zeros(mesh.n + mesh.intervals + 1), x).map((entry) => -entry);
    this.sweeps = 0;
    const left = this.gmres?.solve(w, tolerance) ?? Number.NaN;
    this.hardest = Math.max(this.hardest, this.sweeps);
    if (left <= FAILED) this.sweep(mesh, w, x, true);
    else x.fill(Number.NaN);
  }

  /** G is tridiagonal in the delays θ_j = Σ_{i ≤ j} h_i·δη_i of the knots, once its last row is cut from the first δη. */
  private factorPhases(): boolean {
    const { intervals } = this.transfers;
    const { entries, stride } = this.phaseMatrix;
    entries.fill(0);
    intervals.forEach(({ duration, flow }, j) => {
      const at = j * (stride + 1) + 1;
      const behind = this.ratios[j] / duration;
      const ahead = j + 1 < intervals.length ? 1 / intervals[j + 1].duration : 0;
      if (j > 0) entries[at - 1] = -behind;
      entries[at] = behind + ahead + Math.max(0, dot(this.rows[j].slopes, flow));
      entries[at + 1] = -ahead;
    });
    return this.phaseMatrix.factor(this.phases);
  }

  /** The reduced equations at `w`, less their right-hand side if the whole one is `given`. With `expands`, that becomes the solution. */
  private sweep(mesh: Mesh, w: Float64Array, given?: Float64Array, expands: boolean = false): Float64Array {
    const { transfers, rows, corner, ratios, stretchWeight } = this;
    const { intervals, band, stages } = transfers;
    const { n, order } = band;
    const count = intervals.length;
    const out = zeros(w.length);
    const x = out.subarray(0, n);
    const gauge = zeros(count);
    const parameter = w[n + count] / this.parameterWeight;
    let border = corner[count] * parameter;
    if (given) border += this.periodEntry * given[mesh.periodAt] - given[mesh.parametersAt];
    for (let k = 0; k < n; k++) x[k] = w[k];
    for (let j = 0; j < count; j++) {
      const interval = intervals[j];
      const stretching = w[n + j] / stretchWeight;
      const start = expands ? x.slice() : undefined;
      border += dot(rows[j].knot, x) + corner[j] * stretching;
      if (given) this.load(mesh, j, given);
      transfers.advance(interval, x, stretching, parameter, given !== undefined);
      border += dot(rows[j].stages, stages);
      if (given) {
        const { scales, changes } = interval;
        for (let k = 0; k < n; k++) x[k] -= (given[j * mesh.stride + order[k]] * changes[k]) / scales[k];
        gauge[j] = -given[mesh.size + j];
        if (start) this.store(mesh, j, start, stretching, given);
      }
      gauge[j] += ratios[j] * stretching - w[n + ((j + 1) % count)] / stretchWeight + dot(rows[j].slopes, x);
    }
    if (given && expands) given[mesh.parametersAt] = parameter * transfers.parameterScale;
    for (let k = 0; k < n; k++) x[k] = w[k] - x[k];
    const delays = zeros(count);
    this.phases.solve(gauge, delays);
    for (let j = 0; j < count; j++)
      out[n + j] = (stretchWeight * (delays[j] - (j > 0 ? delays[j - 1] : 0))) / intervals[j].duration;
    out[n + count] = (this.parameterWeight * border) / this.borderLength;
    this.sweeps++;
    return out;
  }

  /** The right-hand side of the stages of interval j. */
  private load({ stride }: Mesh, j: number, given: Float64Array): void {
    const { intervals, band, degree, source } = this.transfers;
    const { n, order } = band;
    const { scales } = intervals[j];
    for (let k = 0, row = 0; k < n; k++) {
      const inverse = 1 / scales[k];
      for (let stage = 1, at = j * stride + order[k]; stage <= degree; stage++)
        source[row++] = given[at + stage * n] * inverse;
    }
  }

  /** The unknowns of interval j, in the model's order and units. */
  private store(mesh: Mesh, j: number, start: Float64Array, stretching: number, out: Float64Array): void {
    const { intervals, band, degree, stages } = this.transfers;
    const { n, order } = band;
    const { scales } = intervals[j];
    for (let k = 0, row = 0; k < n; k++) {
      const at = j * mesh.stride + order[k];
      out[at] = start[k] * scales[k];
      for (let stage = 1; stage <= degree; stage++) out[at + stage * n] = stages[row++] * scales[k];
    }
    out[mesh.size + j] = stretching;
    out[mesh.periodAt] += this.shares[j] * stretching;
  }
}
