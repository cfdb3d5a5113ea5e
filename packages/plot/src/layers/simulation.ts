import { entryOf, InputError, resolveName } from '@bautin/equations';
import type { Simulation } from '@bautin/results';
import { PALETTE } from '../colours.ts';
import { dotWidth } from '../figure/dots.ts';
import type { Stroke } from '../figure/figure.ts';
import { keptPoints } from '../figure/thin.ts';
import { symbolOf } from '../greek.ts';
import type { PlotOptions } from '../options/options.ts';
import { type DataCurve, polyline, scatter } from './data.ts';
import type { OpenCurve } from './default-limits.ts';
import { dimensionOf, type Layer } from './layer.ts';
import { quantileBands } from './quantile-bands.ts';
import { rejoined, turnOf, wrappedCurve } from './wrap.ts';

export const TIME = 't';
/** How many variables a time series shows if none is named. */
export const DEFAULT_SERIES = 4;
const EDGE_WIDTH = 0.4;
const PATTERNS: readonly Stroke['pattern'][] = ['solid', 'dashed', 'dotted', 'dash-dotted'];

/** Thinned already here, since a point of a curve takes ten times the memory of its numbers. */
function seriesOf(
  t: readonly number[],
  y: DataCurve['y'],
  { xlim, xlog = false, ylog = false }: PlotOptions,
): DataCurve {
  const drawable = (time: number): boolean => !xlog || time > 0;
  const [first = 0, last = 0] = [t.find(drawable), t.findLast(drawable)];
  const limits = xlim ?? [Math.min(first, last), Math.max(first, last)];
  const kept = keptPoints(
    t.length,
    (k) => t[k],
    (k) => y[k] ?? Number.NaN,
    { limits, log: xlog },
    ylog,
  );
  return { x: kept.map((k) => t[k]), y: kept.map((k) => y[k]) };
}

/** A variable that a section holds differs from point to point by less than this part of itself, or of 1. */
const LEVEL = 1e-11;

function isLevel(column: readonly (number | null)[]): boolean {
  const first = column[0] ?? 0;
  return (
    column.length > 1 && column.every((value) => Math.abs((value ?? 0) - first) <= LEVEL * Math.max(Math.abs(first), 1))
  );
}

type Series = Pick<Simulation, 'model' | 't' | 'values' | 'variables' | 'sampling' | 'ensemble'>;

export function layerOfSimulation(
  { model, t, values, variables, sampling, ensemble }: Series,
  options: PlotOptions,
): Layer {
  const known = [...new Set([TIME, ...Object.keys(values)])];
  const resolve = (name: string): string => resolveName(name, known, 'variable', model);
  const column = (name: string): (number | null)[] => (Object.hasOwn(values, name) ? values[name] : t);
  // A section is seen from within: two variables, of which neither is held by it.
  const free = sampling === 'section' ? variables.filter((name) => !isLevel(values[name])) : variables;
  const isPortrait = sampling !== undefined && sampling !== 'iterates' && free.length > 1 && options.y === undefined;
  const x = resolve(options.x ?? (isPortrait ? free[0] : TIME));
  const isSeries = x === TIME;
  const byDefault = isSeries
    ? (free.length ? free : variables).slice(0, DEFAULT_SERIES)
    : [[...free, ...variables].find((name) => name !== x) ?? TIME];
  const names = [...new Set([options.y ?? byDefault].flat().map(resolve))];
  if (names.length > PALETTE.length) {
    throw new InputError(`A picture can tell ${PALETTE.length} variables apart, and y names ${names.length}.`);
  }
  if (t.length < (sampling ? 1 : 2))
    throw new InputError(`The simulation of ${model.name} has fewer than two points to draw.`);
  const strokes = names.map(
    (name, k): Stroke => ({
      colour: PALETTE[k],
      width: sampling ? dotWidth(t.length) : 1.5,
      pattern: sampling ? 'dotted' : 'solid',
      meaning: ensemble ? `mean of ${symbolOf(name)}` : names.length > 1 ? symbolOf(name) : '',
      names: isSeries ? [name] : [name, 'trajectory'],
    }),
  );
  const curveOf = (name: string, stroke: Stroke): OpenCurve => {
    if (sampling) return scatter({ x: column(x), y: column(name) }, stroke);
    const [across, up] = [x, name].map((each) => rejoined(column(each), entryOf(model.angles, each)));
    return polyline(isSeries ? seriesOf(t, up, options) : { x: across, y: up }, stroke, !isSeries);
  };
  const levels = ensemble?.quantiles.map(({ level }) => `${Math.round(100 * level)}%`) ?? [];
  const inner = levels.length > 3 ? `; darker, ${levels[1]} to ${levels.at(-2)}` : '';
  const meaning = `${levels[0]} to ${levels.at(-1)} of ${ensemble?.runs} runs${inner}`;
  const edges = strokes.map((stroke): Stroke => ({ ...stroke, width: EDGE_WIDTH, pattern: 'solid', meaning }));
  const spreads = names.flatMap((name, k) =>
    ensemble && isSeries && Object.hasOwn(values, name)
      ? quantileBands(ensemble.quantiles, name, edges[k], (up) => seriesOf(t, up, options))
      : [],
  );
  const [start, end] = [t[0], t[t.length - 1]].sort((a, b) => a - b);
  return {
    description: `Simulation of ${model.name}: ${names.join(', ')} against ${x}`,
    x: dimensionOf(model, [x], isSeries && start < end && !options.xlog ? [start, end] : undefined),
    y: dimensionOf(model, names),
    bands: spreads.flatMap(({ bands }) => bands),
    curves: [
      ...spreads.flatMap((spread) => spread.edges),
      ...names.map((name, k) =>
        wrappedCurve(curveOf(name, strokes[k]), [turnOf(model, x, options.xlim), turnOf(model, name, options.ylim)]),
      ),
    ],
    markers: [],
    legend: ensemble ? [...strokes, ...(spreads.length ? [edges[0]] : [])] : names.length > 1 ? strokes : [],
    withoutColour(stroke: Stroke): Stroke {
      if (names.length > PATTERNS.length) {
        throw new InputError(`An overlay can tell ${PATTERNS.length} variables apart, and y names ${names.length}.`);
      }
      return { ...stroke, pattern: PATTERNS[strokes.indexOf(stroke)] ?? stroke.pattern };
    },
  };
}
