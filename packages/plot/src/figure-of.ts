import { InputError } from '@bautin/equations';
import { along } from './figure/axes.ts';
import type { Axis, Figure, Limits } from './figure/figure.ts';
import { limitsAround, spanOf } from './figure/limits.ts';
import { thinned } from './figure/thin.ts';
import { defaultYLimits } from './layers/default-limits.ts';
import { type Dimension, type Layer, titleOf } from './layers/layer.ts';
import { layersOf, type PlotItem } from './layers/overlay.ts';
import { checkedOptions } from './options/check.ts';
import type { PlotOptions } from './options/options.ts';

/** The ranges of all that have one, joined. A logarithmic axis cannot use one that is not positive. */
function commonDimension(layers: readonly Layer[], axis: 'x' | 'y', log: boolean): Dimension {
  const all = layers.flatMap((layer) => layer[axis] ?? []);
  const names = all[0]?.names ?? [axis];
  const ends = all.flatMap(({ range }) => (range && (!log || range[0] > 0) ? range : []));
  return {
    names,
    labels: all[0]?.labels,
    units: names.map((_, k) => all.find(({ units }) => units[k])?.units[k]),
    range: ends.length ? spanOf(ends, false) : undefined,
  };
}

function fittedXLimits(layers: readonly Layer[], name: string, log: boolean): Limits {
  const points = layers.flatMap(({ curves, markers }) => [
    ...curves.flatMap((curve) => curve.points),
    ...markers.flatMap((marker) => marker.places),
  ]);
  const lengths = points.map(([x, y]) => (Number.isFinite(y) ? along(log, x) : y)).filter(Number.isFinite);
  if (lengths.length === 0) throw new InputError(`There is no ${log ? 'positive' : 'finite'} ${name} to draw.`);
  return limitsAround(spanOf(lengths, log), log);
}

/** Nothing was computed outside the box, so a margin there would suggest that curves stop of themselves. */
function within([low, high]: Limits, box: Limits): Limits {
  const common: Limits = [Math.max(low, box[0]), Math.min(high, box[1])];
  return common[0] < common[1] ? common : box;
}

export function figureOf(given: PlotItem | readonly PlotItem[], unchecked: PlotOptions): Figure {
  const options = checkedOptions(unchecked);
  return figureOfLayers(layersOf(given, options), options);
}

/** The options must have been checked. */
export function figureOfLayers(layers: readonly Layer[], options: PlotOptions): Figure {
  const { xlog = false, ylog = false } = options;
  const [across, up] = [commonDimension(layers, 'x', xlog), commonDimension(layers, 'y', ylog)];
  // Plain data is whatever its axis is called.
  const titled = (dimension: Dimension, axis: 'x' | 'y'): Pick<Axis, 'label' | 'quantity'> => {
    const label = options[`${axis}label`] ?? titleOf(dimension);
    return { label, quantity: layers.some((layer) => layer[axis]) ? titleOf(dimension) : label };
  };
  const x: Axis = {
    ...titled(across, 'x'),
    limits: options.xlim ?? across.range ?? fittedXLimits(layers, across.names[0], xlog),
    log: xlog,
  };
  const curves = layers
    .flatMap((layer) => layer.curves)
    .map((curve) => (curve.straight ? thinned(curve, x, ylog) : curve));
  const markers = layers.flatMap((layer) => layer.markers);
  const box = up.range;
  const fitted = box && !options.xlim ? box : defaultYLimits(curves, markers, x, ylog);
  const limits = options.ylim ?? (fitted && box ? within(fitted, box) : fitted);
  if (!limits && (ylog || options.xlim)) {
    throw new InputError(
      `There is no ${ylog ? 'positive ' : ''}${up.names.join(' or ')} to draw for ${across.names} from ${x.limits[0]} to ${x.limits[1]}.`,
    );
  }
  return {
    description: [...new Set(layers.map((layer) => layer.description))].join('; '),
    title: options.title,
    x,
    y: { ...titled(up, 'y'), limits: limits ?? [0, 1], log: ylog },
    curves: [...layers.flatMap((layer) => layer.guides ?? []), ...curves],
    bands: layers.flatMap((layer) => layer.bands ?? []),
    markers,
    arrows: layers.flatMap((layer) => layer.arrows ?? []),
    legend: layers.flatMap((layer) => layer.legend),
  };
}
