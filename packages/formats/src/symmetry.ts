// The symmetry of a model, and the patterns of its branches, in words.
import type { AnyBranch, ModelSymmetry, Pattern, Result } from '@bautin/results';

/** A longer list of cells is given by its ends. */
const MOST_CELLS = 6;
/** Larger counts are rounded. */
const MOST_EXACT = 1e9;

function listed(cells: readonly string[], between: string): string {
  if (cells.length <= MOST_CELLS) return cells.join(between);
  return `${[cells[0], cells[1], '...', cells.at(-1)].join(between)} (${cells.length} cells)`;
}

function describeCount(count: number): string {
  return count <= MOST_EXACT ? `${count}` : count.toPrecision(3);
}

function describePattern({ name, equal, waves }: Pattern): string {
  if (name === 'symmetric' || name === 'in phase') return name;
  const withEquals = (cell: string): string => listed(equal.find((cells) => cells.includes(cell)) ?? [cell], ' = ');
  const still = equal.filter((cells) => !waves.some((wave) => cells.some((cell) => wave.includes(cell))));
  const parts = [
    ...waves.map((wave) => listed(wave.map(withEquals), ' / ')),
    ...still.map(([cell]) => withEquals(cell)),
  ];
  if (name === 'clusters') return listed(parts, ', ');
  return parts.length > 0 ? `${name} ${listed(parts, ', ')}` : name;
}

/** For the table of branches. */
export function patternCell({ pattern, images = 1, imageOf }: AnyBranch): string {
  if (!pattern) return '';
  if (imageOf !== undefined) return `${describePattern(pattern)} (image of ${imageOf})`;
  return describePattern(pattern) + (images > 1 ? ` (${describeCount(images)} images)` : '');
}

export function describeSymmetry({ order, cells }: ModelSymmetry): string {
  const sets = cells.map((set) => listed(set, ', ')).join(' and of ');
  return `Symmetry: ${describeCount(order)} permutations of the cells of ${sets} leave the equations as they are.`;
}

/** The lines under the heading of a diagram, of which `shown` is what the table has. */
export function symmetryLines(result: Result, shown: Result): string[] {
  if (!result.symmetry) return [];
  const hidden = 'One of each family of mirror images is shown; --all-points lists the others, as do CSV and JSON.';
  return [describeSymmetry(result.symmetry), ...(shown === result ? [] : [hidden])];
}
