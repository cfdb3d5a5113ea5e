// How a point of equilibria moves with a further parameter α. The equilibria through it have the directions
//
//     δ = δ_α + Σ c_j·t_j,     df/dz·t_j = 0,     df/dz·δ_α + f_α = 0,
//
// and the conditions that define the point give as many linear equations for the c_j. One factorisation serves every α.
import { addScaled, DenseSystem, dot, genericVector, resized, sumOverRow, tabulate, unitVector } from '@bautin/linalg';
import { DERIVATIVE_SAFETY, type Expansion } from '../expansion.ts';
import { type Condition, nullVectorsOf } from './conditions.ts';

/** Changes of z in its scales. */
export interface Motion {
  /** For a change of 1 in the scaled α, which is the last parameter of `wider`. Nothing if α destroys the point. */
  withParameter(wider: Expansion): Float64Array | undefined;
  /** For a change of 1 in the test of one condition. */
  withCondition(index: number): Float64Array;
}

/** Any seeds that give unrelated rows. */
const ROW_SEEDS = [3, 1003];
/** α keeps a branch point if it parts the branches by less than this part of the terms that could. */
const KEPT = 1e-7;

function lastColumnOf({ n, layout, jacobian }: Expansion): Float64Array {
  return tabulate(n, (i) => sumOverRow(layout, i, (e, column) => (column === layout.width - 1 ? jacobian[e] : 0)));
}

/** `column` stands in for a missing rank of df/dz. The conditions may depend on the directions t_j. */
function motionOn(
  expansion: Expansion,
  conditionsFor: (tangents: readonly Float64Array[]) => readonly Condition[],
  column?: Float64Array,
): Motion {
  const { n, z, layout, jacobian } = expansion;
  const count = z.length - n + (column ? 1 : 0);
  const bordered = layout.bordered(count);
  const rows = ROW_SEEDS.slice(0, count).map((seed) => resized(genericVector(z.length, seed), n + count));
  bordered.factor(jacobian, rows, new Float64Array(n + count).fill(1), 0, column);
  const solved = (right: Float64Array): Float64Array => bordered.solve(right).slice(0, z.length);
  const tangents = rows.map((_, j) => solved(unitVector(n + count, n + j)));
  const conditions = conditionsFor(tangents);
  const reduced = new DenseSystem(count);
  reduced.matrix.set(conditions.flatMap((condition) => tangents.map((tangent) => condition(expansion, tangent))));
  reduced.factor();
  const moved = (start: Float64Array, tests: Float64Array): Float64Array =>
    reduced.solve(tests).reduce((sum, amount, j) => addScaled(sum, amount, resized(tangents[j], sum.length)), start);
  return {
    withCondition: (index) => moved(new Float64Array(z.length), unitVector(count, index)),
    withParameter: (wider) => {
      const forcing = resized(lastColumnOf(wider), n + count).map((entry) => -entry);
      const own = Float64Array.of(...solved(forcing), 1);
      return moved(
        own,
        Float64Array.from(conditions, (condition) => -condition(wider, own)),
      );
    },
  };
}

/** Takes one condition for each free parameter. */
export function motionOf(expansion: Expansion, conditions: readonly Condition[]): Motion {
  return motionOn(expansion, () => conditions);
}

/**
 * A branch point is a saddle of w·f on the plane of the t_j, and moves as that does. It lasts only if w·f stays 0
 * there, as a symmetry or an invariant set makes it. That is checked to first and second order in α.
 */
export function motionOfBranchPoint(expansion: Expansion): Motion {
  const { n, layout, jacobian, system } = expansion;
  const [v, w] = nullVectorsOf(expansion);
  const conditionsFor = (tangents: readonly Float64Array[]): Condition[] =>
    tangents.map((tangent) => (at, direction) => dot(w, at.form(tangent, direction)));
  const motion = motionOn(expansion, conditionsFor, w);
  const sizeOf = (terms: Float64Array): number => dot(w.map(Math.abs), terms.map(Math.abs));
  const rows = tabulate(n, (i) => sumOverRow(layout, i, (e) => Math.abs(jacobian[e])));
  const size = sizeOf(rows) + sizeOf(expansion.form(v, genericVector(n + 1)));
  const vanishes = (terms: Float64Array, factor: number, order: 0 | 1): boolean =>
    Math.abs(dot(w, terms)) <= (KEPT + DERIVATIVE_SAFETY * system.derivativeError[order]) * factor * size;
  return {
    ...motion,
    withParameter: (wider) => {
      const direction = motion.withParameter(wider) as Float64Array;
      const isKept =
        vanishes(lastColumnOf(wider), 1, 0) && vanishes(wider.form(direction, direction), dot(direction, direction), 1);
      return isKept ? direction : undefined;
    },
  };
}
