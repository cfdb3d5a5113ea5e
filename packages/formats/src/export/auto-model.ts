// A model as AUTO-07p's equations file and constants file.

import { byName, listSystem, type Model, type SystemListing } from '@bautin/equations';
import type { CyclePoint, EquilibriumPoint, Range } from '@bautin/results';
import { fortranNumber } from './fortran-library.ts';
import { type Assignments, fortranStatements } from './fortran-statements.ts';
import { commentText, ShortNames } from './short-names.ts';

export interface AutoExport {
  readonly fortran: string;
  readonly constants: string;
  /** Of a forced model: the orbit to start from, for the file that the constants name. */
  readonly orbit?: string;
}

type AutoStart = Pick<EquilibriumPoint, 'parameters' | 'state'>;

/** AUTO keeps PAR(11) to PAR(14) for the period and its like. */
const [PERIOD, LAST_RESERVED] = [11, 14];
const slotOf = (index: number): number => (index + 1 < PERIOD ? index + 1 : index + 2 + LAST_RESERVED - PERIOD);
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

function func({ variables, parameters, rhs, derivatives }: SystemListing): string[] {
  const n = variables.length;
  const inputs = new Map([
    ...variables.map(({ node }, i) => [node, `u(${i + 1})`] as const),
    ...parameters.map(({ node }, k) => [node, `par(${slotOf(k)})`] as const),
  ]);
  const entries = (ofState: boolean): Assignments =>
    derivatives.flatMap((row, i) =>
      [...row]
        .filter(([j]) => j < n === ofState)
        .sort(([a], [b]) => a - b)
        .map(([j, node]) => [ofState ? `dfdu(${i + 1},${j + 1})` : `dfdp(${i + 1},${slotOf(j - n)})`, node] as const),
    );
  const f = rhs.map((node, i) => [`f(${i + 1})`, node] as const);
  const { stages, functions } = fortranStatements(inputs, [f, entries(true), entries(false)]);
  return subroutine('func(ndim, u, icp, par, ijac, f, dfdu, dfdp)', [
    'implicit double precision (w)',
    'integer, intent(in) :: ndim, icp(*), ijac',
    'double precision, intent(in) :: u(ndim), par(*)',
    'double precision, intent(out) :: f(ndim)',
    'double precision, intent(inout) :: dfdu(ndim,ndim), dfdp(ndim,*)',
    ...stages[0],
    'if (ijac == 0) return',
    'dfdu = 0',
    ...stages[1],
    'if (ijac == 1) return',
    `dfdp(:,1:${slotOf(parameters.length - 1)}) = 0`,
    ...stages[2],
    ...(functions.length ? ['contains', ...functions] : []),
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
    ...variables.map(({ name }, i) => `u(${i + 1}) = ${fortranNumber(start.state[name])}`),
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
    NPAR: Math.max(LAST_RESERVED, slotOf(parameters.length - 1)),
    ...{ IPS: 1, IRS: 0, ILP: 1, ISP: 2, ISW: 1, ICP: '[1]', JAC: 1, RL0: low, RL1: high },
    // Toward the farther end of the range.
    DS: share(value - low <= high - value ? 10 : -10),
    ...{ DSMIN: share(1e7), DSMAX: longest, IADS: 1, NMX: 10000, NPR: 10000, MXBF: 10, IID: 2 },
    ...{ NTST: 50, NCOL: 4, IAD: 3, IPLT: 0, NBC: 0, NINT: 0, THL: `{${PERIOD}:0.0}` },
    ...{ ITMX: 20, ITNW: 8, NWTN: 4, EPSL: 1e-9, EPSU: 1e-9, EPSS: 1e-7 },
    ...changes,
  };
  return Object.entries(constants)
    .map(([name, setting]) => `${name} = ${setting}\n`)
    .join('');
}

function filesOf(model: Model, listing: SystemListing, range: Range, point: AutoStart, changes: object): AutoExport {
  const header = [
    model.name,
    model.description,
    model.citation,
    ...listing.variables.map((variable, i) => `u(${i + 1}): ${variable.name}`),
    ...listing.parameters.map((parameter, k) => `par(${slotOf(k)}): ${parameter.name}`),
    ...listing.laws.map(({ determines, text }, k) => `total${k + 1} determines ${determines}: ${text}`),
  ].flatMap((text) => (text ? `! ${commentText(text)}` : []));
  const unused = ['bcnd', 'icnd', 'fopt', 'pvls'].flatMap((routine) => subroutine(routine, []));
  const lines = [...header, ...func(listing), ...stpnt(listing, point), ...unused];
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
  const changes = { IPS: 2, ICP: `[1, ${PERIOD}]`, dat: `'${stem.replaceAll("'", "''")}'` };
  return { ...filesOf(model, listing, range, start, changes), orbit: rows.map((row) => `${row.join(' ')}\n`).join('') };
}
