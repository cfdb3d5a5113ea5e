// The entry point `bautin/core`: the steps that a diagram is made of.
import {
  type FoundPoint,
  type ModelOrResult,
  type Orbit,
  type PointChoice,
  type RawStep,
  type RawSteps,
  type ResultOptions,
  type SteppingOptions,
  type StepsEnd,
  type SwitchingOptions,
  stepsFromOrbit,
  stepsFromSpecial,
  stepsFromStart,
} from '@bautin/diagrams';
import type { TotalName } from '@bautin/equations';
import ndarray, { type NdArray } from 'ndarray';

export type { CurveStep, FoundPoint, OwnCurve, StepsEnd } from '@bautin/diagrams';
export { followCurve } from '@bautin/diagrams';

/** A point of a branch, and what is special about it. A cycle's `states` is a view with a row for each time and a column for each variable. */
export type BranchStep<V extends string = string, P extends string = string> =
  | Extract<RawStep<V, P>, { kind: 'equilibrium' }>
  | (Extract<RawStep<V, P>, { kind: 'cycle' }> & { states: NdArray<Float64Array> });

type Steps<V extends string, P extends string> = Generator<BranchStep<V, P>, StepsEnd<V, P>, void>;

function statesOf({ t, values }: Orbit): NdArray<Float64Array> {
  const columns = Object.values(values);
  const rows = t.flatMap((_, k) => columns.map((column) => column[k]));
  return ndarray(Float64Array.from(rows), [t.length, columns.length]);
}

function* withViews(steps: RawSteps): Steps<string, string> {
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return next.value;
    const step = next.value;
    yield step.kind === 'cycle' ? { ...step, states: statesOf(step.point.orbit) } : step;
  }
}

/** The equilibria in one direction from the one that the model's initial state leads to, or from a `point` of a result. The return value says why they end. */
export function followEquilibria<V extends string, P extends string, C extends P | V | TotalName>(
  model: ModelOrResult<V, P>,
  options: SteppingOptions<NoInfer<V>, NoInfer<P>, C> & ResultOptions = {},
): Steps<V, C> {
  return withViews(stepsFromStart(model as ModelOrResult, options as SteppingOptions)) as Steps<V, C>;
}

/** The branch that begins at a special point of an earlier step or of a diagram, under the same options: cycles from an `HB`, `PD` or `BPC`, the other equilibria from a `BP`. */
export function followFrom<V extends string, P extends string>(
  special: FoundPoint<V, P>,
  options: SwitchingOptions = {},
): Steps<V, P> {
  return withViews(stepsFromSpecial(special, options)) as Steps<V, P>;
}

/** The cycles in one direction from the one near `orbit`: one turn, sampled at the model's own value of the parameter. With a result for the model, `orbit` may name one of its points. */
export function followCycles<V extends string, P extends string, C extends P | V | TotalName>(
  model: ModelOrResult<V, P>,
  orbit: Orbit<NoInfer<V>> | PointChoice,
  options: SteppingOptions<NoInfer<V>, NoInfer<P>, C> & Pick<ResultOptions, 'model'> = {},
): Steps<V, C> {
  return withViews(stepsFromOrbit(model as ModelOrResult, orbit, options as SteppingOptions)) as Steps<V, C>;
}
