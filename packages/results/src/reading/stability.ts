import type { Criticality, SpecialPoint, Stability } from '../points.ts';
import type { AnyBranch, BranchOf, Result } from '../result.ts';
import { hasStability } from '../shapes.ts';
import { KINDS } from '../tables/kinds.ts';
import { SPECIAL_TYPES } from '../tables/special-types.ts';
import { hullOf, isSliver, widthOf } from './intervals.ts';

/** What tells the stretches of a branch apart: stability in a diagram, and criticality on a curve of Hopf points, doublings or torus points. */
export type Character = ReturnType<typeof stabilityName> | Criticality;

interface StablePoint extends Pick<SpecialPoint, 'parameters'> {
  stable: Stability;
}

/** Two points are at one place if they are within this part of the next step, which no control of steps brings about. */
const SAME_PLACE = 1e-3;

/**
 * The value between each point and the next. A bifurcation has none of its own, so the steps beside it take that of
 * their other end. A step whose ends disagree hides a change that was not located, and is unknown.
 */
function stepValues<T>(values: readonly (T | null)[], located: ReadonlySet<number>): (T | null)[] {
  const isBifurcation = (index: number): boolean =>
    values[index] === null && (located.has(index) || (values[index - 1] !== null && values[index + 1] !== null));

  return values.slice(1).map((after, index) => {
    const before = values[index];
    if (before === after) return before;
    if (isBifurcation(index)) return after;
    return isBifurcation(index + 1) ? before : null;
  });
}

/**
 * A point at a round value, or a sampled one, can fall on a bifurcation and be undecided too. It goes with its other
 * neighbour, so that the whole step to that one is not unknown.
 */
function stabilitiesOf(points: readonly StablePoint[], located: ReadonlySet<number>): Stability[] {
  const values = points.map((point) => point.stable);
  const distance = (a: number, b: number): number =>
    Math.hypot(...Object.entries(points[a].parameters).map(([name, value]) => value - points[b].parameters[name]));
  for (const index of values.keys()) {
    if (values[index] !== null || located.has(index)) continue;
    const side = [1, -1].find(
      (way) =>
        values[index - way] === null &&
        typeof values[index + way] === 'boolean' &&
        distance(index, index - way) < SAME_PLACE * distance(index, index + way),
    );
    if (side) values[index] = values[index + side];
  }
  return values;
}

export function stepStability(
  branch: Pick<BranchOf<string, StablePoint>, 'id' | 'points'>,
  special: readonly SpecialPoint[],
): Stability[] {
  const located = special.filter((point) => point.branch === branch.id && !SPECIAL_TYPES[point.type].regular);
  const indices = new Set(located.map((point) => point.index));
  return stepValues(stabilitiesOf(branch.points, indices), indices);
}

function stepCriticality(branch: AnyBranch, special: readonly SpecialPoint[]): Character[] {
  const criticalities = branch.points.map((point) => ('criticality' in point ? point.criticality : undefined));
  const located = new Set(
    special.flatMap((point) => (point.branch === branch.id && SPECIAL_TYPES[point.type].signless ? point.index : [])),
  );
  const isDegenerate = (index: number): boolean => criticalities[index] === 'degenerate';
  // A lone degenerate point says nothing of the steps beside it.
  const isLone = (index: number): boolean =>
    isDegenerate(index) && !isDegenerate(index - 1) && !isDegenerate(index + 1);
  // The point next to a resonance can be too near to it for a sign. It goes with its other neighbour.
  const beyond = (index: number): Criticality | undefined =>
    located.has(index - 1) ? criticalities[index + 1] : located.has(index + 1) ? criticalities[index - 1] : undefined;
  const values = criticalities.map((criticality, index) =>
    located.has(index) || isLone(index) ? null : (criticality ?? beyond(index) ?? null),
  );
  return stepValues(values, located).map((criticality) => criticality ?? 'unknown');
}

/** The character of a branch between each point and the next. Undefined for a kind that is the same all along. */
export function stepCharacters(branch: AnyBranch, special: readonly SpecialPoint[]): Character[] | undefined {
  if (hasStability(branch)) return stepStability(branch, special).map(stabilityName);
  return KINDS[branch.kind].character === 'criticality' ? stepCriticality(branch, special) : undefined;
}

export function stabilityName(stable: Stability): 'stable' | 'unstable' | 'unknown' {
  if (stable === null) return 'unknown';
  return stable ? 'stable' : 'unstable';
}

/** The bifurcation at a point of a branch. One where branches cross may be listed on the other branch alone. */
export function bifurcationAt({ special, param }: Result, branch: AnyBranch, index: number): SpecialPoint | undefined {
  const own = special.find(
    (point) => point.branch === branch.id && point.index === index && !SPECIAL_TYPES[point.type].regular,
  );
  const here = branch.points[index];
  // The error of a point says nothing of that with which the other branch has found it.
  const isHere = ({ parameters, error }: SpecialPoint): boolean =>
    Object.entries(param).every(([name, range]) => {
      const both = hullOf([parameters[name], here.parameters[name]]);
      return widthOf(both) <= error[name] || isSliver(both, range);
    });
  const isOrbit = 'max' in here;
  const crossings = special.filter(
    (point) => SPECIAL_TYPES[point.type].crossing && (point.max !== undefined) === isOrbit && isHere(point),
  );
  return own ?? (crossings.length === 1 ? crossings[0] : undefined);
}
