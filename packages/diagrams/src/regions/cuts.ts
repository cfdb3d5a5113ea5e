// The stretches of curves that cut the box, in coordinates in which it is the unit square.
import {
  type AnyBranch,
  distance,
  distanceToSegment,
  extremaOf,
  type Kind,
  nearestPart,
  type Place,
  type Result,
  runsOf,
  shapedPoint,
} from '@bautin/results';
import { ANY_CHANGE, type IsRest, type Rule, rulesAlong } from './changes.ts';
import { type Chord, chordsOf, errorOf, isBeside, lengthOf } from './chords.ts';

/** How the results of one problem are read. */
export interface Chart {
  placeOf(parameters: Readonly<Record<string, number>>): Place;
  readonly isRest: IsRest;
}

/** A chord of a curve. */
export interface Cut extends Chord {
  /** Nothing for a link from a loose end. */
  readonly branch?: AnyBranch;
  /** Where its ends are along that branch, as indices of points with a fraction. */
  readonly indices: readonly [number, number];
  readonly rule: Rule;
}

/** A bifurcation of a slice. It lies on its curve, as a chord does not. */
export interface Pin {
  readonly type: string;
  readonly place: Place;
  /** The greatest value of each variable, which tells the two sides of a cusp apart. */
  readonly max: Readonly<Record<string, number>>;
}

/** A loop is known less well, as the limit of long cycles. So a pin may lie this much farther from its chord. */
const PIN_REACH = 2e-4;

/** A curve that turns back, at a cusp or on to its own mirror image, begins another stretch. */
function goesOn(a: Cut, b: Cut): boolean {
  const along = (axis: number): number => (a.to[axis] - a.from[axis]) * (b.to[axis] - b.from[axis]);
  return b.indices[0] === a.indices[1] && along(0) + along(1) >= 0;
}

function stretchesOn(branch: AnyBranch, { special }: Result, chart: Chart): Cut[][] {
  const places = branch.points.map(({ parameters }) => chart.placeOf(parameters));
  const rules = rulesAlong(branch, special, chart.isRest);
  const cuts = rules.flatMap((rule, index): Cut[] =>
    rule
      ? chordsOf(places, index).map((chord, k, { length }) => {
          return { ...chord, branch, rule, indices: [index + k / length, index + (k + 1) / length] };
        })
      : [],
  );
  // A curve of cycles stops short of the point at which they vanish or become a loop.
  const [first, last] = branch.ends.map((end) => special.find(({ id }) => id === end.special));
  const toEnd = (from: Place, to: Place, index: number): Cut[] =>
    distance(from, to) > 0
      ? [{ ...chordsOf([from, to], 0)[0], branch, indices: [index, index], rule: ANY_CHANGE }]
      : [];
  const before = first && rules[0] ? toEnd(chart.placeOf(first.parameters), places[0], 0) : [];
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
    const isCovered = (own: Cut): boolean =>
      stretch.some((cut) => distanceToSegment(own.from, cut.from, cut.to) < errorOf(own) + errorOf(cut));
    if (original < 0) kept.push(stretch);
    else kept[original] = kept[original].map((cut) => (isCovered(cut) ? { ...cut, rule: ANY_CHANGE } : cut));
  }
  return kept;
}

/** The chord within reach of a pin whose solution is most like the pin's. */
function cutFor({ type, place, max }: Pin, cuts: readonly Cut[]): Cut | undefined {
  const near = cuts.filter(
    (cut) => cut.branch?.kind === type && distanceToSegment(place, cut.from, cut.to) < errorOf(cut) + PIN_REACH,
  );
  const unlikeness = ({ branch, indices, from, to }: Cut): number => {
    const index = indices[0] + nearestPart(place, from, to) * (indices[1] - indices[0]);
    const [a, b] = [Math.floor, Math.ceil].map(
      (round) => extremaOf(shapedPoint(branch as AnyBranch, round(index))).max,
    );
    const part = index % 1;
    return Math.hypot(...Object.entries(max).map(([name, value]) => a[name] + part * (b[name] - a[name]) - value));
  };
  const best = near.map((cut) => ({ cut, by: unlikeness(cut) })).sort((a, b) => a.by - b.by)[0]?.cut;
  // The states are only interpolated, so along one sheet the place decides.
  const gap = ({ from, to }: Cut): number => distanceToSegment(place, from, to);
  const isOnSheet = (cut: Cut): boolean =>
    cut.branch === best.branch && Math.abs(cut.indices[0] - best.indices[0]) <= 1;
  return near.filter(isOnSheet).sort((a, b) => gap(a) - gap(b))[0];
}

function ledThrough(cut: Cut, pins: readonly Place[]): Cut[] {
  const order = (place: Place): number => nearestPart(place, cut.from, cut.to);
  const places = [cut.from, ...pins.toSorted((a, b) => order(a) - order(b)), cut.to];
  return places.slice(1).map((to, k) => {
    const part = distance(places[k], to) / lengthOf(cut);
    const errors = [k === 0 ? cut.errors[0] : 0, k === pins.length ? cut.errors[1] : 0] as const;
    return { ...cut, from: places[k], to, errors, bow: part < 1 ? cut.bow * part ** 2 : cut.bow };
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
