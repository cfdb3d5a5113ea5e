// The search of a plane: which slices are taken and which curves are followed, in which order, within one allowance.
import { counted, type SearchedSlice } from '@bautin/results';
import type { Computation } from '../planner/computation.ts';
import type { Planner } from '../planner/planner.ts';
import { NO_PROOF } from '../search/search.ts';
import { BOUNDING_CURVES, curvesAllowanceOf, EQUILIBRIUM_CURVES } from './allowance.ts';
import { pursueNearMisses } from './near-misses.ts';
import { coarseToFine, throughEmptiest } from './placement.ts';
import type { Plane, Slice } from './plane.ts';

/** Slices without cycles lie at every eighth of each range, and those with cycles at every quarter. */
const DEPTH = { withoutCycles: 3, withCycles: 2 };
/** Then so many pass through the emptiest places, for each unit of effort. */
const THROUGH_EMPTY = 2;
/** Beyond these, more effort goes to longer slices and curves. */
const MOST_DEPTH = 5;
const MOST_THROUGH_EMPTY = 32;
/** The places of so many starts of one kind that failed are named. */
const NAMED_REFUSALS = 2;
/** The parts of the allowance by which each stage must end, so that a costly one leaves something for the next. */
const UNTIL = { equilibria: 0.4, knownCurves: 0.6, slices: 0.85 };

/** Takes the further slices of a plane whose first has been offered, and follows all curves. */
export function* searchPlane(plane: Plane): Computation {
  const { planner, needsCycles } = plane;
  const { problem } = planner;
  const { forcing, boundary } = problem.system;
  const { effort } = problem.options;
  const [before, allowance] = [plane.spent, curvesAllowanceOf(problem)];
  const left = (part: number): number => before + part * allowance - plane.spent;
  let untaken = 0;

  function* takeSlices(withCycles: boolean, until: number, pursues: boolean): Computation {
    const goesOn = (): boolean => !planner.stopped && left(until) > 0;
    const taken = (): Slice[] => plane.slices.filter((slice) => slice.withCycles >= withCycles);
    // The slices are half as far apart for each factor 4 in the effort.
    const depth = DEPTH[withCycles ? 'withCycles' : 'withoutCycles'] + Math.max(0, Math.floor(Math.log2(effort) / 2));
    for (const held of coarseToFine(problem, Math.min(depth, MOST_DEPTH), taken)) {
      if (goesOn()) yield* plane.slice({ held, withCycles });
      else untaken++;
    }
    if (pursues) yield* pursueNearMisses(plane, withCycles, goesOn);
    for (let count = 0; count < Math.min(THROUGH_EMPTY * effort, MOST_THROUGH_EMPTY) && goesOn(); count++)
      yield* plane.slice({ held: throughEmptiest(planner, taken()), withCycles });
  }

  // The first branch of a forced system or a boundary-value problem costs as much as cycles do.
  const hasTwoRounds = needsCycles && !forcing && !boundary;
  yield* plane.run(left(UNTIL.equilibria), EQUILIBRIUM_CURVES);
  if (hasTwoRounds) yield* takeSlices(false, UNTIL.equilibria, true);
  yield* plane.run(left(UNTIL.knownCurves), BOUNDING_CURVES);
  yield* takeSlices(needsCycles, UNTIL.slices, !hasTwoRounds);
  yield* plane.run(left(1), BOUNDING_CURVES);
  yield* plane.run(left(1));
  plane.untaken = untaken;
  if (!planner.stopped)
    problem.warnings.add(
      `${NO_PROOF}, above all no small closed curve, and none of solutions that no slice has reached.`,
    );
}

/** A curve that cannot be started is refused at every slice that crosses it. One that was refused at some may be known from another. */
function condenseRefusals(planner: Planner): void {
  const { warnings } = planner.problem;
  const missing = planner.refused.filter(({ start, warning }) => {
    const isKnown = planner.isCovered({ start });
    if (isKnown) warnings.delete(warning);
    return !isKnown;
  });
  for (const kind of new Set(missing.map(({ start }) => start.kind))) {
    const rest = missing.filter(({ start }) => start.kind === kind && start.via === undefined).slice(NAMED_REFUSALS);
    for (const { warning } of rest) warnings.delete(warning);
    if (rest.length > 0)
      warnings.add(`No ${kind} curve could be started at ${counted(rest.length, 'further point')} of the slices.`);
  }
}

/** Ends the curves that are still open, with one warning on all that the allowance has left undone. */
export function endSearch(plane: Plane): void {
  const { planner, untaken } = plane;
  condenseRefusals(planner);
  const { unfinished, unbegun } = planner.abandon();
  const parts = [
    unfinished && `${counted(unfinished, 'curve')} unfinished`,
    unbegun && `${counted(unbegun, 'start')} of a curve untried`,
    untaken && `${counted(untaken, 'slice')} not taken`,
  ];
  const left = parts.filter(Boolean).join(', ');
  if (left)
    planner.problem.warnings.add(`The allowance of work ran out, and left ${left}. Raise the effort to go further.`);
}

export function searchedSlices({ planner, slices }: Plane): SearchedSlice[] {
  return slices.map(({ held, withCycles, isCut }) => ({
    held: planner.problem.names[held.index],
    value: held.value,
    cycles: withCycles,
    whole: !isCut,
  }));
}
