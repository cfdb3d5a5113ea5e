// The parts of the box with their counts, and the checks that show a missing curve.
import {
  between,
  distanceToSegment,
  groupsOf,
  holds,
  natureOf,
  type OtherBehaviour,
  type Place,
  type Result,
  widthOf,
} from '@bautin/results';
import { type Face, facesOf, type Side, spansOf } from './arrangement.ts';
import type { Counts } from './changes.ts';
import { isBeside, lengthOf } from './chords.ts';
import { type Chart, type Cut, stretchesOf } from './cuts.ts';
import { type Line, placeOn } from './lines.ts';
import { linksOf } from './loose-ends.ts';
import type { Reading, Transect } from './readings.ts';

/**
 * What is narrower than this part of the box is no reason to doubt a part many times as wide. The fold of a canard
 * often lies so near its Hopf curve, and cannot be followed.
 */
export const THIN = 2e-3;
/** Of a thin part, a reading that covers this much of the way across it counts. */
const SHARE = 0.25;
/** A rule is broken only along this length of a curve at least: a step that passes a corner belongs to both its sides. */
const LEAST_BORDER = 0.02;

/** A reading, cut to one face. */
export interface Sample extends Reading {
  readonly line: Line;
  readonly place: Place;
  readonly isThin: boolean;
}

export interface Part {
  readonly face: Face<Cut>;
  /** The one that gives its counts first. */
  readonly samples: readonly Sample[];
  readonly others: readonly OtherBehaviour[];
}

/** A sign that a curve is missing. */
export interface Doubt {
  readonly part: Part;
  readonly place: Place;
  /** Within the part, across a curve, or because a slice left a branch unfinished. */
  readonly cause: 'inside' | 'across' | 'unfinished';
}

export const areEqual = (a: Counts, b: Counts): boolean => a.equilibria === b.equilibria && a.cycles === b.cycles;

export function isClear({ sides }: Face<Cut>, place: Place): boolean {
  return !sides.some(({ segments }) => segments.some((cut) => isBeside(cut, place)));
}

function partOf(face: Face<Cut>, transects: readonly Transect[]): Part {
  const samples: Sample[] = [];
  const others = new Set<OtherBehaviour>();
  for (const transect of transects) {
    const { line } = transect;
    for (const { from, to } of spansOf(face, line)) {
      for (const reading of transect.readings) {
        const range = [Math.max(from, reading.range[0]), Math.min(to, reading.range[1])] as const;
        const place = placeOn(line, (range[0] + range[1]) / 2);
        const isThin = widthOf(range) < Math.min(THIN, SHARE * (to - from));
        if (widthOf(range) > 0 && isClear(face, place)) samples.push({ ...reading, range, line, place, isThin });
      }
      for (const { at, attractor } of transect.others)
        if (holds([from, to], at) && isClear(face, placeOn(line, at)))
          others.add(natureOf(attractor) as OtherBehaviour);
    }
  }
  // The counts that most slices give come first.
  const linesFor = (one: Sample): number =>
    new Set(samples.flatMap((each) => (!each.isThin && areEqual(one, each) ? each.line : []))).size;
  const support = new Map(samples.map((one) => [one, linesFor(one)]));
  samples.sort(
    (a, b) =>
      Number(a.isThin) - Number(b.isThin) ||
      Number(a.isUnsure) - Number(b.isUnsure) ||
      (support.get(b) ?? 0) - (support.get(a) ?? 0) ||
      widthOf(b.range) - widthOf(a.range),
  );
  return { face, samples: samples[0]?.isThin ? [] : samples, others: [...others] };
}

export function partsOf(curves: Result, transects: readonly Transect[], chart: Chart): Part[] {
  const stretches = stretchesOf(
    curves,
    transects.flatMap(({ pins }) => pins),
    chart,
  );
  return facesOf([...stretches.flat(), ...linksOf(stretches)])
    .sort((a, b) => b.area - a.area)
    .map((face) => partOf(face, transects));
}

/** Beyond a cascade that was cut off, windows of cycles come and go, and only the equilibria need agree. */
function contradicts(sample: Sample, { samples }: Part): boolean {
  const [first] = samples;
  const differs = (key: keyof Counts): boolean =>
    sample.isUnsure ? sample[key] > first[key] : sample[key] !== first[key];
  return differs('equilibria') || (!samples.some(({ cascade }) => cascade) && differs('cycles'));
}

/**
 * Whether a slice has only missed a branch: another that crosses it has more solutions at the same place, and a third
 * agrees with that one. No curve can lie between two readings of one place.
 */
function hasMissed(sample: Sample, { samples }: Part): boolean {
  const [first] = samples;
  const agreeing = samples.filter((each) => areEqual(each, first));
  const crosses = ({ line, range }: Sample): boolean =>
    line.axis !== sample.line.axis && holds(range, sample.line.level) && holds(sample.range, line.level);
  const isPoorer = sample.equilibria <= first.equilibria && sample.cycles <= first.cycles;
  return isPoorer && agreeing.some(crosses) && new Set(agreeing.map(({ line }) => line)).size > 1;
}

function doubtsInside(part: Part): Doubt[] {
  const [first] = part.samples;
  if (first?.isUnsure) return [{ part, place: first.place, cause: 'unfinished' }];
  return part.samples
    .filter((sample) => !sample.isThin && contradicts(sample, part) && !hasMissed(sample, part))
    .map(({ place }) => ({ part, place, cause: 'inside' }));
}

/** The smaller of two neighbours is doubted, since fewer slices have checked it. */
function doubtsAcross(part: Part, parts: readonly Part[]): Doubt[] {
  const borders = groupsOf(
    part.face.sides.filter(({ segments }) => segments.length === 1),
    ({ twin }) => twin.face,
  );
  return parts.slice(0, parts.indexOf(part)).flatMap((other): Doubt[] => {
    const [[here], [there]] = [part.samples, other.samples];
    const both = [...part.samples, ...other.samples];
    if (!here || !there || here.isUnsure || there.isUnsure || both.some(({ cascade }) => cascade)) return [];
    const difference = { equilibria: here.equilibria - there.equilibria, cycles: here.cycles - there.cycles };
    const broken = (borders.get(other.face) ?? []).filter(({ segments: [cut] }) => !cut.rule(difference));
    const isAtBorder = ({ place }: Sample): boolean =>
      broken.some(({ from, to }: Side<Cut>) => distanceToSegment(place, from, to) < THIN);
    // A slice has seen the counts that lie between the two, too thin to have an outline.
    const isBridged = both.some((each) => !areEqual(each, here) && !areEqual(each, there) && isAtBorder(each));
    if (isBridged || broken.reduce((sum, side) => sum + lengthOf(side), 0) < LEAST_BORDER) return [];
    const { from, to } = broken[broken.length >> 1];
    const place = between(from, to, 0.5);
    return [{ part, place, cause: 'across' }];
  });
}

/** `parts` are by falling area. */
export function doubtsOf(parts: readonly Part[]): Doubt[] {
  return parts.flatMap((part) => [...doubtsInside(part), ...doubtsAcross(part, parts)]);
}
