// One pass of the linearised flow round a cycle, interval by interval.
import { Failure } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { type Complex, copyOf, eigenvalues, maxAbs, tabulate, zeros } from '@bautin/linalg';
import type { Collocation } from '../collocation/collocation.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { stiffnessOf } from '../collocation/mesh-errors.ts';
import { KNOT } from '../collocation/sampler.ts';
import type { Scheme } from '../collocation/scheme.ts';
import { LARGE_MODEL, Substeps, substepScheme } from './substeps.ts';
import { Transversal } from './transversal.ts';
import { isUndampedBelow, undampedRate } from './undamped.ts';

/**
 * The longest step of degree m has rate × time = m · min(LONGEST_STEP, STEP_FACTOR · tolerance^(1/STEP_ORDER)), where
 * the order is that of Radau's five stages. At a tolerance of 1e-6 it follows the fastest mode to a part in a hundred,
 * and one of half that rate to a part in 1e5. Special points are solved for again with shorter steps.
 */
const LONGEST_STEP = 0.95;
const STEP_FACTOR = 4.3;
const STEP_ORDER = 9;
/** In an interval this stiff, the polynomial's slope is a better direction of the flow than f at the polynomial. */
const STIFF = 30;
/** Work allowed for one pass, as substeps times the square of the number of variables. */
const MOST_WORK = 2e5;
/** However large the model, a pass may take this many substeps to an interval on average. */
const LEAST_SUBSTEPS_ALLOWED = 8;
/** Growth is unresolvable above this rate × time in every interval. Cut into substeps, that is still far beyond the pole of a Radau step. */
const UNRESOLVABLE_GROWTH = 100;
/** The substeps of an interval with such growth: few, to stay beyond that pole, where a step damps. */
const SUBSTEPS_BEYOND_POLE = 2;

/** A mode that is damped in place of resolved shrinks by at least exp(−this) in that step. */
export const LEAST_DAMPING: number = 3;

/**
 * The rate × time z up to which an interval's own transfer can take the place of `steps` steps that damp. That of
 * Gauss's m stages is the more accurate, and damps by about exp(−2m(m + 1) / z). Radau's is itself one such step.
 */
function dampedUpTo({ degree, nodes }: Scheme, steps: number): number {
  if (nodes[degree] === 1) return steps === 1 ? Infinity : 0;
  return (2 * degree * (degree + 1)) / LEAST_DAMPING;
}

/** How much a pass spends on decay that an interval's own transfer does not resolve. */
export interface Effort {
  /** It is resolved if that takes at most this many substeps. With 0, the interval's own transfer serves if it damps. */
  readonly budget: number;
  /** Otherwise it is damped in this many. */
  readonly damping: number;
}

/** The rate × time, per degree, that one step resolves. */
function resolvedAt(tolerance: number): number {
  return Math.min(LONGEST_STEP, STEP_FACTOR * tolerance ** (1 / STEP_ORDER));
}

/** A forced system has no trivial multiplier to leave out. */
export function modeCount({ dimension, forcing }: System): number {
  return forcing ? dimension : dimension - 1;
}

export interface Pass {
  readonly across: Transversal;
  /** Some decay was too fast for the budget and was merely damped, so the modes that took part have too large a multiplier. */
  readonly damped: boolean;
}

export class VariationalFlow {
  /** Of all passes so far: the transfer matrices that were used, and the substeps that were solved for them. */
  transfers: number = 0;
  substeps: number = 0;
  /** ∫ λ dt for the eigenvalues λ that grow too fast to resolve on the whole cycle. A pass damps these, like fast decay. */
  readonly fastExponents: readonly number[];
  /** The number of multipliers, without the trivial one if there is one. */
  readonly modes: number;
  private readonly collocation: Collocation;
  private readonly mesh: Mesh;
  private readonly u: Float64Array;
  private readonly scales: LocalScales;
  private readonly flow: Float64Array;
  /** Rate × time of each interval. */
  private readonly stiffness: Float64Array;
  /** For some intervals, the transfer matrices of their substeps in an earlier pass. */
  private readonly earlier: Float64Array[][] = [];
  /** For some knots, the eigenvalues other than the fast exponents'. */
  private readonly spectra: Complex[][] = [];
  /** The intervals in which the last pass damped, and the rate × time of all others. */
  private readonly dampedIn: number[] = [];
  private resolvedSpan: number = 0;
  private readonly scratch: Float64Array;

  /** Straight after the collocation was factored at `u`. */
  constructor(collocation: Collocation, mesh: Mesh, u: Float64Array, scales: LocalScales) {
    this.collocation = collocation;
    this.mesh = mesh;
    this.u = u;
    this.scales = scales;
    this.modes = modeCount(collocation.sampler.system);
    this.flow = zeros(mesh.n);
    this.scratch = zeros(mesh.n ** 2);
    this.stiffness = stiffnessOf(collocation, mesh, u);
    this.fastExponents = this.findFastExponents();
  }

  /** Whether `budget` substeps to an interval resolve all decay. */
  isResolvedBy(budget: number, tolerance: number): boolean {
    const { n, scheme } = this.mesh;
    return maxAbs(this.stiffness) <= resolvedAt(tolerance) * Math.max(budget * substepScheme(n).degree, scheme.degree);
  }

  pass({ budget, damping }: Effort, tolerance: number): Pass | Failure {
    const { mesh, stiffness } = this;
    const { n } = mesh;
    const { columns } = this.collocation.stages;
    const scheme = substepScheme(n);
    const longest = resolvedAt(tolerance) * scheme.degree;
    const longestInterval = resolvedAt(tolerance) * mesh.scheme.degree;
    this.dampedIn.length = 0;
    this.resolvedSpan = 0;
    // For each interval, the part of its rate × time that counts against multiplying its steps together.
    const spans = copyOf(stiffness);
    const counts = tabulate(mesh.intervals, (j) => {
      const z = stiffness[j];
      if (this.fastExponents.length === 0 && z <= Math.max(budget * longest, longestInterval)) {
        this.resolvedSpan += z;
        return z <= longestInterval ? 0 : Math.ceil(z / longest);
      }
      // Growth, and rotation that is not quickly damped, must be resolved whatever the budget.
      this.dampedIn.push(j);
      const least = this.fastExponents.length > 0 ? SUBSTEPS_BEYOND_POLE : damping;
      const ownDamps = budget === 0 && this.fastExponents.length === 0 && z <= dampedUpTo(mesh.scheme, damping);
      const undamped = this.undampedSpan(j, ownDamps ? longestInterval : least * longest);
      const count = ownDamps && undamped <= longestInterval ? 0 : Math.max(least, Math.ceil(undamped / longest));
      const steps = Math.max(1, count);
      // A step damps by about 1 / z. What that leaves of fast modes is no multiplier, and need only stay above rounding.
      if (n >= LARGE_MODEL || budget === 0)
        spans[j] = Math.min(z, Math.max(undamped, (steps * Math.log1p(z / steps)) / 2));
      return count;
    });
    const damped = this.dampedIn.length > 0;
    const allowed = Math.max(MOST_WORK / n ** 2, LEAST_SUBSTEPS_ALLOWED * mesh.intervals);
    if (!(counts.reduce((sum, count) => sum + count, 0) <= allowed))
      return new Failure('perturbations of the cycle grow or turn too fast to be resolved');
    const across = new Transversal(n, this.flowAt(0, 0));
    const missing = tabulate(mesh.intervals, (j) => (this.earlier[j]?.length === counts[j] ? 0 : counts[j]));
    const substeps = new Substeps(this.collocation.sampler, mesh, this.u, this.scales, missing);
    for (let j = 0; j < mesh.intervals; j++) {
      const count = counts[j];
      this.transfers += Math.max(1, count);
      this.substeps += missing[j];
      if (count === 0)
        across.add(this.collocation.chain.links, j * (n + 1) * columns, columns, this.flowAt(j, 1), spans[j]);
      // The next pass damps in more steps, and takes no fewer than that.
      const kept: Float64Array[] | undefined = damped && missing[j] > damping + 1 ? [] : undefined;
      for (let step = 1; step <= count; step++) {
        const at = missing[j] ? substeps.next() : 0;
        if (at === undefined) return new Failure('a step of the linearised flow could not be solved');
        const transfers = missing[j] ? substeps.transfers : this.earlier[j][step - 1];
        across.add(transfers, at, columns, this.flowAt(j, step / count), spans[j] / count);
        kept?.push(copyOf(transfers.subarray(at, at + n * columns)));
      }
      if (kept) this.earlier[j] = kept;
    }
    return { across, damped };
  }

  /** After a pass: whether no perturbation can grow by exp(`log`) along the cycle. */
  growsLessThan(log: number): boolean {
    let growth = this.resolvedSpan;
    for (const j of this.dampedIn) {
      if (!(growth < log)) break;
      growth += this.duration(j) * Math.max(0, this.spectrumAt(j)[0].re, this.spectrumAt(j + 1)[0].re);
    }
    return growth < log;
  }

  private duration(j: number): number {
    return this.mesh.duration(this.u, j);
  }

  /** Nothing where time runs, since the flow is then no solution of the linearised equations. */
  private flowAt(j: number, t: number): Float64Array | undefined {
    const { mesh, u, flow } = this;
    if (this.modes === mesh.n) return undefined;
    const { sampler } = this.collocation;
    if (t === 1) return this.flowAt((j + 1) % mesh.intervals, 0);
    if (this.stiffness[j] > STIFF) mesh.evaluate(u, j, t, flow, 0, true);
    else {
      if (t === 0) sampler.moveTo(u, j * mesh.stride);
      else mesh.evaluate(u, j, t, sampler.z, 0);
      const f = sampler.rhs();
      for (let i = 0; i < flow.length; i++) flow[i] = f[i];
    }
    for (let i = 0; i < flow.length; i++) flow[i] /= this.scales[j][i];
    return flow;
  }

  private jacobianAt(knot: number): Float64Array {
    const { sampler, stages } = this.collocation;
    const { n } = this.mesh;
    const { columns } = stages;
    const rows = zeros(n * columns);
    sampler.useScales(this.scales[knot]);
    sampler.useNodes(knot, KNOT);
    sampler.linearise(1, this.u, knot * this.mesh.stride, rows, 0);
    for (let i = 1; i < n; i++) rows.copyWithin(i * n, i * columns, i * columns + n);
    return rows.subarray(0, n * n);
  }

  private eigenvaluesAt(knot: number): Complex[] {
    const { n } = this.mesh;
    return eigenvalues(this.jacobianAt(knot), n)?.values ?? Array(n).fill({ re: Infinity, im: 0 });
  }

  private findFastExponents(): number[] {
    const { widths } = this.mesh;
    if (this.stiffness.some((z) => z < UNRESOLVABLE_GROWTH)) return [];
    const sums: number[] = [];
    let count = this.modes - 1;
    for (let j = 0; j < widths.length && count > 0; j++) {
      const growths = this.eigenvaluesAt(j).map(({ re }) => re * this.duration(j));
      count = Math.min(count, growths.filter((growth) => growth > UNRESOLVABLE_GROWTH).length);
      for (let k = 0; k < count; k++) sums[k] = (sums[k] ?? 0) + growths[k];
    }
    return sums.slice(0, count);
  }

  private spectrumAt(knot: number): Complex[] {
    const own = knot % this.mesh.intervals;
    this.spectra[own] ??= this.eigenvaluesAt(own).slice(this.fastExponents.length);
    return this.spectra[own];
  }

  /** The rate × time in interval j of the modes that do not die out at once; or 0, if a bound shows it to be below `harmless`. */
  private undampedSpan(j: number, harmless: number): number {
    const { jacobians, columns } = this.collocation.stages;
    const { n, scheme } = this.mesh;
    const duration = this.duration(j);
    const isBelowAt = (stage: number): boolean =>
      isUndampedBelow(harmless / duration, jacobians, n, columns, stage * n * columns, this.scratch);
    if (isBelowAt(j * scheme.degree) && isBelowAt((j + 1) * scheme.degree - 1)) return 0;
    return duration * Math.max(undampedRate(this.spectrumAt(j)), undampedRate(this.spectrumAt(j + 1)));
  }
}
