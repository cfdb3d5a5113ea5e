import type { Result, SpecialPoint } from '@bautin/results';
import { type AnyBranch, ENDS, hasStability, KINDS, SPECIAL_TYPES } from '@bautin/results';
import { describeSearch, describeVerification } from './checks.ts';
import { alignColumns } from './columns.ts';
import { doublingsOf, hasInfinitePeriod } from './cycles.ts';
import { describeEigenvalue, errorBound, withDigits } from './digits.ts';
import { stabilityName, stepCharacters } from './stability.ts';

/** Significant digits, at most, of a parameter and of anything else. Files hold the rest. */
const PARAMETER_DIGITS = 10;
const OTHER_DIGITS = 6;
/** Coefficients of normal forms come with no estimate of their error. */
const COEFFICIENT_DIGITS = 3;
/** With more variables than this, the table shows the first few only. */
const MAX_VARIABLES = 4;

const nameOf = ({ type, id }: SpecialPoint): string => `${type} ${id}`;

function describeEnd(result: Result, branch: AnyBranch, side: number): string {
  const { reason, special } = branch.ends[side];
  const point = result.special.find(({ id }) => id === special);
  const last = branch.points.at(side === 0 ? 0 : -1);
  if (reason === 'closed') return side === 0 ? 'closed loop' : 'its start';
  if (point && reason !== 'range') return nameOf(point);
  const place = Object.keys(result.param)
    .flatMap((name) => (last ? `${name} = ${withDigits(last.parameters[name], 0, OTHER_DIGITS)}` : []))
    .join(', ');
  if (reason === 'range') return place;
  return place ? `${reason} at ${place}` : reason;
}

/** The bifurcation at a point of a branch. One where branches cross may be listed on the other branch alone. */
function bifurcationAt({ special, param }: Result, branch: AnyBranch, index: number): SpecialPoint | undefined {
  const own = special.find(
    (point) => point.branch === branch.id && point.index === index && !SPECIAL_TYPES[point.type].regular,
  );
  const here = branch.points[index].parameters;
  const crossings = special.filter(
    ({ type, parameters, error }) =>
      SPECIAL_TYPES[type].crossing &&
      Object.keys(param).every((name) => Math.abs(parameters[name] - here[name]) <= error[name]),
  );
  return own ?? (crossings.length === 1 ? crossings[0] : undefined);
}

/** The stretches of a branch in order, with the points at which its character changes: "stable, HB 1, unstable". */
function describeStretches(result: Result, branch: AnyBranch): string {
  const steps = stepCharacters(branch, result.special);
  if (!steps) return '';
  if (steps.length === 0) return stabilityName(hasStability(branch) ? (branch.points[0]?.stable ?? null) : null);
  return steps
    .flatMap((character, index) => {
      if (index > 0 && character === steps[index - 1]) return [];
      const change = index > 0 && bifurcationAt(result, branch, index);
      return [...(change ? [nameOf(change)] : []), character];
    })
    .join(', ');
}

function describeKind(result: Result, branch: AnyBranch): string {
  const doublings = doublingsOf(result, branch);
  return KINDS[branch.kind].plural + (doublings ? `, period ×${2 ** doublings}` : '');
}

/** The headings, and a row for each branch or special point, in the result's order. */
export type Cells = [headings: string[], rows: string[][]];

export function branchCells(result: Result): Cells {
  return [
    ['branch', 'of', 'from', 'to', `${result.kind === 'curves' ? 'criticality' : 'stability'} along it`],
    result.branches.map((branch) => [
      `${branch.id}`,
      describeKind(result, branch),
      describeEnd(result, branch, 0),
      describeEnd(result, branch, 1),
      describeStretches(result, branch),
    ]),
  ];
}

function describeParameter({ parameters, error }: SpecialPoint, name: string): [value: string, error: string] {
  return [
    withDigits(parameters[name], error[name], error[name] === 0 ? 17 : PARAMETER_DIGITS),
    errorBound(error[name]),
  ];
}

function describeVariable({ state, min, max, accuracy }: SpecialPoint, name: string): string {
  if (min && max) {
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

export function specialCells(result: Result): Cells {
  const { special, variables } = result;
  const parameters = Object.keys(result.param);
  const shown = variables.slice(0, MAX_VARIABLES);
  return [
    ['point', 'branch', ...parameters.flatMap((name) => [name, 'error']), 'period', ...shown, ''],
    special.map((point) => [
      nameOf(point),
      `${point.branch}`,
      ...parameters.flatMap((name) => describeParameter(point, name)),
      describePeriod(result, point),
      ...shown.map((name) => describeVariable(point, name)),
      remarks(result, point),
    ]),
  ];
}

function specialTable(result: Result): string {
  const { special, variables, branches } = result;
  if (special.length === 0) return branches.length ? 'No special points.' : '';
  const table = alignColumns(...specialCells(result));
  if (variables.length <= MAX_VARIABLES) return table;
  return `${table}\nThese are the first ${MAX_VARIABLES} of ${variables.length} variables; CSV and JSON hold them all.`;
}

/** The saddle of each homoclinic loop, and its leading eigenvalues. */
function saddleTable({ special, variables }: Result): string {
  const shown = variables.slice(0, MAX_VARIABLES);
  const rows = special.flatMap((point) => {
    const { saddle, state, accuracy } = point;
    if (!saddle) return [];
    const place = shown.map((name) => (state ? withDigits(state[name], accuracy.state?.[name], OTHER_DIGITS) : ''));
    const rates = [saddle.unstable, saddle.stable, { re: saddle.quantity, im: 0 }].map(describeEigenvalue);
    return [[nameOf(point), ...place, ...rates]];
  });
  const headings = ['saddle of', ...shown, 'leading unstable', 'leading stable', 'saddle quantity'];
  return rows.length ? alignColumns(headings, rows) : '';
}

function notes({ branches, warnings }: Result): string {
  const ends = branches.flatMap(({ id, ends }) =>
    ends
      .filter(({ reason, message }) => ENDS[reason].noted && !warnings.some((warning) => warning.includes(message)))
      .map(({ message }) => `Branch ${id}: ${message}`),
  );
  return [...new Set(ends), ...warnings.map((warning) => `Warning: ${warning}`)].join('\n');
}

/** The paragraphs, some of them empty, on how a diagram was searched and checked, and on what is doubtful. */
export function notesOn(result: Result): string[] {
  return [describeSearch(result), describeVerification(result), notes(result)];
}

/** The paragraphs that describe a diagram: its branches, its special points, how it was checked, and its warnings. */
export function diagramSections(result: Result): string[] {
  const ranges = Object.entries(result.param).map(([name, [low, high]]) => `${name} from ${low} to ${high}`);
  const heading = `${result.model.name}: ${ranges.join(', ')}`;
  return [
    heading,
    result.branches.length ? alignColumns(...branchCells(result)) : 'No curves.',
    specialTable(result),
    saddleTable(result),
    ...notesOn(result),
  ];
}
