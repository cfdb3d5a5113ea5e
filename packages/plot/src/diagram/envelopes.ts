// What integration found: a marker at the extrema of each sample, and a band through those of one stretch.
import type { Attractor, AttractorKind, Outline, Result } from '@bautin/results';
import { placeOf, runsOf, sampledStretchesOf } from '@bautin/results';
import { GREEN } from '../colours.ts';
import type { Band, Glyph, Marker, Point, Stroke } from '../figure/figure.ts';
import type { OpenCurve } from '../layers/default-limits.ts';
import type { Quantity } from './quantity.ts';

const EDGE: Stroke = { colour: GREEN, width: 0.8, pattern: 'solid', meaning: 'envelope, by integration' };

const sampled = (shape: Glyph['shape'], filled: boolean, name: string): Glyph => ({
  shape,
  colour: GREEN,
  filled,
  small: true,
  meaning: `${name}, by integration`,
});

/** Unbounded motion has no extrema to draw. */
const GLYPHS: Readonly<Partial<Record<AttractorKind, Glyph>>> = {
  equilibrium: sampled('square', true, 'at rest'),
  cycle: sampled('circle', true, 'periodic'),
  irregular: sampled('circle', false, 'irregular'),
  unsettled: sampled('cross', false, 'not settled'),
};

export const ENVELOPE_LEGEND: readonly (Stroke | Glyph)[] = [EDGE, ...Object.values(GLYPHS)];

export interface Envelopes {
  curves: OpenCurve[];
  bands: Band[];
  markers: Marker[];
}

const edgeThrough = (points: readonly Point[]): OpenCurve => ({
  points,
  strokes: points.slice(1).map(() => EDGE),
  straight: true,
  runsOff: [false, false],
});

export function envelopesOf(result: Result, { stable }: Outline, quantity: Quantity): Envelopes {
  const markerOf = (sample: Attractor): Marker | undefined => {
    const glyph = GLYPHS[sample.kind];
    const places = quantity.ofPoint(sample).map((height): Point => [placeOf(result, sample), height]);
    return glyph && places.length ? { places, glyph } : undefined;
  };
  const runs = sampledStretchesOf(result, stable)
    .flatMap((samples) => runsOf(samples.map(markerOf), (before, after) => Boolean(before && after)))
    .map((run) => run.filter((marker) => marker !== undefined))
    .filter((run) => run.length > 0);
  const sidesOf = (run: readonly Marker[]): Point[][] =>
    run[0].places.map((_, side) => run.map(({ places }) => places[side]));
  return {
    // A lone sample is a bar from its minimum to its maximum.
    curves: runs.flatMap((run) => (run.length > 1 ? sidesOf(run) : [run[0].places])).map(edgeThrough),
    bands: runs
      .map(sidesOf)
      .flatMap(([upper, lower]) => (lower ? { outline: [...upper, ...lower.toReversed()], colour: GREEN } : [])),
    markers: runs.flat(),
  };
}
