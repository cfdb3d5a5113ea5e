// What a search and a verification found, in words.

import { listDelays, type Model } from '@bautin/equations';
import type { Disagreement, Kind, Result, SearchedSlice } from '@bautin/results';
import { counted, KINDS, unfollowedCurves } from '@bautin/results';
import { withDigits } from './digits.ts';

const DIGITS = 6;
/** The box of a larger model would bury the rest. */
const MAX_SIDES = 12;
const MAX_POINTS = 6;
const CAVEAT = 'A search cannot prove that nothing is left';

/** How the model was run, without continuation. */
export function methodOf({ discrete }: Result['model']): string {
  return discrete ? 'iteration' : 'integration';
}

const short = (value: number): string => withDigits(value, 0, DIGITS);

function describeSlices(slices: readonly SearchedSlice[], names: readonly string[]): string {
  if (slices.length === 0) return '';
  const count = (test: (slice: SearchedSlice) => boolean): number => slices.filter(test).length;
  const [first, second] = names.map((name) => `${count(({ held }) => held !== name)} along ${name}`);
  const [withCycles, cut] = [count(({ cycles }) => cycles), count(({ whole }) => !whole)];
  const some = [
    withCycles && `${withCycles} with orbits and attractors`,
    cut && `${cut} cut short by the allowance of work`,
  ];
  return `\nFurther slices: ${[`${first} and ${second}`, ...some].filter(Boolean).join('; ')}.`;
}

export function describeSearch({ search, param, kind, warnings }: Result): string {
  if (!search) return '';
  const { bounds, values, branches } = search;
  const sides = Object.entries(bounds).map(([name, [low, high]]) => `${name} from ${short(low)} to ${short(high)}`);
  const more = sides.length > MAX_SIDES ? ` and ${sides.length - MAX_SIDES} more, which the JSON holds` : '';
  const box = sides.slice(0, MAX_SIDES).join(', ') + more;
  const searched = `Searched ${box}, at ${counted(values.length, 'value')} of ${Object.keys(param)[0]}`;
  const added = branches.length ? `${branches.length === 1 ? 'branch' : 'branches'} ${branches.join(', ')}` : 'nothing';
  const report =
    kind === 'curves'
      ? `${searched}, in the first slice.${describeSlices(search.slices?.slice(1) ?? [], Object.keys(param))}`
      : `${searched}.\nThe search added ${added}.`;
  return warnings.some((warning) => warning.includes(CAVEAT)) ? report : `${report} ${CAVEAT}.`;
}

/** With delays, no search starts a curve of orbits. */
function curvesToStart(result: Result): ReturnType<typeof unfollowedCurves> {
  const points = unfollowedCurves(result);
  if (points.length === 0 || !result.model.equations || listDelays(result.model as Model).length === 0) return points;
  const isOfEquilibria = (kind: Kind): boolean => KINDS[kind].shape !== 'orbit';
  return points
    .map(({ point, kinds }) => ({ point, kinds: kinds.filter(isOfEquilibria) }))
    .filter(({ kinds }) => kinds.length > 0);
}

/** One line for all points of codimension two at which curves are missing. After a search, warnings say why they are. */
export function describeUnfollowed(result: Result): string {
  const { search, free, follow } = result.options ?? {};
  // A result of `connect` has a free parameter, and no search.
  const points = result.kind === 'curves' && !search && !free ? curvesToStart(result) : [];
  if (points.length === 0) return '';
  const places = points
    .slice(0, MAX_POINTS)
    .map(({ point, kinds }) => `${point.type} ${point.id} (${kinds.map((kind) => KINDS[kind].plural).join(', ')})`);
  if (points.length > MAX_POINTS) places.push(`${points.length - MAX_POINTS} more`);
  const kinds = [...new Set(points.flatMap((each) => each.kinds))];
  const unlisted = Array.isArray(follow) ? kinds.filter((kind) => !follow.includes(kind)) : [];
  const proviso = unlisted.length > 0 ? `, if --follow includes ${unlisted.join(',')}` : '';
  return `Not followed: curves from ${places.join(', ')}. --search starts them${proviso}.`;
}

/** An attractor that is neither an equilibrium nor a cycle is no fault of the diagram. */
const isFault = ({ kind }: Disagreement): boolean => kind !== 'irregular';

export function describeVerification({ verification, model }: Result): string {
  if (!verification) return '';
  const { checked, undecided, starts, disagreements } = verification;
  const faults = disagreements.filter(isFault).length;
  const work = `${counted(checked, 'point')} of branches checked, ${undecided} undecided, ${counted(starts, 'scattered start')} followed`;
  return [
    `Verification by ${methodOf(model)}: ${work}; ${faults ? counted(faults, 'disagreement') : 'no disagreement'}.`,
    ...disagreements.map(
      (each) => `${isFault(each) ? `Disagreement (${each.kind})` : 'Other attractor'}: ${each.message}`,
    ),
  ].join('\n');
}
