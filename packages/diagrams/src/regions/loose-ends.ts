// A boundary of a region ends on another or on the frame, but its chords miss that by a little. Links close the gaps.
import { between, distance, nearestPart, type Place } from '@bautin/results';
import { ANY_CHANGE } from './changes.ts';
import { AGREEMENT, errorOf, lengthOf } from './chords.ts';
import type { Cut } from './cuts.ts';

/** The widest gap that is closed, as a part of the box. A needless link does no harm, since equal neighbours are joined. */
const REACH = 0.01;
/** The chords of a stretch are a target for its own end beyond this length along it. */
const OWN_LENGTH = 3 * REACH;

interface Target {
  readonly place: Place;
  readonly gap: number;
  /** The end may lie on the curve itself. */
  readonly isTouching: boolean;
}

function nearestOn(cuts: readonly Cut[], end: Place): Target[] {
  let best: Target | undefined;
  for (const cut of cuts) {
    const { from, to } = cut;
    if (Math.min(from[0], to[0]) > end[0] + REACH || Math.max(from[0], to[0]) < end[0] - REACH) continue;
    const place = between(from, to, nearestPart(end, from, to));
    const gap = distance(place, end);
    if (gap < (best?.gap ?? REACH)) best = { place, gap, isTouching: gap < errorOf(cut) };
  }
  return best ? [best] : [];
}

function farPartOf(cuts: readonly Cut[]): Cut[] {
  let length = 0;
  return cuts.filter((cut) => {
    length += lengthOf(cut);
    return length - lengthOf(cut) > OWN_LENGTH;
  });
}

/** To each stretch that the end touches. If it touches none: to the nearest, and to the frame if that is in reach. */
function linksFrom(end: Place, others: readonly (readonly Cut[])[]): Cut[] {
  const [x, y] = end;
  const onFrame = [x, y].flatMap((value, axis) => {
    const edge = Math.round(value);
    const place: Place = axis === 0 ? [edge, y] : [x, edge];
    return Math.abs(value - edge) < REACH ? { place, gap: Math.abs(value - edge), isTouching: false } : [];
  });
  const targets = others.flatMap((cuts) => nearestOn(cuts, end)).sort((a, b) => a.gap - b.gap);
  const touched = [...onFrame.filter(({ gap }) => gap < AGREEMENT), ...targets.filter(({ isTouching }) => isTouching)];
  // A link goes a little past its target, so that rounding cannot leave it short.
  return (touched.length > 0 ? touched : [...onFrame, ...targets.slice(0, 1)])
    .filter(({ gap }) => gap > 0)
    .map(({ place, gap }) => ({
      from: end,
      to: between(end, place, 1 + AGREEMENT / (8 * gap)),
      indices: [0, 0],
      errors: [0, 0],
      rule: ANY_CHANGE,
      bow: gap,
    }));
}

export function linksOf(stretches: readonly Cut[][]): Cut[] {
  return stretches.flatMap((own) => {
    const others = stretches.filter((other) => other !== own);
    return [
      ...linksFrom(own[0].from, [...others, farPartOf(own)]),
      ...linksFrom(own[own.length - 1].to, [...others, farPartOf(own.toReversed())]),
    ];
  });
}
