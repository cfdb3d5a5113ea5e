import { InputError } from '@bautin/equations';
import type { Result } from '@bautin/results';
import { KINDS, outlineOf } from '@bautin/results';
import type { Limits, Point } from '../figure/figure.ts';
import { spanOf } from '../figure/limits.ts';
import { type Dimension, dimensionOf, type Layer, unitOf } from '../layers/layer.ts';
import { checkPlotOptions } from '../options/check.ts';
import type { PlotOptions } from '../options/options.ts';
import { branchCurves } from './branch-curves.ts';
import { ENVELOPE_LEGEND, envelopesOf, NO_ENVELOPES } from './envelopes.ts';
import { markersOf } from './markers.ts';
import { legendOfPeriods } from './periods.ts';
import { CYCLE_QUANTITIES, parameterQuantity, type Quantity, variableQuantity } from './quantity.ts';
import { selectionOf } from './selection.ts';
import { isStable, layerOf, legendOfDiagrams, withoutColour } from './styles.ts';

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

  const view = options.xlim ?? result.param[parameter];
  const outline = outlineOf(result, options.allPoints, view);
  const shown = selectionOf(result, outline, options);
  const branches = shown.branches.toSorted((a, b) => layerOf(a) - layerOf(b));
  const envelopes = shown.hasEnvelope ? envelopesOf(result, outline, quantity) : NO_ENVELOPES;
  const showsAll = options.allPoints || outline.stable.length + envelopes.markers.length === 0;
  const ofBranches = branches.flatMap((branch) =>
    branchCurves(result, branch, parameter, quantity, options.stableOnly).map((curve) => ({
      ...curve,
      runsOff: branch.ends.map((end) => quantity.runsOff(end)),
      minor: showsAll ? undefined : curve.strokes.map((stroke) => !isStable(stroke)),
    })),
  );
  const curves = [...envelopes.curves, ...ofBranches];
  const markers = [
    ...(options.markers ? [] : envelopes.markers),
    ...markersOf(result, shown.points, outline, quantity, options),
  ];
  const places = markers.flatMap((marker) => marker.places);
  if (isAlone && ofCycles && !options.branches && curves.length + places.length === 0) {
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
    bands: envelopes.bands,
    markers,
    legend: [...legendOfDiagrams(), ...legendOfPeriods(result), ...ENVELOPE_LEGEND],
    withoutColour,
  };
}
