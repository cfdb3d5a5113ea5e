// The one place that chooses the linear algebra of cycles.
import type { BandedJacobian, System } from '@bautin/equations';
import { stageWidths } from '../banded/transfers.ts';
import { bandedFactorCost, bandedSolveCost, intervalCost } from '../collocation/cost.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { intervalsWithin } from '../collocation/mesh-control.ts';
import { RADAU } from '../collocation/scheme.ts';
import type { CycleSolver, SolverSettings } from './cycle-solver.ts';
import { DelayedSolver, delayedCostPerInterval } from './delayed.ts';
import { DirectSolver } from './direct.ts';
import { KrylovSolver, numbersPerInterval } from './krylov.ts';

/** The sweeps that go with one factorisation, for its solves and its share of the multipliers, if a dozen of these are not small. */
const USUAL_SWEEPS = 40;
/** The Krylov solver gives only the leading multipliers, and takes more intervals. So it must be this many times cheaper for each. */
const LEAST_GAIN = 2.5;
/** With more variables than this, a single step of the direct solver takes minutes and gigabytes. */
const MOST_DENSE_VARIABLES = 1000;
/** With delays, a step takes seconds from this many on. */
const MOST_DELAYED_VARIABLES = 40;
/** What a smooth cycle takes at the default tolerance. */
const USUAL_INTERVALS = 16;

function krylovCost({ band }: BandedJacobian): number {
  const [lower, upper] = stageWidths(band, RADAU.degree);
  const shape = { size: band.n * RADAU.degree, lower, upper };
  return bandedFactorCost(shape) + USUAL_SWEEPS * bandedSolveCost(shape);
}

/** The system's band, if its cycles are best solved by sweeps. */
export function bandForCycles(system: System): BandedJacobian | undefined {
  const isPlain = system.start.length === system.dimension + 1 && !system.forcing && !system.delays;
  const banded = isPlain ? system.banded?.() : undefined;
  return banded && LEAST_GAIN * krylovCost(banded) < intervalCost(system.dimension) ? banded : undefined;
}

/** One interval of one factorisation, with all that goes with it, by the solver that a system gets. */
export function costPerInterval(system: System): number {
  if (system.delays) return delayedCostPerInterval(system.delays, USUAL_INTERVALS);
  const banded = bandForCycles(system);
  return banded ? krylovCost(banded) : intervalCost(system.dimension);
}

/** For a system whose cycles are solved by sweeps: what they cost, over the cost of those of a dense one with n variables. */
export function sweepsCostBeside(system: System, n: number): number | undefined {
  const banded = bandForCycles(system);
  return banded && krylovCost(banded) / intervalCost(n);
}

/** Whether cycles can be followed in minutes and within the memory, so that they need not be asked for. */
export function areCyclesPractical(system: System): boolean {
  if (system.delays) return system.dimension <= MOST_DELAYED_VARIABLES;
  if (system.dimension <= MOST_DENSE_VARIABLES) return true;
  const banded = bandForCycles(system);
  return banded !== undefined && intervalsWithin(numbersPerInterval(banded.band, RADAU.degree)) >= USUAL_INTERVALS;
}

/** Sweeps need a scheme that damps the modes of the grid. Gauss's would leave each with a multiplier near 1. */
export function solverFor(settings: SolverSettings, mesh: Mesh): CycleSolver {
  if (settings.system.delays) return new DelayedSolver(settings, settings.system.delays, mesh);
  const banded = mesh.scheme === RADAU && bandForCycles(settings.system);
  return banded ? new KrylovSolver(settings, banded, mesh) : new DirectSolver(settings, mesh);
}
