// A connecting orbit as a boundary-value problem (Champneys, Kuznetsov and Sandstede, Int. J. Bifurcation and Chaos 6
// (1996) 867). The equilibria are unknowns, so the curve is smooth where one of them folds:
//
//     dx/dt = f(x, p)   on a finite interval,
//     f(x*, p) = 0      for each equilibrium,
//     each end lies in its subspace,
//     the knots lie nearest to those of the last orbit, which is the phase condition of `gauge.ts`,
//
// and at a saddle-node, whose two subspaces share the centre direction, the eigenvalue of that direction is 0.
import { Expansion } from '@bautin/bifurcations';
import { type System, withUnknowns } from '@bautin/equations';
import { apply, combine, dot, tabulate, zeros } from '@bautin/linalg';
import type { BoundaryProblem, EndConditions, OnMesh } from '../boundary/problem.ts';
import type { CycleSettings } from '../cycles/cycle-branch.ts';
import { rowBasis, spectralProjector } from './projection.ts';
import { eigenpairOf, middleOfGap, offsetOf, type Rest, restAt, type Subspace } from './rest.ts';

/** No variable's scale is below this part of its size, times the largest relative extent. It may be constant on the orbit. */
const LEAST_EXTENT = 1e-2;

/** What stays the same along a curve of connections. The system has two free parameters. */
export interface Connecting extends CycleSettings {
  readonly subspaces: readonly [leaving: Subspace, arriving: Subspace];
  /** Given for a homoclinic orbit: from its equilibrium to where it arrives, which is 0 but for whole turns. */
  readonly turns: Float64Array | undefined;
  /** Of the state, where the curve began. */
  readonly sizes: Float64Array;
  /** Of the state on ordinary orbits, if the curve began at a far smaller one. */
  readonly fullSizes?: Float64Array | undefined;
}

export function isToSaddleNode({ subspaces: [leaving, arriving], system }: Connecting): boolean {
  return leaving.dimension + arriving.dimension > system.dimension;
}

/** The z of the two equilibria, from the unknowns q: one equilibrium or two, and the parameters. */
export function placesOf({ system, turns }: Connecting, q: Float64Array): [Float64Array, Float64Array] {
  const n = system.dimension;
  const parameters = q.subarray(turns ? n : 2 * n);
  const from = q.subarray(0, n);
  const to = turns ? combine(from, 1, turns) : q.subarray(n, 2 * n);
  return [Float64Array.of(...from, ...parameters), Float64Array.of(...to, ...parameters)];
}

/** Of the model's z, by the orbit's own extent, which goes to 0 at a Bogdanov-Takens point. `scales` end with the parameters'. */
export function ownScales({ sizes, ranges }: Connecting, { mesh, u }: OnMesh, scales: Float64Array): Float64Array {
  const { low, high } = mesh.bounds(u);
  const largest = sizes.reduce((most, size, i) => Math.max(most, (high[i] - low[i]) / size), 0);
  const own = sizes.map((size, i) => Math.max(high[i] - low[i], LEAST_EXTENT * largest * size));
  return Float64Array.of(...own, ...scales.subarray(-ranges.length));
}

/** Nothing if the model is not finite at one. */
export function restsAt(family: Connecting, q: Float64Array, scales: Float64Array): [Rest, Rest] | undefined {
  const [z, target] = placesOf(family, q);
  const from = restAt(family.system, z, scales);
  const to = from && (family.turns ? { ...from, z: target } : restAt(family.system, target, scales));
  return from && to && [from, to];
}

/** Onto the eigenvalues outside the subspace, for a matrix near that of `rest`. */
function complementOf(rest: Rest, subspace: Subspace, matrix: Float64Array = rest.expansion.A): Float64Array {
  const { n } = rest.expansion;
  if (subspace.dimension === n) return zeros(n * n);
  return spectralProjector(matrix, n, middleOfGap(rest, subspace), subspace.side > 0 ? -1 : 1);
}

/** dA/dz for each entry of z, in the scales. */
function slopesOfMatrix({ system, z, scales }: Expansion): Float64Array[] {
  const step = Math.cbrt(system.derivativeError[0]);
  return Array.from(z, (value, j) => {
    const change = step * Math.max(scales[j], step * Math.abs(value));
    const [ahead, behind] = [change, -change].map((by) => new Expansion(system, z.with(j, value + by), scales).A);
    return ahead.map((entry, e) => ((entry - behind[e]) * scales[j]) / (2 * change));
  });
}

/** The projector's slopes are differences over this part of a scale. They multiply the small distance from the equilibrium. */
const PROJECTOR_STEP = 1e-7;

function endConditions(family: Connecting, reference: OnMesh, scales: Float64Array): EndConditions {
  const { system, subspaces, turns } = family;
  const n = system.dimension;
  const first = restsAt(family, reference.mesh.parameters(reference.u), scales);
  const bases = subspaces.map((subspace, end) =>
    rowBasis(first ? complementOf(first[end], subspace) : zeros(n * n), n, n - subspace.dimension),
  );
  const equilibria = turns ? 1 : 2;
  return {
    count: (equilibria + 1) * n,
    evaluate(w, values, jacobian) {
      const rests = restsAt(family, w.subarray(2 * n), scales);
      jacobian?.fill(0);
      if (!rests) {
        values.fill(Number.NaN);
        return;
      }
      let row = 0;
      /** `slope` is in the scales of the z of that end's equilibrium. */
      const write = (end: number, value: number, slope: (j: number) => number): void => {
        for (let j = 0; jacobian && j < scales.length; j++) {
          const column = j < n ? (2 + (end % equilibria)) * n + j : w.length - scales.length + j;
          jacobian[row * w.length + column] = slope(j) / scales[j];
        }
        values[row++] = value;
      };
      const slopes = rests.slice(0, equilibria).map(({ expansion }, end) => {
        const columns = Array.from(scales, (_, j) => expansion.times(tabulate(j + 1, (i) => Number(i === j))));
        for (let i = 0; i < n; i++) write(end, expansion.f[i], (j) => columns[j][i]);
        return jacobian ? slopesOfMatrix(expansion) : [];
      });
      rests.forEach((rest, end) => {
        const offset = offsetOf(rest, w.subarray(end * n));
        const projector = complementOf(rest, subspaces[end]);
        const outside = apply(projector, n, offset);
        const moved = slopes[end % equilibria].map((slope) =>
          apply(complementOf(rest, subspaces[end], combine(rest.expansion.A, PROJECTOR_STEP, slope)), n, offset),
        );
        for (const basis of bases[end]) {
          const normal = tabulate(n, (j) => basis.reduce((sum, entry, i) => sum + entry * projector[i * n + j], 0));
          for (let j = 0; jacobian && j < n; j++) jacobian[row * w.length + end * n + j] = normal[j] / scales[j];
          const value = dot(basis, outside);
          write(end, value, (j) => (dot(basis, moved[j]) - value) / PROJECTOR_STEP - (normal[j] ?? 0));
        }
      });
      if (!isToSaddleNode(family)) return;
      const centre = subspaces[0].dimension - 1;
      const pair = jacobian && eigenpairOf(rests[0], centre);
      write(0, rests[0].modes[centre].re, (j) => (pair ? dot(pair.left, apply(slopes[0][j], n, pair.right)) : 0));
    },
  };
}

const widened = new WeakMap<System, Map<number, System>>();

/** One system for all curves, since solvers share their workspaces by system. */
function withEquilibria(system: System, count: number): System {
  const known = widened.get(system) ?? new Map<number, System>();
  const names = system.names.slice(0, system.dimension).map((name) => `${name}*`);
  const wide = known.get(count) ?? withUnknowns(system, count > 1 ? [...names, ...names] : names);
  widened.set(system, known.set(count, wide));
  return wide;
}

export function connectionProblem(family: Connecting): BoundaryProblem {
  const { system, ranges, tolerance, work, turns, sizes } = family;
  return {
    system: withEquilibria(system, turns ? 1 : 2),
    ranges,
    tolerance,
    work,
    sizes: turns ? [...sizes] : [...sizes, ...sizes],
    conditions: (reference, all) => {
      const scales = ownScales(family, reference, all);
      return { ends: endConditions(family, reference, scales), knotsMove: true };
    },
  };
}
