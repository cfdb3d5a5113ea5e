// AUTO's bifurcation diagram, `b.name` or `fort.7`, in its columns and widths.

import type { Result } from '@bautin/results';
import {
  ENDS,
  extremaOf,
  lacksOrbit,
  normOf,
  SPECIAL_TYPES,
  shapedPoints,
  shapeOf,
  withQuantities,
} from '@bautin/results';
import { type CodedBranch, codedBranches, periodOf, typeOn } from '../codes.ts';
import { ShortNames } from '../short-names.ts';

const [REGULAR, END, NO_CONVERGENCE] = [4, 9, -9];
/** AUTO prints this many parameters and variables in all, and starts to count points again after 9999. */
const MAX_COLUMNS = 7;
export const MAX_POINT: number = 9999;
export const WIDTH: number = 19;

function line(counts: readonly (number | string)[], cells: readonly string[]): string {
  const left = counts.map((count, i) => String(count).padStart([4, 6, 4, 5][i]));
  return `${left.join('')}${cells.map((cell) => cell.padStart(WIDTH)).join('')}\n`;
}

export function scientific(value: number): string {
  return value
    .toExponential(10)
    .replace(/e([+-])(\d)$/, 'e$10$2')
    .replace('e', 'E');
}

/** The type and label of each marked point, by its place. A special point's label is its id. */
function marksOf({ branch, points }: CodedBranch, { special }: Result, newLabel: () => number): Map<number, number[]> {
  const marks = new Map<number, number[]>();
  for (const { branch: id, index, type, id: label } of special) {
    if (id !== branch.id || (SPECIAL_TYPES[type].requested && marks.has(index))) continue;
    marks.set(index, [typeOn(points[index], SPECIAL_TYPES[type].auto ?? REGULAR), label]);
  }
  [0, branch.points.length - 1].forEach((index, end) => {
    if (!marks.has(index)) marks.set(index, [ENDS[branch.ends[end].reason].failure ? NO_CONVERGENCE : END, newLabel()]);
  });
  return marks;
}

/** The branches that AUTO has codes for, with the type and label of each marked point by its place. */
export function labelledBranches(result: Result): { coded: CodedBranch; marks: Map<number, number[]> }[] {
  let lastLabel = result.special.reduce((most, { id }) => Math.max(most, id), 0);
  return codedBranches(result).map((coded) => ({ coded, marks: marksOf(coded, result, () => ++lastLabel) }));
}

/** What this file cannot say, beyond what `lostInCodes` lists. */
export function lostInAuto({ branches }: Result): string[] {
  const count = branches.flatMap((branch) =>
    shapedPoints(branch).filter((point) => lacksOrbit(point) && !('norm' in point)),
  ).length;
  return count ? [`The norm is written as NaN for the cycles whose orbits were not kept (${count} of them).`] : [];
}

export function toAutoBranches(saved: Result): string {
  const result = withQuantities(saved);
  const norm = normOf(result);
  const { param, variables } = result;
  const [first, ...others] = Object.keys(param);
  const names = new ShortNames([first, ...others, ...variables], ['period', 'max']);
  const blocks = labelledBranches(result).map(({ coded, marks }) => {
    const { branch, ofCycles, tens, stable } = coded;
    const shown = variables.slice(0, MAX_COLUMNS - 1 - others.length - Number(ofCycles));
    const headings = [
      names.of(first),
      'L2-NORM',
      ...shown.map((name) => (ofCycles || shapeOf(branch) === 'profile' ? 'MAX ' : '') + names.of(name)),
      ...others.map((name) => names.of(name)),
      ...(ofCycles ? ['PERIOD'] : []),
    ];
    const lines = coded.points.map((point, index) => {
      const [type, label] = marks.get(index) ?? [0, 0];
      const number = ((index % MAX_POINT) + 1) * (stable[index] ? -1 : 1);
      const values = [
        point.parameters[first],
        norm.valuesAt(point)[0] ?? Number.NaN,
        ...shown.map((name) => extremaOf(point).max[name]),
        ...others.map((name) => point.parameters[name]),
        ...(ofCycles ? [periodOf(point)] : []),
      ];
      const counts = [ofCycles ? -branch.id : branch.id, number, type + Math.sign(type) * 10 * tens, label];
      return line(counts, values.map(scientific));
    });
    // AUTO's readers find a heading by its place, and expect blanks after it.
    const centred = headings.map((heading) => heading.padEnd(WIDTH - 5));
    return `   0\n${line([0, 'PT', 'TY', 'LAB'], centred)}${lines.join('')}`;
  });
  return blocks.join('');
}
