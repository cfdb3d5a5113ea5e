// Which markers are drawn, in pixels.
import { distance } from '@bautin/results';
import type { Glyph, Marker, Point } from './figure.ts';
import { type Box, clip, contains, grow, nearestIn } from './geometry.ts';
import { GLYPH_RADIUS } from './svg.ts';

/** Markers of one kind closer than this are drawn once, as for mirror branches that coincide in this view. */
const COINCIDENT = 0.5;
/** Minor markers keep this far from all others, so that the line shows between them. */
const MINOR_SPACING = 9;
/** Within this distance, one label serves the markers that share it. */
const SHARED_LABEL = 14;

export interface Mark {
  at: Point;
  glyph: Glyph;
  /** The label of its marker, whether or not it is written at this place. */
  name?: string;
  label?: string;
  /** Whether it marks again, at another place, what is already marked. */
  echo: boolean;
  minor?: boolean;
}

/** In the order of drawing. */
export function marksInView(markers: readonly Marker[], project: (point: Point) => Point, frame: Box): Mark[] {
  const view = grow(frame, 0.01);
  const middle: Point = [(frame.left + frame.right) / 2, (frame.top + frame.bottom) / 2];
  const visible = ({ places, pinned }: Marker): Point[] =>
    places
      .map(project)
      .map((at) => (pinned && clip(middle, at, frame)?.[1]) || at)
      .map(([x, y]): Point => [x, Math.abs(y) === Infinity ? nearestIn(frame, [x, y])[1] : y])
      .filter((at) => contains(view, at));
  const marks: Mark[] = [];
  const isNear = (at: Point, reach: number, counts: (mark: Mark) => unknown = () => true): boolean =>
    marks.some((mark) => counts(mark) && distance(mark.at, at) < reach);

  for (const marker of markers.filter(({ minor }) => !minor)) {
    const { glyph, label, sharesLabel } = marker;
    // Points that coincide keep their own labels, if those differ.
    const isTwin = (mark: Mark): boolean => mark.glyph === glyph && (!label || mark.name === label);
    visible(marker)
      .filter((at) => !isNear(at, COINCIDENT, isTwin))
      .forEach((at, index) => {
        const isServed = index > 0 || (sharesLabel && isNear(at, SHARED_LABEL, (mark) => mark.label === label));
        marks.push({ at, glyph, name: label, label: isServed ? undefined : label, echo: index > 0 });
      });
  }
  for (const marker of markers.filter(({ minor }) => minor).sort((a, b) => Number(!a.label) - Number(!b.label))) {
    const [{ glyph, label }, [at]] = [marker, visible(marker)];
    if (at && (label || !isNear(at, MINOR_SPACING))) marks.unshift({ at, glyph, label, echo: false, minor: true });
  }
  // An echo gives way to a labelled marker that it would hide.
  return marks.filter(({ at, echo }) => !(echo && isNear(at, 1.5 * GLYPH_RADIUS, (mark) => mark.label)));
}
