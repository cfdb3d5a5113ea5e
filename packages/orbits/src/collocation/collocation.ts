import type { System } from '@bautin/equations';
import { Chain, type Determinant, type StageBatch, type StageSolver, stageSolver, zeros } from '@bautin/linalg';
import { type Gauge, writeCouplings } from './gauge.ts';
import type { LocalScales } from './local-scales.ts';
import type { Mesh } from './mesh.ts';
import type { Sampler } from './sampler.ts';
import { stageBatch } from './stages.ts';
import { samplerOf } from './timed-sampler.ts';

/**
 * The collocation equations, in the order of the unknowns: for each interval its link to the next and its
 * stages; the gauge; the period as the sum of the durations; and one border for each free parameter.
 *
 * The stages are eliminated interval by interval. That leaves a chain whose links carry n + 1 values: the state at a
 * knot, and the logarithm of the duration that follows it. Nothing here allocates after construction.
 *
 * On an open mesh, n further borders come first, and their equations take the places of the last link's. In the chain
 * that link has Φ = 0 and says that x(left) equals n further border unknowns. So one reduction serves both.
 */
export class Collocation {
  readonly sampler: Sampler;
  readonly stages: StageBatch;
  readonly chain: Chain;
  /** The caller's mark for the unknowns at which the stages are factored. `condense` clears it. */
  factoredAt: Float64Array | undefined;
  private readonly solver: StageSolver;
  /** The right-hand side of the chain. */
  private readonly reduced: Float64Array;
  /** For each interval: its knot, the logarithm of its duration, and the parameters. */
  private readonly knots: Float64Array;
  /** The number of borders that stand for the last link. */
  private readonly opened: number;
  // What the last factorisation was made with.
  private stagesSign: number = 1;
  private readonly parameterScales: Float64Array;
  private readonly shares: Float64Array;
  private readonly slopes: Float64Array;
  private borders: readonly Float64Array[] = [];

  /** With `linksOnly`, it cannot solve, and leaves the factors of other collocations where they are. */
  constructor(system: System, { scheme, intervals, isOpen }: Mesh, linksOnly: boolean = false) {
    const n = system.dimension;
    const k = system.start.length - n;

    this.sampler = samplerOf(system);
    this.stages = stageBatch(system, scheme, intervals);
    this.solver = stageSolver(this.stages, linksOnly);
    this.opened = isOpen ? n : 0;
    this.chain = new Chain(n + 1, k + this.opened, intervals);
    this.reduced = zeros(intervals * (n + 1) + this.chain.k);
    this.knots = zeros(intervals * this.stages.columns);

    this.parameterScales = zeros(k);
    this.shares = zeros(intervals);
    this.slopes = zeros(intervals * n);
  }

  /** Writes the residuals, but for the borders'. With `scales`, it also takes the Jacobians that `condense` needs. */
  evaluate(gauge: Gauge, u: Float64Array, out: Float64Array, scales?: LocalScales): void {
    const { mesh } = gauge;
    const { sampler } = this;
    const { columns, jacobians } = this.stages;
    const { n, stride, size, intervals } = mesh;
    const { degree, nodes } = mesh.scheme;
    this.solver.differentiate(u, out);
    sampler.useParametersOf(mesh, u, gauge.clock);
    for (let j = 0, first = 0, slot = 0; j < intervals; j++, first += stride, slot += degree * n * columns) {
      const duration = Math.exp(u[size + j]);
      if (scales) sampler.useScales(scales[j]);
      sampler.useNodes(j, nodes);
      const at = first + n;
      const f = scales ? sampler.linearise(degree, u, at, jacobians, slot) : sampler.rates(degree, u, at);
      for (let e = 0; e < degree * n; e++) out[at + e] -= duration * f[e];
    }
    writeCouplings(gauge, u, out);
  }

  /** After `evaluate` at the same `u` and with the same `scales`: fills the chain's links. */
  condense(gauge: Gauge, u: Float64Array, local: LocalScales): boolean {
    const { n, size, intervals } = gauge.mesh;
    const { durations, scales, transfers, columns } = this.stages;
    const { links } = this.chain;
    const { opened } = this;
    const k = this.parameterScales.length;
    let period = 0;
    for (let j = 0; j < intervals; j++) {
      durations[j] = Math.exp(u[size + j]);
      period += durations[j];
      for (let i = 0; i < n; i++) scales[j * n + i] = local[j][i];
    }
    for (let c = 0; c < k; c++) this.parameterScales[c] = local[0][n + c];
    this.factoredAt = undefined;
    this.stagesSign = this.solver.condense(intervals);
    for (let j = 0, from = 0, to = 0; j < intervals; j++, to += columns + opened) {
      this.shares[j] = durations[j] / period;
      const next = j + 1 < intervals ? j + 1 : 0;
      if (opened && next === 0) {
        for (let i = 0; i < n; i++) links[to + i * (columns + opened) + columns + i] = 1;
        break;
      }
      for (let i = 0; i < n; i++, to += opened) {
        const change = scales[j * n + i] / scales[next * n + i];
        for (let c = 0; c < columns; c++) links[to++] = change * transfers[from++];
      }
    }
    this.useGauge(gauge, u);
    return this.stagesSign !== 0;
  }

  /** Writes the gauge's row of each link, with the next knot written as the end of this interval. */
  useGauge(gauge: Gauge, u: Float64Array = gauge.reference): void {
    const {
      mesh: { n, intervals },
      ratios,
      slopes,
      clock,
    } = gauge;
    const { scales } = this.stages;
    const { links } = this.chain;
    const columns = this.stages.columns + this.opened;
    for (let j = 0, link = 0; j < intervals; j++, link += (n + 1) * columns) {
      const next = j + 1 < intervals ? j + 1 : 0;
      for (let i = 0; i < n; i++) this.slopes[j * n + i] = slopes[j * n + i] * scales[next * n + i];
      for (let c = 0; c < columns; c++) {
        let sum = c === n ? ratios[j] : 0;
        for (let i = 0; i < n; i++) sum += this.slopes[j * n + i] * links[link + i * columns + c];
        links[link + n * columns + c] = sum;
      }
      if (!clock) continue;
      const times = clock.times(u);
      clock.slopes(u).forEach((slope, k) => {
        const stretch = (slope[next + 1] - slope[next]) / (times[next + 1] - times[next]);
        links[link + n * columns + n + 1 + k] = stretch * this.parameterScales[k];
      });
    }
  }

  /** After `condense`. */
  factor(mesh: Mesh, borders: readonly Float64Array[]): boolean {
    this.borders = borders;
    for (let b = 0; b < borders.length; b++) this.condenseBorder(mesh, b);
    return this.chain.factor();
  }

  /** As that of the chain, with the sign of the whole system. */
  determinant(): Determinant {
    const { sign, log } = this.chain.determinant();
    return { sign: sign * this.stagesSign, log };
  }

  /** In place, with the last factorisation. */
  solve(mesh: Mesh, x: Float64Array): void {
    this.reduce(mesh, x);
    this.chain.solve(this.reduced);
    this.expand(mesh, x);
  }

  /** Solves for the stages with no change at the knots, and leaves in `reduced` what remains for the chain. */
  private reduce({ n, stride, size, intervals, periodAt, parametersAt }: Mesh, x: Float64Array): void {
    const { reduced, borders, slopes, opened } = this;
    const { scales } = this.stages;
    const last = intervals * (n + 1);
    for (let b = 0; b < borders.length; b++)
      reduced[last + b] = x[b < opened ? size - stride + b : parametersAt + b - opened];
    let firstEntry = 0;
    while (firstEntry < size && x[firstEntry] === 0) firstEntry++;
    // For a tangent, there is nothing to do.
    if (firstEntry < size) this.solver.reduce(x);
    for (let j = 0; j < intervals; j++) {
      const next = j + 1 < intervals ? j + 1 : 0;
      let gaugeResidual = x[size + j];
      for (let i = 0; i < n; i++) {
        const gap = x[j * stride + i] / scales[next * n + i];
        x[j * stride + i] = 0;
        reduced[j * (n + 1) + i] = gap;
        gaugeResidual += slopes[j * n + i] * gap;
      }
      reduced[j * (n + 1) + n] = gaugeResidual;
    }
    for (let i = 0; i < opened; i++) reduced[last - n - 1 + i] = 0;
    for (let b = 0; b < borders.length; b++) {
      const border = borders[b];
      let sum = border[periodAt] * x[periodAt];
      for (let e = firstEntry < size ? 0 : size; e < size; e++) sum += border[e] * x[e];
      reduced[last + b] -= sum;
    }
  }

  private expand({ n, stride, size, intervals, periodAt, parametersAt }: Mesh, x: Float64Array): void {
    const { reduced, knots } = this;
    const { scales, columns } = this.stages;
    const k = this.parameterScales.length;
    const last = intervals * (n + 1);
    for (let j = 0; j < intervals; j++) {
      const knot = j * (n + 1);
      for (let i = 0; i <= n; i++) knots[j * columns + i] = reduced[knot + i];
      for (let c = 0; c < k; c++) knots[j * columns + n + 1 + c] = reduced[last + c];
      for (let i = 0; i < n; i++) x[j * stride + i] = reduced[knot + i] * scales[j * n + i];
      x[size + j] = reduced[knot + n];
      x[periodAt] += this.shares[j] * reduced[knot + n];
    }
    for (let c = 0; c < k; c++) x[parametersAt + c] = reduced[last + c] * this.parameterScales[c];
    this.solver.expand(x, knots);
  }

  /** Moves border b's entries for the stages and for the period onto the chain's unknowns. */
  private condenseBorder({ n, stride, size, intervals, periodAt, parametersAt }: Mesh, b: number): void {
    const { knots } = this;
    const { scales, columns } = this.stages;
    const { k, borders, corner } = this.chain;
    const free = this.parameterScales.length;
    const border = this.borders[b];
    this.solver.project(border, knots);
    for (let c = 0; c < free; c++) corner[b * k + c] = border[parametersAt + c] * this.parameterScales[c];
    for (let j = 0; j < intervals; j++) {
      const target = (j * k + b) * (n + 1);
      for (let i = 0; i < n; i++)
        borders[target + i] = knots[j * columns + i] + border[j * stride + i] * scales[j * n + i];
      borders[target + n] = knots[j * columns + n] + border[size + j] + border[periodAt] * this.shares[j];
      for (let c = 0; c < free; c++) corner[b * k + c] += knots[j * columns + n + 1 + c];
    }
  }
}
