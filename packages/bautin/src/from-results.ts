// The functions that follow no branches, with a saved result allowed in place of the model.
import { type ModelOrResult, modelFrom, type ResultOptions } from '@bautin/diagrams';
import type { PhasePlane, Simulation } from '@bautin/results';
import {
  type PhaseOptions,
  phase as phaseOf,
  type SimulateOptions,
  simulate as simulationOf,
} from '@bautin/simulation';

/**
 * The solution of a model in time, from its initial state. The method changes by itself when the model turns stiff.
 * Throws an `InputError` for bad options. A solution that cannot be followed to the end is returned, and says so in `end`.
 */
export function simulate<V extends string, P extends string>(
  model: ModelOrResult<V, P>,
  options: SimulateOptions<NoInfer<V>, NoInfer<P>> & ResultOptions = {},
): Simulation<V> {
  return simulationOf(...modelFrom(model as ModelOrResult, options as SimulateOptions)) as Simulation<V>;
}

/**
 * The flow of a model in the plane of two variables: nullclines, directions, equilibria, separatrices and trajectories.
 * Throws an `InputError` for bad options, or a model with no such plane.
 */
export function phase<V extends string, P extends string>(
  model: ModelOrResult<V, P>,
  options: PhaseOptions<NoInfer<V>, NoInfer<P>> & ResultOptions = {},
): PhasePlane<V> {
  return phaseOf(...modelFrom(model as ModelOrResult, options as PhaseOptions)) as PhasePlane<V>;
}
