// From the planner's branches to a result: numbers for branches and points, and warnings of what is doubtful.
import { modelWarnings, saveModel } from '@bautin/equations';
import {
  type BranchEnd,
  type BranchOf,
  describeParameters,
  endAt,
  FORMAT,
  isUnfinished,
  type Result,
  type SpecialPoint,
  VERSION,
} from '@bautin/results';
import { type Problem, statisticsOf } from '../options/problem.ts';
import { recordedOptions } from '../options/recorded.ts';
import type { Branch, Entry, Front } from './branch.ts';
import type { RecordedPoint, Site } from './branch-kind.ts';

/** The first cycles from a Hopf point have a multiplier within rounding of 1. So many points for each may be undecided. */
const UNDECIDED_POINTS = 3;

/** The warning on points that could not be confirmed names their places on this many branches. */
const NAMED_BRANCHES = 3;

export interface Assembly {
  readonly branches: BranchOf<string, RecordedPoint>[];
  readonly special: SpecialPoint[];
  readonly warnings: string[];
}

/** The special points of a branch in order, each with the index of its point. */
export function sitesOf({ entries, fronts }: Branch): { site: Site; index: number }[] {
  const all = entries.flatMap(({ sites }, index) => sites.map((site) => ({ site, index })));
  const isFirst = ({ site }: { site: Site }): boolean => site === fronts[0].end?.site;
  return [...all.filter(isFirst), ...all.filter((each) => !isFirst(each))];
}

/** A front that is still open was stopped. */
export function endOf(front: Front): BranchEnd {
  const { reason, detail, cause, site } = front.end ?? { reason: 'stopped' };
  return endAt(reason, (site?.special ?? front.branch.tip(front).record).parameters, detail, cause);
}

function doubtsOn({ id, points, ends }: BranchOf<string, RecordedPoint>, { entries }: Branch): string[] {
  const warnings = ends
    .filter((end) => isUnfinished(end) && end.reason !== 'allowance')
    .map(({ message }) => `Branch ${id}: ${message}`);
  const isSpecial = ({ sites, detected }: Entry): boolean =>
    [...sites, ...detected].some(({ special }) => special.type !== 'UZ');
  const unknown = (index: number): boolean =>
    points[index]?.stable === null && !points[index].neutral && !isSpecial(entries[index]);
  const doubtful = points.filter((_, index) => unknown(index) && (unknown(index - 1) || unknown(index + 1)));
  if (doubtful.length <= UNDECIDED_POINTS * (1 + ends.filter(({ reason }) => reason === 'hopf').length))
    return warnings;
  const [from, to] = [doubtful[0], doubtful[doubtful.length - 1]].map(({ parameters }) =>
    describeParameters(parameters),
  );
  return [
    ...warnings,
    `Branch ${id}: stability could not be decided at ${doubtful.length} points from ${from} to ${to}, and a special point there would be missed.`,
  ];
}

/** The one warning for all changes of sign that could not be held to their definition. */
function unconfirmed(grown: readonly Branch[]): string[] {
  const places = grown.flatMap(({ entries }, k) => {
    const found = entries.flatMap(({ detected }) => detected.filter(({ doubtful }) => doubtful));
    if (found.length === 0) return [];
    const types = [...new Set(found.map(({ special }) => special.type))].join(', ');
    const [from, to] = [found[0], found[found.length - 1]].map(({ special }) => describeParameters(special.parameters));
    return `${types} on branch ${k + 1} ${from === to ? `near ${from}` : `from ${from} to ${to}`}`;
  });
  if (places.length === 0) return [];
  const rest = places.length > NAMED_BRANCHES ? '; and more on other branches' : '';
  return [
    `Some special points are suspected but not listed, since rounding or the mesh hides whether they meet their definition: ${places.slice(0, NAMED_BRANCHES).join('; ')}${rest}.`,
  ];
}

/** What has been found so far. The branches are left as they are, and can go on. */
export function assemble(grown: readonly Branch[]): Assembly {
  const ids = new Map<Site | undefined, number>();
  const special = grown.flatMap((branch, k) =>
    sitesOf(branch).map(({ site, index }) => {
      const { type, ...rest } = site.special;
      ids.set(site, ids.size + 1);
      return { id: ids.size, type, branch: k + 1, index, ...rest } as SpecialPoint;
    }),
  );
  const linked = (front: Front): BranchEnd => {
    const id = ids.get(front.at?.site);
    return id ? { ...endOf(front), special: id } : endOf(front);
  };
  const branches = grown.map(({ kind, entries, fronts }, k): BranchOf<string, RecordedPoint> => {
    const points = entries.map(({ record }) => record);
    return { id: k + 1, kind: kind.name, points, ends: [linked(fronts[0]), linked(fronts[1])] };
  });
  return {
    branches,
    special,
    warnings: [...branches.flatMap((branch, k) => doubtsOn(branch, grown[k])), ...unconfirmed(grown)],
  };
}

export function resultOf(kind: Result['kind'], problem: Problem, { branches, special, warnings }: Assembly): Result {
  const { model, names, ranges, system } = problem;
  return {
    format: FORMAT,
    version: VERSION,
    kind,
    model: saveModel(model),
    options: recordedOptions(problem),
    param: Object.fromEntries(names.map((name, i) => [name, ranges[i]])),
    variables: [...system.variables],
    branches,
    special,
    warnings: [...new Set([...modelWarnings(model, problem.options.bvp), ...problem.warnings, ...warnings])],
    statistics: statisticsOf(problem),
  } as unknown as Result;
}
