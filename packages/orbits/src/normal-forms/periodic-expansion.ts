// The Taylor expansion of f along a cycle, and the linear problems y′ = J y + g that a normal form is made of. They are
// collocated on the cycle's mesh, or on one cut finer, by Radau's scheme, which damps what is too fast to resolve.
import type { System } from '@bautin/equations';
import { copyOf, type StageBatch, type StageSolver, stageSolver, tabulate, zeros } from '@bautin/linalg';
import { changeScales, localScalesOf } from '../collocation/local-scales.ts';
import { Mesh } from '../collocation/mesh.ts';
import { RADAU } from '../collocation/scheme.ts';
import { stageBatch } from '../collocation/stages.ts';
import { INSIDE } from '../collocation/timed-sampler.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import type { Links } from '../floquet/closed-links.ts';

/** A function on the mesh in the model's units: its real part, and its imaginary part if it has one. */
export type Field = readonly Float64Array[];

/** The solution of y′ = J y + g that begins at 0 in each interval. */
export interface Driven {
  readonly stages: Field;
  /** Its values at the ends of the intervals, scaled and ordered as the rows of `ClosedLinks`. */
  readonly gains: Float64Array;
}

export class PeriodicExpansion implements Links {
  readonly links: Float64Array;
  readonly k: number;
  readonly mesh: Mesh;
  readonly period: number;
  /** f along the cycle. */
  readonly flow: Float64Array;
  /** Those of the whole cycle. */
  readonly scales: Float64Array;
  readonly isForced: boolean;
  /** The forcing has jumps or corners, which lie at knots. */
  readonly hasBreaks: boolean;
  /** Where time runs, it is the last entry of z. */
  private readonly system: System;
  private readonly batch: StageBatch;
  private readonly solver: StageSolver;
  /** z at each stage. */
  private readonly places: Float64Array[] = [];

  /** Each interval of the cycle with the unknowns `u` is cut into `cuts` equal ones. */
  constructor({ curve, mesh: own }: Cycle, u: Float64Array, cuts: number) {
    const { system } = curve.family;
    const { n } = own;
    const widths = tabulate(cuts * own.intervals, (j) => own.widths[Math.floor(j / cuts)]);
    this.mesh = new Mesh(RADAU, n, widths);
    this.period = own.period(u);
    this.scales = curve.scales;
    this.isForced = system.forcing !== undefined;
    this.hasBreaks = (system.forcing?.landmarks.breaks ?? 0) > 0;
    this.system = system.forcing?.timed ?? system;
    this.batch = stageBatch(system, RADAU, widths.length);
    this.flow = zeros(this.mesh.size);
    const { jacobians, durations, scales, columns, transfers } = this.batch;
    const local = localScalesOf(own, u, curve.scales);
    const width = this.system.start.length;
    const [start, f, jacobian] = [zeros(width), zeros(n), zeros(n * width)];
    start.set(own.withParameters(u, u));
    for (let j = 0, row = 0; j < widths.length; j++) {
      const whole = Math.floor(j / cuts);
      const scale = local[whole];
      durations[j] = this.period * this.mesh.widths[j];
      for (let i = 0; i < n; i++) scales[j * n + i] = scale[i];
      for (let l = 1; l <= RADAU.degree; l++) {
        const z = copyOf(start);
        const node = j * RADAU.nodes.length + l;
        own.evaluate(u, whole, ((j % cuts) + RADAU.nodes[l]) / cuts, z, 0);
        // Radau's last stage is kept on this side of a jump.
        if (this.isForced) z[width - 1] = this.period * (this.mesh.timeOf(node) - INSIDE);
        this.places.push(z);
        this.system.linearise(z, f, jacobian);
        for (let i = 0; i < n; i++, row += columns) {
          this.flow[node * n + i] = f[i];
          for (let c = 0; c < n; c++) jacobians[row + c] = (jacobian[i * width + c] * scale[c]) / scale[i];
        }
      }
    }
    this.solver = stageSolver(this.batch, false);
    this.solver.condense(widths.length);
    this.links = transfers;
    this.k = columns - n;
    for (let j = cuts - 1; j < widths.length; j += cuts) {
      const whole = Math.floor(j / cuts);
      changeScales(transfers, j * n * columns, n, columns, local[whole], local[(whole + 1) % own.intervals]);
    }
  }

  /** J times a field. */
  linear(field: Field): Field {
    const { n, stride, size, intervals } = this.mesh;
    const { jacobians, columns, scales } = this.batch;
    const scaled = zeros(n);
    return field.map((part) => {
      const out = zeros(size);
      for (let j = 0, row = 0; j < intervals; j++) {
        for (let at = j * stride + n; at < (j + 1) * stride; at += n) {
          for (let c = 0; c < n; c++) scaled[c] = part[at + c] / scales[j * n + c];
          for (let i = 0; i < n; i++, row += columns) {
            let sum = 0;
            for (let c = 0; c < n; c++) sum += jacobians[row + c] * scaled[c];
            out[at + i] = sum * scales[j * n + i];
          }
        }
      }
      return out;
    });
  }

  /** B for two fields and C for three, multiplied out over their parts. `flow` among them moves the time too. */
  form(...fields: Field[]): Field {
    const { system, places } = this;
    const { n, size } = this.mesh;
    const total = fields.some((field) => field.length > 1) ? [zeros(size), zeros(size)] : [zeros(size)];
    const [a, b, c] = [0, 1, 2].map(() => zeros(system.start.length));
    const term = zeros(n);
    for (let choice = 0; choice < 2 ** fields.length; choice++) {
      const parts = fields.map((field, k) => field[(choice >> k) & 1]);
      if (parts.some((part) => !part)) continue;
      const [first, second, third] = parts;
      const power = fields.filter((_, k) => (choice >> k) & 1).length;
      const [target, sign] = [total[power % 2], power < 2 ? 1 : -1];
      if (this.isForced) a[a.length - 1] = first === this.flow ? 1 : 0;
      for (let stage = 0, at = 0; stage < places.length; stage++, at += n) {
        if (stage % RADAU.degree === 0) at += n;
        for (let i = 0; i < n; i++) {
          a[i] = first[at + i];
          b[i] = second[at + i];
          if (third) c[i] = third[at + i];
        }
        if (third) system.third(places[stage], a, b, c, term);
        else system.second(places[stage], a, b, term);
        for (let i = 0; i < n; i++) target[at + i] += sign * term[i];
      }
    }
    return total;
  }

  /** The derivative of a field in time, at the stages. */
  rate(field: Field): Field {
    const { stride, size } = this.mesh;
    return field.map((part) => {
      const slopes = zeros(size);
      this.solver.differentiate(part, slopes);
      for (let j = 0, e = 0; e < size; j++)
        for (const end = e + stride; e < end; e++) slopes[e] /= this.batch.durations[j];
      return slopes;
    });
  }

  drive(g: Field): Driven {
    const { n, stride, size, intervals } = this.mesh;
    const { durations } = this.batch;
    const stages = g.map((part) => {
      const x = zeros(size);
      for (let j = 0; j < intervals; j++)
        for (let e = j * stride + n; e < (j + 1) * stride; e++) x[e] = durations[j] * part[e];
      this.solver.reduce(x);
      return x;
    });
    return { stages, gains: this.endsOf(stages) };
  }

  /** Adds to `stages` the solution without g that has these scaled values at the knots. */
  expand(atKnots: Float64Array, stages: Field): Field {
    const { n, stride, intervals } = this.mesh;
    const { columns, scales } = this.batch;
    const knots = zeros(intervals * columns);
    stages.forEach((x, copy) => {
      for (let j = 0; j < intervals; j++) {
        for (let i = 0; i < n; i++) {
          knots[j * columns + i] = atKnots[(j * stages.length + copy) * n + i];
          x[j * stride + i] = knots[j * columns + i] * scales[j * n + i];
        }
      }
      this.solver.expand(x, knots);
    });
    return stages;
  }

  /** The values of a field at the ends of the intervals, in the form of gains. */
  endsOf(field: Field): Float64Array {
    const { n, stride, intervals } = this.mesh;
    const ends = zeros(intervals * field.length * n);
    for (let j = 0, e = 0; j < intervals; j++) {
      const [at, next] = [(j + 1) * stride - n, ((j + 1) % intervals) * n];
      for (const part of field) for (let i = 0; i < n; i++) ends[e++] = part[at + i] / this.batch.scales[next + i];
    }
    return ends;
  }

  /** The integrals of a real function over the intervals, each in the place of its last stage. */
  integralsOf(values: Float64Array): Float64Array {
    const { n, stride, size } = this.mesh;
    const sums = zeros(size);
    this.batch.durations.forEach((duration, j) => {
      for (let l = 1, end = (j + 1) * stride - n; l <= RADAU.degree; l++)
        for (let i = 0; i < n; i++) sums[end + i] += duration * RADAU.weights[l - 1] * values[j * stride + l * n + i];
    });
    return sums;
  }

  /** Adds to `gains` the jumps of J·v that the forcing makes at the ends of the intervals. */
  addJumps(v: Field, gains: Float64Array): void {
    const { system, period } = this;
    const { n, stride, intervals, knots } = this.mesh;
    const width = system.start.length;
    const [f, before, after] = [zeros(n), zeros(n * width), zeros(n * width)];
    for (let j = 0; j < intervals; j++) {
      const [z, next] = [copyOf(this.places[(j + 1) * RADAU.degree - 1]), (j + 1) % intervals];
      system.linearise(z, f, before);
      z[width - 1] = period * (knots[next] + INSIDE);
      system.linearise(z, f, after);
      v.forEach((part, copy) => {
        for (let i = 0; i < n; i++) {
          let jump = 0;
          for (let c = 0; c < n; c++)
            jump += (after[i * width + c] - before[i * width + c]) * part[(j + 1) * stride - n + c];
          gains[(j * v.length + copy) * n + i] += jump / this.batch.scales[next * n + i];
        }
      });
    }
  }
}
