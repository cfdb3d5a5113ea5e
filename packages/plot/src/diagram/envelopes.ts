// What integration found: a marker at the extrema of each sample, and a band through those of one stretch.
import type { Attractor, AttractorKind, CyclePoint, Outline, Result, Verdict } from '@bautin/results';
import { isUnfinished, natureOf, runsOf, sampledStretchesOf } from '@bautin/results';
import { GREEN } from '../colours.ts';
import type { Band, Glyph, Marker, Painted, Point, Stroke } from '../figure/figure.ts';
import type { OpenCurve } from '../layers/default-limits.ts';
import { ENVELOPE } from '../options/values.ts';
import { isPlace, type Projection } from './projection.ts';

const PAINT: Painted = { colour: GREEN, names: [ENVELOPE] };
const EDGE: Stroke = { ...PAINT, width: 0.8, pattern: 'solid', meaning: 'envelope, by integration' };

const sampled = (shape: Glyph['shape'], filled: boolean, name: string): Glyph => ({
  shape,
  ...PAINT,
  filled,
  small: true,
  meaning: `${name}, by integration`,
});

/** Unbounded motion has no extrema to draw. */
const GLYPHS: Readonly<Partial<Record<AttractorKind | Verdict, Glyph>>> = {
  equilibrium: sampled('square', true, 'at rest'),
  cycle: sampled('circle', true, 'periodic'),
  irregular: sampled('circle', false, 'irregular'),
  chaotic: sampled('triangle', false, 'chaotic'),
  quasiperiodic: sampled('diamond', false, 'quasiperiodic'),
  unsettled: sampled('cross', false, 'not settled'),
};

export const ENVELOPE_LEGEND: readonly (Stroke | Glyph)[] = [EDGE, ...Object.values(GLYPHS)];

export interface Envelopes {
  curves: OpenCurve[];
  bands: Band[];
  markers: Marker[];
}

export const NO_ENVELOPES: Envelopes = { curves: [], bands: [], markers: [] };

const edgeThrough = (points: readonly Point[]): OpenCurve => ({
  points,
  strokes: points.slice(1).map(() => EDGE),
  straight: true,
  runsOff: [false, false],
});

/** The last points of stable cycles that were cut off. The motion goes on beyond them, so an envelope may start there. */
function cutEndsOf({ branches }: Result): CyclePoint[] {
  return branches.flatMap((branch) =>
    branch.kind === 'cycle'
      ? [branch.points[0], branch.points[branch.points.length - 1]].filter(
          (point, side) => point.stable && isUnfinished(branch.ends[side]),
        )
      : [],
  );
}

interface Vertex {
  readonly places: Point[];
  /** Of a sample. */
  readonly glyph?: Glyph | undefined;
}

const isSample = (vertex: Vertex): vertex is Vertex & Marker => vertex.glyph !== undefined;

export function envelopesOf(result: Result, { stable }: Outline, projection: Projection): Envelopes {
  const vertexOf = (sample: Attractor | CyclePoint): Vertex | undefined => {
    const glyph = 'kind' in sample ? GLYPHS[natureOf(sample)] : undefined;
    const places = projection.placesOf(sample).filter(isPlace);
    return (glyph || !('kind' in sample)) && places.length ? { places, glyph } : undefined;
  };
  const runs = sampledStretchesOf(result, stable, [
    ...(result.attractors ?? []).filter(({ iterates }) => !iterates),
    ...cutEndsOf(result),
  ])
    .flatMap((samples) => runsOf(samples.map(vertexOf), (before, after) => Boolean(before && after)))
    .map((run) => run.filter((vertex) => vertex !== undefined))
    .filter((run) => run.some(isSample));
  const sidesOf = (run: readonly Vertex[]): Point[][] =>
    run[0].places.map((_, side) => run.map(({ places }) => places[side]));
  return {
    // A lone sample is a bar from its minimum to its maximum.
    curves: runs.flatMap((run) => (run.length > 1 ? sidesOf(run) : [run[0].places])).map(edgeThrough),
    bands: runs
      .map(sidesOf)
      .flatMap(([upper, lower]) => (lower ? { outline: [...upper, ...lower.toReversed()], ...PAINT } : [])),
    markers: runs.flat().filter(isSample),
  };
}
