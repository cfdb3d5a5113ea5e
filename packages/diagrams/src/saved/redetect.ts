// A special point of a saved diagram as the follower detects it, which is what branches are started from.
import { InputError } from '@bautin/equations';
import { type SpecialPoint, widthOf } from '@bautin/results';
import { Branch } from '../planner/branch.ts';
import type { BranchKind, Site } from '../planner/branch-kind.ts';
import type { Planner } from '../planner/planner.ts';
import { branchThrough } from './branch-through.ts';
import { unlessRefused } from './kept.ts';
import { describePoint, type SavedPoint, savedPoint } from './saved-point.ts';

/** The point is at most one saved step away. First steps are cautious, and may take this many to cover it. */
const MOST_STEPS = 20;
/** Two computations of one point agree to this part of the range, besides their errors. */
const SAME_PLACE = 1e-6;

function siteFrom(
  planner: Planner,
  from: SavedPoint,
  special: SpecialPoint,
): { kind: BranchKind; site: Site } | undefined {
  const { names, ranges } = planner.problem;
  const [name] = names;
  const start = unlessRefused(() => branchThrough(planner.problem, from).start);
  const branch = start && planner.open(start);
  if (!(branch instanceof Branch)) return undefined;
  const isIt = ({ special: { type, parameters, error } }: Site): boolean =>
    type === special.type &&
    Math.abs(parameters[name] - special.parameters[name]) <=
      SAME_PLACE * widthOf(ranges[0]) + error[name] + special.error[name];
  for (let step = 0; step < MOST_STEPS; step++) {
    for (const front of [...branch.fronts]) {
      const site = planner.advance(front)?.detected.find(isIt);
      if (site) return { kind: branch.kind, site };
    }
  }
  return undefined;
}

/** It is approached from its neighbours, since a branch point alone does not tell which of its branches is known. */
export function redetected(
  fresh: () => Planner,
  saved: SavedPoint,
  special: SpecialPoint,
): { kind: BranchKind; site: Site } {
  const { result, branch, index } = saved;
  for (const near of [index - 1, index + 1, index].filter((k) => branch.points[k])) {
    const found = siteFrom(fresh(), savedPoint(result, { branch: branch.id, index: near }), special);
    if (found) return found;
  }
  throw new InputError(
    `The bifurcation at ${describePoint(saved)} was not found again. If the result was edited, compute it anew.`,
  );
}
