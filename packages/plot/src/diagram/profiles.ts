// The solutions at chosen special points against time, for a frame beside the diagram.
import { InputError, resolveName } from '@bautin/equations';
import {
  type AnyBranch,
  isBoundaryValued,
  isConnection,
  isConstant,
  lacksOrbit,
  type Orbit,
  type Result,
  SPECIAL_TYPES,
  type SpecialPoint,
  shapedPoint,
} from '@bautin/results';
import { PALETTE } from '../colours.ts';
import type { Stroke } from '../figure/figure.ts';
import { symbolOf } from '../greek.ts';
import { polyline } from '../layers/data.ts';
import { dimensionOf, type Layer } from '../layers/layer.ts';
import { diagramsIn } from '../layers/overlay.ts';
import { TIME } from '../layers/simulation.ts';
import type { PlotOptions, PointChoice } from '../options/options.ts';
import type { Subject } from '../page-of.ts';
import { checkSelection, isChosen } from './selection.ts';

/** Of a parameter in the legend. */
const DIGITS = 4;
/** Once the colours are used up, they come again in the next pattern. */
const PATTERNS: readonly Stroke['pattern'][] = ['solid', 'dashed', 'dotted'];

/** A tail within this part of the height of its profile is under a pixel from level. */
const VISIBLE = 5e-4;

interface Trace {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export interface Profiles {
  readonly layer: Layer;
  /** The points that the diagram must name: its bifurcations, and those whose profiles are drawn. */
  readonly labels: PointChoice;
}

function orbitAt({ branches }: Result, { branch, index }: SpecialPoint): Orbit | undefined {
  const point = shapedPoint((branches as AnyBranch[]).find(({ id }) => id === branch) as AnyBranch, index);
  return point.shape === 'state' || lacksOrbit(point) ? undefined : point.orbit;
}

/** As many as there are colours. */
function usualPoints(result: Result): SpecialPoint[] {
  if (!isBoundaryValued(result) && !isConnection(result)) return [];
  const all = result.special.filter((point) => orbitAt(result, point));
  const asked = all.filter(({ type }) => SPECIAL_TYPES[type].requested);
  return (asked.length > 0 ? asked : all).slice(0, PALETTE.length);
}

function chosenPoints(result: Result, choice: PointChoice): SpecialPoint[] {
  checkSelection([result], { markers: choice });
  const points = result.special.filter((point) => isChosen(point, choice) && orbitAt(result, point));
  const lacking = choice.find((entry) => !points.some((point) => isChosen(point, [entry])));
  if (lacking !== undefined)
    throw new InputError(`There is no profile to draw at ${typeof lacking === 'number' ? 'point' : 'any'} ${lacking}.`);
  const most = PALETTE.length * PATTERNS.length;
  if (points.length > most)
    throw new InputError(`A picture can tell ${most} profiles apart, and ${points.length} are chosen.`);
  return points;
}

/** A connection has no time of its own. It is given 0 where it has first gone half of its furthest way. */
function centred({ x: times, y }: Trace): Trace {
  const away = y.map((value) => Math.abs(value - y[0]));
  const half = away.reduce((a, b) => Math.max(a, b)) / 2;
  const k = away.findIndex((each) => each > half);
  const middle = k > 0 ? times[k] - ((away[k] - half) / (away[k] - away[k - 1])) * (times[k] - times[k - 1]) : 0;
  return { x: times.map((time) => time - middle), y };
}

/** The times between which a connection can be told from its equilibria. */
function visibleSpan({ x, y }: Trace): number[] {
  const least = VISIBLE * (y.reduce((a, b) => Math.max(a, b)) - y.reduce((a, b) => Math.min(a, b)));
  const first = y.findIndex((value) => Math.abs(value - y[0]) > least);
  const last = y.findLastIndex((value) => Math.abs(value - y[y.length - 1]) > least);
  return [x[Math.max(0, first - 1)], last < 0 ? x[x.length - 1] : x[last + 1]];
}

function layerOf(result: Result, points: readonly SpecialPoint[], wanted: string | undefined): Layer {
  const { model, variables, param } = result;
  const usual = variables.find((each) => !isConstant(result, each)) ?? variables[0];
  const name = resolveName(wanted ?? usual, variables, 'variable');
  const strokes = points.map(
    ({ type, id, parameters, error }, k): Stroke => ({
      colour: PALETTE[k % PALETTE.length],
      width: 1.5,
      pattern: PATTERNS[Math.floor(k / PALETTE.length)],
      meaning: [
        `${type} ${id}`,
        ...Object.keys(param).map(
          (each) =>
            `${symbolOf(each)} = ${Math.abs(parameters[each]) <= error[each] ? 0 : Number(parameters[each].toPrecision(DIGITS))}`,
        ),
      ].join(', '),
    }),
  );
  const orbits = points.map((point) => orbitAt(result, point) as Orbit);
  const given = orbits.map(({ t, values }): Trace => ({ x: t, y: values[name] }));
  const traces = isConnection(result) ? given.map(centred) : given;
  const ends = traces.flatMap(isConnection(result) ? visibleSpan : ({ x }) => [x[0], x[x.length - 1]]);
  const [from, to] = [Math.min(...ends), Math.max(...ends)];
  // A connection stays at its equilibria, so a short one is drawn on to the frame.
  const reaching = ({ x, y }: Trace): Trace => ({
    x: [Math.min(from, x[0]), ...x, Math.max(to, x[x.length - 1])],
    y: [y[0], ...y, y[y.length - 1]],
  });
  return {
    description: `Profiles of ${model.name}: ${name} against ${TIME}`,
    x: dimensionOf(model, [TIME], [from, to]),
    y: dimensionOf(model, [name]),
    curves: traces.map((trace, k) => polyline(isConnection(result) ? reaching(trace) : trace, strokes[k])),
    markers: [],
    legend: strokes,
  };
}

/** Nothing if no profile is to be drawn. Throws an InputError if those asked for cannot be. */
export function profilesOf(subject: Subject, { profiles, profileY }: PlotOptions): Profiles | undefined {
  const [result] = [subject].flat().length === 1 ? diagramsIn(subject) : [];
  const points = !result ? [] : profiles ? chosenPoints(result, profiles) : usualPoints(result);
  if (!result && profiles?.length) throw new InputError('Profiles are drawn beside one diagram or curves alone.');
  if (points.length === 0) {
    if (profileY === undefined) return undefined;
    throw new InputError(`There is no profile to show "${profileY}" in. Ask for some with "at" or "profiles".`);
  }
  const named = result.special.filter((point) => !SPECIAL_TYPES[point.type].regular || points.includes(point));
  return { layer: layerOf(result, points, profileY), labels: named.map(({ id }) => id) };
}
