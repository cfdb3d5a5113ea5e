// From counted parts to the regions and slivers of a result.
import { areaOf, type OtherBehaviour, type Patch, type Place, type Polygon, type Region } from '@bautin/results';
import { type Face, joined, outlinesOf } from './arrangement.ts';
import { AGREEMENT } from './chords.ts';
import type { Cut } from './cuts.ts';
import { lengthOfFace } from './next-line.ts';
import { type Part, THIN } from './parts.ts';

/** What rounding, or a link from a loose end, leaves where curves meet. It is no part of the plane. */
function isSpeck({ face, samples }: Part): boolean {
  const isLinked = face.sides.some(({ segments }) => segments.some(({ branch }) => !branch));
  return samples.length === 0 && lengthOfFace(face) < (isLinked ? THIN : 10 * AGREEMENT);
}

const byArea = (a: Patch, b: Patch): number => areaOf(b) - areaOf(a);

/** Chords that cross to and fro leave a string of slivers that touch at corners. Each string gets one boundary. */
export function strung(slivers: readonly Patch[]): Patch[] {
  return slivers.reduce<Patch[]>((strings, sliver) => {
    let [boundary, ...holes] = sliver.outlines;
    const apart = strings.filter(({ outlines: [other, ...otherHoles] }) => {
      const corners = new Map(boundary.map((corner, k) => [corner.join(), k]));
      const there = other.findIndex((corner) => corners.has(corner.join()));
      if (there < 0) return true;
      const here = corners.get(other[there].join()) ?? 0;
      boundary = [...boundary.slice(0, here), ...other.slice(there), ...other.slice(0, there), ...boundary.slice(here)];
      holes = [...holes, ...otherHoles];
      return false;
    });
    return [...apart, { outlines: [boundary, ...holes] }];
  }, []);
}

function regionOf(parts: readonly Part[], doubted: readonly Part[]): Omit<Region, 'outlines'> {
  const samples = parts.flatMap((part) => part.samples);
  const [{ equilibria, cycles }] = samples;
  const found = new Set<OtherBehaviour>(parts.flatMap((part) => part.others));
  // Slow approach to a counted state is no other behaviour, and a verdict says more than "irregular".
  if (equilibria + cycles > 0 || found.size > 1) found.delete('unsettled');
  if (found.has('chaotic') || found.has('quasiperiodic')) found.delete('irregular');
  return {
    equilibria,
    cycles,
    ...(found.size > 0 && { others: [...found].sort() }),
    ...(samples.some(({ cascade }) => cascade) && { cascade: true }),
    ...(doubted.some((part) => parts.includes(part)) && { doubtful: true }),
  };
}

/** Neighbours with equal counts are joined, and so are those with none. Both lists are by falling area. */
export function patchesOf(
  parts: readonly Part[],
  doubted: readonly Part[],
  valuesAt: (place: Place) => Polygon[number],
): { regions: Region[]; slivers: Patch[] } {
  const keys = new Map<Face<Cut> | undefined, string>();
  for (const part of parts.filter((each) => !isSpeck(each))) {
    const [first] = part.samples;
    keys.set(part.face, first ? `${first.equilibria} ${first.cycles}` : '');
  }
  // A speck goes to its largest neighbour, and one among specks after them.
  for (let size = 0; size < keys.size; ) {
    size = keys.size;
    for (const { face } of parts.filter((part) => !keys.has(part.face))) {
      const neighbours = face.sides.map(({ twin }) => twin.face).filter((other) => keys.has(other));
      const key = keys.get(neighbours.sort((a, b) => (b?.area ?? 0) - (a?.area ?? 0))[0]);
      if (key !== undefined) keys.set(face, key);
    }
  }
  const faces = parts.map(({ face }) => face);
  const groups = joined(faces, (face) => keys.get(face));
  const patchOf = (group: Face<Cut>[]): Patch => ({ outlines: outlinesOf(group).map((ring) => ring.map(valuesAt)) });
  const partsIn = (group: Face<Cut>[]): Part[] => parts.filter(({ face }) => group.includes(face));
  return {
    regions: groups
      .filter(([face]) => keys.get(face))
      .map((group) => ({ ...regionOf(partsIn(group), doubted), ...patchOf(group) }))
      .sort(byArea),
    slivers: strung(groups.filter(([face]) => !keys.get(face)).map(patchOf)).sort(byArea),
  };
}
