// Which point of a result is shown, and how that choice outlives the result.
import { type AnyBranch, hasStability, type Kind, type Result, type SpecialPoint, shapeOf } from '@bautin/results';

export type AnyPoint = AnyBranch['points'][number];

/** Positions in `branches` and in `points`. */
export interface Place {
  branch: number;
  index: number;
}

export interface Selection extends Place {
  view: Result['kind'];
  kind: Kind;
  parameters: Record<string, number>;
  /** How far along its branch it lies, from 0 to 1. */
  part: number;
  special?: SpecialPoint['type'];
  /** Given if it is an attractor that integration found: its place among those that can be chosen. */
  sample?: number;
}

export function placeOfSpecial({ branches }: Result, { branch, index }: SpecialPoint): Place {
  return { branch: branches.findIndex(({ id }) => id === branch), index };
}

export function specialAt({ branches, special }: Result, { branch, index }: Place): SpecialPoint | undefined {
  return special.find((point) => point.branch === branches[branch].id && point.index === index);
}

export function selectionOf(result: Result, place: Place): Selection {
  const { kind, points } = result.branches[place.branch];
  const { parameters } = points[place.index];
  const part = place.index / points.length;
  return { view: result.kind, ...place, kind, parameters, part, special: specialAt(result, place)?.type };
}

function cheapest(result: Result, cost: (place: Place, point: AnyPoint) => number): Place | undefined {
  let [best, least]: [Place | undefined, number] = [undefined, Infinity];
  result.branches.forEach(({ points }, branch) => {
    points.forEach((point, index) => {
      const own = cost({ branch, index }, point);
      if (own < least) [best, least] = [{ branch, index }, own];
    });
  });
  return best;
}

/** In parts of the ranges. A parameter that `to` lacks does not count. */
function gap({ param }: Result, point: AnyPoint, to: Readonly<Record<string, number>>): number {
  return Math.hypot(
    ...Object.entries(param).map(([name, [low, high]]) => (point.parameters[name] - to[name]) / (high - low) || 0),
  );
}

/** The same point, or its successor in a result for other values: of the same kind and type if there is one, and near. */
export function follow(result: Result, selection: Selection): Place | undefined {
  return cheapest(result, (place, point) => {
    const { kind, points } = result.branches[place.branch];
    const isOtherType = selection.special !== undefined && specialAt(result, place)?.type !== selection.special;
    return (
      gap(result, point, selection.parameters) +
      0.1 * Math.abs(place.index / points.length - selection.part) +
      (place.branch === selection.branch ? 0 : 0.02) +
      (isOtherType ? 0.5 : 0) +
      (kind === selection.kind ? 0 : 10)
    );
  });
}

/**
 * What to show before anything is chosen: a stable solution in the middle of the range, a cycle if possible. A branch
 * of cycles may end in one of no size, so ends are avoided.
 */
export function firstPlace(result: Result): Place | undefined {
  const middle = Object.fromEntries(
    Object.entries(result.param).map(([name, [low, high]]) => [name, (low + high) / 2]),
  );
  return cheapest(result, (place, point) => {
    const branch = result.branches[place.branch];
    const isEnd = place.index === 0 || place.index === branch.points.length - 1;
    const isStable = hasStability(branch) && branch.points[place.index].stable;
    const isOrbit = shapeOf(branch) === 'orbit';
    return gap(result, point, middle) + (isStable ? 0 : 2) + (isOrbit ? 0 : 1) + (isEnd ? 0.5 : 0);
  });
}

/** A step of less than this part of the range goes neither left nor right, as in a canard explosion. */
const UPRIGHT = 1e-9;

/**
 * The next point to the right (1) or to the left (-1), if there is one. From a fold there are two, and the way goes on
 * round it, away from the index `cameFrom`.
 */
export function stepAlong(
  { branches, param }: Result,
  { branch, index }: Place,
  way: 1 | -1,
  cameFrom?: number,
): Place | undefined {
  const [[name, [low, high]]] = Object.entries(param);
  const values = branches[branch].points.map(({ parameters }) => parameters[name]);
  const sideOf = (step: number): number => {
    const ahead = step > 0 ? values.slice(index + 1) : values.slice(0, index).reverse();
    const apart = ahead.find((value) => Math.abs(value - values[index]) > UPRIGHT * (high - low));
    return apart === undefined ? 0 : Math.sign(apart - values[index]);
  };
  const neighbours = [1, -1]
    .filter((step) => index + step in values && (sideOf(step) || -sideOf(-step) || step) === way)
    .map((step) => ({ branch, index: index + step }));
  return neighbours.find((place) => place.index !== cameFrom) ?? neighbours[0];
}

/** The point of the next or previous branch that is nearest in the parameters. */
export function stepAcross(result: Result, { branch, index }: Place, way: 1 | -1): Place | undefined {
  const { branches } = result;
  const target = (branch + way + branches.length) % branches.length;
  const here = branches[branch].points[index].parameters;
  return cheapest(result, (place, point) => (place.branch === target ? gap(result, point, here) : Infinity));
}

/** The next or previous special point, in the order of the table. */
export function stepToSpecial(result: Result, here: Place, way: 1 | -1): Place | undefined {
  const ahead = result.special
    .map((point) => placeOfSpecial(result, point))
    .filter(({ branch, index }) => way * (branch - here.branch || index - here.index) > 0);
  return ahead.at(way > 0 ? 0 : -1);
}
