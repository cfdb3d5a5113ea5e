// A model's delayed values at the start of a run, where the history gives them.
import { defineModel, expressionsOf } from '../define-model.ts';
import type { Node } from '../graph/graph.ts';
import { dependence, evaluator } from '../graph/traverse.ts';
import { InputError } from '../input-error.ts';
import type { FormulaModel, Model } from '../model.ts';
import { TIME } from '../names.ts';
import { inputValues } from '../systems/stabilise.ts';
import { usedBy } from './delayed-values.ts';
import { textOf } from './describe.ts';

/** One use of `delay`, at the initial state. */
export interface ListedDelay {
  readonly variable: string;
  /** The formula of the lag, and its value. */
  readonly lag: string;
  readonly value: number;
  /** What the lag changes with in a run, if anything. */
  readonly dependsOn?: 'state' | 'time';
}

/** What a variable or a parameter was at a time before the start. */
export function historyAt(model: FormulaModel, name: string, time: number): number {
  const { inputs, delayed } = expressionsOf(model);
  return evaluator(inputValues(model).with(-1, time))(delayed?.history.get(name) ?? (inputs.get(name) as Node));
}

/** The value of every input of the graph, the delayed ones included, by its index. */
export function inputsAtStart(model: FormulaModel, present: readonly number[] = inputValues(model)): ArrayLike<number> {
  const { inputs, delayed } = expressionsOf(model);
  if (!delayed) return present;
  const names = [...inputs.keys()];
  const values: Record<number, number> & { length: number } = { ...present };
  const read = evaluator(values);
  for (const { input, source, lag } of delayed.values) {
    const length = read(lag);
    values[input.value] =
      length <= 0 ? read(source) : historyAt(model, names[source.value], (model.heldTime ?? 0) - length);
  }
  return values;
}

/** Whether the past acts on the state. A delay in an output alone does not. */
export function hasDelays(model: Model): boolean {
  if (model.rhs) return false;
  const { delayed } = expressionsOf(model);
  return !!delayed && usedBy([...delayed.equations.values(), ...delayed.events.values()], delayed.values).length > 0;
}

/** `task` begins the message, as in "A run backward in time". */
export function refuseDelays(model: Model, task: string): void {
  if (hasDelays(model)) throw new InputError(`${task} is not possible for a model with delays.`);
}

/** Each distinct pair of a variable and a lag, in equations, outputs and events. */
export function listDelays(definition: Model): ListedDelay[] {
  const model = defineModel(definition);
  if (model.rhs) return [];
  const expressions = expressionsOf(model);
  const { inputs, delayed } = expressions;
  if (!delayed) return [];
  const names = [...inputs.keys()];
  const read = evaluator(inputsAtStart(model));
  const moving = [...Object.keys(model.variables), ...(model.events ?? []).flatMap(({ set }) => Object.keys(set))];
  const onState = dependence([
    ...moving.map((name) => inputs.get(name) as Node),
    ...delayed.values.map(({ input }) => input),
  ]);
  const onTime = dependence([inputs.get(TIME) as Node]);
  return delayed.values.map(({ source, lag }) => ({
    variable: names[source.value],
    lag: textOf(lag, expressions),
    value: read(lag),
    ...(onState(lag) ? { dependsOn: 'state' } : onTime(lag) && { dependsOn: 'time' }),
  }));
}
