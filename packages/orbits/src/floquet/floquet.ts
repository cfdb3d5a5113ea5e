// Floquet multipliers from the intervals' transfer matrices, which are never multiplied out.
import { Failure, type Spectrum, type Work } from '@bautin/continuation';
import { type Complex, logEigenvaluesOfProduct } from '@bautin/linalg';
import type { Collocation } from '../collocation/collocation.ts';
import { substepCost, transferCost } from '../collocation/cost.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { type Effort, LEAST_DAMPING, modeCount, VariationalFlow } from './variational.ts';

/**
 * The substeps first allowed for resolving fast decay in one interval, for n variables:
 * SUBSTEP_BUDGET / n · (BUDGET_TOLERANCE / tolerance)^(1/BUDGET_ORDER). It grows as the number of intervals does.
 */
const SUBSTEP_BUDGET = 24;
const BUDGET_TOLERANCE = 1e-6;
const BUDGET_ORDER = 6;
/** Each further pass has this many times the budget, so all earlier ones cost a third of the last. */
const BUDGET_GROWTH = 4;
/** A budget below this counts as this when it is raised, or the next pass would take the same steps. */
const LEAST_BUDGET = 2;
/** A multiplier with log |μ| below this is well inside the unit circle, and decides neither stability nor a special point. */
const WELL_INSIDE = -1;
/** Two passes agree if their log |μ| differ by less than this times 1 + |log |μ||. */
const AGREEMENT = 0.01;
/** Σ log |μ| may miss ∫ trace J dt by this much, and this part of ∫ |trace J| dt: the fastest mode is followed only to 1%. */
const LIOUVILLE_SLACK = { absolute: 0.02, relative: 0.01 };
/** The relative error of the Jacobians along a cycle: ROUNDING + DERIVATIVE_SAFETY · (that of the model's derivatives). */
const ROUNDING = 1e-12;
const DERIVATIVE_SAFETY = 10;
/** Off the plane, rounding in the fast rates adds at most this to the noise. A fast rate with a row of its own leaves the slow ones exact. */
const MOST_FAST_NOISE = 1e-7;
/** The tolerance is this many times the error of an integral over the cycle, which has a higher order than the orbit. */
const INTEGRAL_GAIN = 10;
/** The trivial multiplier's logarithm should be 0. The others are taken to be wrong by up to this many times as much. */
const TRIVIAL_SAFETY = 3;
/** Decay that the budget cannot resolve is damped in this part of it. More steps would gain no accuracy. */
const DAMPING_SHARE = 0.25;
/** A pass with no budget stands only if each log |μ| is good to this part. */
const OWN_ERROR = 2e-4;

/** What the mesh adds to the error of each log μ, if that of the trivial multiplier came to `trivial`. */
export function noiseOfMultipliers(tolerance: number, trivial: number): number {
  return tolerance / INTEGRAL_GAIN + TRIVIAL_SAFETY * Math.abs(trivial);
}

interface Integrals {
  /** ∫ trace J dt: the logarithm of the product of the multipliers. */
  readonly trace: number;
  readonly absoluteTrace: number;
  /** ∫ |df/dp| dt in scaled variables: how much an error in a parameter can change a logarithm. */
  readonly sensitivity: number;
}

function integrate({ stages }: Collocation, mesh: Mesh, period: number): Integrals {
  const { columns, jacobians } = stages;
  const { n, scheme } = mesh;
  let total = 0;
  let absoluteTrace = 0;
  let sensitivity = 0;
  for (let j = 0, at = 0; j < mesh.intervals; j++) {
    for (let stage = 0; stage < scheme.degree; stage++, at += n * columns) {
      const weight = scheme.weights[stage] * mesh.widths[j] * period;
      let trace = 0;
      for (let i = 0; i < n; i++) {
        trace += jacobians[at + i * (columns + 1)];
        sensitivity += weight * Math.abs(jacobians[at + i * columns + n + 1]);
      }
      total += weight * trace;
      absoluteTrace += weight * Math.abs(trace);
    }
  }
  return { trace: total, absoluteTrace, sensitivity };
}

/** Whether two passes agree on every multiplier that is not well inside the unit circle. */
function agree(a: readonly Complex[], b: readonly Complex[]): boolean {
  return a.every(
    ({ re }, i) => Math.max(re, b[i].re) < WELL_INSIDE || Math.abs(re - b[i].re) < AGREEMENT * (1 + Math.abs(re)),
  );
}

/** Whether the error that the trivial multiplier shows is small beside every other logarithm. */
function isSharp(modes: readonly Complex[], trivial: number, tolerance: number): boolean {
  return modes.every(({ re }) => Math.abs(trivial) <= tolerance + OWN_ERROR * Math.abs(re));
}

/**
 * The passes to try, each of which damps otherwise than the last in every interval. If some decay is beyond the first
 * budget, the smallest multipliers are only bounded in any case, and a point that is not `refined` begins with no budget.
 */
function* efforts(flow: VariationalFlow, n: number, tolerance: number, refined: boolean): Generator<Effort, never> {
  let budget = (SUBSTEP_BUDGET / n) * (BUDGET_TOLERANCE / tolerance) ** (1 / BUDGET_ORDER);
  let damping = 0;
  // Only the trivial multiplier can show that such a pass is good enough.
  if (!refined && flow.modes < n && !flow.isResolvedBy(budget, tolerance)) {
    damping = Math.ceil(DAMPING_SHARE * budget);
    yield { budget: 0, damping };
  }
  for (; ; budget = BUDGET_GROWTH * Math.max(budget, LEAST_BUDGET)) {
    damping = Math.max(damping + 1, Math.ceil(DAMPING_SHARE * budget));
    yield { budget, damping };
  }
}

/**
 * Damping in place of resolving is harmless for a mode that stays small. But one that decays on one part of a cycle can
 * grow back on another, as along a canard. Where that is possible, the budget is raised until it makes no difference.
 */
function resolveModes(
  flow: VariationalFlow,
  n: number,
  tolerance: number,
  refined: boolean,
): { modes: Complex[]; trivial: number; damped: boolean } | Failure {
  let last: Complex[] | undefined;
  for (const sequence = efforts(flow, n, tolerance, refined); ; ) {
    const effort = sequence.next().value;
    const pass = flow.pass(effort, tolerance);
    if (pass instanceof Failure) return pass;
    const modes = logEigenvaluesOfProduct(pass.across.factors, flow.modes);
    if (!modes) return new Failure('the periodic Schur decomposition did not converge');
    const { damped, across } = pass;
    const isRough = effort.budget === 0 && !isSharp(modes, across.trivial, tolerance);
    const isHarmless = (): boolean => !damped || modes[0].re < WELL_INSIDE || flow.growsLessThan(LEAST_DAMPING);
    if ((last && agree(last, modes)) || (!isRough && isHarmless())) {
      return { modes, damped, trivial: across.trivial };
    }
    last = modes;
  }
}

/**
 * The logarithms of the multipliers other than the trivial one, straight after the collocation was factored at `u`.
 * They must satisfy Liouville's formula, by which their sum is ∫ trace J dt. For a single one that is the answer.
 */
export function floquetSpectrum(
  collocation: Collocation,
  mesh: Mesh,
  u: Float64Array,
  scales: LocalScales,
  tolerance: number,
  work: Work,
  refined: boolean,
): Spectrum | Failure {
  const { trace, absoluteTrace, sensitivity } = integrate(collocation, mesh, mesh.period(u));
  const rounding = ROUNDING + DERIVATIVE_SAFETY * collocation.sampler.system.derivativeError[0];
  const isSingle = modeCount(collocation.sampler.system) === 1;
  const floor =
    rounding * (1 + sensitivity) + Math.min(rounding * absoluteTrace, isSingle ? Infinity : MOST_FAST_NOISE);
  if (isSingle) return { modes: [{ re: trace, im: 0 }], noise: [floor + (tolerance / INTEGRAL_GAIN) * absoluteTrace] };
  const flow = new VariationalFlow(collocation, mesh, u, scales);
  const found = resolveModes(flow, mesh.n, tolerance, refined);
  work.arithmetic += flow.transfers * transferCost(mesh.n) + flow.substeps * substepCost(mesh.n);
  if (found instanceof Failure) return found;
  const { modes, damped, trivial } = found;
  const noise = floor + noiseOfMultipliers(tolerance, trivial);
  if (!Number.isFinite(noise)) return new Failure('the error of the multipliers is not finite');
  if (flow.fastExponents.length > 0) {
    const all = [...flow.fastExponents.map((re) => ({ re, im: 0 })), ...modes.slice(0, -flow.fastExponents.length)];
    return { modes: all, noise: all.map(() => noise) };
  }
  const excess = modes.reduce((sum, { re }) => sum + re, 0) - trace;
  const smallest = modes[modes.length - 1];
  const explained = damped && excess > 0 && smallest.re < -LEAST_DAMPING;
  if (!explained && !(Math.abs(excess) <= LIOUVILLE_SLACK.absolute + LIOUVILLE_SLACK.relative * absoluteTrace))
    return new Failure("the multipliers do not satisfy Liouville's formula");
  // With one other multiplier, the formula gives one that is far smaller, and was resolved less well.
  if (
    modes.length === 2 &&
    smallest.re < Math.min(0, modes[0].re) - LEAST_DAMPING &&
    (!damped || modes[0].re > -LEAST_DAMPING)
  ) {
    modes[1] = { re: smallest.re - excess, im: modes[0].im };
  }
  return { modes, noise: modes.map(() => noise) };
}
