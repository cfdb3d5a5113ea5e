import type { Node } from '../graph/graph.ts';
import { type Amount, amountOf, condition, scaled, sum, total } from './amounts.ts';
import { expand } from './expand.ts';

/** The coefficients c, by the index of the variable, of a sum c·x that never changes. Zeros are left out. */
export type Law = ReadonlyMap<number, number>;

/** A linear condition on c: the coefficients of one monomial in each equation, whose sum weighted by c is zero. */
type Constraint = Map<number, Amount>;

/** A constraint solved for one unknown, in terms of unknowns that no earlier pivot is solved for. */
interface Pivot {
  readonly order: number;
  readonly weights: ReadonlyMap<number, number>;
}

interface Strategy {
  /** The entry of a constraint with the highest merit becomes its pivot. */
  readonly merit: (entry: Amount) => number;
  /** A reduced constraint is taken for rounding if its entries all have at least this condition. */
  readonly noise: number;
}

/** Pivots on the entry with the least cancellation, which does not depend on units. */
const CAUTIOUS: Strategy = { merit: (entry) => -condition(entry), noise: Infinity };
/** Ordinary partial pivoting, with room for the rounding that a long elimination gathers. */
const LENIENT: Strategy = { merit: (entry) => Math.abs(total(entry)), noise: 1e8 };

/**
 * A basis of the linear conservation laws of dx/dt = f, which hold for all values of the `varying` inputs.
 * They are read off the formulas, and not off samples of f, in which a rate that is switched off would go unseen.
 */
export function findLaws(f: readonly Node[], varying: readonly Node[], values: readonly number[]): Law[] {
  const byMonomial = new Map<string, Constraint>();
  expand(f, varying, values).forEach((polynomial, i) => {
    for (const [monomial, amount] of polynomial) {
      byMonomial.set(monomial, (byMonomial.get(monomial) ?? new Map()).set(i, amount));
    }
  });
  const constraints = [...byMonomial.values()];
  const forwards = nullSpace(constraints, f.length, CAUTIOUS);
  if (!forwards.isDoubtful) return forwards.laws;
  // Along a chain of reactions, elimination magnifies rounding in one direction and damps it in the other.
  const backwards = nullSpace(constraints.toReversed(), f.length, LENIENT);
  return backwards.laws.length > forwards.laws.length ? backwards.laws : forwards.laws;
}

/**
 * Sparse Gaussian elimination. The shortest constraints come first: a term found in one equation only rules that
 * variable out at no cost, which settles most models that have no law. Of entries with equal merit, the pivot is the
 * one in the fewest constraints still to come (Markowitz), or a cofactor would make each reduction walk a whole pathway.
 */
function nullSpace(
  constraints: readonly Constraint[],
  unknowns: number,
  { merit, noise }: Strategy,
): { laws: Law[]; isDoubtful: boolean } {
  const pivots = new Map<number, Pivot>();
  let isDoubtful = false;
  const uses = new Int32Array(unknowns);
  for (const constraint of constraints) for (const unknown of constraint.keys()) uses[unknown]++;
  for (const constraint of constraints.toSorted((a, b) => a.size - b.size)) {
    if (pivots.size === unknowns) break;
    for (const unknown of constraint.keys()) uses[unknown]--;
    const row = reduce(constraint, pivots);
    if ([...row.values()].every((each) => condition(each) >= noise)) continue;
    const [unknown, amount] = [...row].reduce((best, next) =>
      (merit(next[1]) - merit(best[1]) || uses[best[0]] - uses[next[0]]) > 0 ? next : best,
    );
    isDoubtful ||= [...row.values()].some((each) => condition(each) > 1);
    row.delete(unknown);
    const weights = new Map([...row].map(([other, each]) => [other, -total(each) / total(amount)]));
    pivots.set(unknown, { order: pivots.size, weights });
  }
  const free = Array.from({ length: unknowns }, (_, i) => i).filter((i) => !pivots.has(i));
  const laws = substituteBack(free, pivots).filter(satisfying(constraints, unknowns));
  return { laws, isDoubtful: isDoubtful || laws.length < free.length };
}

/** The constraint without the unknowns that have a pivot. */
function reduce(constraint: Constraint, pivots: ReadonlyMap<number, Pivot>): Constraint {
  const row = new Map([...constraint].filter(([unknown]) => pivots.get(unknown)?.weights.size !== 0));
  for (;;) {
    let earliest: [number, Pivot] | undefined;
    for (const unknown of row.keys()) {
      const pivot = pivots.get(unknown);
      if (pivot && (!earliest || pivot.order < earliest[1].order)) earliest = [unknown, pivot];
    }
    if (!earliest) return row;
    const amount = row.get(earliest[0]) as Amount;
    row.delete(earliest[0]);
    for (const [other, weight] of earliest[1].weights) {
      const entry = sum([row.get(other) ?? [], scaled(amount, weight)]);
      if (entry.length > 0) row.set(other, entry);
      else row.delete(other);
    }
  }
}

/** For each unknown without a pivot, the solution in which it is 1 and the others are 0. Only nonzeros are visited. */
function substituteBack(free: readonly number[], pivots: ReadonlyMap<number, Pivot>): Law[] {
  const laws = free.map((i) => new Map([[i, 1]]));
  const lawsWith = new Map(free.map((i, k) => [i, [laws[k]]]));
  for (const [unknown, { weights }] of [...pivots].reverse()) {
    const terms = new Map<Map<number, number>, Amount[]>();
    for (const [other, weight] of weights) {
      for (const law of lawsWith.get(other) ?? []) {
        if (!terms.has(law)) terms.set(law, []);
        terms.get(law)?.push(amountOf(weight * (law.get(other) as number)));
      }
    }
    for (const [law, amounts] of terms) {
      const value = total(sum(amounts));
      if (value === 0) terms.delete(law);
      else law.set(unknown, value);
    }
    lawsWith.set(unknown, [...terms.keys()]);
  }
  return laws;
}

/** The last word, whatever rounding did to the elimination. */
function satisfying(constraints: readonly Constraint[], unknowns: number): (law: Law) => boolean {
  const constraintsOn = Array.from({ length: unknowns }, (): Constraint[] => []);
  for (const constraint of constraints) for (const i of constraint.keys()) constraintsOn[i].push(constraint);
  return (law) =>
    [...new Set([...law.keys()].flatMap((i) => constraintsOn[i]))].every(
      (constraint) => sum([...constraint].map(([i, amount]) => scaled(amount, law.get(i) ?? 0))).length === 0,
    );
}
