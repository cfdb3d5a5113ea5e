import { between, distance, distanceToSegment } from '@bautin/results';
import type { Point } from './figure.ts';
import {
  type Box,
  boxAround,
  clip,
  contains,
  grow,
  nearestIn,
  overlap,
  type Segment,
  segmentsCross,
} from './geometry.ts';
import { type Ink, inkAlong, inkOf, inkUnder } from './ink.ts';
import { FONT, GLYPH_RADIUS, textWidth } from './svg.ts';

export interface Label {
  text: string;
  anchor: Point;
}

export interface PlacedLabel extends Label {
  box: Box;
  /** From the marker to the text, where nearness alone would not show whose the text is. */
  leader?: [Point, Point];
}

type Cost = (place: PlacedLabel, others: readonly PlacedLabel[]) => number;

/** What labels keep clear of, in pixels. */
export interface Obstacles {
  frame: Box;
  lines: readonly (readonly Point[])[];
  markers: readonly Point[];
  boxes?: readonly Box[];
  /** One that belongs to no label. */
  leader?: Segment;
}

/** The distance from a marker's centre to a text that needs no leader. */
const BESIDE: number = GLYPH_RADIUS + 1.5;
/** The distances tried. All but the first have a leader. */
const GAPS: readonly number[] = [BESIDE, 18, 28, 40, 55, 75, 100, 135];
const DIRECTIONS = 24;
/** Costs, in pixels of leader that each is worth. */
const COST = {
  lineUnderText: 30,
  lineUnderLeader: 2.5,
  leaderCrossing: 80,
  markerUnderLeader: 120,
  awkward: 2,
} as const;
/** Labels are placed one by one, then each again among all the others. */
const ROUNDS = 3;
/** Markers within this distance compete for room. */
const CLUSTER = 40;
/** With more than this, a picture is better read from its legend; it also bounds the cost, which is quadratic. */
const MAX_LABELS = 80;

function candidate(label: Label, gap: number, angle: number): PlacedLabel {
  const [dx, dy] = [Math.cos(angle), -Math.sin(angle)];
  const [halfWidth, halfHeight] = [textWidth(label.text, FONT) / 2 + 1, FONT / 2];
  const tip: Point = [label.anchor[0] + gap * dx, label.anchor[1] + gap * dy];
  // The text touches the tip with a side where the direction is near an axis, and with a corner elsewhere.
  const [sx, sy] = nearestIn(boxAround([0, 0], 1), [2 * dx, 2 * dy]);
  const box = boxAround([tip[0] + sx * halfWidth, tip[1] + sy * halfHeight], halfWidth, halfHeight);
  if (gap === BESIDE) return { ...label, box };
  return { ...label, box, leader: [between(label.anchor, tip, GLYPH_RADIUS / gap), tip] };
}

/** Infinite where the text would touch other text, a marker or a leader, or could be taken for another marker's. */
function costOf(placed: PlacedLabel, others: readonly PlacedLabel[], obstacles: Obstacles, ink: Ink): number {
  const { box, leader, anchor } = placed;
  const room = grow(box, 2);
  if (!contains(obstacles.frame, [room.left, room.top]) || !contains(obstacles.frame, [room.right, room.bottom]))
    return Infinity;
  if (obstacles.boxes?.some((other) => overlap(room, other) || (leader && clip(...leader, other)))) return Infinity;
  let cost = 0;
  if (obstacles.leader) {
    if (clip(...obstacles.leader, room)) return Infinity;
    if (leader && segmentsCross(anchor, leader[1], ...obstacles.leader)) cost += COST.leaderCrossing;
  }
  for (const marker of obstacles.markers) {
    if (marker === anchor) continue;
    if (distance(marker, nearestIn(box, marker)) < (leader ? GLYPH_RADIUS + 2 : 2 * BESIDE)) return Infinity;
    const hidden = leader && distanceToSegment(marker, ...leader) < Math.min(GLYPH_RADIUS, distance(marker, anchor));
    if (hidden) cost += COST.markerUnderLeader;
  }
  for (const other of others) {
    if (overlap(room, other.box) || (other.leader && clip(...other.leader, room))) return Infinity;
    if (leader && clip(...leader, grow(other.box, 2))) return Infinity;
    const crosses = leader && other.leader && segmentsCross(anchor, leader[1], other.anchor, other.leader[1]);
    if (crosses) cost += COST.leaderCrossing;
  }
  if (leader) cost += COST.lineUnderLeader * inkAlong(...leader, ink);
  return cost + COST.lineUnderText * inkUnder(grow(box, 1), ink);
}

function bestPlace(
  label: Label,
  gaps: readonly number[],
  cost: (placed: PlacedLabel) => number,
): PlacedLabel | undefined {
  let best: PlacedLabel | undefined;
  let least = Infinity;
  for (const gap of gaps) {
    for (let direction = 0; direction < DIRECTIONS && gap < least; direction++) {
      const angle = (2 * Math.PI * direction) / DIRECTIONS;
      const placed = candidate(label, gap, angle);
      // Other things equal, text goes above its marker, and a leader is slanted so as not to pass for a branch.
      const awkwardness = (1 - Math.sin(angle)) / 2 + (placed.leader ? Math.abs(Math.cos(2 * angle)) : 0);
      const total = gap + COST.awkward * awkwardness + cost(placed);
      if (total < least) [best, least] = [placed, total];
    }
  }
  return best;
}

function arrange(labels: readonly Label[], setbacks: readonly number[], cost: Cost): (PlacedLabel | undefined)[] {
  const placed: (PlacedLabel | undefined)[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    labels.forEach((label, index) => {
      const others = placed.flatMap((other, k) => (other && k !== index ? other : []));
      placed[index] = bestPlace(label, GAPS.slice(setbacks[index]), (place) => cost(place, others));
    });
  }
  return placed;
}

/** Places labels so that none touches another. One that finds no room is left out. Each anchor is one of the markers. */
export function placeLabels(labels: readonly Label[], obstacles: Obstacles): PlacedLabel[] {
  if (labels.length === 0) return [];
  const ink = inkOf(obstacles.lines);
  const wanted = labels.slice(0, MAX_LABELS);
  let setbacks = wanted.map(() => 0);
  let best: PlacedLabel[] = [];
  for (let attempt = 0; attempt < GAPS.length / 2 && best.length < wanted.length; attempt++) {
    const outcome = arrange(wanted, setbacks, (place, others) => costOf(place, others, obstacles, ink));
    const placed = outcome.filter((label) => label !== undefined);
    if (placed.length > best.length) best = placed;
    // Texts close to a cluster can wall in the rest of it. Farther out there is room for more.
    const homeless = wanted.filter((_, index) => !outcome[index]);
    setbacks = wanted.map(({ anchor }, index) =>
      homeless.some((label) => distance(label.anchor, anchor) < CLUSTER) ? setbacks[index] + 2 : setbacks[index],
    );
  }
  return best;
}
