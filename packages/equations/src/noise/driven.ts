// A random model as a simulation runs it: the seed and the Wiener terms are parameters, so all runs share one compiled
// graph. So are the Markov variables, which no rounding in a step can then move off their whole values.
import { defineModel, expressionsOf, withFields } from '../define-model.ts';
import { gradients } from '../graph/derivatives.ts';
import type { Node } from '../graph/graph.ts';
import { dependence, evaluator } from '../graph/traverse.ts';
import { InputError } from '../input-error.ts';
import type { FormulaModel, Model } from '../model.ts';
import { inputValues } from '../systems/stabilise.ts';
import { chainFormulas } from './chains.ts';
import { chainsOf, drivenNames, SEED, STAGE } from './fields.ts';

/** By the graph of the model that each stands for. */
const made = new WeakMap<object, FormulaModel>();

function build(model: FormulaModel): FormulaModel {
  const { definitions, equations, clocks, events } = chainFormulas(model);
  const { wiener = [], once, initial } = model.noise ?? {};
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
    noise: { wiener, once, initial: { ...initial, ...clocks } },
  }) as FormulaModel;
}

/** The output of a driven model that shows a Markov variable. */
export function markovOutput(name: string): string {
  return `__state_${name}`;
}

/** The model with these values, and then with the initial values of `drawn` worked out in order. */
function withStart(model: FormulaModel, given: Model, drawn: readonly string[], seed?: number): FormulaModel {
  const { inputs, noise } = expressionsOf(model);
  const values = inputValues(model);
  const place = (name: string): number => (inputs.get(name) as Node).value;
  for (const [name, value] of [...Object.entries(given.parameters), ...Object.entries(given.variables)])
    values[place(name)] = value;
  if (seed !== undefined) values[place(SEED)] = seed;
  for (const name of drawn) {
    values[place(name)] = evaluator(values)(noise.get(`initial.${name}`) as Node);
    if (!Number.isFinite(values[place(name)]))
      throw new InputError(`The initial value that was drawn for "${name}" is not finite.`);
  }
  const read = (record: object): Record<string, number> =>
    Object.fromEntries(Object.keys(record).map((name) => [name, values[place(name)]]));
  return withFields(model, { parameters: read(model.parameters), variables: read(model.variables) }) as FormulaModel;
}

/** The model with its initial values drawn from its own seed. */
export function withDrawnStart(model: Model): Model {
  return model.rhs || !model.noise?.initial ? model : withStart(model, model, Object.keys(model.noise.initial));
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
  const graph = expressionsOf(original);
  const { initial = {} } = original.noise ?? {};
  const known = made.get(graph);
  // `init` takes formulas away from a model, and leaves it its graph.
  const isWhole = known && Object.keys(initial).every((name) => Object.hasOwn(known.noise?.initial ?? {}, name));
  const shared = isWhole ? known : build(original);
  made.set(graph, shared);
  const clocks = Object.keys(shared.variables).filter((name) => !Object.hasOwn(original.variables, name));
  const model = withStart(shared, original, [...Object.keys(initial), ...clocks], seed);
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
