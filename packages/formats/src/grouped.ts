// What a crowded diagram's table says of the branches, points and notes that it does not list.
import type { AnyBranch, Outline, Result } from '@bautin/results';
import { counted, doublingsOf, groupsOf, hullOf, KINDS, periodRemark, placeOf } from '@bautin/results';
import { describeRange } from './digits.ts';
import { countTypes } from './overview.ts';

/** The headings, and the rows. */
export type Cells = [headings: string[], rows: string[][]];

/** Two notes of one form take no more room than one and a count. */
const MAX_ALIKE = 2;
const NUMBER = /(?<![\w.])-?\d+(\.\d+)?(e[-+]?\d+)?/g;

export function describeKind(result: Result, branch: AnyBranch): string {
  const [first] = branch.points;
  if (result.model.discrete && first && 'period' in first && first.period > 1)
    return `${branch.kind === 'fixed-point' ? 'orbits' : KINDS[branch.kind].plural} of period ${first.period}`;
  if (branch.kind === 'fixed-point') return 'fixed points';
  const doublings = doublingsOf(result, branch);
  return KINDS[branch.kind].plural + periodRemark(branch) + (doublings ? `, period ×${2 ** doublings}` : '');
}

export function describeOtherBranches(result: Result, { branches }: Outline): string {
  const others = result.branches.filter((branch) => !branches.includes(branch));
  if (others.length === 0) return '';
  const kinds = [...groupsOf(others, (branch) => describeKind(result, branch))];
  const list = kinds.map(([kind, own]) => `${own.length} of ${kind}`).join('; ');
  return `${counted(others.length, 'more branch', 'more branches')} on which nothing stable was found: ${list}.`;
}

/** A row for each listed branch that has points which are not listed, and one for all other branches. */
export function otherPointCells(result: Result, { points, branches }: Outline): Cells {
  const [listed, ids] = [new Set(points), new Set(branches.map(({ id }) => id))];
  const others = result.special.filter((point) => !listed.has(point));
  const rows = [...groupsOf(others, ({ branch }) => (ids.has(branch) ? branch : Infinity))]
    .sort(([a], [b]) => a - b)
    .map(([id, own]) => [
      ids.has(id) ? `${id}` : 'others',
      countTypes(own),
      describeRange(hullOf(own.map((point) => placeOf(result, point)))),
    ]);
  return [['branch', 'other points', Object.keys(result.param)[0]], rows];
}

/** Sentences that differ only in their numbers are given once, with a count. */
export function folded(sentences: readonly string[]): string[] {
  return [...groupsOf(sentences, (sentence) => sentence.replace(NUMBER, '#')).values()].flatMap((alike) =>
    alike.length > MAX_ALIKE ? `${alike[0]} (And ${alike.length - 1} more like this.)` : alike,
  );
}
