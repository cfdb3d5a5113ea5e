// Floquet multipliers from the intervals' transfer matrices, which are never multiplied out.
import type { Spectrum } from '@bautin/continuation';
import { type Complex, logEigenvaluesOfProduct } from '@bautin/linalg';
import type { Collocation } from '../collocation/collocation.ts';
import type { LocalScales } from '../collocation/local-scales.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { VariationalFlow } from './variational.ts';

/** Work first allowed for resolving fast decay in one interval, as substeps times variables, at a tolerance of 1e-6. */
const SUBSTEP_BUDGET = 24;
/** A mode that is damped in place of resolved shrinks by at least exp(−this) in that step. */
const LEAST_DAMPING = 3;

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
  return a.every(({ re }, i) => Math.max(re, b[i].re) < -1 || Math.abs(re - b[i].re) < 0.01 * (1 + Math.abs(re)));
}

/**
 * Damping in place of resolving is harmless for a mode that stays small. But one that decays on one part of a cycle can
 * grow back on another, as along a canard. Where that is possible, the budget is raised until it makes no difference.
 */
function resolveModes(
  flow: VariationalFlow,
  n: number,
  tolerance: number,
): { modes: Complex[]; trivial: number; damped: boolean } | undefined {
  let last: Complex[] | undefined;
  for (let budget = (SUBSTEP_BUDGET / n) * (1e-6 / tolerance) ** (1 / 6); ; budget = 4 * Math.max(budget, 2)) {
    const pass = flow.pass(budget, tolerance);
    const modes = pass && logEigenvaluesOfProduct(pass.across.factors, n - 1);
    if (!modes) return undefined;
    const { damped, across } = pass;
    if (!damped || flow.growth < LEAST_DAMPING || modes[0].re < -1 || (last && agree(last, modes))) {
      return { modes, damped, trivial: across.trivial };
    }
    last = modes;
  }
}

/**
 * The logarithms of the multipliers other than the trivial one, straight after the collocation was factored at `u`.
 * Nothing if they fail Liouville's formula, by which their sum is ∫ trace J dt. In the plane that formula is the answer.
 */
export function floquetSpectrum(
  collocation: Collocation,
  mesh: Mesh,
  u: Float64Array,
  scales: LocalScales,
  tolerance: number,
): Spectrum | undefined {
  const { trace, absoluteTrace, sensitivity } = integrate(collocation, mesh, Math.exp(u[mesh.periodAt]));
  const rounding = 1e-12 + 10 * collocation.sampler.system.derivativeError[0];
  // A fast rate is exact to rounding, and one that has a row of its own does not blur the slow ones at all.
  const floor = rounding * (1 + sensitivity) + Math.min(rounding * absoluteTrace, mesh.n === 2 ? Infinity : 1e-7);
  if (mesh.n === 2) return { modes: [{ re: trace, im: 0 }], noise: [floor + (tolerance / 10) * absoluteTrace] };
  const flow = new VariationalFlow(collocation, mesh, u, scales);
  const found = resolveModes(flow, mesh.n, tolerance);
  if (!found) return undefined;
  const { modes, damped, trivial } = found;
  const noise = floor + tolerance / 10 + 3 * Math.abs(trivial);
  if (!Number.isFinite(noise)) return undefined;
  if (flow.explosions.length > 0) {
    const all = [...flow.explosions.map((re) => ({ re, im: 0 })), ...modes.slice(0, -flow.explosions.length)];
    return { modes: all, noise: all.map(() => noise) };
  }
  const excess = modes.reduce((sum, { re }) => sum + re, 0) - trace;
  const smallest = modes[modes.length - 1];
  const explained = damped && excess > 0 && smallest.re < -LEAST_DAMPING;
  if (!explained && !(Math.abs(excess) <= 0.02 + 0.01 * absoluteTrace)) return undefined;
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
