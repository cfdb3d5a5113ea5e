import { delayedInputs, type Expressions } from '../formula/lower.ts';
import type { Node } from '../graph/graph.ts';
import { solveLaws } from './eliminate.ts';
import { findLaws, type Law } from './find-laws.ts';

/** A weighted sum of variables that keeps its initial value. */
export interface ConservationLaw {
  /** A variable that can be computed from the law. Its coefficient is 1, and no other law has it. */
  readonly determines: string;
  /** In the order of the variables. */
  readonly coefficients: Readonly<Record<string, number>>;
  readonly total: number;
  /** The law for people to read, such as `a + 2*b = 3`. */
  readonly text: string;
}

/** Enough to tell one law from another, and few enough to hide rounding. */
const DIGITS_SHOWN = 12;
/** The relative rounding that two eliminations may leave between them. */
const SAME_COEFFICIENT = 1e-9;

/** The laws among the `moving` variables that hold for all values of the `free` inputs, and these `values` of the rest. */
export function conservationLaws(
  expressions: Expressions,
  moving: readonly string[],
  free: readonly string[],
  values: readonly number[],
  angles: object = {},
): ConservationLaw[] {
  const { inputs, changes } = expressions;
  const varying = [...moving, ...free].map((name) => inputs.get(name) as Node).concat(delayedInputs(expressions));
  const state = moving.map((_, i) => values[varying[i].value]);
  const f = moving.map((name) => changes.get(name) as Node);
  const turning = moving.flatMap((name, i) => (Object.hasOwn(angles, name) ? i : []));
  const solved = [...solveLaws(onConstraints(findLaws(f, varying, values), moving, expressions), state, turning)].sort(
    ([a], [b]) => a - b,
  );
  return solved.map(([pivot, law]) => describeLaw(law, pivot, moving, state));
}

/** A constraint is 0 along every solution, so its term in a sum of equations that vanishes is no part of the law. */
export function onConstraints(laws: Law[], names: readonly string[], { algebraic }: Expressions): Law[] {
  if (algebraic.size === 0) return laws;
  return laws.map((law) => new Map([...law].filter(([i]) => !algebraic.has(names[i])))).filter((law) => law.size > 0);
}

/** A law by the names of its variables, with its total at `state`. */
export function describeLaw(
  law: Law,
  pivot: number,
  names: readonly string[],
  state: readonly number[],
): ConservationLaw {
  const terms = [...law].sort(([a], [b]) => a - b);
  const total = terms.reduce((partial, [i, c]) => partial + c * state[i], 0);
  const left = terms.map(([i, c]) => `${c < 0 ? '-' : '+'} ${multiple(Math.abs(c), names[i])}`).join(' ');
  return {
    determines: names[pivot],
    coefficients: Object.fromEntries(terms.map(([i, c]) => [names[i], c])),
    total,
    text: `${left.replace(/^\+ /, '').replace(/^- /, '-')} = ${rounded(total)}`,
  };
}

/** Whether `law` is a combination of `laws`. */
export function followsFrom({ coefficients }: ConservationLaw, laws: readonly ConservationLaw[]): boolean {
  const weights = new Map(Object.entries(coefficients));
  const rest = new Map(weights);
  const sizes = new Map([...weights].map(([name, c]) => [name, Math.abs(c)]));
  for (const other of laws) {
    for (const [name, c] of Object.entries(other.coefficients)) {
      const term = c * (weights.get(other.determines) ?? 0);
      rest.set(name, (rest.get(name) ?? 0) - term);
      sizes.set(name, (sizes.get(name) ?? 0) + Math.abs(term));
    }
  }
  return [...rest].every(([name, c]) => Math.abs(c) <= SAME_COEFFICIENT * (sizes.get(name) as number));
}

function multiple(coefficient: number, name: string): string {
  return rounded(coefficient) === 1 ? name : `${rounded(coefficient)}*${name}`;
}

function rounded(value: number): number {
  return Number(value.toPrecision(DIGITS_SHOWN));
}
