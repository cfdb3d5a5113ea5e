import { amountOf, sum, total } from './amounts.ts';
import type { Law } from './find-laws.ts';
import { loadSolver } from './load-solver.cjs';

/** A variable is a candidate for elimination if its term is at least this share of the law's largest. */
const LARGE_SHARE = 0.25;
/** Keeps the Gram matrix definite when one huge variable makes two laws look parallel. */
const RIDGE = 1e-12;
/** The solver factorises anew for each right-hand side, so its cost grows as the fourth power of this. */
const MAX_GRAM_SIZE = 48;

/**
 * Chooses a variable for each law to determine, and gives the laws by those variables, each with coefficient 1 in its own
 * law and absent from the others. Large variables are chosen, since a small one would be a difference of large numbers.
 * One of the `angles` is chosen only if the law has nothing else, since only an independent variable can be given turns.
 */
export function solveLaws(
  laws: readonly Law[],
  state: readonly number[],
  angles: readonly number[] = [],
): Map<number, Law> {
  const leverage = leverages(laws.map((law) => shares(law, state)));
  const rows = [...laws];
  const rowsWith = state.map(() => new Set<number>());
  for (const [k, row] of rows.entries()) for (const i of row.keys()) rowsWith[i].add(k);
  const chosen = rows.map((_, k) => {
    const all = [...shares(rows[k], state)].map(([i, share]) => [i, Math.abs(share)]);
    const others = all.filter(([i]) => !angles.includes(i));
    const terms = others.length > 0 ? others : all;
    const largest = terms.reduce((most, [, share]) => Math.max(most, share), 0);
    const [pivot] = terms
      .filter(([, share]) => share >= LARGE_SHARE * largest)
      .reduce((best, next) => ((leverage.get(next[0]) ?? 0) > (leverage.get(best[0]) ?? 0) ? next : best));
    const scale = rows[k].get(pivot) as number;
    rows[k] = new Map([...rows[k]].map(([i, c]) => [i, c / scale]));
    for (const other of rowsWith[pivot]) {
      const factor = rows[other].get(pivot);
      if (other === k || factor === undefined) continue;
      rows[other] = subtractMultiple(rows[other], rows[k], factor);
      for (const i of rows[k].keys()) rowsWith[i].add(other);
    }
    return pivot;
  });
  return new Map(chosen.map((pivot, k) => [pivot, rows[k]]));
}

export function subtractMultiple(law: Law, other: Law, factor: number): Law {
  const result = new Map(law);
  for (const [i, c] of other) {
    const value = total(sum([amountOf(law.get(i) ?? 0), amountOf(-factor * c)]));
    if (value === 0) result.delete(i);
    else result.set(i, value);
  }
  return result;
}

/** The terms c x of a law as a unit vector, which does not depend on units. If all are zero they count alike. */
function shares(law: Law, state: readonly number[]): Law {
  const terms = [...law].map(([i, c]) => [i, c * Math.abs(state[i])]);
  const length = terms.reduce((norm, [, term]) => Math.hypot(norm, term), 0);
  return new Map(terms.map(([i, term]) => [i, length > 0 ? term / length : 1 / Math.sqrt(law.size)]));
}

/**
 * How nearly the totals alone fix each variable, from 0 to 1: the diagonal of the projector Wᵀ(W Wᵀ)⁻¹W, where the rows
 * of W are the laws' shares. Unlike the shares, it does not depend on which basis of the laws was found.
 */
function leverages(rows: readonly Law[]): Map<number, number> {
  const inverse = inverseGram(rows);
  const result = new Map<number, number>();
  rows.forEach((row, a) => {
    for (const [i, share] of row) {
      const solved = inverse ? rows.reduce((dot, other, b) => dot + inverse[a][b] * (other.get(i) ?? 0), 0) : share;
      result.set(i, (result.get(i) ?? 0) + share * solved);
    }
  });
  return result;
}

/** Undefined stands for the identity: exact for laws with no variable in common, and a fair guide for very many. */
function inverseGram(rows: readonly Law[]): Float64Array[] | undefined {
  const size = rows.length;
  const members = rows.flatMap((row) => [...row.keys()]);
  if (size > MAX_GRAM_SIZE || new Set(members).size === members.length) return undefined;
  const { ndarray, solve } = loadSolver();
  const gram = ndarray(new Float64Array(size * size), [size, size]);
  rows.forEach((row, a) => {
    rows.forEach((other, b) => {
      const dot = [...row].reduce((partial, [i, share]) => partial + share * (other.get(i) ?? 0), 0);
      gram.set(a, b, a === b ? dot + RIDGE : dot);
    });
  });
  const inverse = rows.map(() => new Float64Array(size));
  const unit = (a: number): Float64Array => new Float64Array(size).fill(1, a, a + 1);
  return inverse.every((column, a) => solve(ndarray(column), gram, ndarray(unit(a)))) ? inverse : undefined;
}
