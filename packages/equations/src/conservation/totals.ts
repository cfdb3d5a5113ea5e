// The totals of conservation laws, as quantities that users set and vary.
import { delayedInputs, type Expressions } from '../formula/lower.ts';
import type { Node } from '../graph/graph.ts';
import type { FormulaModel } from '../model.ts';
import { TIME } from '../names.ts';
import { inputValues } from '../systems/stabilise.ts';
import { amountOf, sum, total } from './amounts.ts';
import { type ConservationLaw, describeLaw, onConstraints } from './conserved.ts';
import { subtractMultiple } from './eliminate.ts';
import { findLaws, type Law } from './find-laws.ts';

/** A law whose total is named after the variable that it `determines`. */
export interface Total extends ConservationLaw {
  readonly name: string;
}

const PREFIX = 'total_';
/** Bounds the cost of looking for a basis without minus signs, in a large model that has none. */
const MAX_EXCHANGES = 2000;

/**
 * The laws of a whole model. The basis that the numerics eliminate goes by the sizes of the variables; this one goes by
 * the equations alone, so that a name means the same sum from any initial state.
 */
export function totalsOf(model: FormulaModel, expressions: Expressions): Total[] {
  const { inputs, changes } = expressions;
  const variables = Object.keys(model.variables);
  const values = inputValues(model);
  const varying = [...variables, TIME].map((name) => inputs.get(name) as Node).concat(delayedInputs(expressions));
  const f = variables.map((name) => changes.get(name) as Node);
  const laws = withFewMinuses(echelon(onConstraints(findLaws(f, varying, values), variables, expressions)));

  const uses = new Map<number, number>();
  for (const law of laws) for (const i of law.keys()) uses.set(i, (uses.get(i) ?? 0) + 1);
  const sections = [model.variables, model.parameters, model.definitions, model.aux, model.tables];
  const taken = new Set(sections.flatMap((section) => Object.keys(section ?? {})).map((name) => name.toLowerCase()));
  return laws
    .map((law): [number, Law] => [least([...law.keys()].filter((i) => uses.get(i) === 1)), law])
    .sort(([a], [b]) => a - b)
    .map(([own, law]) => {
      let name = PREFIX + variables[own];
      while (taken.has(name.toLowerCase())) name += '_';
      taken.add(name.toLowerCase());
      return { name, ...describeLaw(normalised(law, own), own, variables, values) };
    });
}

/**
 * A state with the `wanted` totals, and the others as they were. More goes to the variable that a total is named after.
 * Less is taken from all the variables of its law in proportion, so that none turns negative.
 */
export function withTotals(
  initial: Readonly<Record<string, number>>,
  totals: readonly Total[],
  wanted: Readonly<Record<string, number>>,
): Readonly<Record<string, number>> {
  const state = new Map(Object.entries(initial));
  const termsOf = (coefficients: Total['coefficients']): [name: string, term: number][] =>
    Object.entries(coefficients).map(([name, c]) => [name, c * (state.get(name) as number)]);
  const moved = new Set<string>();
  for (const { name, total: present, determines, coefficients } of totals) {
    if (wanted[name] === present) continue;
    moved.add(determines);
    const terms = termsOf(coefficients);
    const share = wanted[name] / terms.reduce((partial, [, term]) => partial + term, 0);
    if (!(share >= 0 && share < 1) || terms.some(([, term]) => term < 0)) continue;
    for (const [variable] of terms) {
      state.set(variable, share * (state.get(variable) as number));
      moved.add(variable);
    }
  }
  for (const { name, determines, coefficients } of totals) {
    if (!Object.keys(coefficients).some((variable) => moved.has(variable))) continue;
    const others = termsOf(coefficients).flatMap(([variable, term]) => (variable === determines ? [] : term));
    state.set(determines, total(sum([wanted[name], ...others.map((term) => -term)].map(amountOf))));
  }
  return Object.freeze(Object.fromEntries(state));
}

function least(indices: readonly number[]): number {
  return indices.reduce((a, b) => Math.min(a, b));
}

function normalised(law: Law, variable: number): Law {
  const scale = law.get(variable) as number;
  return new Map([...law].map(([i, c]) => [i, c / scale]));
}

/** The same laws, with the variable in law `k` alone. */
function pivoted(laws: readonly Law[], k: number, variable: number): Law[] {
  const pivot = normalised(laws[k], variable);
  return laws.map((law, other) => {
    const factor = law.get(variable);
    if (other === k) return pivot;
    return factor === undefined ? law : subtractMultiple(law, pivot, factor);
  });
}

/** The reduced echelon form, which is the same whatever basis it is made from. */
function echelon(basis: readonly Law[]): Law[] {
  let laws = [...basis];
  for (const k of laws.keys()) laws = pivoted(laws, k, least([...laws[k].keys()]));
  return laws.sort((a, b) => least([...a.keys()]) - least([...b.keys()]));
}

function minuses(laws: readonly Law[]): number[] {
  return laws.flatMap((law) => [...law].flatMap(([i, c]) => (c < 0 ? i : [])));
}

/** Exchanges pivots while that removes minus signs: a chemist's totals are e + c and s + c, and not e - s. */
function withFewMinuses(basis: readonly Law[]): readonly Law[] {
  let laws = basis;
  let negative = minuses(laws);
  let exchanges = 0;
  for (let tried = 0; tried < negative.length && exchanges < MAX_EXCHANGES; tried++) {
    const variable = negative[tried];
    for (const [k, law] of laws.entries()) {
      if (!((law.get(variable) ?? 0) > 0)) continue;
      exchanges++;
      const next = pivoted(laws, k, variable);
      const left = minuses(next);
      if (left.length >= negative.length) continue;
      [laws, negative, tried] = [next, left, -1];
      break;
    }
  }
  return laws;
}
