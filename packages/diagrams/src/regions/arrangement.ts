// The faces into which segments cut the unit square, as a list of half-edges.
import { encloses, groupsOf, type Place, signedArea, turnOf } from '@bautin/results';
import type { Line } from './lines.ts';
import { type Ends, GRID, keyOf, snapRound } from './snap.ts';

export interface Segment {
  readonly from: Place;
  readonly to: Place;
}

/** One side of an edge. Its face is on its left. */
export interface Side<S> extends Segment {
  /** The segments that run along it. The frame is none. */
  readonly segments: S[];
  twin: Side<S>;
  /** The side that follows it round its face. */
  next: Side<S>;
  /** Nothing outside the square. */
  face?: Face<S>;
}

export interface Face<S> {
  /** Those of its holes and of loose ends too. */
  readonly sides: Side<S>[];
  area: number;
}

/** The part of a line that is in one face. */
export interface Span<S> {
  readonly face: Face<S>;
  readonly from: number;
  readonly to: number;
}

const CORNERS: readonly Place[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

const toGrid = (value: number): number => Math.round(Math.min(1, Math.max(0, value)) * GRID);
const onGrid = ([x, y]: Place): Place => [toGrid(x), toGrid(y)];
/** The division is by a power of 2, so tests of orientation stay exact. */
const offGrid = ([x, y]: Place): Place => [x / GRID, y / GRID];
const cornersOf = <S>(ring: readonly Side<S>[]): Place[] => ring.map(({ from }) => from);

/** Anticlockwise, for sides that leave one vertex. */
function byAngle(a: Segment, b: Segment): number {
  const half = ({ from, to }: Segment): number => Number(to[1] < from[1] || (to[1] === from[1] && to[0] < from[0]));
  return half(a) - half(b) || -turnOf(a.from, a.to, b.to);
}

/** Both sides of each edge, linked. */
function sidesOf<S extends Segment>(segments: readonly S[]): Side<S>[] {
  const frame = CORNERS.map((from, k) => ({ from, to: CORNERS[(k + 1) % CORNERS.length] }));
  const paths = snapRound([...segments, ...frame].map(({ from, to }): Ends => [onGrid(from), onGrid(to)]));
  const leaving = new Map<number, Map<number, Side<S>>>();
  const sideFrom = (from: Place, to: Place, along: S[]): Side<S> => {
    const fan = leaving.get(keyOf(from)) ?? new Map<number, Side<S>>();
    const side = fan.get(keyOf(to)) ?? ({ from: offGrid(from), to: offGrid(to), segments: along } as Side<S>);
    leaving.set(keyOf(from), fan.set(keyOf(to), side));
    return side;
  };
  paths.forEach((path, index) => {
    for (let k = 1; k < path.length; k++) {
      const side = sideFrom(path[k - 1], path[k], []);
      side.twin = sideFrom(path[k], path[k - 1], side.segments);
      side.twin.twin = side;
      if (index < segments.length) side.segments.push(segments[index]);
    }
  });
  return [...leaving.values()].flatMap((fan) => {
    const sorted = [...fan.values()].sort(byAngle);
    for (const [k, side] of sorted.entries()) side.twin.next = sorted[(k || sorted.length) - 1];
    return sorted;
  });
}

function ringsOf<S>(sides: readonly Side<S>[], after: (side: Side<S>) => Side<S>): Side<S>[][] {
  const left = new Set(sides);
  const rings: Side<S>[][] = [];
  for (const first of left) {
    const ring: Side<S>[] = [];
    for (let side = first; left.delete(side); side = after(side)) ring.push(side);
    rings.push(ring);
  }
  return rings;
}

/** The faces into which the segments cut the unit square. They may cross, touch, overlap or end anywhere in it. */
export function facesOf<S extends Segment>(segments: readonly S[]): Face<S>[] {
  const rings = ringsOf(sidesOf(segments), ({ next }) => next).map((sides) => {
    const corners = cornersOf(sides);
    return { sides, corners, area: signedArea(corners) };
  });
  const bounded = rings.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area);
  const faces = bounded.map(({ sides, area }): Face<S> => ({ sides: [...sides], area }));
  // Any other ring runs round a connected set of edges, and is a hole in the smallest face of another set that holds it.
  for (const { sides, corners, area } of rings.filter((ring) => ring.area <= 0)) {
    const [x, y] = corners.reduce((a, b) => (b[0] < a[0] ? b : a));
    const isRound = (ring: readonly Place[]): boolean => ring.some(([left]) => left < x) && encloses([ring], [x, y]);
    const face = faces[bounded.findIndex((ring) => isRound(ring.corners))];
    if (!face) continue;
    for (const side of sides) face.sides.push(side);
    face.area += area;
  }
  for (const face of faces) for (const side of face.sides) side.face = face;
  return faces;
}

/** The parts of a line that are in a face, in rising order. */
export function spansOf<S>(face: Face<S>, { axis, level }: Line): Span<S>[] {
  // Half a cell off the grid, the line meets no vertex.
  const height = (Math.min(toGrid(level), GRID - 1) + 0.5) / GRID;
  const other = 1 - axis;
  const crossings = face.sides
    .filter(({ from, to, twin }) => from[other] < height !== to[other] < height && twin.face !== face)
    .map(({ from, to }) => from[axis] + ((to[axis] - from[axis]) * (height - from[other])) / (to[other] - from[other]))
    .sort((a, b) => a - b);
  return crossings.flatMap((from, k) => (k % 2 === 0 ? { face, from, to: crossings[k + 1] } : []));
}

/** The faces, in groups that are connected across edges and have the same key. */
export function joined<S>(faces: readonly Face<S>[], keyFor: (face: Face<S>) => unknown): Face<S>[][] {
  return [...groupsOf(faces, keyFor).values()].flatMap((alike) => {
    const left = new Set<Face<S> | undefined>(alike);
    return alike.flatMap((first) => {
      const group = left.delete(first) ? [first] : [];
      for (const { sides } of group)
        for (const { twin } of sides) if (twin.face && left.delete(twin.face)) group.push(twin.face);
      return group.length > 0 ? [group] : [];
    });
  });
}

/** The boundary of a connected group of faces, anticlockwise, and then its holes, clockwise. */
export function outlinesOf<S>(group: readonly Face<S>[]): Place[][] {
  const members = new Set<Face<S> | undefined>(group);
  const isOuter = ({ twin }: Side<S>): boolean => !members.has(twin.face);
  const after = (side: Side<S>): Side<S> => {
    let { next } = side;
    while (!isOuter(next)) next = next.twin.next;
    return next;
  };
  return ringsOf(group.flatMap(({ sides }) => sides).filter(isOuter), after)
    .map(cornersOf)
    .map((ring) => ring.filter((place, k) => turnOf(ring[(k || ring.length) - 1], place, ring[(k + 1) % ring.length])))
    .sort((a, b) => signedArea(b) - signedArea(a));
}
