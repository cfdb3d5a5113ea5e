import { InputError, resolveName } from '@bautin/equations';
import type { Path, PhasePlane, Range } from '@bautin/results';
import { BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION } from '../colours.ts';
import { dotWidth } from '../figure/dots.ts';
import type { Glyph, Shape, Stroke } from '../figure/figure.ts';
import { INK } from '../figure/svg.ts';
import { symbolOf } from '../greek.ts';
import type { PlotOptions } from '../options/options.ts';
import { type DataCurve, polyline, scatter } from './data.ts';
import type { OpenCurve } from './default-limits.ts';
import { dimensionOf, type Layer } from './layer.ts';
import { type Turns, turnOf, wrappedCurve } from './wrap.ts';

type Equilibrium = PhasePlane['equilibria'][number];

const TRAJECTORY: Stroke = { colour: BLUE, width: 1.4, pattern: 'solid', meaning: 'trajectory', names: ['trajectory'] };
const INCOMING: Stroke = separatrix('stable', INK, 1.1);
const OUTGOING: Stroke = separatrix('unstable', PURPLE, 1.3);

function separatrix(character: string, colour: string, width: number): Stroke {
  return {
    colour,
    width,
    pattern: 'solid',
    meaning: `${character} separatrix`,
    names: [`${character}-separatrix`, 'separatrix'],
  };
}

function meaningOf({ type, stable }: Pick<Equilibrium, 'type' | 'stable'>): string {
  if (type === 'saddle') return type;
  if (type === 'degenerate') return 'degenerate equilibrium';
  return stable === null ? 'centre or weak focus' : `${stable ? 'stable' : 'unstable'} ${type}`;
}

function glyph(type: Equilibrium['type'], stable: boolean | null, shape: Shape, colour: string): Glyph {
  return { shape, colour, filled: stable !== false, meaning: meaningOf({ type, stable }), names: [type] };
}

const GLYPHS: readonly Glyph[] = [
  glyph('node', true, 'square', INK),
  glyph('node', false, 'square', INK),
  glyph('focus', true, 'circle', INK),
  glyph('focus', false, 'circle', INK),
  glyph('focus', null, 'diamond', GREY),
  glyph('saddle', false, 'triangle', INK),
  glyph('degenerate', null, 'wedge', VERMILION),
];

const GRAPH: Stroke = { colour: ORANGE, width: 2, pattern: 'solid', meaning: 'map', names: ['graph'] };
const DIAGONAL: Stroke = { colour: GREY, width: 1, pattern: 'dashed', meaning: '', names: ['diagonal'] };
const WEB: Stroke = { ...TRAJECTORY, width: 0.8, meaning: 'iterates' };

/** On a line there is no node or focus, and no map has equilibria. */
function markersOfMap({ equilibria, graph }: PhasePlane): Pick<Layer, 'markers' | 'legend'> {
  const glyphs = GLYPHS.map((own) => ({
    ...own,
    meaning: own.meaning.replace(graph ? /node|equilibrium/ : 'equilibrium', 'fixed point'),
  }));
  const markers = equilibria.map((point) => ({
    places: [[point.x, point.y] as const],
    glyph: glyphs[GLYPHS.findIndex(({ meaning }) => meaning === meaningOf(point))],
  }));
  return { markers: markers.filter((marker) => marker.glyph), legend: glyphs };
}

function layerOfCobweb(plane: PhasePlane, graph: readonly Path[]): Layer {
  const { model, x: name, xlim, ylim, trajectories } = plane;
  const { markers, legend } = markersOfMap(plane);
  const at = (index: string, range: Range): Layer['x'] => ({
    ...dimensionOf(model, [name], range),
    names: [`${symbolOf(name)}_{${index}}`],
  });
  // From the diagonal up or down to the graph, and across to the diagonal again.
  const webs = trajectories.map(({ x, y }) => ({
    x: x.flatMap((value) => [value, value]),
    y: x.flatMap((value, k) => [value, y[k]]),
  }));
  return {
    description: `Cobweb of ${model.name}`,
    x: at('n', xlim),
    y: at('n+1', ylim),
    guides: [polyline({ x: xlim, y: xlim }, DIAGONAL)],
    curves: [...webs.map((web) => polyline(web, WEB, true)), ...graph.map((piece) => polyline(piece, GRAPH))],
    markers,
    legend: [GRAPH, WEB, ...legend],
  };
}

function layerOfMap(plane: PhasePlane): Layer {
  const { model, x, y, trajectories } = plane;
  const { markers, legend } = markersOfMap(plane);
  const width = dotWidth(trajectories.reduce((count, orbit) => count + orbit.x.length, 0));
  const dots: Stroke = { ...WEB, width: Math.max(width, TRAJECTORY.width), pattern: 'dotted' };
  return {
    description: `Iterates of ${model.name}: ${y} against ${x}`,
    x: dimensionOf(model, [x], plane.xlim),
    y: dimensionOf(model, [y], plane.ylim),
    curves: trajectories.map((orbit) => scatter(orbit, dots)),
    markers,
    legend: [dots, ...legend],
  };
}

export function layerOfPhasePlane(plane: PhasePlane, options: PlotOptions): Layer {
  const { model, x, y } = plane;
  const shows = (given: PlotOptions['y'], name: string): boolean =>
    [given ?? name].flat().every((one) => resolveName(one, Object.keys(model.variables), 'variable') === name);
  if (!shows(options.x, x) || !shows(options.y, y)) {
    throw new InputError(`This phase plane has ${y} against ${x}. For other axes, compute it again with them.`);
  }
  if (model.discrete) return plane.graph ? layerOfCobweb(plane, plane.graph) : layerOfMap(plane);
  const nullclines = [x, y].map(
    (name, k): Stroke => ({
      colour: [ORANGE, GREEN][k],
      width: 2,
      pattern: 'solid',
      meaning: `${symbolOf(name)} nullcline`,
      names: [`${name}-nullcline`, 'nullcline'],
    }),
  );
  const patterns = new Map<Stroke, Stroke['pattern']>([
    [nullclines[0], 'dashed'],
    [nullclines[1], 'dash-dotted'],
    [OUTGOING, 'dotted'],
  ]);
  const turns: Turns = [turnOf(model, x, plane.xlim), turnOf(model, y, plane.ylim)];
  const orbit = (path: DataCurve, stroke: Stroke): OpenCurve => wrappedCurve(polyline(path, stroke, true), turns);
  return {
    description: `Phase plane of ${model.name}: ${y} against ${x}`,
    x: dimensionOf(model, [x], plane.xlim),
    y: dimensionOf(model, [y], plane.ylim),
    curves: [
      ...plane.nullclines.map((path) => polyline(path, nullclines[path.of === x ? 0 : 1])),
      ...plane.separatrices.map(({ x, y, stable }) =>
        stable ? orbit({ x: x.toReversed(), y: y.toReversed() }, INCOMING) : orbit({ x, y }, OUTGOING),
      ),
      ...plane.trajectories.map((path) => orbit(path, TRAJECTORY)),
    ],
    markers: plane.equilibria.flatMap((point) =>
      GLYPHS.filter(({ meaning }) => meaning === meaningOf(point)).map((glyph) => ({
        places: [[point.x, point.y] as const],
        glyph,
      })),
    ),
    arrows: plane.field.map(({ x, y, dx, dy }) => ({ at: [x, y], direction: [dx, dy] })),
    legend: [...nullclines, INCOMING, OUTGOING, TRAJECTORY, ...GLYPHS],
    withoutColour: (stroke: Stroke): Stroke => ({
      ...stroke,
      width: stroke === INCOMING ? 0.7 : 1.5,
      pattern: patterns.get(stroke) ?? 'solid',
    }),
  };
}
