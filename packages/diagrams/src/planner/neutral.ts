// What a result says of a neutral family.
import { isStable, type Step } from '@bautin/continuation';
import { describeParameters } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { RecordedPoint } from './branch-kind.ts';

/** Beside a fold or a degenerate Hopf point a point or two look neutral. A family has at least this many in a row. */
const FEWEST_IN_FAMILY = 4;
/** A parameter below this part of its range is named as 0. */
const ROUNDS_TO_ZERO = 1e-9;

/** Gives a function that is shown the steps of one branch, marks their records, and warns once of a family. */
export function watchForNeutralFamily(problem: Problem): (step: Step<unknown>, record: RecordedPoint) => void {
  let inRow = 0;
  let hasWarned = false;
  return ({ neutral }, record) => {
    inRow = neutral ? inRow + 1 : 0;
    if (!neutral) return;
    record.neutral = true;
    if (record.stable !== undefined) record.stable = isStable(neutral) === false ? false : null;
    if (hasWarned || inRow < FEWEST_IN_FAMILY) return;
    hasWarned = true;
    const values = problem.names.map((name, k) => {
      const [low, high] = problem.ranges[k];
      const value = record.parameters[name];
      return [name, Math.abs(value) < ROUNDS_TO_ZERO * (high - low) ? 0 : value];
    });
    problem.warnings.add(
      `At ${describeParameters(Object.fromEntries(values))} the solutions form a neutral family: the parameter is constant along it, as a conserved quantity or a symmetry makes it. It has no folds, and none of it attracts.`,
    );
  };
}
