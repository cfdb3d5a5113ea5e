// Where a branch with less symmetry crosses one with more, one eigenvalue may pass 0 within its fixed subspace as others
// pass it the other way. Neither the whole determinant nor the count of growing modes shows that; the subspace's does.
import type { Equilibrium, Event, Point } from '@bautin/continuation';
import type { FixedSubspace, System } from '@bautin/equations';
import { DenseSystem, dot, product, sumOverRow, tabulate, unitVector } from '@bautin/linalg';
import { Expansion } from '../expansion.ts';
import { extendedBasis } from './axes.ts';

/** The projection of a unit vector is either 0 or has entries of at least 1/n. */
const INDEPENDENT = 1e-6;

/** The bordered determinant of df/dz within a subspace, as a test for branch points. */
export function determinantWithin(system: System, subspace: FixedSubspace): Event<Equilibrium>['test'] {
  const n = system.dimension;
  const columns = Array.from({ length: n + 1 }, (_, j) => unitVector(n + 1, j));
  for (const column of columns) subspace.project(column);
  const states = extendedBasis([], columns.slice(0, n), INDEPENDENT);
  const basis = [...states, columns[n]];
  const matrix = new DenseSystem(basis.length);
  const determinantAt = ({ u, tangent, solution: { scales } }: Point<Equilibrium>): number => {
    const { layout, jacobian } = new Expansion(system, u, scales);
    const heading = tangent.map((entry, i) => entry / scales[i] ** 2);
    for (const [k, b] of basis.entries()) {
      const image = tabulate(n, (i) => sumOverRow(layout, i, (e, j) => (jacobian[e] * b[j]) / scales[j]));
      const rates = product(image, scales);
      for (const [row, state] of states.entries()) matrix.matrix[row * basis.length + k] = dot(rates, state);
      matrix.matrix[states.length * basis.length + k] = dot(heading, b);
    }
    matrix.factor();
    const { sign, log } = matrix.determinant();
    if (sign !== 0) reference ??= log;
    return sign * Math.exp(log - (reference ?? 0));
  };
  let reference: number | undefined;
  const known = new WeakMap<Point<Equilibrium>, number>();
  return (point: Point<Equilibrium>): number => {
    if (Number.isNaN(point.solution.borderedDeterminant)) return Number.NaN;
    const value = known.get(point) ?? determinantAt(point);
    known.set(point, value);
    return value;
  };
}
