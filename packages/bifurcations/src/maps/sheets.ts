// Long unstable orbits lie close together at one of their points and far apart at others, so a step that is short in
// the first point can land on another branch. On one branch, every point moves as the trapezoid rule says:
//
//     x_k(s) − x_k(0) = s·(x_k′(0) + x_k′(s))/2 + O(s³)
import { type Iterate, tangentsAlong } from '@bautin/equations';
import { copyOf } from '@bautin/linalg';

/** A step may miss the rule by this part of the largest move, and by this part of the orbit's size, as one over a corner does. */
const MISS = { ofMove: 0.2, ofSize: 1e-4 };

/** The points of an orbit, and how they move along the branch. */
export interface Motion {
  readonly points: readonly Float64Array[];
  readonly tangents: readonly Float64Array[];
}

export function motionAt(iterate: Iterate, u: Float64Array, tangent: Float64Array): Motion {
  const tangents = tangentsAlong(iterate, u, copyOf(tangent));
  return { points: tangents.map((_, k) => copyOf(iterate.orbit(u)[k].z)), tangents };
}

/** `weights` and `scales` are those of the curve. */
export function areOnOneSheet(from: Motion, to: Motion, weights: Float64Array, scales: Float64Array): boolean {
  const [start, end] = [from.points[0], to.points[0]];
  const lengthAlong = ([tangent]: Motion['tangents']): number => {
    let [along, square] = [0, 0];
    for (let i = 0; i < start.length; i++) {
      along += weights[i] * tangent[i] * (end[i] - start[i]);
      square += weights[i] * tangent[i] * tangent[i];
    }
    return along / square;
  };
  const [before, after] = [lengthAlong(from.tangents), lengthAlong(to.tangents)];
  let [miss, move] = [0, 0];
  for (let i = 0; i < start.length; i++) {
    const size = from.points.reduce((most, point) => Math.max(most, Math.abs(point[i] - start[i])), scales[i]);
    from.points.forEach((point, k) => {
      const expected = (before * from.tangents[k][i] + after * to.tangents[k][i]) / 2;
      miss = Math.max(miss, Math.abs(to.points[k][i] - point[i] - expected) / size);
      move = Math.max(move, Math.abs(expected) / size);
    });
  }
  return miss <= MISS.ofMove * move + MISS.ofSize;
}
