// Whether a solution lies on a branch between two of its points.
import { differenceOf } from '@bautin/equations';
import type { Branch } from './branch.ts';
import type { Fingerprint } from './fingerprint.ts';

/**
 * A step turns by 0.3 at most, so an arc strays from its chord by 0.04 of its length. Each coordinate is allowed this
 * part of its largest change in the nearby steps: its own change in one step is none where it has an extremum.
 */
const BOW = 0.08;
const NEARBY_STEPS = 3;

/** Whether `place` is within the slack of a + t·(b − a) in every coordinate, for one t from 0 to 1. */
function isOnChord(track: readonly Fingerprint[], k: number, place: Fingerprint): boolean {
  const [a, b] = [track[k], track[k + 1]];
  const angles = a.angles ?? place.angles;
  const change = (j: number, i: number): number =>
    differenceOf(angles, i, track[j + 1].coordinates[i], track[j].coordinates[i]);
  let [from, to] = [0, 1];
  for (let i = 0; i < place.coordinates.length && from <= to; i++) {
    let largest = 0;
    for (let j = Math.max(0, k - NEARBY_STEPS); j <= Math.min(track.length - 2, k + NEARBY_STEPS); j++)
      largest = Math.max(largest, Math.abs(change(j, i)));
    const slack = BOW * largest + place.tolerances[i] + Math.max(a.tolerances[i], b.tolerances[i]);
    const [offset, step] = [differenceOf(angles, i, place.coordinates[i], a.coordinates[i]), change(k, i)];
    if (step === 0 && Math.abs(offset) <= slack) continue;
    const [one, other] = [(offset - slack) / step, (offset + slack) / step];
    from = Math.max(from, Math.min(one, other));
    to = Math.min(to, Math.max(one, other));
  }
  return from <= to && Number.isFinite(from);
}

/** False for a branch whose points have not kept their fingerprints. */
export function liesOn({ entries }: Branch, place: Fingerprint): boolean {
  const track = entries.flatMap(({ fingerprint }) => fingerprint ?? []);
  return [place, ...(place.aliases ?? [])].some((each) => track.slice(1).some((_, k) => isOnChord(track, k, each)));
}
