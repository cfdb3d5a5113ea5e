// Branch points of banded models, where singular vectors and Moore's system, which are dense, cost too much.
import {
  addScaled,
  dot,
  EPSILON,
  genericVector,
  maxAbs,
  product,
  resized,
  sumOverRow,
  toUnitLength,
  unitVector,
} from '@bautin/linalg';
import { Expansion } from '../expansion.ts';

/** At a simple branch point: the null vector of df/dz that is at right angles to the branch, and the left one. */
export interface NullSpace {
  readonly across: Float64Array;
  readonly psi: Float64Array;
}

export type Sharpened = { u: Float64Array; correction: number } | 'apart' | undefined;

/** By inverse iteration with df/dz bordered by `along`. Nothing if two starts end differently, as at a multiple point. */
export function bandedNullSpace({ n, layout, jacobian }: Expansion, along: Float64Array): NullSpace | undefined {
  const system = layout.bordered(1);
  system.factor(jacobian, [along], new Float64Array(n + 1).fill(1));
  const [first, second] = [0, 11].map((seed) => {
    const psi = toUnitLength(system.solveTransposed(genericVector(n + 1, seed)));
    const across = toUnitLength(system.solve(psi.slice()));
    return { across, psi: toUnitLength(system.solveTransposed(across.slice()).slice(0, n)) };
  });
  return Math.abs(dot(first.across, second.across)) > 1 - 1e-6 ? first : undefined;
}

/**
 * The equations f + β·ψ = 0 define a surface over the null space. Newton's method goes to the saddle of β on it
 * (Griewank and Reddien), where β is 0 if the branches meet.
 */
export function sharpenBanded(start: Expansion, along: Float64Array): Sharpened {
  const { system, scales, n, layout } = start;
  const space = bandedNullSpace(start, along);
  if (!space) return undefined;
  const u = start.z.slice();
  const rows = [along, space.across].map((row) => resized(row, n + 2));
  const newton = layout.bordered(2);
  const ones = new Float64Array(n + 2).fill(1);
  const terms = dot(
    space.psi.map(Math.abs),
    space.psi.map((_, i) => sumOverRow(layout, i, (e) => Math.abs(start.jacobian[e]))),
  );
  for (let iteration = 0, previous = Infinity; ; iteration++) {
    const expansion = new Expansion(system, u, scales);
    if (!newton.factor(expansion.jacobian, rows, ones, 0, space.psi)) return undefined;
    const onto = newton.solve(resized(expansion.f, n + 2));
    const [v, w] = [n, n + 1].map((row) => newton.solve(unitVector(n + 2, row)));
    const psi = newton.solveTransposed(unitVector(n + 2, n + 1)).subarray(0, n);
    const bend = (p: Float64Array, q: Float64Array): number =>
      -dot(psi, expansion.form(p.subarray(0, n + 1), q.subarray(0, n + 1)));
    const [a, b, c] = [bend(v, v), bend(v, w), bend(w, w)];
    const [slopeV, slopeW] = [v, w].map((direction) => direction[n + 1] - bend(direction, onto));
    const step = onto.slice(0, n + 1);
    addScaled(step, (c * slopeV - b * slopeW) / (a * c - b * b), v);
    addScaled(step, (a * slopeW - b * slopeV) / (a * c - b * b), w);
    const correction = maxAbs(step);
    if (!(correction < 1e-2)) return undefined;
    addScaled(u, -1, product(step, scales));
    if (iteration === 7 || correction >= previous / 2) {
      if (Math.abs(onto[n + 1]) > 10 * EPSILON * terms) return 'apart';
      // Rounding in the Jacobian moves the saddle, and does so alike in every iteration.
      const blur = (EPSILON * terms * Math.max(maxAbs(v), maxAbs(w)) ** 2) / Math.sqrt(Math.abs(a * c - b * b));
      return { u, correction: correction + blur };
    }
    previous = correction;
  }
}
