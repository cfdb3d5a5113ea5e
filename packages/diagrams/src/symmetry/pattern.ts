// A group and an isotropy by the names of the variables.
import { type Group, type Isotropy, inverse, orbitsOf, type Permutation } from '@bautin/equations';
import type { ModelSymmetry, Pattern, PatternName } from '@bautin/results';

/** The first orbits that are enough to tell all elements apart. They have one variable of each cell. */
export function cellsOf(group: Group): (readonly number[])[] {
  const cells: (readonly number[])[] = [];
  let unseen = group;
  for (const orbit of group.orbits) {
    if (!unseen.generators.some((g) => orbit.some((i) => g[i] !== i))) continue;
    cells.push(orbit);
    const held = new Set(orbit);
    unseen = unseen.keeping((i, j) => i === j || !(held.has(i) || held.has(j)));
  }
  return cells;
}

export function symmetryRecord(group: Group, variables: readonly string[]): ModelSymmetry {
  const names = (sets: readonly (readonly number[])[]): string[][] => sets.map((set) => set.map((i) => variables[i]));
  return {
    order: group.order,
    cells: names(cellsOf(group)),
    generators: group.generators.map((g) => names(orbitsOf(group.size, [g]).filter(({ length }) => length > 1))),
  };
}

function nameOf(group: Group, { spatial, parts }: Isotropy, isCycle: boolean): PatternName {
  if (spatial.order === group.order) return isCycle ? 'in phase' : 'symmetric';
  if (parts > 1) return parts === 2 ? 'antiphase' : 'rotating wave';
  return spatial.order > 1 ? 'clusters' : 'asymmetric';
}

/** That of the image under `g` of a solution with this isotropy. `cells` are those of the group. */
export function patternOf(
  { group, cells, variables }: { group: Group; cells: ReadonlySet<number>; variables: readonly string[] },
  isotropy: Isotropy,
  g: Permutation,
  isCycle: boolean,
): Pattern {
  const placeOf = inverse(g);
  const sets = isotropy.spatial.orbits
    .filter(([i]) => cells.has(i))
    .map((orbit) => orbit.map((i) => placeOf[i]).sort((a, b) => a - b))
    .sort(([a], [b]) => a - b);
  const leaders = new Map(sets.flatMap((set) => set.map((i) => [i, set[0]])));
  // Cell twist[i] does now what cell i will do, so i follows it.
  const follows = inverse(isotropy.twist);
  const next = g.map((from, i) => leaders.get(placeOf[follows[from]]) ?? i);
  const waves = orbitsOf(g.length, [next]).filter((wave) => wave.length > 1 && leaders.get(wave[0]) === wave[0]);
  const names = (all: number[][]): string[][] => all.map((set) => set.map((i) => variables[i]));
  return {
    name: nameOf(group, isotropy, isCycle),
    equal: names(sets.filter(({ length }) => length > 1)),
    waves: names(waves),
  };
}
