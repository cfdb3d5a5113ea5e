// The collocation equations of a delay equation, linearised at a cycle. At the stage with the part c of interval j,
//
//     δx′ = h·(A·δx + Σ B·δy + f_p·δp) + f·δh,      δy = δx(i, s) + y′·(δt(j, c) + w·δT − δt(i, s) − δτ),
//
// where δt(j, c) is the change in the time of that place (Engelborghs, Luzyanina, in 't Hout and Roose 2000). Given the
// past, these are solved one interval after another. Newton's method and the monodromy operator both use that sweep.
import type { Work } from '@bautin/continuation';
import { DenseSystem, dot, tabulate, zeros } from '@bautin/linalg';
import { delayedStagesCost, delayedSweepCost } from '../collocation/cost.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { DelayedField } from './field.ts';

/** Where `parts` rises, the sweep leaves the knot that it has reached in `arrivals`, and takes that one period earlier in its line. */
export interface Cuts {
  readonly parts: Int32Array;
  readonly arrivals: Float64Array;
}

/** What drives a sweep, beside the past. */
export interface Drive {
  /** The change of the logarithm of each duration, and of each parameter. */
  readonly stretches: Float64Array;
  readonly parameters: Float64Array;
  /** The right-hand sides, in the order of the unknowns. */
  readonly sides?: Float64Array | undefined;
  readonly cuts: Cuts;
}

export class Linearised {
  readonly field: DelayedField;
  readonly work: Work;
  private readonly stages: DenseSystem[];
  private readonly side: Float64Array;
  /** δt of each knot. */
  private readonly shifts: Float64Array;
  private readonly sweepCost: number;

  constructor(field: DelayedField, work: Work) {
    const { intervals, stride, n } = field.mesh;
    this.field = field;
    this.work = work;
    this.stages = Array.from({ length: intervals }, () => new DenseSystem(stride - n));
    this.side = zeros(stride - n);
    this.shifts = zeros(intervals + 1);
    this.sweepCost = delayedSweepCost(n, field.inputs.length);
  }

  /** After the field has taken its Jacobians. False if the stages of an interval are singular. */
  factor(scales: LocalScales): boolean {
    const { mesh, inputs, lags, readings, jacobians, width } = this.field;
    const { n } = mesh;
    const { degree, slopes } = mesh.scheme;
    const firstInput = width - inputs.length;
    this.work.arithmetic += mesh.intervals * delayedStagesCost(n, inputs.length);
    return this.stages.every((system, j) => {
      const { matrix, size } = system;
      const h = readings.durations[j];
      matrix.fill(0);
      for (let k = 1, node = j * (degree + 1) + 1; k <= degree; k++, node++) {
        for (let i = 0; i < n; i++) {
          const [row, from] = [((k - 1) * n + i) * size, (node * n + i) * width];
          for (let l = 1; l <= degree; l++) matrix[row + (l - 1) * n + i] = slopes[k * (degree + 1) + l];
          for (let c = 0; c < n; c++) matrix[row + (k - 1) * n + c] -= h * jacobians[from + c];
          // A delay that is shorter than the interval reads the stages themselves.
          inputs.forEach(({ lag, variable }, q) => {
            const r = node * lags.length + lag;
            if (readings.turns[r] > 0 || readings.intervals[r] !== j) return;
            const gain = h * jacobians[from + firstInput + q];
            for (let l = 1; l <= degree; l++)
              matrix[row + (l - 1) * n + variable] -= gain * readings.weights[r * (degree + 1) + l];
          });
        }
      }
      return system.factor(tabulate(size, (e) => scales[j][e % n]));
    });
  }

  /**
   * Fills `line` from the knot `from` up to the knot `to`, in the period that begins at `now`. Each reading takes the
   * interval that begins at `now` plus its entry in `sources`.
   */
  sweep(line: Float64Array, now: number, sources: Int32Array, from: number, to: number, drive?: Drive): void {
    const { field, side, shifts } = this;
    const { n, stride, intervals, scheme } = field.mesh;
    const { degree, slopes, ends } = scheme;
    const sides = drive?.sides;
    this.work.arithmetic += (to - from) * this.sweepCost;
    for (let j = 0; drive && j < intervals; j++)
      shifts[j + 1] = shifts[j] + field.readings.durations[j] * drive.stretches[j];
    const lagChanges = drive && tabulate(field.lags.length, (k) => dot(drive.parameters, field.lagSlopes[k]));
    for (let j = from, first = now + from * stride; j < to; j++, first += stride) {
      for (let i = 0; i < n && drive && j > 0 && drive.cuts.parts[j] > drive.cuts.parts[j - 1]; i++) {
        drive.cuts.arrivals[j * stride + i] = line[first + i];
        line[first + i] = line[first + i - field.mesh.size];
      }
      for (let e = n; e < stride; e++) line[first + e] = 0;
      for (let k = 1, e = 0; k <= degree; k++) {
        for (let i = 0; i < n; i++, e++)
          side[e] = (sides ? sides[j * stride + n + e] : 0) - slopes[k * (degree + 1)] * line[first + i];
      }
      if (drive) this.addDrive(j, drive);
      this.addDelayed(j, line, now, sources, lagChanges);
      this.stages[j].solve(side);
      for (let e = n; e < stride; e++) line[first + e] = side[e - n];
      for (let i = 0; i < n; i++) {
        let end = sides ? -sides[j * stride + i] : 0;
        for (let l = 0; l <= degree; l++) end += ends[l] * line[first + l * n + i];
        line[first + stride + i] = end;
      }
    }
  }

  private addDrive(j: number, { stretches, parameters }: Drive): void {
    const { mesh, flows, jacobians, width, readings } = this.field;
    const h = readings.durations[j];
    for (let e = 0, at = j * mesh.stride + mesh.n; e < this.side.length; e++, at++) {
      let sum = flows[at] * stretches[j];
      for (let c = 0; c < parameters.length; c++) sum += jacobians[at * width + mesh.n + c] * parameters[c];
      this.side[e] += h * sum;
    }
  }

  private addDelayed(j: number, line: Float64Array, now: number, sources: Int32Array, lagChanges?: Float64Array): void {
    const { side, shifts } = this;
    const { mesh, inputs, lags, readings, jacobians, width, speeds } = this.field;
    const { weights, intervals, turns, parts } = readings;
    const { n } = mesh;
    const { degree, nodes } = mesh.scheme;
    const h = readings.durations[j];
    for (let q = 0, column = width - inputs.length; q < inputs.length; q++, column++) {
      const { lag, variable } = inputs[q];
      for (let k = 1, node = j * (degree + 1) + 1; k <= degree; k++, node++) {
        const r = node * lags.length + lag;
        let change = 0;
        for (let l = 0, at = now + sources[r] + variable; l <= degree; l++, at += n)
          change += weights[r * (degree + 1) + l] * line[at];
        if (lagChanges) {
          const i = intervals[r];
          const here = shifts[j] + nodes[k] * (shifts[j + 1] - shifts[j]) + turns[r] * shifts[mesh.intervals];
          const there = shifts[i] + parts[r] * (shifts[i + 1] - shifts[i]);
          change += speeds[node * inputs.length + q] * (here - there - lagChanges[lag]);
        }
        for (let i = 0; i < n; i++) side[(k - 1) * n + i] += h * jacobians[(node * n + i) * width + column] * change;
      }
    }
  }
}
