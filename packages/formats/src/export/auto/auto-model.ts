// A model as AUTO-07p's equations file and constants file.

import {
  type BoundaryListing,
  byName,
  intervalOf,
  type ListedFunctions,
  listBoundary,
  listSystem,
  type Model,
  type SystemListing,
} from '@bautin/equations';
import type { CyclePoint, EquilibriumPoint, ProfilePoint, Range } from '@bautin/results';
import { commentText, ShortNames } from '../short-names.ts';
import { DEGREE, meshRows } from './auto-mesh.ts';
import { fortranNumber } from './fortran-library.ts';
import { type Assignments, fortranStatements } from './fortran-statements.ts';

export interface AutoExport {
  readonly fortran: string;
  readonly constants: string;
  /** Of a forced model or a boundary-value problem: the orbit to start from, for the file that the constants name. */
  readonly orbit?: string;
}

/** With `slopes`, the variables are straight lines in t. */
type AutoStart = Pick<EquilibriumPoint, 'parameters' | 'state'> & { slopes?: readonly number[] };

/** A profile is straight if it is within this part of its size from its chord. */
const STRAIGHT = 1e-9;

/** AUTO keeps PAR(11) to PAR(14) for the period and its like. */
export const PERIOD: number = 11;
const LAST_RESERVED = 14;

export function slotOf(index: number): number {
  return index + 1 < PERIOD ? index + 1 : index + 2 + LAST_RESERVED - PERIOD;
}

export function countOfSlots({ parameters }: Pick<SystemListing, 'parameters'>): number {
  return Math.max(LAST_RESERVED, slotOf(parameters.length - 1));
}

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
const dataOf = (rows: readonly number[][]): string => rows.map((row) => `${row.join(' ')}\n`).join('');

/** Free-form Fortran has 132 columns. */
const WIDTH = 120;
/** AUTO's steps are in the model's own units. The longest is this share of the range or of the state. */
const LONGEST_STEP = 1 / 200;

/** An ampersand on both sides lets a line break anywhere. */
function continued(line: string): string {
  if (line.length <= WIDTH || line.trimStart().startsWith('!')) return line;
  return (line.match(new RegExp(`.{1,${WIDTH}}`, 'g')) as string[]).join('&\n    &');
}

function subroutine(head: string, body: readonly string[]): string[] {
  const lines = body.map((line) => (line === 'contains' ? line : `  ${line}`));
  return ['', `subroutine ${head}`, ...lines, `end subroutine ${head.replace(/\(.*/, '')}`];
}

/** The place in a routine's arguments of an input, and of a function's derivative with respect to it. */
type Slots = readonly (readonly [input: string, derivative: (row: number) => string])[];

/** The values, then the derivatives in the first `n` inputs, then those in the parameters, each as far as `ijac` asks. */
function evaluation(
  { inputs, values, derivatives }: ListedFunctions,
  slots: Slots,
  n: number,
  target: string,
  clearing: readonly [ofState: string, ofParameters: string],
): string[] {
  const entries = (ofState: boolean): Assignments =>
    derivatives.flatMap((row, i) =>
      [...row]
        .filter(([j]) => j < n === ofState)
        .sort(([a], [b]) => a - b)
        .map(([j, node]) => [slots[j][1](i + 1), node] as const),
    );
  const own = values.map((node, i) => [`${target}(${i + 1})`, node] as const);
  const names = new Map(inputs.map((node, j) => [node, slots[j][0]]));
  const { stages, functions } = fortranStatements(names, [own, entries(true), entries(false)]);
  return [
    ...stages[0],
    'if (ijac == 0) return',
    `${clearing[0]} = 0`,
    ...stages[1],
    'if (ijac == 1) return',
    `${clearing[1]} = 0`,
    ...stages[2],
    ...(functions.length ? ['contains', ...functions] : []),
  ];
}

function func({ variables, parameters, rhs, derivatives }: SystemListing): string[] {
  const slots: Slots = [
    ...variables.map((_, j) => [`u(${j + 1})`, (i: number) => `dfdu(${i},${j + 1})`] as const),
    ...parameters.map((_, k) => [`par(${slotOf(k)})`, (i: number) => `dfdp(${i},${slotOf(k)})`] as const),
  ];
  const functions = { inputs: [...variables, ...parameters].map(({ node }) => node), values: rhs, derivatives };
  return subroutine('func(ndim, u, icp, par, ijac, f, dfdu, dfdp)', [
    'implicit double precision (w)',
    'integer, intent(in) :: ndim, icp(*), ijac',
    'double precision, intent(in) :: u(ndim), par(*)',
    'double precision, intent(out) :: f(ndim)',
    'double precision, intent(inout) :: dfdu(ndim,ndim), dfdp(ndim,*)',
    ...evaluation(functions, slots, variables.length, 'f', ['dfdu', `dfdp(:,1:${slotOf(parameters.length - 1)})`]),
  ]);
}

/** How AUTO calls for the boundary conditions and the integrands. One matrix has the derivatives in `states` and in PAR. */
const CONDITIONS = {
  conditions: { head: 'bcnd(ndim, par, icp, m, u0, u1, f, ijac, d)', states: ['u0', 'u1'], others: [] },
  integrands: {
    head: 'icnd(ndim, par, icp, m, u, uold, udot, upold, f, ijac, d)',
    states: ['u'],
    others: ['uold', 'udot', 'upold'],
  },
} as const;

function conditionRoutine(listing: BoundaryListing, part: keyof typeof CONDITIONS): string[] {
  const { variables, parameters } = listing;
  const { head, states, others } = CONDITIONS[part];
  const inputs = states.flatMap((state) => variables.map((_, j) => `${state}(${j + 1})`));
  const n = inputs.length;
  const slots: Slots = [
    ...inputs.map((input, j) => [input, (i: number) => `d(${i},${j + 1})`] as const),
    ...parameters.map((_, k) => [`par(${slotOf(k)})`, (i: number) => `d(${i},${n + slotOf(k)})`] as const),
  ];
  return subroutine(head, [
    'implicit double precision (w)',
    'integer, intent(in) :: ndim, icp(*), m, ijac',
    `double precision, intent(in) :: par(*), ${[...states, ...others].map((name) => `${name}(ndim)`).join(', ')}`,
    'double precision, intent(out) :: f(m)',
    'double precision, intent(inout) :: d(m,*)',
    ...evaluation(listing[part], slots, n, 'f', [`d(:,1:${n})`, `d(:,${n + 1}:${n + slotOf(parameters.length - 1)})`]),
  ]);
}

function stpnt({ variables, parameters }: SystemListing, start: AutoStart): string[] {
  return subroutine('stpnt(ndim, u, par, t)', [
    'integer, intent(in) :: ndim',
    'double precision, intent(inout) :: u(ndim), par(*)',
    'double precision, intent(in) :: t',
    ...parameters.map(
      ({ name, value }, k) => `par(${slotOf(k)}) = ${fortranNumber(k ? value : start.parameters[name])}`,
    ),
    ...variables.map(
      ({ name }, i) =>
        `u(${i + 1}) = ${fortranNumber(start.state[name])}${start.slopes?.[i] ? ` + t*(${fortranNumber(start.slopes[i])})` : ''}`,
    ),
  ]);
}

function constantsOf(
  { variables, parameters }: SystemListing,
  start: AutoStart,
  [low, high]: Range,
  changes: object,
): string {
  const names = new ShortNames(
    [...variables, ...parameters].map(({ name }) => name),
    ['period'],
  );
  const parnames = parameters.map(({ name }, k) => `${slotOf(k)}:'${names.of(name)}'`);
  const unames = variables.map(({ name }, i) => `${i + 1}:'${names.of(name)}'`);
  const dictionary = (items: readonly string[]): string =>
    `{${items.map((item, i) => (i % 6 === 0 && i > 0 ? `\n  ${item}` : item)).join(', ')}}`;
  const size = variables.reduce((norm, { name }) => Math.hypot(norm, start.state[name]), 0);
  const longest = Number((LONGEST_STEP * Math.max(high - low, size)).toPrecision(2));
  const share = (divisor: number): number => Number((longest / divisor).toPrecision(2));
  const value = start.parameters[parameters[0].name];
  const constants = {
    parnames: dictionary([...parnames, `${PERIOD}:'PERIOD'`]),
    unames: dictionary(unames),
    NDIM: variables.length,
    NPAR: countOfSlots({ parameters }),
    ...{ IPS: 1, IRS: 0, ILP: 1, ISP: 2, ISW: 1, ICP: '[1]', JAC: 1, RL0: low, RL1: high },
    // Toward the farther end of the range.
    DS: share(value - low <= high - value ? 10 : -10),
    ...{ DSMIN: share(1e7), DSMAX: longest, IADS: 1, NMX: 10000, NPR: 10000, MXBF: 10, IID: 2 },
    ...{ NTST: 50, NCOL: DEGREE, IAD: 3, IPLT: 0, NBC: 0, NINT: 0, THL: `{${PERIOD}:0.0}` },
    ...{ ITMX: 20, ITNW: 8, NWTN: 4, EPSL: 1e-9, EPSU: 1e-9, EPSS: 1e-7 },
    ...changes,
  };
  return Object.entries(constants)
    .map(([name, setting]) => `${name} = ${setting}\n`)
    .join('');
}

function filesOf(
  model: Model,
  listing: SystemListing | BoundaryListing,
  range: Range,
  point: AutoStart,
  changes: object,
): AutoExport {
  const header = [
    model.name,
    model.description,
    model.citation,
    ...listing.variables.map((variable, i) => `u(${i + 1}): ${variable.name}`),
    ...listing.parameters.map((parameter, k) => `par(${slotOf(k)}): ${parameter.name}`),
    ...listing.laws.map(({ determines, text }, k) => `total${k + 1} determines ${determines}: ${text}`),
  ].flatMap((text) => (text ? `! ${commentText(text)}` : []));
  const unused = (...routines: string[]): string[] => routines.flatMap((routine) => subroutine(routine, []));
  const conditions =
    'conditions' in listing
      ? [...conditionRoutine(listing, 'conditions'), ...conditionRoutine(listing, 'integrands')]
      : unused('bcnd', 'icnd');
  const lines = [...header, ...func(listing), ...stpnt(listing, point), ...conditions, ...unused('fopt', 'pvls')];
  return {
    fortran: `${lines.map(continued).join('\n')}\n`,
    constants: constantsOf(listing, point, [Math.min(...range), Math.max(...range)], changes),
  };
}

/** The varied parameter is PAR(1), and AUTO starts from `point`. */
export function toAuto(model: Model, name: string, range: Range, point: AutoStart): AutoExport {
  return filesOf(model, listSystem(model, [name]), range, point, model.discrete ? { IPS: -1 } : {});
}

/** As `toAuto`, for the cycles of a forced model with its oscillator. `point` takes one period, and goes in `stem`.dat. */
export function forcedToAuto(model: Model, name: string, range: Range, point: CyclePoint, stem: string): AutoExport {
  const listing = listSystem(model, [name]);
  const names = listing.variables.map((variable) => variable.name);
  const { t, values } = point.orbit;
  const rows = t.map((time, k) => {
    const phase = (2 * Math.PI * time) / point.period;
    return [time, ...names.slice(0, -2).map((own) => values[own][k]), Math.sin(phase), Math.cos(phase)];
  });
  const start = { parameters: point.parameters, state: byName(names, (i) => rows[0][i + 1]) };
  const changes = { IPS: 2, ICP: `[1, ${PERIOD}]`, dat: quoted(stem) };
  return { ...filesOf(model, listing, range, start, changes), orbit: dataOf(rows) };
}

/** As `toAuto`, for the model's boundary-value problem. `point` is the solution to start from, and goes in `stem`.dat unless it is straight. */
export function boundaryToAuto(
  model: Model,
  name: string,
  range: Range,
  point: ProfilePoint,
  stem: string,
): AutoExport {
  const listing = listBoundary(model, [name]);
  const [left] = intervalOf(model);
  const hasClock = listing.variables.length > Object.keys(point.state).length;
  const own = listing.variables.slice(0, hasClock ? -1 : undefined).map((variable) => variable.name);
  const rows = meshRows(point.orbit, own, true, (time) => (hasClock ? [time] : []));
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const slopes = first.map((value, i) => last[i] - value);
  const isStraight = rows.every((row) =>
    row.every(
      (value, i) =>
        Math.abs(first[i] + slopes[i] * row[0] - value) <= STRAIGHT * Math.max(Math.abs(first[i]), Math.abs(last[i])),
    ),
  );
  const start = { parameters: point.parameters, state: { ...point.state, t: left }, slopes: slopes.slice(1) };
  const changes = { IPS: 4, NBC: listing.conditions.values.length, NINT: listing.integrands.values.length };
  // AUTO fits its first mesh to the curvature of the data, and divides by 0 if there is none.
  if (isStraight) return filesOf(model, listing, range, start, changes);
  return { ...filesOf(model, listing, range, start, { ...changes, dat: quoted(stem) }), orbit: dataOf(rows) };
}
