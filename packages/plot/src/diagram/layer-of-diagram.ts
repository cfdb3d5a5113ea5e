import { entryOf, InputError, intervalOf } from '@bautin/equations';
import type { Attractor, Quantity, Result } from '@bautin/results';
import { isConstant, KINDS, outlineOf, withoutImages } from '@bautin/results';
import type { Limits, Point } from '../figure/figure.ts';
import { spanOf } from '../figure/limits.ts';
import { symbolOf } from '../greek.ts';
import type { Dimension, Layer } from '../layers/layer.ts';
import { type Turns, turnOf, wrappedAnew, wrappedCurve, wrappedPlace } from '../layers/wrap.ts';
import { checkPlotOptions } from '../options/check.ts';
import type { PlotOptions } from '../options/options.ts';
import { branchCurves } from './branch-curves.ts';
import { ENVELOPE_LEGEND, envelopesOf, NO_ENVELOPES } from './envelopes.ts';
import { markersOf } from './markers.ts';
import { ITERATES, orbitDiagramOf } from './orbit-diagram.ts';
import { legendOfPeriods } from './periods.ts';
import { type Axes, completedFor, isPlace, projectionOf } from './projection.ts';
import { regionsOf } from './regions.ts';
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

function turnsOf({ model }: Result, { x, y }: Axes, { xlim, ylim }: PlotOptions): Turns {
  const turn = ({ kind, name }: Quantity, limits?: Limits): Limits | undefined =>
    kind === 'variable' || kind === 'mean' ? turnOf(model, name, limits) : undefined;
  return [turn(x, xlim), turn(y, ylim)];
}

function titleOf(result: Result, { kind, name }: Quantity): string {
  if ((kind === 'left' || kind === 'right') && !isConstant(result, name))
    return `${symbolOf(name)}(${intervalOf(result.model)[kind === 'left' ? 0 : 1]})`;
  if (kind === 'rate') return `mean rate of ${symbolOf(name)}`;
  return kind === 'mean' ? `mean ${symbolOf(name)}` : name;
}

function dimensionOf(result: Result, quantity: Quantity, log: boolean): Dimension {
  const range = quantity.kind === 'parameter' ? limitsOfParameter(result, quantity.name, log) : undefined;
  const title = titleOf(result, quantity);
  return { names: [title], labels: [entryOf(result.model.labels, title)], units: [quantity.unit], range };
}

/** Where each point of each branch is drawn: nowhere, at one place, or at the maximum and minimum of a cycle. */
export function placesOfPoints(saved: Result, options: PlotOptions): Point[][][] {
  const axes = checkPlotOptions(options, saved);
  const result = completedFor(saved, axes);
  const { placesOf } = projectionOf(axes);
  const turns = turnsOf(result, axes, options);
  return result.branches.map(({ id, kind, points }) =>
    points.map((point, index) => {
      const own = placesOf(point, KINDS[kind].infinitePeriod);
      // An equilibrium has no period, but its Hopf point has.
      const special = own.length
        ? undefined
        : result.special.find((each) => each.branch === id && each.index === index);
      return (special ? placesOf(special, false) : own).filter(isPlace).map((place) => wrappedPlace(place, turns));
    }),
  );
}

/** Where the extrema of an attractor of the result are drawn. */
export function placesOfAttractors(result: Result, options: PlotOptions): (attractor: Attractor) => Point[] {
  const axes = checkPlotOptions(options, result);
  const turns = turnsOf(result, axes, options);
  const { placesOf } = projectionOf(axes);
  return (attractor) =>
    placesOf(attractor)
      .filter(isPlace)
      .map((place) => wrappedPlace(place, turns));
}

/** Says why a picture would be blank, if one of its quantities is the reason. */
function checkValues(result: Result, quantity: Quantity): void {
  const { kind, name } = quantity;
  const values = [
    ...result.branches.flatMap(({ kind: of, points }) =>
      points.flatMap((point) => quantity.valuesAt(point, KINDS[of].infinitePeriod)),
    ),
    ...[...result.special, ...(result.attractors ?? [])].flatMap((point) => quantity.valuesAt(point)),
  ];
  if (values.length === 0 && (kind === 'period' || kind === 'frequency')) {
    const lacking = result.kind === 'curves' ? 'curve of Hopf points or of cycles' : 'cycles';
    throw new InputError(`The diagram has no ${lacking}, so there is no ${name} to draw.`);
  }
  if (values.length === 0 && kind === 'right' && result.branches.length > 0)
    throw new InputError('The result has not kept its profiles, so their right ends are not known.');
  if (values.length > 0 && values.every(Number.isNaN))
    throw new InputError(`The output "${name}" is not finite on any solution, so there is nothing to draw.`);
}

/** Among others, a diagram may have nothing to show. */
export function layerOfDiagram(saved: Result, given: PlotOptions, isAlone: boolean): Layer {
  const axes = checkPlotOptions(given, saved);
  const { x, y } = axes;
  // A number may be that of an image.
  const choices = [given.branches, given.markers, given.labels].flatMap((choice) => [...(choice ?? [])]);
  const showsImages = given.allPoints || choices.some((choice) => typeof choice === 'number');
  const result = completedFor(showsImages ? saved : withoutImages(saved), axes);
  const projection = projectionOf(axes);
  const [parameter] = Object.keys(result.param);
  // Only limits of the parameter say which special points are in view.
  const options = x.kind === 'parameter' && x.name === parameter ? given : { ...given, xlim: undefined };
  const view = options.xlim ?? result.param[parameter];
  const outline = outlineOf(result, options.allPoints, view);
  const shown = selectionOf(result, outline, options);
  const branches = shown.branches.toSorted((a, b) => layerOf(a) - layerOf(b));
  const envelopes = shown.hasEnvelope ? envelopesOf(result, outline, projection) : NO_ENVELOPES;
  const iterates = shown.hasEnvelope ? orbitDiagramOf(result, axes, projection) : [];
  const showsAll = options.allPoints || outline.stable.length + envelopes.markers.length + iterates.length === 0;
  const turns = turnsOf(result, axes, given);
  const ofBranches = branches.flatMap((branch) =>
    branchCurves(result, branch, projection, options.stableOnly)
      .map((curve) => wrappedAnew(curve, turns))
      .map((curve) => ({
        ...curve,
        runsOff: branch.ends.map((end) => projection.runsOff(end)),
        minor: showsAll ? undefined : curve.strokes.map((stroke) => !isStable(stroke)),
      })),
  );
  const curves = [...iterates.map((dots) => wrappedCurve(dots, turns)), ...envelopes.curves, ...ofBranches];
  const markers = [
    ...(options.markers ? [] : envelopes.markers),
    ...markersOf(result, shown.points, outline, projection, options).map((marker) => ({
      ...marker,
      places: marker.places.map((place) => wrappedPlace(place, turns)),
    })),
  ];
  if (isAlone) for (const quantity of [x, y]) checkValues(result, quantity);
  const isInfinite = ([, height]: Point): boolean => height === Infinity;
  if (isAlone && curves.length && curves.every(({ points }) => points.every(isInfinite))) {
    throw new InputError('The period is infinite all along a homoclinic curve, so there is none to draw.');
  }
  const regions = regionsOf(result, axes);
  return {
    description: `Bifurcation diagram of ${result.model.name}: ${titleOf(result, y)} against ${titleOf(result, x)}`,
    x: dimensionOf(result, x, options.xlog ?? false),
    y: dimensionOf(result, y, options.ylog ?? false),
    curves,
    bands: [...regions.bands, ...envelopes.bands],
    markers,
    legend: [...regions.legend, ...legendOfDiagrams(), ...legendOfPeriods(result), ITERATES, ...ENVELOPE_LEGEND],
    withoutColour,
  };
}
