// A random model as a simulation runs it: the seed and the Wiener terms are parameters, so all runs share one compiled
// graph. So are the Markov variables, which no rounding in a step can then move off their whole values.
import { defineModel, expressionsOf } from '../define-model.ts';
import { gradients } from '../graph/derivatives.ts';
import type { Node } from '../graph/graph.ts';
import { dependence } from '../graph/traverse.ts';
import { InputError } from '../input-error.ts';
import type { FormulaModel, Model } from '../model.ts';
import { followersOf } from '../start/initial.ts';
import { withComputed, withStart } from '../start/with-values.ts';
import { chainFormulas } from './chains.ts';
import { chainsOf, drivenNames, SEED, STAGE } from './fields.ts';

/** By the graph of the model that each stands for. */
const made = new WeakMap<object, FormulaModel>();

function build(model: FormulaModel): FormulaModel {
  const { definitions, equations, clocks, events } = chainFormulas(model);
  const { wiener = [], once } = model.noise ?? {};
  const jumping = model.discrete ? [] : chainsOf(model).map(([name]) => name);
  const zeros = (names: readonly string[]): Record<string, number> =>
    Object.fromEntries(names.map((name) => [name, 0]));
  const smooth = <T>(record: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => !jumping.includes(name)));
  const { boundary: _, descriptions: _d, units: _u, labels: _l, ranges: _r, ...kept } = model;
  return defineModel({
    ...kept,
    parameters: { ...model.parameters, ...zeros([...jumping, ...wiener, SEED, STAGE]) },
    variables: { ...smooth(model.variables), ...zeros(Object.keys(clocks)) },
    equations: { ...smooth(model.equations), ...equations },
    definitions: { ...model.definitions, ...definitions },
    aux: { ...model.aux, ...Object.fromEntries(jumping.map((name) => [markovOutput(name), name])) },
    events: [...(model.events ?? []), ...events],
    noise: { wiener, once },
    initial: { ...model.initial, ...clocks },
  }) as FormulaModel;
}

/** What all runs of a model share. Its values may be those of another model with the same graph. */
export function drivenForm(model: FormulaModel): FormulaModel {
  const graph = expressionsOf(model);
  const known = made.get(graph);
  // `init` takes formulas away from a model, and leaves it its graph.
  const isWhole = known && Object.keys(model.initial ?? {}).every((name) => Object.hasOwn(known.initial ?? {}, name));
  const shared = isWhole ? known : build(model);
  made.set(graph, shared);
  return shared;
}

/** The output of a driven model that shows a Markov variable. */
export function markovOutput(name: string): string {
  return `__state_${name}`;
}

export interface Driven {
  /** Its events begin with those of the original, and go on with one for each Markov variable. */
  readonly model: Model;
  /** The entries of z that hold the Wiener terms and the stage of the step, counted back from its end as by `at`. */
  readonly wiener: readonly number[];
  readonly stage: number;
}

/** One run of a model that has been checked, and for which `surveyNoise` finds something. */
export function drivenModel(definition: Model, seed: number): Driven {
  const original = definition as FormulaModel;
  const { initial = {} } = original;
  const shared = drivenForm(original);
  const given: Record<string, number> = { ...original.parameters, ...original.variables, [SEED]: seed };
  const isGiven = (name: string): boolean => Object.hasOwn(given, name);
  const seeded = withStart(shared, (name, value) => (isGiven(name) ? given[name] : value)) as FormulaModel;
  const followers = followersOf(
    seeded,
    expressionsOf(seeded),
    [SEED],
    (name) => Object.hasOwn(initial, name) || !isGiven(name),
  );
  const model = withComputed(seeded, followers);
  for (const [name, { length }] of chainsOf(original)) {
    const state = (model.discrete ? model.variables : model.parameters)[name];
    if (!Number.isInteger(state) || state < 0 || state >= length)
      throw new InputError(`The Markov variable "${name}" must start at one of 0 to ${length - 1}, not ${state}.`);
  }
  // They are the last before the time.
  const { length } = drivenNames(model);
  return { model, wiener: Array.from({ length: length - 1 }, (_, k) => k - length - 1), stage: -2 };
}

/** Whether the equations of a driven model are linear in its Wiener terms, without which they have no limit as the step shrinks. */
export function isLinearInWiener({ model }: Driven): boolean {
  const { graph, inputs, equations } = expressionsOf(model as FormulaModel);
  const terms = ((model as FormulaModel).noise?.wiener ?? []).map((name) => inputs.get(name) as Node);
  const slopes = gradients(graph, [...equations.values()], terms).flatMap((row) => [...row.values()]);
  return !slopes.some(dependence(terms));
}
