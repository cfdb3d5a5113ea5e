import type { Cycle } from '@bautin/orbits';
import type { FoundPoint } from '@bautin/results';
import type { Monitor } from '../../planner/branch-kind.ts';

/** The folds that must repeat before a branch is given up. */
const FOLDS = 9;
/** Swings that shrink faster than this over those folds lead to a homoclinic end, which is then found. */
const SHRINKING = 0.3;

/**
 * Beside an orbit homoclinic to a cycle or to a weak saddle-focus, a branch of cycles swings to and fro over the same
 * parameters for ever, adding a turn to the orbit each time. Gives a function that notices this.
 */
export function watchForWinding(): Monitor<Cycle>['see'] {
  const folds: FoundPoint[] = [];
  return (_, sites) => {
    const fold = sites.find(({ special }) => special.type === 'LPC');
    if (!fold || folds.push(fold.special) < FOLDS) return undefined;
    const recent = folds.slice(-FOLDS);
    if (recent.some(({ period = 0 }, i) => period <= (recent[i - 2]?.period ?? 0))) return undefined;
    const values = recent.map(({ parameters }) => Object.values(parameters)[0]);
    const swings = values.slice(1).map((value, i) => [Math.min(value, values[i]), Math.max(value, values[i])]);
    const [first, last] = [swings[0], swings[swings.length - 1]];
    const overlap = Math.max(...swings.map(([low]) => low)) < Math.min(...swings.map(([, high]) => high));
    if (!overlap || last[1] - last[0] < SHRINKING * (first[1] - first[0])) return undefined;
    const between = last.map((value) => Number(value.toPrecision(7))).join(' and ');
    return {
      reason: 'winding',
      detail: `Its last ${FOLDS} folds repeat, now between ${between}; further ones were not followed.`,
    };
  };
}
