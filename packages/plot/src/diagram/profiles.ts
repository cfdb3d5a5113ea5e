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
  const ends = orbits.flatMap(({ t }) => [t[0], t[t.length - 1]]);
  return {
    description: `Profiles of ${model.name}: ${name} against ${TIME}`,
    x: dimensionOf(model, [TIME], [Math.min(...ends), Math.max(...ends)]),
    y: dimensionOf(model, [name]),
    curves: orbits.map(({ t, values }, k) => polyline({ x: t, y: values[name] }, strokes[k])),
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
