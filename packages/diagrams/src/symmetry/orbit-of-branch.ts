// The distinct images of a branch. An element gives the same branch if it keeps each solution, or takes one to another
// on the branch, as it does the two halves of a pitchfork. The image of x under g is x∘g.
import { compose, type Isotropy, identity, inverse, type Permutation } from '@bautin/equations';
import type { Branch } from '../planner/branch.ts';
import { type Families, isBirth, isCrossing } from './families.ts';
import { mapBetween, orderOf } from './signature.ts';

/** More images of a branch than this are only counted. */
export const MOST_IMAGES: number = 24;
/** All symmetries of a crossing are tried if they are no more than this, and otherwise their generators. */
const MOST_TRIED = 240;

function keeps({ spatial, twist, parts }: Isotropy, g: Permutation): boolean {
  let rest = g;
  for (let k = 0; k < parts; k++, rest = compose(rest, twist)) if (spatial.has(rest)) return true;
  return false;
}

/** Elements that take the branch to itself. */
function selfMaps(families: Families, branch: Branch, isotropy: Isotropy): Permutation[] {
  const { group } = families.symmetry;
  const marked = branch.entries.filter((entry) => families.marked.has(entry) && !isBirth(entry));
  const regular = marked.filter((entry) => orderOf(families.isotropyAt(entry)) === orderOf(isotropy));
  const between = regular.flatMap((entry, k) =>
    regular
      .slice(0, k)
      .filter((other) => families.areLevel(entry, other))
      .map((other) => mapBetween(group, families.signatureAt(entry), families.signatureAt(other))),
  );
  // Only one branch with this isotropy passes through a crossing, so what keeps both keeps the branch.
  const normalises = (g: Permutation): boolean =>
    [...isotropy.spatial.generators, isotropy.twist].every((h) => keeps(isotropy, compose(compose(g, h), inverse(g))));
  const atCrossings = marked.filter(isCrossing).flatMap((entry) => {
    const { spatial, twist } = families.isotropyAt(entry);
    return [...(spatial.order <= MOST_TRIED ? spatial.elements() : spatial.generators), twist].filter(normalises);
  });
  return [...between, ...atCrossings].filter((g) => g !== undefined);
}

/** One of each class among all products of the generators, the identity first. */
function closure(
  size: number,
  generators: readonly Permutation[],
  areAlike: (a: Permutation, b: Permutation) => boolean,
  most: number,
): Permutation[] {
  const found = [identity(size)];
  for (const known of found) {
    for (const g of generators) {
      const next = compose(known, g);
      if (found.length < most && !found.some((other) => areAlike(next, other))) found.push(next);
    }
  }
  return found;
}

/** How many images there are, and the elements that give those to be listed, the identity first. */
export function imagesOf(families: Families, branch: Branch): { count: number; maps: Permutation[] } {
  const { group } = families.symmetry;
  const isotropy = families.isotropyAt(families.typicalOf(branch));
  const alone = [identity(group.size)];
  if (orderOf(isotropy) === group.order) return { count: 1, maps: alone };
  const isSameSheet = (a: Permutation, b: Permutation): boolean => keeps(isotropy, compose(a, inverse(b)));
  const sheets = closure(group.size, selfMaps(families, branch, isotropy), isSameSheet, MOST_TRIED);
  const count = Math.round(group.order / orderOf(isotropy) / sheets.length);
  if (count > MOST_IMAGES) return { count, maps: alone };
  const isSameBranch = (a: Permutation, b: Permutation): boolean =>
    sheets.some((sheet) => isSameSheet(a, compose(sheet, b)));
  return { count, maps: closure(group.size, group.generators, isSameBranch, count) };
}
