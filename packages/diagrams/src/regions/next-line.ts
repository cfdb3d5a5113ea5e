// Where the next slice is taken.
import { distanceToSegment, hullOf, type Place, widthOf } from '@bautin/results';
import { type Face, spansOf } from './arrangement.ts';
import { AGREEMENT } from './chords.ts';
import type { Cut } from './cuts.ts';
import { type Axis, type Line, placeOn } from './lines.ts';
import { type Doubt, isClear, type Part, THIN } from './parts.ts';

const AXES: readonly Axis[] = [0, 1];
/** The lines that are tried across a face, as parts of its extent. None is its middle, where symmetry puts special points. */
const TRIED: readonly number[] = [0.47, 0.34, 0.61, 0.21, 0.74, 0.09, 0.88];
/** A face that is thinner than the error of its chords may be no part of the plane. It is worth a slice if it is this long. */
const LEAST_LENGTH = 0.03;
/** A face that this many slices have crossed without a count cannot be resolved. */
const ATTEMPTS = 2;
/** A slice within this part of the box of a doubtful place has looked there. */
const NEAR = 0.01;
/** Counts are confirmed by slices in both parameters, so that no place is farther than this from one of each. */
const FARTHEST = 0.3;

export function isSameLine(a: Line, b: Line, within: number = AGREEMENT): boolean {
  return a.axis === b.axis && Math.abs(a.level - b.level) < within;
}

function extentOf({ sides }: Face<Cut>, axis: number): readonly [number, number] {
  return hullOf(sides.map(({ from }) => from[axis]));
}

export function lengthOfFace(face: Face<Cut>): number {
  return Math.max(...AXES.map((axis) => widthOf(extentOf(face, axis))));
}

/** Lines across a face, the best first: by the room round the middle of their span, and then by how squarely they cross. */
function crossingsOf(face: Face<Cut>): { line: Line; place: Place; room: number }[] {
  return AXES.flatMap((axis) => {
    const [low, high] = extentOf(face, 1 - axis);
    return TRIED.flatMap((part) => {
      const line = { axis, level: low + part * (high - low) };
      return spansOf(face, line).map(({ from, to }) => {
        const place = placeOn(line, (from + to) / 2);
        const room = face.sides.reduce(
          (least, side) => Math.min(least, distanceToSegment(place, side.from, side.to)),
          1,
        );
        return { line, place, room, worth: Math.min(room, 5 * THIN) * Math.sqrt(room / (to - from || 1)) };
      });
    });
  }).sort((a, b) => b.worth - a.worth);
}

/** Whether a face is wide enough for any slice through it to give its counts. */
export function isWide(face: Face<Cut>): boolean {
  return crossingsOf(face).some(({ place, room }) => room > THIN && isClear(face, place));
}

function lineThrough(face: Face<Cut>, taken: readonly Line[]): Line | undefined {
  const crossed = taken.filter((line) => spansOf(face, line).length > 0);
  const isNew = (line: Line): boolean => !taken.some((other) => isSameLine(line, other));
  const length = lengthOfFace(face);
  if (length < THIN || (crossed.length >= ATTEMPTS && !isWide(face))) return undefined;
  return crossingsOf(face).find(
    ({ line, place, room }) => room > 2 * AGREEMENT && isNew(line) && (length > LEAST_LENGTH || isClear(face, place)),
  )?.line;
}

function linesAt({ place }: Doubt, taken: readonly Line[]): Line[] {
  return AXES.map((axis) => ({ axis, level: place[1 - axis] })).filter(
    (line) => !taken.some((other) => isSameLine(line, other, NEAR)),
  );
}

export function linesInGaps(taken: readonly Line[]): Line[] {
  return AXES.flatMap((axis) => {
    const levels = taken.flatMap((line) => (line.axis === axis ? line.level : [])).sort((a, b) => a - b);
    const bounds = [-FARTHEST, ...levels, 1 + FARTHEST];
    return bounds.slice(1).flatMap((high, k) => {
      const [low, gap] = [bounds[k], high - bounds[k]];
      const count = Math.ceil(gap / (2 * FARTHEST));
      return count > 1 ? { axis, level: Math.min(1 - NEAR, Math.max(NEAR, low + (0.97 * gap) / count)) } : [];
    });
  });
}

/** Through a wide part that has no counts; across the rest of the box; at a doubt; and then through a thin part. */
export function nextLine(parts: readonly Part[], doubts: readonly Doubt[], taken: readonly Line[]): Line | undefined {
  const bare = parts.filter(({ samples }) => samples.length === 0).map(({ face }) => face);
  const through = (faces: readonly Face<Cut>[]): Line | undefined =>
    faces.reduce<Line | undefined>((found, face) => found ?? lineThrough(face, taken), undefined);
  // Each slice that fails to find the curve adds a doubt, so a part with many is left as it is.
  const open = doubts.filter((doubt) => doubts.filter(({ part }) => part === doubt.part).length <= 2 * ATTEMPTS);
  return (
    through(bare.filter(isWide)) ??
    linesInGaps(taken)[0] ??
    open.flatMap((doubt) => linesAt(doubt, taken))[0] ??
    through(bare)
  );
}
