// The regions of a plane: cut along the curves, count from slices, and take more slices until the counts agree.
import { named } from '@bautin/equations';
import { type AnyCurves, counted, describeParameters, groupsOf } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import { BOUNDING_CURVES, curvesAllowanceOf } from '../plane/allowance.ts';
import type { Plane, Slice } from '../plane/plane.ts';
import { assemble, resultOf } from '../planner/assemble.ts';
import type { Computation } from '../planner/computation.ts';
import { spansOf } from './arrangement.ts';
import { chartOf, heldOn, transectAlong, valuesAt } from './chart.ts';
import type { Line } from './lines.ts';
import { isSameLine, isWide, linesInGaps, nextLine } from './next-line.ts';
import { type Doubt, doubtsOf, type Part, partsOf } from './parts.ts';
import { patchesOf } from './patches.ts';
import type { Transect } from './readings.ts';

/** Regions may take this many slices of their own, and this part of the work of the plane's curves again. */
const MOST = { slices: 40, work: 1 };
/** A slice that is to give counts must finish its stable branches, so it may take this part of a diagram's work. */
const COUNTING_EFFORT = 1 / 2;

const CAUSES: Readonly<Record<Doubt['cause'], string>> = {
  inside: 'they are not the same all over it, and no curve was found between. They differ at',
  across: "they do not differ from its neighbour's as the curve between them requires, so another is missing near",
  unfinished: 'a branch that may be stable could not be finished or decided at',
};

const UNCHECKED =
  'The allowance of work ran out before slices had checked the counts of the regions all over the box. Raise the effort to go further.';

function warningsOn(problem: Problem, parts: readonly Part[], doubts: readonly Doubt[]): string[] {
  const bare = parts.filter(({ face, samples }) => samples.length === 0 && isWide(face)).length;
  return [
    ...[...groupsOf(doubts, ({ part }) => part).values()].map(([{ cause, place }]) => {
      const where = describeParameters(named(problem.names, valuesAt(problem, place)));
      return `The counts of a region are doubtful: ${CAUSES[cause]} ${where}.`;
    }),
    ...(bare > 0
      ? [
          `No slice gave the counts of ${counted(bare, 'wide part', 'wide parts')} of the box, listed among the slivers. Raise the effort to go further.`,
        ]
      : []),
  ];
}

/** Nothing if the run is stopped, since counts that were not checked could be wrong anywhere. */
export function* regionsOf(plane: Plane): Computation<Pick<AnyCurves, 'regions' | 'slivers'>> {
  const { planner } = plane;
  const { problem } = planner;
  const chart = chartOf(problem);
  const limit = plane.spent + MOST.work * curvesAllowanceOf(problem);
  const read = new Map<Slice, Transect | undefined>();
  const own: Line[] = [];
  let hasOpenCurves = true;
  while (!planner.stopped) {
    for (const slice of plane.slices) if (!read.has(slice)) read.set(slice, transectAlong(problem, slice));
    const transects = [...read.values()].filter((transect) => transect !== undefined);
    const parts = partsOf(resultOf('curves', problem, assemble(planner.branches)), transects, chart);
    const doubts = doubtsOf(parts);
    const sure = transects.filter(({ readings }) => !readings.some(({ isUnsure }) => isUnsure)).map(({ line }) => line);
    const taken = [...own, ...sure.filter((line) => !own.some((each) => isSameLine(each, line)))];
    const line = nextLine(parts, doubts, taken);
    const isSpent = plane.spent >= limit || own.length >= MOST.slices * problem.options.effort;
    if (!line && !isSpent && hasOpenCurves) {
      // A search has already given the curves that bound nothing stable their share.
      yield* plane.run(limit - plane.spent, problem.options.search ? BOUNDING_CURVES : undefined);
      hasOpenCurves = false;
      continue;
    }
    if (!line || isSpent) {
      const untaken = linesInGaps(taken);
      if (untaken.length > 0) problem.warnings.add(UNCHECKED);
      const unchecked = parts.filter(({ face }) => untaken.some((each) => spansOf(face, each).length > 0));
      for (const warning of warningsOn(problem, parts, doubts)) problem.warnings.add(warning);
      return patchesOf(parts, [...unchecked, ...doubts.map(({ part }) => part)], (place) => valuesAt(problem, place));
    }
    own.push(line);
    hasOpenCurves = true;
    yield* plane.slice({ held: heldOn(problem, line), withCycles: true, effort: COUNTING_EFFORT });
  }
  problem.warnings.add('The run was stopped before the regions were counted.');
  return {};
}
