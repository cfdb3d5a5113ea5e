// The linearised flow over parts of intervals. Gauss collocation would give a fast mode a transfer of modulus near 1,
// so these steps are Radau's.
import type { System } from '@bautin/equations';
import { type StageBatch, type StageSolver, stageSolver, zeros } from '@bautin/linalg';
import { changeScales, type LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import type { Sampler } from '../collocation/sampler.ts';
import { radau, type Scheme } from '../collocation/scheme.ts';
import { stageBatch } from '../collocation/stages.ts';

/** Of odd degree, since those keep the sign of a decaying mode however fast it is. The cheaper is for large models. */
const SCHEMES: readonly Scheme[] = [radau(5), radau(3)];
/** From this many variables on, the n³ of each substep's elimination outweighs all else. */
export const LARGE_MODEL: number = 12;
/** Substeps that are eliminated in one call. */
const BATCH = 8;

const workspaces = new WeakMap<System, { batch: StageBatch; solver: StageSolver }>();

export function substepScheme(n: number): Scheme {
  return SCHEMES[n < LARGE_MODEL ? 0 : 1];
}

/** The transfer matrices of all substeps of a cycle, in order. Only the latest for a system can be used. */
export class Substeps {
  readonly transfers: Float64Array;
  private readonly batch: StageBatch;
  private readonly solver: StageSolver;
  private readonly sampler: Sampler;
  private readonly mesh: Mesh;
  private readonly u: Float64Array;
  private readonly scales: LocalScales;
  private readonly counts: Float64Array;
  /** At the stages of one substep. */
  private readonly states: Float64Array;
  /** The first substep that has not been eliminated. */
  private interval: number = 0;
  private step: number = 0;
  /** For each slot of the batch, the interval that it ends, or -1. */
  private readonly ends: number[] = [];
  private used: number = 0;

  /** `counts` gives the number of substeps in each interval. */
  constructor(sampler: Sampler, mesh: Mesh, u: Float64Array, scales: LocalScales, counts: Float64Array) {
    const { system } = sampler;
    let workspace = workspaces.get(system);
    if (!workspace) {
      const batch = { ...stageBatch(system, substepScheme(mesh.n), BATCH), stateOnly: true };
      workspace = { batch, solver: stageSolver(batch, true) };
      workspaces.set(system, workspace);
    }
    this.batch = workspace.batch;
    this.solver = workspace.solver;
    this.transfers = this.batch.transfers;
    this.sampler = sampler;
    this.mesh = mesh;
    this.u = u;
    this.scales = scales;
    this.counts = counts;
    this.states = zeros(substepScheme(mesh.n).degree * mesh.n);
  }

  /** The place in `transfers` of the next matrix, which leads to the scales at its end. Nothing if a step is singular. */
  next(): number | undefined {
    if (this.used === this.ends.length && !this.refill()) return undefined;
    const { n, intervals } = this.mesh;
    const { columns } = this.batch;
    const at = this.used * n * columns;
    const ended = this.ends[this.used++];
    if (ended >= 0)
      changeScales(this.transfers, at, n, columns, this.scales[ended], this.scales[(ended + 1) % intervals]);
    return at;
  }

  private refill(): boolean {
    const { mesh, u, sampler, counts, ends, states } = this;
    const { jacobians, durations, columns } = this.batch;
    const { degree, nodes } = substepScheme(mesh.n);
    ends.length = 0;
    this.used = 0;
    for (let at = 0; ends.length < BATCH && this.interval < mesh.intervals; ) {
      const { interval, step } = this;
      const count = counts[interval];
      if (step >= count) {
        this.interval++;
        this.step = 0;
        continue;
      }
      sampler.useScales(this.scales[interval]);
      for (let s = 0; s < degree; s++) mesh.evaluate(u, interval, (step + nodes[s + 1]) / count, states, s * mesh.n);
      sampler.useNodes(interval, nodes, step / count, 1 / count);
      sampler.linearise(degree, states, 0, jacobians, at);
      at += degree * mesh.n * columns;
      durations[ends.length] = mesh.duration(u, interval) / count;
      ends.push(++this.step === count ? interval : -1);
    }
    return this.solver.condense(ends.length) !== 0;
  }
}
