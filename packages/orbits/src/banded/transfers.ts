// The linearised stages of Radau intervals, for a banded Jacobian. With the slopes [d D] of the scheme, duration h = e^η:
//
//     (D ⊗ I − h·diag(J))·δY  =  r − d ⊗ δx + h·f·δη + h·f_p·δp
//
// and the last stage is the end. Rows go by the band's order of variables and within that by stage, so the matrix is a
// band. No transfer matrix is formed: each product with one is a solve. All vectors are in that order, and scaled.
import type { BandedJacobian } from '@bautin/equations';
import { type Band, BandFactors, RealBand, zeros } from '@bautin/linalg';
import { bandedFactorCost, bandedSolveCost } from '../collocation/cost.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import type { Scheme } from '../collocation/scheme.ts';

export interface Interval {
  readonly factors: BandFactors;
  /** h·f and h·f_p, for each row. */
  readonly stretch: Float64Array;
  readonly push: Float64Array;
  /** Of each variable, and their ratios to those of the next interval. */
  readonly scales: Float64Array;
  readonly changes: Float64Array;
  /** df/dz at the end, in the band's pattern, and scaled. */
  readonly entries: Float64Array;
  /** f at the end, in the next interval's scales. */
  readonly flow: Float64Array;
  duration: number;
}

/** The half widths of the band of an interval's stages. */
export function stageWidths({ lower, upper }: Band, degree: number): [lower: number, upper: number] {
  return [Math.max(degree * lower, degree - 1), Math.max(degree * upper, degree - 1)];
}

export class Transfers {
  readonly band: Band;
  readonly intervals: readonly Interval[];
  readonly degree: number;
  /** The caller's right-hand side r for `advance`, and the stages that it leaves. */
  readonly source: Float64Array;
  readonly stages: Float64Array;
  parameterScale: number = 1;
  private readonly linearise: BandedJacobian['linearise'];
  private readonly slopes: Float64Array;
  private readonly matrix: RealBand;
  private readonly work: { arithmetic: number };
  private readonly solveCost: number;
  private readonly unscaled: Float64Array;

  constructor({ band, linearise }: BandedJacobian, scheme: Scheme, count: number, work: { arithmetic: number }) {
    const { n } = band;
    const rows = n * scheme.degree;
    this.band = band;
    this.linearise = linearise;
    this.degree = scheme.degree;
    this.slopes = scheme.slopes;
    this.work = work;
    this.matrix = new RealBand(rows, ...stageWidths(band, scheme.degree));
    this.solveCost = bandedSolveCost(this.matrix);
    this.source = zeros(rows);
    this.stages = zeros(rows);
    this.unscaled = zeros(band.columns.length);
    this.intervals = Array.from({ length: count }, () => ({
      factors: new BandFactors(this.matrix),
      stretch: zeros(rows),
      push: zeros(rows),
      scales: zeros(n),
      changes: zeros(n),
      entries: zeros(band.columns.length),
      flow: zeros(n),
      duration: 0,
    }));
  }

  /** Factors every interval at `u`, and writes f at each stage to its place in `flows`. False if one is singular. */
  factor(mesh: Mesh, u: Float64Array, local: LocalScales, flows: Float64Array): boolean {
    const { n, order } = this.band;
    const { degree, matrix, intervals } = this;
    const z = mesh.withParameters(u, u);
    const f = zeros(n);
    this.parameterScale = local[0][n];
    this.work.arithmetic += intervals.length * bandedFactorCost(matrix);
    let isRegular = true;
    intervals.forEach((interval, j) => {
      const [own, next] = [local[j], local[(j + 1) % intervals.length]];
      interval.duration = mesh.duration(u, j);
      matrix.entries.fill(0);
      for (let stage = 0, at = j * mesh.stride + n; stage < degree; stage++, at += n) {
        for (let i = 0; i < n; i++) z[i] = u[at + i];
        this.linearise(z, f, this.unscaled);
        flows.set(f, at);
        this.fill(interval, stage, f, own);
      }
      for (let k = 0; k < n; k++) {
        interval.scales[k] = own[order[k]];
        interval.changes[k] = own[order[k]] / next[order[k]];
        interval.flow[k] = f[order[k]] / next[order[k]];
      }
      isRegular &&= matrix.factor(interval.factors);
    });
    return isRegular;
  }

  /** Takes δx to the end of an interval, in place. `source` counts only if `isDriven`, and is overwritten. */
  advance(interval: Interval, x: Float64Array, stretching: number, parameter: number, isDriven: boolean): void {
    const { degree, slopes, source, stages } = this;
    const { stretch, push, changes } = interval;
    const isFree = !isDriven && stretching === 0 && parameter === 0;
    for (let stage = 0; stage < degree; stage++) {
      const slope = -slopes[(stage + 1) * (degree + 1)];
      if (isFree) for (let k = 0, row = stage; k < x.length; k++, row += degree) source[row] = slope * x[k];
      else {
        for (let k = 0, row = stage; k < x.length; k++, row += degree)
          source[row] = (isDriven ? source[row] : 0) + slope * x[k] + stretching * stretch[row] + parameter * push[row];
      }
    }
    interval.factors.solve(source, stages);
    for (let k = 0, row = degree - 1; k < x.length; k++, row += degree) x[k] = stages[row] * changes[k];
    this.work.arithmetic += this.solveCost;
  }

  /** The rows of one stage. */
  private fill(interval: Interval, stage: number, f: Float64Array, scales: Float64Array): void {
    const { n, starts, columns, position } = this.band;
    const { degree, slopes, unscaled } = this;
    const { entries: matrix, stride, lower } = this.matrix;
    const { duration, entries, stretch, push } = interval;
    const slope = (stage + 1) * (degree + 1) + 1;
    for (let i = 0; i < n; i++) {
      const row = position[i] * degree + stage;
      const at = row * stride + lower;
      const inverse = 1 / scales[i];
      const last = starts[i + 1] - 1;
      for (let e = starts[i]; e <= last; e++) entries[e] = unscaled[e] * scales[columns[e]] * inverse;
      for (let e = starts[i]; e < last; e++)
        matrix[at + position[columns[e]] * degree + stage] = -duration * entries[e];
      for (let l = 0; l < degree; l++) matrix[at + row - stage + l] += slopes[slope + l];
      stretch[row] = duration * f[i] * inverse;
      push[row] = duration * entries[last];
    }
  }
}
