// From a special point to the branch and the solution that it lies on.
import type { AnyBranch, Result } from '@bautin/results';
import { type PointChoice, savedPoint } from './saved-point.ts';

type Branched<B> = Omit<Result, 'branches'> & { branches: B[] };

/** The branch on which a special point is listed. Its `id` counts from 1, and so is not its place in `branches`. */
export function branchOf<B extends AnyBranch>(result: Branched<B>, point: PointChoice): B {
  return savedPoint(result as Result, point).branch as B;
}

/** The point of its branch at a special point, with its eigenvalues, or its orbit and multipliers. */
export function solutionOf<B extends AnyBranch>(result: Branched<B>, point: PointChoice): B['points'][number] {
  const { branch, index } = savedPoint(result as Result, point);
  return branch.points[index];
}
