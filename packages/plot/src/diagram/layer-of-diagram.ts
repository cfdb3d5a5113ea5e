import { InputError } from '@bautin/equations';
import { hasInfinitePeriod } from '@bautin/formats';
import type { Result, SpecialPoint } from '@bautin/results';
import { KINDS, SPECIAL_TYPES } from '@bautin/results';
import type { Limits, Marker, Point } from '../figure/figure.ts';
import { spanOf } from '../figure/limits.ts';
import { type Dimension, dimensionOf, type Layer, unitOf } from '../layers/layer.ts';
import { checkPlotOptions, type PlotOptions } from '../options.ts';
import { branchCurves } from './branch-curves.ts';
import { CYCLE_QUANTITIES, parameterQuantity, type Quantity, variableQuantity } from './quantity.ts';
import { glyphOf, layerOf, legendOfDiagrams, withoutColour } from './styles.ts';

function markersOf(result: Result, parameter: string, quantity: Quantity): Marker[] {
  // Values asked for can be many. They go underneath, and without labels.
  const order = Object.keys(SPECIAL_TYPES);
  const layer = ({ type }: SpecialPoint): number => (SPECIAL_TYPES[type].requested ? -1 : order.indexOf(type));
  return result.special
    .toSorted((a, b) => layer(a) - layer(b))
    .map((point) => ({
      places: quantity
        .ofPoint(point, SPECIAL_TYPES[point.type].doubleZero ?? hasInfinitePeriod(result, point))
        .map((height): Point => [point.parameters[parameter], height]),
      glyph: glyphOf(point.type),
      label: SPECIAL_TYPES[point.type].requested ? undefined : point.type,
    }));
}

/** The range; on a logarithmic axis that cannot show all of it, from the least positive value computed. */
function limitsOfParameter({ param, branches }: Result, parameter: string, log: boolean): Limits {
  const [low, high] = param[parameter];
  if (!log || low > 0) return [low, high];
  const values = branches.flatMap(({ points }) => points.map((point) => point.parameters[parameter]));
  const [least] = spanOf([high, ...values.filter((value) => value > 0)].map(Math.log10), true);
  return [Math.min(10 ** least, high / 10), high];
}

function dimensionOfCycles({ model }: Result, name: string): Dimension {
  const time = unitOf(model, 't');
  return { names: [name], units: [time && name === 'frequency' ? `1/${time}` : time] };
}

function quantityOf({ param, variables }: Result, name: string): Quantity {
  if (name === Object.keys(param)[1]) return parameterQuantity(name);
  return (variables.includes(name) ? undefined : CYCLE_QUANTITIES.get(name)) ?? variableQuantity(name);
}

/** Where each point of each branch is drawn: nowhere, at one place, or at the maximum and minimum of a cycle. */
export function placesOfPoints(result: Result, options: PlotOptions): Point[][][] {
  const quantity = quantityOf(result, checkPlotOptions(options, result));
  const [parameter] = Object.keys(result.param);
  return result.branches.map(({ id, kind, points }) =>
    points.map((point, index) => {
      const own = quantity.ofPoint(point, KINDS[kind].infinitePeriod);
      // An equilibrium has no period, but its Hopf point has.
      const special = own.length
        ? undefined
        : result.special.find((each) => each.branch === id && each.index === index);
      const heights = special ? quantity.ofPoint(special, false) : own;
      return heights.map((height): Point => [point.parameters[parameter], height]);
    }),
  );
}

/** Among others, a diagram may have nothing to show. */
export function layerOfDiagram(result: Result, options: PlotOptions, isAlone: boolean): Layer {
  const name = checkPlotOptions(options, result);
  const { xlog = false, ylog = false } = options;
  const [parameter, second] = Object.keys(result.param);
  const isPlane = name === second;
  const quantity = quantityOf(result, name);
  const ofCycles = quantity === CYCLE_QUANTITIES.get(name);

  const branches = result.branches.toSorted((a, b) => layerOf(a) - layerOf(b));
  const curves = branches.flatMap((branch) =>
    branchCurves(result, branch, parameter, quantity).map((curve) => ({
      ...curve,
      runsOff: branch.ends.map((end) => quantity.runsOff(end)),
    })),
  );
  const markers = markersOf(result, parameter, quantity);
  const places = markers.flatMap((marker) => marker.places);
  if (isAlone && ofCycles && curves.length + places.length === 0) {
    throw new InputError(
      `The diagram has no ${second ? 'curve of Hopf points or of cycles' : 'cycles'}, so there is no ${name} to draw.`,
    );
  }
  const isInfinite = ([, height]: Point): boolean => height === Infinity;
  if (isAlone && curves.length && curves.every(({ points }) => points.every(isInfinite))) {
    throw new InputError('The period is infinite all along a homoclinic curve, so there is none to draw.');
  }
  const { model } = result;
  return {
    description: `Bifurcation diagram of ${model.name}: ${name} against ${parameter}`,
    x: dimensionOf(model, [parameter], limitsOfParameter(result, parameter, xlog)),
    y: ofCycles
      ? dimensionOfCycles(result, name)
      : dimensionOf(model, [name], isPlane ? limitsOfParameter(result, name, ylog) : undefined),
    curves,
    markers,
    legend: legendOfDiagrams(),
    withoutColour,
  };
}
