// The branches and special points of a result that the options leave in the picture.
import { InputError } from '@bautin/equations';
import type { AnyBranch, Outline, Result, SpecialPoint } from '@bautin/results';
import { bifurcationAt, hasStability, isBoundaryValued, stepStability } from '@bautin/results';
import type { PlotOptions, PointChoice } from '../options/options.ts';
import { ENVELOPE } from '../options/values.ts';

export interface Selection {
  branches: AnyBranch[];
  points: SpecialPoint[];
  hasEnvelope: boolean;
}

export function isChosen({ type, id }: SpecialPoint, choice: PointChoice | undefined): boolean {
  return choice !== undefined && (choice.includes(type) || choice.includes(id));
}

/** Those listed on the branch, and those at its ends or crossings that are listed on another. */
function pointsOn(result: Result, branch: AnyBranch): SpecialPoint[] {
  const atEnds = branch.ends.map(({ special }) => special);
  return [
    ...result.special.filter((point) => point.branch === branch.id || atEnds.includes(point.id)),
    ...branch.points.flatMap((point, index) =>
      'stable' in point && point.stable === null ? (bifurcationAt(result, branch, index) ?? []) : [],
    ),
  ];
}

function pointsOnStableParts({ special }: Result, branch: AnyBranch, { stable }: Outline): SpecialPoint[] {
  const steps = hasStability(branch) ? stepStability(branch, special) : [];
  return [
    ...special.filter(({ branch: id, index }) => id === branch.id && (steps[index - 1] || steps[index])),
    ...stable.flatMap((part) => (part.branch === branch ? part.bounds : [])),
  ];
}

export function selectionOf(result: Result, outline: Outline, options: PlotOptions): Selection {
  const { branches: wanted, markers, labels } = options;
  const stableOnly = options.stableOnly && result.kind === 'diagram';
  const branches = result.branches.filter(({ id, kind }) => !wanted || wanted.includes(id) || wanted.includes(kind));
  const onShown = (branch: AnyBranch): SpecialPoint[] =>
    stableOnly ? pointsOnStableParts(result, branch, outline) : pointsOn(result, branch);
  const onLines = new Set(wanted || stableOnly ? branches.flatMap(onShown) : result.special);
  const isMarked = (point: SpecialPoint): boolean =>
    markers?.includes(point.id) ||
    labels?.includes(point.id) ||
    (onLines.has(point) && (!markers || isChosen(point, markers) || isChosen(point, labels)));
  return { branches, points: result.special.filter(isMarked), hasEnvelope: wanted?.includes(ENVELOPE) ?? true };
}

function checkNumbers(given: readonly (string | number)[], known: readonly { id: number }[], what: string): void {
  const missing = given.find((entry) => typeof entry === 'number' && !known.some(({ id }) => id === entry));
  if (missing === undefined) return;
  const last = known.reduce((most, { id }) => Math.max(most, id), 0);
  throw new InputError(`There is no ${what} ${missing}. ${last ? `The last is number ${last}.` : 'There are none.'}`);
}

/** Throws an InputError for a choice that means nothing to any of the results that it is applied to. */
export function checkSelection(results: readonly Result[], options: PlotOptions): void {
  const { branches, markers = [], labels = [], stableOnly, numbered } = options;
  if (stableOnly && !results.some(({ kind }) => kind === 'diagram')) {
    throw new InputError('Only a diagram in one parameter has stable branches to draw alone, and there is none here.');
  }
  if (stableOnly && results.some(isBoundaryValued))
    throw new InputError(
      'The solutions of a boundary-value problem have no stability, so none can be drawn as stable.',
    );
  if (results.length === 0 && (branches || options.markers || options.labels || numbered)) {
    throw new InputError(
      'Only a diagram or curves have branches and special points to choose, and there are none here.',
    );
  }
  const all = results.flatMap((result): readonly AnyBranch[] => result.branches);
  const points = results.flatMap((result): readonly SpecialPoint[] => result.special);
  checkNumbers(branches ?? [], all, 'branch');
  checkNumbers([...markers, ...labels], points, 'special point');
  const kinds = new Set<string | number>(all.map(({ kind }) => kind));
  if (results.some(({ attractors }) => attractors?.length)) kinds.add(ENVELOPE);
  if (branches?.length && branches.every((entry) => typeof entry === 'string' && !kinds.has(entry))) {
    throw new InputError(
      `No branch is of the kind ${branches.join(' or ')}. The kinds here are ${[...kinds].join(', ') || 'none'}.`,
    );
  }
}
