import type { PackedSimulation, PhasePlane, Range, Sensitivity, Simulation, WritableResult } from '@bautin/results';
import { counted, stabilityName } from '@bautin/results';
import { alignColumns } from './columns.ts';
import { describeEigenvalue, describeExponent, withDigits } from './digits.ts';
import { describeRandomRun, percent } from './noise.ts';
import { sensitivitySections } from './points/sensitivity.ts';
import { solutionSections } from './points/solution.ts';
import { diagramSections } from './table.ts';

/** These values come with no estimate of their error. */
const DIGITS = 6;
/** Extrema are those of the samples, which miss the very top of a peak. */
const EXTREMA_DIGITS = 4;
const MAX_ROWS = 12;
const POINTS = { iterates: 'iterate', section: 'crossing', strobe: 'stroboscopic point' } as const;

function short(value: number | null | undefined, digits: number = DIGITS): string {
  return typeof value === 'number' && Number.isFinite(value) ? withDigits(value, 0, digits) : '-';
}

const warningsOf = ({ warnings }: WritableResult | Sensitivity): string =>
  warnings.map((warning) => `Warning: ${warning}`).join('\n');

function extremaOf(column: ArrayLike<number | null>): Range {
  let [least, greatest] = [Infinity, -Infinity];
  for (let k = 0; k < column.length; k++) {
    const value = column[k] ?? Number.NaN;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

function valuesTable({ values, ensemble }: Simulation | PackedSimulation): string {
  const names = Object.keys(values);
  const rows = names.slice(0, MAX_ROWS).map((name) => {
    if (ensemble) {
      const columns = [values, ensemble.deviation, ...ensemble.quantiles.map((quantile) => quantile.values)];
      return [name, ...columns.map((column) => short(column[name].at(-1), EXTREMA_DIGITS))];
    }
    const ends = [values[name][0], values[name].at(-1)].map((value) => short(value));
    return [name, ...ends, ...extremaOf(values[name]).map((value) => short(value, EXTREMA_DIGITS))];
  });
  const headings = ensemble
    ? ['mean', 'deviation', ...ensemble.quantiles.map(({ level }) => `${percent(level)}%`)]
    : ['first', 'last', 'least', 'greatest'];
  const table = alignColumns(['name', ...headings], rows);
  if (rows.length === names.length) return table;
  return `${table}\nThese are the first ${rows.length} of ${names.length}; CSV and JSON hold them all.`;
}

function simulationSections(run: Simulation | PackedSimulation): string[] {
  const { model, t, events, statistics, sampling, exponent, noise, ensemble } = run;
  const work = [
    counted(t.length, sampling ? POINTS[sampling] : 'time') +
      (sampling === 'section' ? ` of ${run.options?.section}` : ''),
    counted(statistics.steps, 'step') + (statistics.stiffSteps ? ` (${statistics.stiffSteps} stiff)` : ''),
    ...(events.length ? [counted(events.length, 'event')] : []),
  ];
  return [
    `${model.name}: ${t.length ? `t from ${short(t[0])} to ${short(t.at(-1))}` : 'no output'}`,
    t.length && ensemble ? `${counted(ensemble.runs, 'run')}, at t = ${short(t.at(-1))}:` : '',
    t.length ? valuesTable(run) : '',
    `${work.join(', ')}.${noise ? `\n${describeRandomRun(noise)}` : ''}`,
    exponent
      ? `Largest Lyapunov exponent: ${describeExponent(exponent)} ${model.discrete ? 'per iteration' : 'per unit of time'}.`
      : '',
    warningsOf(run),
  ];
}

/** What is left of a zero by rounding is shown as 0. */
function coordinate(value: number, [low, high]: Range): string {
  return short(Math.abs(value) < Number.EPSILON * (high - low) ? 0 : value);
}

function phaseSections(plane: PhasePlane): string[] {
  const { model, x, y, xlim, ylim, equilibria, separatrices, trajectories } = plane;
  const rows = equilibria.map((point) => [
    point.type,
    stabilityName(point.stable),
    coordinate(point.x, xlim),
    ...(plane.graph ? [] : [coordinate(point.y, ylim)]),
    point.eigenvalues
      .filter(({ im }) => !(im < 0))
      .map(describeEigenvalue)
      .join(', '),
  ]);
  const axes = plane.graph ? [x] : [x, y];
  const [point, spectrum] = model.discrete ? ['fixed point', 'multipliers'] : ['equilibrium', 'eigenvalues'];
  return [
    `${model.name}: ${axes.map((name, i) => `${name} from ${[xlim, ylim][i].map((end) => short(end)).join(' to ')}`).join(', ')}`,
    rows.length ? alignColumns([point, 'stability', ...axes, spectrum], rows) : `No ${point} was found.`,
    model.discrete
      ? `${counted(trajectories.length, 'orbit')}.`
      : `${counted(trajectories.length, 'trajectory', 'trajectories')}, ${counted(separatrices.length, 'separatrix', 'separatrices')}.`,
    warningsOf(plane),
  ];
}

function sectionsOf(result: WritableResult | Sensitivity, allPoints: boolean): string[] {
  if (result.kind === 'simulation') return simulationSections(result);
  if (result.kind === 'solution') return [...solutionSections(result), warningsOf(result)];
  if (result.kind === 'sensitivity') return [...sensitivitySections(result), warningsOf(result)];
  return result.kind === 'phase' ? phaseSections(result) : diagramSections(result, allPoints);
}

/** A result for reading. With `allPoints`, a crowded diagram is listed in full. */
export function toTable(
  result: WritableResult | Sensitivity,
  { allPoints = false }: { allPoints?: boolean } = {},
): string {
  return `${sectionsOf(result, allPoints).filter(Boolean).join('\n\n')}\n`;
}
