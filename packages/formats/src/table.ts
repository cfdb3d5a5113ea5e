import { entryOf, intervalOf } from '@bautin/equations';
import type { AnyBranch, Outline, Range, Result, SpecialPoint } from '@bautin/results';
import {
  bifurcationAt,
  counted,
  ENDS,
  hasInfinitePeriod,
  hasStability,
  isBoundaryValued,
  isConstant,
  KINDS,
  outlineOf,
  stabilityName,
  stepCharacters,
  withoutImages,
} from '@bautin/results';
import { describeSearch, describeUnfollowed, describeVerification } from './checks.ts';
import { alignColumns } from './columns.ts';
import { describeEigenvalue, errorBound, withDigits, withoutRounding } from './digits.ts';
import { type Cells, describeKind, describeOtherBranches, folded, otherPointCells } from './grouped.ts';
import { overviewOf } from './overview.ts';
import { regionTable } from './regions.ts';
import { patternCell, symmetryLines } from './symmetry.ts';

/** Significant digits, at most, of a parameter and of anything else. Files hold the rest. */
const PARAMETER_DIGITS = 10;
const OTHER_DIGITS = 6;
/** Coefficients of normal forms come with no estimate of their error. */
const COEFFICIENT_DIGITS = 3;
/** With more variables than this, the table shows the first few only. */
const MAX_VARIABLES = 4;
/** In a crowded diagram, a branch with more stretches than this shows the first two and the last. */
const MAX_STRETCHES = 4;

const nameOf = ({ type, id }: SpecialPoint): string => `${type} ${id}`;

function describeValueIn(range: Range, value: number, error: number = 0): string {
  return withDigits(withoutRounding(range, value, error), 0, OTHER_DIGITS);
}

function describeEnd(result: Result, branch: AnyBranch, side: number): string {
  const { reason, special } = branch.ends[side];
  const point = result.special.find(({ id }) => id === special);
  const last = branch.points.at(side === 0 ? 0 : -1);
  if (reason === 'closed') return side === 0 ? 'closed loop' : 'its start';
  if (point && reason !== 'range') return nameOf(point);
  const index = side === 0 ? 0 : branch.points.length - 1;
  const there = result.special.find((each) => each.branch === branch.id && each.index === index);
  const place = Object.entries(result.param)
    .flatMap(([name, range]) =>
      last ? `${name} = ${describeValueIn(range, last.parameters[name], there?.error[name])}` : [],
    )
    .join(', ');
  if (reason === 'range') return place;
  return place ? `${reason} at ${place}` : reason;
}

/** The stretches of a branch in order, with the points at which its character changes: "stable, HB 1, unstable". */
function describeStretches(result: Result, branch: AnyBranch, isCrowded: boolean): string {
  const steps = stepCharacters(branch, result.special);
  if (!steps) return '';
  if (steps.length === 0) return stabilityName(hasStability(branch) ? (branch.points[0]?.stable ?? null) : null);
  const starts = [...steps.keys()].filter((index) => steps[index] !== steps[index - 1]);
  const describe = (index: number): string => {
    const change = index > 0 && bifurcationAt(result, branch, index);
    return change ? `${nameOf(change)}, ${steps[index]}` : steps[index];
  };
  if (!isCrowded || starts.length <= MAX_STRETCHES) return starts.map(describe).join(', ');
  if (!steps.includes('stable')) return 'unstable, in places unknown';
  const middle = starts.slice(2, -1);
  const stable = middle.filter((index) => steps[index] === 'stable').length;
  const skipped = `(${middle.length} stretches, ${stable || 'none'} stable)`;
  return [describe(starts[0]), describe(starts[1]), skipped, describe(starts[starts.length - 1])].join(', ');
}

/** A row for each of the outline's branches. */
export function branchCells(result: Result, { branches, points }: Outline): Cells {
  const characters = [...new Set(branches.flatMap(({ kind }) => KINDS[kind].character ?? []))].sort().join(' or ');
  return [
    [
      'branch',
      'of',
      ...(result.symmetry ? ['pattern'] : []),
      'from',
      'to',
      `${characters || (result.kind === 'curves' ? 'criticality' : 'stability')} along it`,
    ],
    branches.map((branch) => [
      `${branch.id}`,
      describeKind(result, branch),
      ...(result.symmetry ? [patternCell(branch)] : []),
      describeEnd(result, branch, 0),
      describeEnd(result, branch, 1),
      describeStretches(result, branch, points.length < result.special.length),
    ]),
  ];
}

function describeParameter({ parameters, error }: SpecialPoint, name: string): [value: string, error: string] {
  return [
    withDigits(parameters[name], error[name], error[name] === 0 ? 17 : PARAMETER_DIGITS),
    errorBound(error[name]),
  ];
}

function describeVariable({ state, min, max, winding, accuracy }: SpecialPoint, name: string): string {
  const turns = entryOf(winding, name);
  if (turns) return `${turns > 0 ? '+' : '-'}${counted(Math.abs(turns), 'turn', 'turns')}`;
  // A fixed point of a map is its own extrema.
  if (min && max && !(state && min[name] === state[name] && max[name] === state[name] && accuracy.period === 0)) {
    return [min, max].map((extreme) => withDigits(extreme[name], accuracy.extrema?.[name], OTHER_DIGITS)).join(' .. ');
  }
  return state ? withDigits(state[name], accuracy.state?.[name], OTHER_DIGITS) : '';
}

function describePeriod(result: Result, point: SpecialPoint): string {
  const { period, accuracy } = point;
  if (hasInfinitePeriod(result, point)) return 'infinite';
  return period === undefined ? '' : withDigits(period, accuracy.period, OTHER_DIGITS);
}

/** Which way a parameter turns, by the nearest points of the curve that differ in it. */
function describeTurn({ branches }: Result, { branch, index }: SpecialPoint, name: string): string {
  const values = branches.find(({ id }) => id === branch)?.points.map((point) => point.parameters[name]) ?? [];
  const sides = [values.slice(0, index).reverse(), values.slice(index + 1)];
  const beside = sides.flatMap((side) => side.find((value) => value !== values[index]) ?? []);
  const below = beside.filter((value) => value < values[index]).length;
  if (2 * below === beside.length) return `${name} turns`;
  return `${below ? 'maximum' : 'minimum'} of ${name}`;
}

function remarks(result: Result, point: SpecialPoint): string {
  const { criticality, stable, multiplicity, of, normalForm = {} } = point;
  const coefficients = Object.entries(normalForm)
    .filter(([, value]) => Number.isFinite(value))
    .map(([name, value]) => `${name} = ${withDigits(value, 0, COEFFICIENT_DIGITS)}`);
  return [
    of && describeTurn(result, point, of),
    coefficients.length ? `normal form ${coefficients.join(', ')}` : criticality,
    stable === null ? 'stability unknown' : stable !== undefined && stabilityName(stable),
    multiplicity && `multiplicity ${multiplicity}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** A row for each of the outline's points. */
export function specialCells(result: Result, { points }: Outline): Cells {
  const { variables } = result;
  const parameters = Object.keys(result.param);
  const shown = variables.slice(0, MAX_VARIABLES);
  // Mirror images can have the same extrema, but never the same state at an end.
  const atLeft = isBoundaryValued(result) ? shown : [];
  return [
    [
      'point',
      'branch',
      ...parameters.flatMap((name) => [name, 'error']),
      'period',
      ...atLeft.map((name) => (isConstant(result, name) ? name : `${name}(${intervalOf(result.model)[0]})`)),
      ...shown,
      '',
    ],
    points.map((point) => [
      nameOf(point),
      `${point.branch}`,
      ...parameters.flatMap((name) => describeParameter(point, name)),
      describePeriod(result, point),
      ...atLeft.map((name) =>
        point.state ? withDigits(point.state[name], point.accuracy.state?.[name], OTHER_DIGITS) : '',
      ),
      ...shown.map((name) => (atLeft.length > 0 && isConstant(result, name) ? '' : describeVariable(point, name))),
      remarks(result, point),
    ]),
  ];
}

function specialTable(result: Result, outline: Outline): string {
  const { special, variables, branches } = result;
  if (special.length === 0) return branches.length ? 'No special points.' : '';
  if (outline.points.length === 0) return '';
  const table = alignColumns(...specialCells(result, outline));
  if (variables.length <= MAX_VARIABLES) return table;
  return `${table}\nThese are the first ${MAX_VARIABLES} of ${variables.length} variables; CSV and JSON hold them all.`;
}

/** The saddle of each homoclinic loop, and its leading eigenvalues. */
function saddleTable({ variables }: Result, { points }: Outline): string {
  const shown = variables.slice(0, MAX_VARIABLES);
  const rows = points.flatMap((point) => {
    const { saddle, state, accuracy } = point;
    if (!saddle) return [];
    const place = shown.map((name) => (state ? withDigits(state[name], accuracy.state?.[name], OTHER_DIGITS) : ''));
    const rates = [saddle.unstable, saddle.stable, { re: saddle.quantity, im: 0 }].map(describeEigenvalue);
    return [[nameOf(point), ...place, ...rates]];
  });
  const headings = ['saddle of', ...shown, 'leading unstable', 'leading stable', 'saddle quantity'];
  return rows.length ? alignColumns(headings, rows) : '';
}

function otherPointTable(result: Result, outline: Outline): string {
  const count = result.special.length - outline.points.length;
  if (count === 0) return '';
  const table = alignColumns(...otherPointCells(result, outline));
  return `${table}\n${counted(count, 'point is', 'points are')} grouped here; --all-points lists them, and CSV and JSON hold them.`;
}

function branchTable(result: Result, outline: Outline): string {
  if (result.branches.length === 0) return result.kind === 'curves' ? 'No curves.' : 'No branches.';
  return `${alignColumns(...branchCells(result, outline))}\n${describeOtherBranches(result, outline)}`.trimEnd();
}

function notes({ branches, warnings }: Result, { isWhole }: Outline): string {
  const ends = branches.flatMap(({ id, ends }) =>
    ends
      .filter(({ reason, message }) => ENDS[reason].noted && !warnings.some((warning) => warning.includes(message)))
      .map(({ message }) => `Branch ${id}: ${message}`),
  );
  const all = [...new Set(ends), ...warnings.map((warning) => `Warning: ${warning}`)];
  return (isWhole ? all : folded(all)).join('\n');
}

/** The paragraphs, some of them empty, on how a diagram was searched and checked, and on what is doubtful. */
export function notesOn(result: Result, outline: Outline): string[] {
  return [describeSearch(result), describeUnfollowed(result), describeVerification(result), notes(result, outline)];
}

/** The paragraphs that describe a diagram: what is stable, its branches, its special points, how it was checked, and its warnings. */
export function diagramSections(whole: Result, allPoints: boolean): string[] {
  const result = allPoints ? whole : withoutImages(whole);
  const ranges = Object.entries(result.param).map(([name, [low, high]]) =>
    name === result.options?.free ? `${name} free` : `${name} from ${low} to ${high}`,
  );
  const heading = `${result.model.name}: ${ranges.join(', ')}`;
  const outline = outlineOf(result, allPoints);
  return [
    [heading, ...symmetryLines(whole, result)].join('\n'),
    overviewOf(result, outline).join('\n'),
    regionTable(result),
    branchTable(result, outline),
    specialTable(result, outline),
    otherPointTable(result, outline),
    saddleTable(result, outline),
    ...notesOn(result, outline),
  ];
}
