import type { AnyBranch, Result } from '../result.ts';

/** The result with one branch of each family of mirror images, and the special points on those. */
export function withoutImages<R extends Result>(result: R): R {
  const branches = (result.branches as AnyBranch[]).filter(({ imageOf }) => imageOf === undefined);
  if (branches.length === result.branches.length) return result;
  const ids = new Set(branches.map(({ id }) => id));
  return { ...result, branches, special: result.special.filter(({ branch }) => ids.has(branch)) };
}
