// The pictures of a chosen solution. Each may throw an `InputError`.
import { type Figure, figureOf, withSolution } from '@bautin/plot';
import { FORMAT, type PhasePlane, type Simulation, samplesOf } from '@bautin/results';
import type { Series } from './series.ts';
import type { SolutionJob } from './types.ts';

export const TOGETHER = 'all together';

/** More variables than this are never drawn together. */
const MOST_TOGETHER = 4;
/** A variable whose swing is this many times less than that of all would look flat beside them. */
const FLAT = 20;

function swingOf(values: readonly (number | null)[]): number {
  const numbers = values.map(Number);
  return numbers.reduce((a, b) => Math.max(a, b)) - numbers.reduce((a, b) => Math.min(a, b));
}

/** What the picture in time can show, and what it shows at first. With noise it has two lines for one name. */
export function seriesChoices({ model }: SolutionJob, { values }: Series, isNoisy: boolean): [string[], string] {
  const variables = Object.keys(model.variables);
  const names = Object.keys(values);
  if (isNoisy || variables.length < 2 || variables.length > MOST_TOGETHER) return [names, variables[0]];
  const columns = variables.map((name) => values[name]);
  const canShare = swingOf(columns.flat()) < FLAT * Math.min(...columns.map(swingOf));
  return [[TOGETHER, ...names], canShare ? TOGETHER : variables[0]];
}

/** A column at other times, which rise. */
function resampled({ t, values }: Series, name: string, times: readonly number[]): (number | null)[] {
  let k = 0;
  return times.map((time) => {
    while (k + 2 < t.length && t[k + 1] < t[0] + time) k++;
    const [before, after] = [values[name][k], values[name][k + 1]];
    if (before === null || after === null) return null;
    return before + (after - before) * ((t[0] + time - t[k]) / (t[k + 1] - t[k]) || 0);
  });
}

export function seriesFigure(
  { model }: Pick<SolutionJob, 'model'>,
  series: Series,
  shown: string,
  noisy?: Series,
): Figure {
  const variables = Object.keys(model.variables);
  const sampling = model.discrete ? 'iterates' : undefined;
  const header = { format: FORMAT, kind: 'simulation', model, variables, sampling };
  if (!noisy) return figureOf({ ...header, ...series } as Simulation, shown === TOGETHER ? {} : { y: shown });
  const values = { 'with noise': noisy.values[shown], without: resampled(series, shown, noisy.t) };
  const { label } = seriesFigure({ model }, series, shown).y;
  const both = { ...header, t: noisy.t, values } as unknown as Simulation;
  return figureOf(both, { y: Object.keys(values), ylabel: label });
}

/** The limits are those `wanted` now, so that the picture pans before its nullclines are known. */
export function planeFigure(job: SolutionJob, plane: PhasePlane, wanted: SolutionJob['plane'], name?: string): Figure {
  const { xlim, ylim } = wanted?.x === plane.x && wanted.y === plane.y ? wanted : plane;
  // Half as many arrows each way as on paper.
  const [columns, rows] = (['x', 'y'] as const).map((axis) => [...new Set(plane.field.map((arrow) => arrow[axis]))]);
  const field = plane.field.filter((arrow) => columns.indexOf(arrow.x) % 2 === 0 && rows.indexOf(arrow.y) % 2 === 0);
  const figure = figureOf({ ...plane, field, xlim, ylim }, {});
  if (job.time !== undefined) return figure;
  const samples = samplesOf(job.point);
  const [across, up] = [samples[plane.x], samples[plane.y]];
  const path = plane.graph ? [across.slice(0, -1), up.slice(1)] : [across, up];
  // The cycle at a Hopf point has no size, and as a line it would not be seen.
  const isStill = path.every((values) => values.every((value) => value === values[0]));
  const [x, y] = isStill ? path.map(([first]) => [first]) : path;
  return withSolution(figure, { x, y }, plane, name);
}
