// A user's formulas for the coupling of two copies, as a function of their states.
import {
  buildDynamics,
  defineModel,
  FieldError,
  fullState,
  InputError,
  type Model,
  refuseConstraints,
  resolveName,
  type System,
} from '@bautin/equations';
import { dot, maxAbs, product } from '@bautin/linalg';
import type { Coupling, Track } from '@bautin/orbits';

/** A total is kept if the coupling changes it by less than this part of its terms. */
const KEPT = 1e-7;

/** For each of the system's `variables`, its derivatives with respect to the independent ones. */
export function stateRows({ system, z, scales }: Track): Float64Array[] {
  const here = fullState(system, z);
  const columns = Array.from({ length: system.dimension }, (_, j) => fullState(system, z.with(j, z[j] + scales[j])));
  return system.variables.map((name, i) => {
    const own = system.names.indexOf(name);
    return Float64Array.from(columns, (moved, j) => (own < 0 ? (moved[i] - here[i]) / scales[j] : Number(j === own)));
  });
}

/** The model whose equations are the coupling. Its variables are the model's, and then those of the other copy. */
function coupledModel(model: Model, formulas: Readonly<Record<string, string>>): Model {
  const { name, parameters, variables, heldTime } = model;
  const { definitions, functions, tables, noise } = model.rhs ? ({} as Partial<Record<string, never>>) : model;
  const taken = [parameters, variables, definitions, tables].flatMap((section) => Object.keys(section ?? {}));
  const otherOf = (own: string): string => (taken.includes(`${own}_other`) ? otherOf(`${own}_`) : `${own}_other`);
  const names = Object.keys(variables);
  const all = [...names, ...names.map(otherOf)];
  const spelt = Object.entries(formulas).map(([own, formula]) => [
    own,
    formula.replace(/(\w+)'/g, (_, primed) => otherOf(resolveName(primed, names, 'variable'))),
  ]);
  try {
    return defineModel({
      name,
      parameters,
      ...JSON.parse(
        JSON.stringify({
          definitions,
          functions,
          tables,
          heldTime,
          noise: noise && { wiener: noise.wiener, once: noise.once },
          simulation: model.simulation,
        }),
      ),
      variables: Object.fromEntries(all.map((each, i) => [each, variables[names[i % names.length]]])),
      equations: Object.fromEntries([...all.map((each) => [each, '0']), ...spelt]),
    });
  } catch (error) {
    if (!(error instanceof FieldError && error.field.startsWith('equations.'))) throw error;
    throw new InputError(`In the coupling of "${error.field.slice('equations.'.length)}": ${error.problem}`);
  }
}

/** By the model's spelling of each variable. */
export function checkedCoupling(
  { variables }: System,
  given: Readonly<Record<string, string>>,
): Record<string, string> {
  const entries = Object.entries(given).map(([name, formula]) => [resolveName(name, variables, 'variable'), formula]);
  const twice = entries.find(([name], k) => entries.findIndex(([other]) => other === name) < k);
  if (twice) throw new InputError(`The coupling has two formulas for "${twice[0]}".`);
  return Object.fromEntries(entries);
}

/** `model` is as it is at the cycle. The function throws an `InputError` where averaging would mean nothing. */
export function couplingOf(model: Model, track: Track, formulas: Readonly<Record<string, string>>): Coupling {
  const { system } = track;
  const { dimension, variables } = system;
  refuseConstraints(model, 'The model of a coupled pair');
  const names = Object.keys(model.variables);
  const dynamics = buildDynamics(coupledModel(model, formulas));
  const [both, rates] = [dynamics.start.slice(), new Float64Array(dynamics.dimension)];
  // A variable that was set aside has no value on the cycle.
  names.forEach((name, i) => {
    if (!variables.includes(name) && !system.names.includes(name)) both[i] = both[names.length + i] = Number.NaN;
  });
  const places = variables.map((name) => names.indexOf(name));
  const independent = system.names.slice(0, dimension).map((name) => names.indexOf(name));
  const laws = stateRows(track).flatMap((row, k) => (independent.includes(places[k]) ? [] : { row, at: places[k] }));
  const [z, state, out] = [track.z.slice(), new Float64Array(variables.length), new Float64Array(dimension)];
  const load = (x: Float64Array, offset: number): void => {
    z.set(x);
    system.fullState(z, state);
    for (let k = 0; k < places.length; k++) both[offset + places[k]] = state[k];
  };
  return (own, other) => {
    load(own, 0);
    load(other, names.length);
    dynamics.rhs(both, rates);
    for (const at of places) {
      if (Number.isFinite(rates[at])) continue;
      throw new InputError(
        `The coupling of "${names[at]}" is not finite on the cycle, or uses a variable that was set aside.`,
      );
    }
    for (let i = 0; i < dimension; i++) out[i] = rates[independent[i]];
    for (const { row, at } of laws) {
      if (Math.abs(rates[at] - dot(row, out)) <= KEPT * maxAbs(product(row, out))) continue;
      throw new InputError(
        `The coupling changes the conserved total that includes "${names[at]}". The copies would leave this cycle, so it cannot be averaged.`,
      );
    }
    return out;
  };
}
