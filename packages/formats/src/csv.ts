import type {
  AnyBranch,
  AnyResult,
  Attractor,
  CurvePoint,
  CycleCurvePoint,
  CyclePoint,
  EquilibriumPoint,
  OutputValues,
  PackedSimulation,
  Path,
  PhasePlane,
  ProfilePoint,
  Result,
  Sensitivity,
  Simulation,
  Solution,
  SpecialPoint,
  WritableResult,
} from '@bautin/results';
import {
  hasStability,
  isAtRest,
  outputsIn,
  SPECIAL_TYPES,
  shapeOf,
  stabilityName,
  withQuantities,
} from '@bautin/results';
import { percent } from './noise.ts';
import { rankedNames } from './points/sensitivity.ts';
import { rowsInPieces } from './rows.ts';

type Cell = string | number | null | undefined;

/** What a row can hold: a point of any kind, or the limit at an end of infinite period. */
type Values = Partial<EquilibriumPoint & CyclePoint & CurvePoint & CycleCurvePoint & ProfilePoint>;

type Column = readonly [heading: string, cell: (values: Values) => Cell];

const STABILITY: Column = ['stability', ({ stable }) => (stable === undefined ? undefined : stabilityName(stable))];

/** The columns that only one kind of result has. */
const OWN_COLUMNS: Readonly<Record<Result['kind'], readonly Column[]>> = {
  diagram: [STABILITY],
  curves: (['criticality', 'omega', 'lyapunov'] as const).map((field) => [field, (values) => values[field]]),
};

const SADDLE_COLUMNS: readonly Column[] = [
  ...(['unstable', 'stable'] as const).flatMap((side) =>
    (['re', 'im'] as const).map((part): Column => [`saddle.${side}.${part}`, ({ saddle }) => saddle?.[side][part]]),
  ),
  ['saddle.quantity', ({ saddle }) => saddle?.quantity],
];

/** Of irregular attractors. */
const CHARACTER: readonly (readonly [heading: string, cell: (sample: Attractor) => Cell])[] = [
  ['exponent', ({ exponent }) => exponent?.value],
  ['exponent.error', ({ exponent }) => exponent?.error],
  ['verdict', ({ verdict }) => verdict],
];

function write(cell: Cell): string {
  // R, MATLAB and pandas all read Inf.
  if (typeof cell === 'number') return String(cell).replace('Infinity', 'Inf');
  return cell && /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : (cell ?? '');
}

/**
 * Headings of users' names have a prefix, as in `state.x`, so that a variable named `period` clashes with nothing and
 * no cell can begin as a spreadsheet's formula does.
 */
function columnsOf({ kind, param, variables, branches, special }: Result, outputs: readonly string[]): Column[] {
  const points = branches.flatMap((branch): Values[] => branch.points);
  const hasOrbits = branches.some((branch) => shapeOf(branch) !== 'state' && branch.points.length > 0);
  const ofCycles = (...columns: Column[]): Column[] => (kind === 'diagram' || hasOrbits ? columns : []);
  const isLoop = ({ period }: Values): boolean => period === Infinity;
  const named = (
    prefix: string,
    names: readonly string[],
    field: (values: Values) => OutputValues | undefined,
  ): Column[] => names.map((name) => [`${prefix}.${name}`, (values) => field(values)?.[name]]);
  const listed = (field: 'eigenvalues' | 'multipliers', columns: (index: number) => Column[]): Column[] => {
    const length = points.reduce((most, point) => Math.max(most, point[field]?.length ?? 0), 0);
    return Array.from({ length }, (_, index) => columns(index)).flat();
  };
  return [
    ...Object.keys(param).map((name): Column => [`param.${name}`, (values) => values.parameters?.[name]]),
    ...OWN_COLUMNS[kind],
    ...(kind === 'curves' && branches.some(hasStability) ? [STABILITY] : []),
    ...ofCycles(['period', (values) => values.period]),
    ...named('state', variables, ({ state }) => state),
    ...(points.some(({ target }) => target) ? named('target', variables, ({ target }) => target) : []),
    ...ofCycles(...named('min', variables, ({ min }) => min), ...named('max', variables, ({ max }) => max)),
    ...listed('eigenvalues', (k) => [
      [`eigenvalue${k + 1}.re`, (values) => values.eigenvalues?.[k]?.re],
      [`eigenvalue${k + 1}.im`, (values) => values.eigenvalues?.[k]?.im],
    ]),
    ...listed('multipliers', (k) => [
      [`multiplier${k + 1}.logModulus`, (values) => values.multipliers?.[k]?.logModulus],
      [`multiplier${k + 1}.angle`, (values) => values.multipliers?.[k]?.angle],
    ]),
    ...([...points, ...special].some(({ saddle }) => saddle) ? SADDLE_COLUMNS : []),
    // Last, so that the columns of the first release keep their places.
    ...named('aux', outputs, ({ aux }) => aux),
    ...ofCycles(...named('min', outputs, ({ auxMin }) => auxMin), ...named('max', outputs, ({ auxMax }) => auxMax)),
    ...named('mean', variables, (values) => (isAtRest(values, isLoop(values)) ? values.state : values.mean)),
    ...named('mean', outputs, (values) => (isAtRest(values, isLoop(values)) ? values.aux : values.auxMean)),
    ...named('winding', Object.keys(points.find(({ winding }) => winding)?.winding ?? {}), ({ winding }) => winding),
  ];
}

/** The points of a branch with their types. A limit at infinite period is not a computed cycle, and has its own row. */
function rowsOf(branch: AnyBranch, special: readonly SpecialPoint[]): (readonly [type: string, values: Values])[] {
  const own = special.filter((point) => point.branch === branch.id);
  const limits = own.filter(({ type }) => SPECIAL_TYPES[type].limit);
  const rows = branch.points.map((point, index) => {
    const here = own.filter((other) => other.index === index && !limits.includes(other));
    return [here.map(({ type }) => type).join(' '), point] as const;
  });
  const limitRows = (atStart: boolean): (readonly [string, Values])[] =>
    limits
      .filter(({ index }) => (index === 0) === atStart)
      .map(({ type, parameters, winding, state, min, max, saddle, aux, auxMin, auxMax }) => [
        type,
        { parameters, period: Infinity, winding, state, min, max, saddle, aux, auxMin, auxMax },
      ]);
  return [...limitRows(true), ...rows, ...limitRows(false)];
}

function branchRows(saved: Result): Cell[][] {
  const outputs = outputsIn(saved);
  const result = withQuantities(saved, outputs);
  const columns = columnsOf(result, outputs.names);
  const measured = result.attractors?.some(({ exponent }) => exponent) ? CHARACTER : [];
  return [
    ['branch', 'kind', 'type', ...[...columns, ...measured].map(([heading]) => heading)],
    ...result.branches.flatMap((branch) =>
      rowsOf(branch, result.special).map(([type, values]) => [
        branch.id,
        branch.kind,
        type,
        ...columns.map(([, cell]) => cell(values)),
        ...measured.map(() => ''),
      ]),
    ),
    // Branches count from 1. No attractor has the kind of a branch, so a program that picks rows by kind takes none.
    ...(result.attractors ?? []).map((sample) => [
      0,
      `attractor.${sample.kind}`,
      '',
      ...[...columns, ...measured].map(([, cell]) => cell(sample)),
    ]),
  ];
}

function lines(rows: readonly Cell[][]): string {
  return `${rows.map((row) => row.map(write).join(',')).join('\n')}\n`;
}

function* simulationLines(
  run: Simulation | PackedSimulation | Solution,
  response: Solution['response'] = {},
): Generator<string, void, void> {
  const { t, values, variables } = run;
  const headings = Object.keys(values).map((name) => `${variables.includes(name) ? 'state' : 'aux'}.${name}`);
  const spread = 'ensemble' in run ? run.ensemble : undefined;
  const groups = spread
    ? [
        ['mean', values] as const,
        ['deviation', spread.deviation] as const,
        ...spread.quantiles.map((quantile) => [`q${percent(quantile.level)}`, quantile.values] as const),
      ]
    : [['response', response] as const];
  const further = groups.flatMap(([prefix, columns]) => Object.keys(columns).map((name) => `${prefix}.${name}`));
  yield lines([['t', ...(spread ? [] : headings), ...further]]);
  const all = [...(spread ? [] : [values]), ...groups.map(([, columns]) => columns)];
  yield* rowsInPieces([t, ...all.flatMap((columns) => Object.values<ArrayLike<number | null>>(columns))], ',', '');
}

/** An interaction has phases of its own, and takes the place of the cycle. */
function solutionLines(solution: Solution): Iterable<string> {
  if (!solution.interaction) return simulationLines(solution, solution.response);
  const { phase, H, drift } = solution.interaction;
  return [lines([['phase', 'H', 'drift'], ...phase.map((at, k) => [at, H[k], drift[k]])])];
}

function sensitivityRows(result: Sensitivity): Cell[][] {
  const { at, sensitivity, error, scaled } = result;
  return [
    ['parameter', 'value', 'sensitivity', 'error', 'scaled'],
    ...rankedNames(result).map((name) => [name, at[name], sensitivity[name], error[name], scaled[name]]),
  ];
}

function phaseRows(plane: PhasePlane): Cell[][] {
  const along = ({ x, y }: Path, ...labels: Cell[]): Cell[][] =>
    x.map((across, k) => [...labels, across, y[k], '', '']);
  const up = plane.graph ? 'next' : 'state';
  // A part is what one stroke of the pen draws.
  const parts: Cell[][][] = [
    ...plane.equilibria.map(({ x, y, type, stable }) => [['equilibrium', type, stabilityName(stable), x, y, '', '']]),
    ...plane.nullclines.map((path) => along(path, 'nullcline', `rate.${path.of}`, '')),
    ...plane.separatrices.map((path) => along(path, 'separatrix', '', stabilityName(path.stable))),
    ...(plane.graph ?? []).map((path) => along(path, 'graph', '', '')),
    ...plane.trajectories.map((path) => along(path, 'trajectory', '', '')),
    plane.field.map(({ x, y, dx, dy }) => ['field', '', '', x, y, dx, dy]),
  ];
  return [
    [
      'part',
      'kind',
      'type',
      'stability',
      `state.${plane.x}`,
      `${up}.${plane.y}`,
      `rate.${plane.x}`,
      `${plane.graph ? 'rate.next' : 'rate'}.${plane.y}`,
    ],
    ...parts.flatMap((rows, index) => rows.map((row) => [index + 1, ...row])),
  ];
}

/** Every point of a result, one to a row, at full precision. */
export function toCsv(result: AnyResult | Sensitivity): string {
  return [...csvInPieces(result)].join('');
}

/** The same, a piece at a time. */
export function csvInPieces(result: WritableResult | Sensitivity): Iterable<string> {
  if (result.kind === 'simulation') return simulationLines(result);
  if (result.kind === 'solution') return solutionLines(result);
  if (result.kind === 'sensitivity') return [lines(sensitivityRows(result))];
  return [lines(result.kind === 'phase' ? phaseRows(result) : branchRows(result))];
}
