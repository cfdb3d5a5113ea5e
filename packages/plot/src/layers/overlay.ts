// From what the user lists to layers that share their axes and can be told apart.

import { InputError } from '@bautin/equations';
import type { AnyResult, Result, Simulation, Solution } from '@bautin/results';
import { GREY, PALETTE } from '../colours.ts';
import { layerOfDiagram } from '../diagram/layer-of-diagram.ts';
import type { Painted, Stroke } from '../figure/figure.ts';
import type { PlotOptions } from '../options/options.ts';
import { type DataCurve, layerOfData } from './data.ts';
import type { Layer } from './layer.ts';
import { layerOfPhasePlane } from './phase.ts';
import { layerOfSolution } from './saved-solution.ts';
import { layerOfSimulation, TIME } from './simulation.ts';

/** One thing to draw. Items with the same label share a colour and an entry in the legend. */
export type PlotItem = AnyResult | { result: AnyResult; label?: string } | DataCurve;

interface Item {
  content: AnyResult | (DataCurve & { kind?: undefined });
  label?: string;
  place: string;
}

const KINDS_BY_RANK: readonly string[] = ['phase', 'curves', 'diagram', 'solution', 'simulation'];

function isResult(given: unknown): given is AnyResult {
  return KINDS_BY_RANK.includes((given as AnyResult | undefined)?.kind ?? '');
}

function isRun(content: Item['content']): content is Simulation | Solution {
  return content.kind === 'simulation' || content.kind === 'solution';
}

function checkItem(given: PlotItem, place: string): Item {
  if (isResult(given)) return { content: given, place };
  const isObject = typeof given === 'object' && given !== null;
  if (!isObject || !('result' in given ? isResult(given.result) : 'x' in given && 'y' in given)) {
    throw new InputError(
      `plot cannot draw ${place}. It takes a result of diagram, curves, simulate, phase or solution, { result, label }, { x, y }, or a list of them.`,
    );
  }
  const fields = 'result' in given ? ['result', 'label'] : ['x', 'y', 'label', 'dashed'];
  const stray = Object.keys(given).find((field) => !fields.includes(field));
  if (stray) throw new InputError(`Unknown field "${stray}" in ${place}. Its fields are ${fields.join(', ')}.`);
  if (given.label !== undefined && typeof given.label !== 'string') {
    throw new InputError(`The label of ${place} must be a string.`);
  }
  return { content: 'result' in given ? given.result : given, label: given.label, place };
}

/** Each result takes the axes of those before it, if it can. Simulations, which can take most, come last. */
function onCommonAxes(items: readonly Item[], options: PlotOptions): Layer[] {
  const rank = ({ content }: Item): number => KINDS_BY_RANK.indexOf(content.kind ?? '');
  const layers: Layer[] = [];
  let lead: Layer | undefined;
  for (const item of items.toSorted((a, b) => rank(a) - rank(b))) {
    const { content, place } = item;
    const [x, y] = [lead?.x?.names[0], lead?.y?.names];
    let layer: Layer;
    if (content.kind === undefined) layer = layerOfData(content, place, items.length === 1);
    else if (content.kind === 'phase') layer = layerOfPhasePlane(content, options);
    else if (isRun(content)) {
      const has = (name: string): boolean => Object.hasOwn(content.values, name);
      const across = options.x ?? (x && has(x) ? x : undefined);
      const up = options.y ?? (y?.every(has) ? y : undefined);
      const alone = items.length === 1 || (across ?? TIME) !== TIME ? undefined : content.variables[0];
      layer =
        content.kind === 'solution'
          ? layerOfSolution(content, { ...options, x: across, y: up }, items.length === 1)
          : layerOfSimulation(content, { ...options, x: across, y: up ?? alone });
    } else {
      const follows = y && content.kind === 'diagram' && content.variables.includes(y[0]);
      layer = layerOfDiagram(content, { ...options, y: options.y ?? (follows ? y : undefined) }, items.length === 1);
    }
    if (layer.x) lead ??= layer;
    layers[items.indexOf(item)] = layer;
  }
  return layers;
}

function checkAxes(items: readonly Item[], layers: readonly Layer[]): void {
  const first = layers.findIndex(({ x }) => x);
  const axes = ({ x, y }: Layer): string => `${y?.names.join(', ')} against ${x?.names}`;
  layers.forEach((layer, k) => {
    if (!layer.x || axes(layer) === axes(layers[first])) return;
    throw new InputError(
      `The axes do not match: ${items[first].place} has ${axes(layers[first])}, and ${items[k].place} has ${axes(layer)}.`,
    );
  });
  for (const axis of ['x', 'y'] as const) {
    layers[first]?.[axis]?.names.forEach((name, k) => {
      const units = [...new Set(layers.flatMap((layer) => layer[axis]?.units[k] ?? []))];
      if (units.length > 1) throw new InputError(`The axes do not match: ${name} is in ${units.join(' and in ')}.`);
    });
  }
}

/** The layer in one colour. The legend tells in grey what its patterns and widths mean. */
function inColour(layer: Layer, colour: string, label: string | undefined, dashed: boolean): Layer {
  const paint: Painted = { colour, names: label ? [label] : [] };
  const name: Stroke = { ...paint, width: 2, pattern: dashed ? 'dashed' : 'solid', meaning: label ?? '', isName: true };
  const strokes = new Map<Stroke, Stroke>();
  const recoloured = (stroke: Stroke): Stroke => {
    const plain = layer.withoutColour?.(stroke) ?? stroke;
    const made = strokes.get(stroke) ?? { ...plain, ...paint, keys: [name, { ...plain, colour: GREY, names: [] }] };
    strokes.set(stroke, made);
    return made;
  };
  const curves = layer.curves.map((curve) => ({
    ...curve,
    strokes: curve.strokes.map((stroke) => stroke && recoloured(stroke)),
    dots: curve.dots && recoloured(curve.dots),
  }));
  const legend = layer.legend.flatMap((entry): Layer['legend'][number] | [] =>
    'pattern' in entry ? (strokes.get(entry)?.keys?.[1] ?? []) : entry,
  );
  // Regions are told apart by colour alone, so they are left out.
  const bands = layer.bands?.filter(({ key }) => !key).map((band) => ({ ...band, ...paint }));
  return { ...layer, curves, bands, legend: [name, ...legend] };
}

/** Each simulation among other items gets a name, since nothing else in the legend would tell what its line is. */
function withRunsNamed(items: readonly Item[]): readonly Item[] {
  const runs = items.filter(({ content, label }) => isRun(content) && label === undefined);
  if (items.length === 1) return items;
  return items.map((item) => {
    const number = runs.length > 1 ? ` ${runs.indexOf(item) + 1}` : '';
    return runs.includes(item) ? { ...item, label: `${item.content.kind}${number}` } : item;
  });
}

function coloured(items: readonly Item[], layers: readonly Layer[]): Layer[] {
  // A simulation whose label is empty has no entry in the legend, and still needs a colour.
  const owners = items.map(({ content, label }, k) => label || (isRun(content) && items.length > 1 && k + 1));
  const taken = new Set<string | undefined>();
  for (const layer of layers.filter((_, k) => !owners[k])) {
    for (const { strokes, dots } of layer.curves)
      for (const stroke of dots ? [dots] : strokes) taken.add(stroke?.colour);
  }
  const free = PALETTE.filter((colour) => !taken.has(colour));
  const distinct = [...new Set(owners.filter(Boolean))];
  if (distinct.length > free.length) {
    throw new InputError(`This picture has colours for ${free.length} items, and ${distinct.length} need one.`);
  }
  return layers.map((layer, k) => {
    const { content, label } = items[k];
    const dashed = content.kind === undefined && content.dashed === true;
    return owners[k] ? inColour(layer, free[distinct.indexOf(owners[k])], label, dashed) : layer;
  });
}

function itemsOf(given: PlotItem | readonly PlotItem[]): Item[] {
  const items = Array.isArray(given)
    ? Array.from(given, (item, k) => checkItem(item, `item ${k + 1}`))
    : [checkItem(given as PlotItem, 'its first argument')];
  if (items.length === 0) throw new InputError('The list given to plot is empty.');
  return items;
}

/** The results that have branches. */
export function diagramsIn(given: PlotItem | readonly PlotItem[]): Result[] {
  return itemsOf(given).flatMap(({ content }) =>
    content.kind === 'diagram' || content.kind === 'curves' ? content : [],
  );
}

export function layersOf(given: PlotItem | readonly PlotItem[], options: PlotOptions): Layer[] {
  const items = withRunsNamed(itemsOf(given));
  const layers = onCommonAxes(items, options);
  checkAxes(items, layers);
  const all = coloured(items, layers);
  if (all.filter(({ markers }) => markers.length).length < 2) return all;
  const keepsLabels = options.labels !== undefined || options.numbered;
  // The same few names many times over would hide the lines, and several fields each other. The legend names the markers.
  return all.map((layer) => ({
    ...layer,
    arrows: undefined,
    markers: keepsLabels ? layer.markers : layer.markers.map((marker) => ({ ...marker, label: undefined })),
  }));
}
