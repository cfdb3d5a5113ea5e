// A place in a frame for an inset or a legend.
import { type Box, clip, contains, grow, overlap } from '../figure/geometry.ts';
import { inkUnder } from '../figure/ink.ts';
import type { Corner } from './page.ts';
import type { Scene, Surroundings } from './scene.ts';

/** The distance kept from the frame, and the one wanted from lines and markers, in pixels. */
const MARGIN = 6;
const CLEARANCE = 14;
/** The places tried along each side. */
const STOPS = 13;
/** Costs, in cells of hidden line. `central` is that of the middle of the frame, beside a corner. */
const COST = {
  nearLine: 0.05,
  nearMarker: 5,
  hiddenMarker: 50,
  leader: 40,
  taken: 1e6,
  central: 1,
  laterShape: 6,
} as const;

export interface Extent {
  width: number;
  height: number;
}

export function fitsIn(frame: Box, { width, height }: Extent): boolean {
  return width + 2 * MARGIN <= frame.right - frame.left && height + 2 * MARGIN <= frame.bottom - frame.top;
}

/** `across` and `down` go from 0 to 1. */
function boxAt(frame: Box, { width, height }: Extent, across: number, down: number): Box {
  const room = grow(frame, -MARGIN);
  const left = room.left + across * (room.right - room.left - width);
  const top = room.top + down * (room.bottom - room.top - height);
  return { left, top, right: left + width, bottom: top + height };
}

/** The shape and the place that hide least and are clear of what else is there. Of equal ones, the earlier shape. */
export function placeIn<Shape extends Extent>(
  scene: Scene,
  shapes: readonly Shape[],
  { boxes, leader }: Surroundings,
  corner?: Corner,
): { shape: Shape; box: Box } {
  const [{ frame, marks }, ink] = [scene, scene.ink()];
  const markersIn = (box: Box): number => marks.filter(({ at }) => contains(box, at)).length;
  const everywhere = Array.from({ length: STOPS }, (_, k) => k / (STOPS - 1));
  const stops = corner
    ? [[Number(corner.endsWith('right')), Number(corner.startsWith('bottom'))]]
    : everywhere.flatMap((down) => everywhere.map((across) => [across, down]));
  const places = shapes.flatMap((shape, rank) =>
    stops.map(([across, down]) => {
      const box = boxAt(frame, shape, across, down);
      const near = grow(box, CLEARANCE);
      const cost =
        inkUnder(box, ink) +
        COST.nearLine * inkUnder(near, ink) +
        COST.hiddenMarker * markersIn(box) +
        COST.nearMarker * markersIn(near) +
        COST.taken * boxes.filter((other) => overlap(box, other)).length +
        (leader && clip(...leader, near) ? COST.leader : 0) +
        COST.central * (Math.min(across, 1 - across) + Math.min(down, 1 - down)) +
        COST.laterShape * rank;
      return { shape, box, cost };
    }),
  );
  return places.reduce((best, place) => (place.cost < best.cost ? place : best));
}
