// How each class of problem is run forward to find what it does.
import { defineModel, hasSwitches, historyAt, type System } from '@bautin/equations';
import { costOfCycleNear } from '@bautin/orbits';
import { type Settled, type SettleSettings, settle, settleInSteps } from '@bautin/simulation';
import type { Problem } from '../options/problem.ts';
import { type Budget, budgetOfMap, OF_FLOW, OF_FORCING } from './budgets.ts';

export interface Motion {
  readonly budget: Budget;
  settle(z: Float64Array, settings: SettleSettings): Settled;
  /** The arithmetic that opening the branch through an attractor takes. */
  costOfStart(found: Settled): number;
  /** Whether the growth of a perturbation can tell chaos from a torus. */
  readonly hasExponent: boolean;
  /** Whether periods are whole numbers of steps: iterations, or periods of the forcing. */
  readonly isStepped: boolean;
  /** Whether it has rotations, which no Hopf point leads to and which can coexist with a stable equilibrium. */
  readonly rotates: boolean;
  /** Whether a run can end exactly on an unstable orbit, as a map does that shifts the digits out of a number. */
  readonly landsOnUnstable: boolean;
}

function costOfCycle(system: System, found: Settled): number {
  return found.kind === 'cycle' ? costOfCycleNear(system, found.turn) : 0;
}

function flowOf({ system, model, ranges }: Problem): Motion {
  return {
    budget: OF_FLOW,
    settle: (z, settings) => settle(system, z, ranges, settings),
    costOfStart: (found) => costOfCycle(system, found),
    // The growth of a perturbation along a flow takes no account of rates that jump.
    hasExponent: !hasSwitches(model),
    isStepped: false,
    rotates: Boolean(system.angles?.length),
    landsOnUnstable: false,
  };
}

/** The model's own history belongs to its initial state. Any other start has been constant. */
function historyFor({ system, model, names: [name] }: Problem, z: Float64Array): SettleSettings['history'] {
  const n = system.dimension;
  if (model.rhs || !model.history || system.start.some((value, i) => i < n && value !== z[i])) return undefined;
  const values = { parameters: { ...model.parameters, [name]: z[n] } };
  const varied = name in model.parameters ? (defineModel({ ...model, ...values }) as typeof model) : model;
  return (time, x) => {
    for (let i = 0; i < n; i++)
      if (Object.hasOwn(model.history ?? {}, system.names[i])) x[i] = historyAt(varied, system.names[i], time);
  };
}

function delayedOf(problem: Problem): Motion {
  const flow = flowOf(problem);
  return {
    ...flow,
    settle: (z, settings) => flow.settle(z, { ...settings, history: historyFor(problem, z) }),
    hasExponent: false,
  };
}

function forcedOf({ system }: Problem): Motion {
  return {
    budget: OF_FORCING,
    settle: (z, settings) => settleInSteps(system, z, settings),
    costOfStart: (found) => costOfCycle(system, found),
    hasExponent: true,
    isStepped: true,
    rotates: false,
    landsOnUnstable: false,
  };
}

function mapOf(problem: Problem): Motion {
  return { ...forcedOf(problem), budget: budgetOfMap(problem.system), costOfStart: () => 0, landsOnUnstable: true };
}

export function motionOf(problem: Problem): Motion {
  const { discrete, forcing, delays } = problem.system;
  return (discrete ? mapOf : forcing ? forcedOf : delays ? delayedOf : flowOf)(problem);
}
