// The stretches of curves that cut the box, in coordinates in which it is the unit square.
import { type AnyBranch, extremaOf, type Kind, type Result, runsOf, shapedPoints } from '@bautin/results';
import type { Segment } from './arrangement.ts';
import { ANY_CHANGE, type IsRest, type Rule, rulesAlong } from './changes.ts';
import { between, distance, distanceToSegment, nearestPart, type Place, turnOf } from './geometry.ts';

/** How the results of one problem are read. */
export interface Chart {
  placeOf(parameters: Readonly<Record<string, number>>): Place;
  readonly isRest: IsRest;
}

/** A chord of a curve. */
export interface Cut extends Segment {
  /** Nothing for a link from a loose end. */
  readonly branch?: AnyBranch;
  /** The point of that branch at which its step begins. */
  readonly index: number;
  readonly rule: Rule;
  /** A bound on the distance of the curve from the middle of the chord. */
  readonly bow: number;
}

/** A bifurcation of a slice. It lies on its curve, as a chord does not. */
export interface Pin {
  readonly type: string;
  readonly place: Place;
  /** The greatest value of each variable, which tells the two sides of a cusp apart. */
  readonly max: Readonly<Record<string, number>>;
}

/** Two computations agree on the place of a bifurcation to about this part of the box. */
export const AGREEMENT = 2e-6;
/** A loop is known less well, as the limit of long cycles. So a pin may lie this much farther from its chord. */
const PIN_REACH = 2e-4;
/** The angles at the ends of a step show no bend where it holds an inflection. This part of its length allows for that. */
const LEAST_BOW = 0.005;

export const lengthOf = ({ from, to }: Segment): number => distance(from, to);

/** Whether a place is too near a chord to tell on which side of the curve it is. The doubt vanishes at the chord's ends. */
export function isBeside({ from, to, bow }: Cut, place: Place): boolean {
  const part = nearestPart(from, to, place);
  return distance(place, between(from, to, part)) < AGREEMENT + 4 * bow * part * (1 - part);
}

/** Twice the sagitta κL²/8 of the step from `b` to `c`, with κ from the angle at `b`. */
function bowAfter(a: Place | undefined, b: Place, c: Place): number {
  if (!a || distance(a, b) < AGREEMENT) return 0;
  const angle = Math.atan2(Math.abs(turnOf(a, b, c)), (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]));
  return (Math.min(angle, 0.5) * distance(b, c) ** 2) / (2 * (distance(a, b) + distance(b, c)));
}

/** A curve that turns back, at a cusp or on to its own mirror image, begins another stretch. */
function goesOn(a: Cut, b: Cut): boolean {
  const along = (axis: number): number => (a.to[axis] - a.from[axis]) * (b.to[axis] - b.from[axis]);
  return b.index === a.index + 1 && along(0) + along(1) >= 0;
}

function stretchesOn(branch: AnyBranch, { special }: Result, chart: Chart): Cut[][] {
  const places = branch.points.map(({ parameters }) => chart.placeOf(parameters));
  const rules = rulesAlong(branch, special, chart.isRest);
  const cuts = rules.flatMap((rule, index): Cut[] => {
    const [from, to] = [places[index], places[index + 1]];
    const bows = [bowAfter(places[index - 1], from, to), bowAfter(places[index + 2], to, from)];
    return rule ? [{ from, to, branch, index, rule, bow: Math.max(...bows, LEAST_BOW * distance(from, to)) }] : [];
  });
  // A curve of cycles stops short of the point at which they vanish or become a loop.
  const [first, last] = branch.ends.map((end) => special.find(({ id }) => id === end.special));
  const toEnd = (from: Place, to: Place, index: number): Cut[] =>
    distance(from, to) > 0 ? [{ from, to, branch, index, rule: ANY_CHANGE, bow: distance(from, to) / 4 }] : [];
  const before = first && rules[0] ? toEnd(chart.placeOf(first.parameters), places[0], -1) : [];
  const after = last && rules.at(-1) ? toEnd(places[rules.length], chart.placeOf(last.parameters), rules.length) : [];
  return runsOf([...before, ...cuts, ...after], goesOn);
}

const kindOf = ([{ branch }]: readonly Cut[]): Kind | undefined => branch?.kind;

/** Of stretches that coincide, as those of mirror images do, the longest. What changes across it is then not known. */
function withoutCopies(stretches: readonly Cut[][]): Cut[][] {
  const total = (stretch: readonly Cut[]): number => stretch.reduce((sum, cut) => sum + lengthOf(cut), 0);
  const kept: Cut[][] = [];
  for (const stretch of stretches.toSorted((a, b) => total(b) - total(a))) {
    const liesOn = (other: readonly Cut[]): boolean =>
      stretch.every(({ from, to }) => [from, to].every((place) => other.some((cut) => isBeside(cut, place))));
    const original = kept.findIndex((other) => kindOf(other) === kindOf(stretch) && liesOn(other));
    const isCovered = ({ from, to, bow }: Cut): boolean =>
      stretch.some((cut) => distanceToSegment(cut.from, cut.to, between(from, to, 0.5)) < bow + cut.bow + AGREEMENT);
    if (original < 0) kept.push(stretch);
    else kept[original] = kept[original].map((cut) => (isCovered(cut) ? { ...cut, rule: ANY_CHANGE } : cut));
  }
  return kept;
}

/** The chord within reach of a pin whose solution is most like the pin's. */
function cutFor({ type, place, max }: Pin, cuts: readonly Cut[]): Cut | undefined {
  const near = cuts.filter(
    ({ branch, from, to, bow }) => branch?.kind === type && distanceToSegment(from, to, place) < bow + PIN_REACH,
  );
  const unlikeness = ({ branch, index, from, to }: Cut): number => {
    const points = branch?.points.slice(Math.max(0, index), index + 2);
    const ends = shapedPoints({ ...branch, points } as AnyBranch).map((point) => extremaOf(point).max);
    const [a, b, part] = [ends[0], ends[ends.length - 1], nearestPart(from, to, place)];
    return Math.hypot(...Object.entries(max).map(([name, value]) => a[name] + part * (b[name] - a[name]) - value));
  };
  return near.map((cut) => ({ cut, by: unlikeness(cut) })).sort((a, b) => a.by - b.by)[0]?.cut;
}

function ledThrough(cut: Cut, pins: readonly Place[]): Cut[] {
  const order = (place: Place): number => nearestPart(cut.from, cut.to, place);
  const places = [cut.from, ...pins.toSorted((a, b) => order(a) - order(b)), cut.to];
  return places.slice(1).map((to, k) => {
    const part = distance(places[k], to) / lengthOf(cut);
    return { ...cut, from: places[k], to, bow: part < 1 ? cut.bow * part ** 2 : cut.bow };
  });
}

/** The stretches across which a count can change, led through the pins, so that they are exact along every slice. */
export function stretchesOf(curves: Result, pins: readonly Pin[], chart: Chart): Cut[][] {
  const stretches = withoutCopies(curves.branches.flatMap((branch) => stretchesOn(branch, curves, chart)));
  const cuts = stretches.flat();
  const pinned = new Map<Cut | undefined, Place[]>();
  for (const pin of pins) {
    const cut = cutFor(pin, cuts);
    pinned.set(cut, [...(pinned.get(cut) ?? []), pin.place]);
  }
  return stretches.map((stretch) => stretch.flatMap((cut) => ledThrough(cut, pinned.get(cut) ?? [])));
}
