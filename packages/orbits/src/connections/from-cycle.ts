// A long cycle as a guess at the loop that it is near.
import type { Point } from '@bautin/continuation';
import { nearestTurn } from '@bautin/equations';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { distanceBetween } from '../cycles/saddle.ts';
import type { ConnectionGuess } from './start.ts';

/** One period, from where the cycle is nearest to the equilibrium `state`. */
export function cutAt(
  { u, solution }: Point<Cycle>,
  state: Float64Array,
): Pick<ConnectionGuess, 'samples' | 'from' | 'to'> {
  const { curve, mesh } = solution;
  const { n, scheme } = mesh;
  const stateAt = (node: number): Float64Array => u.slice(node * n, (node + 1) * n);
  // Radau's last stage is the next knot over again.
  const nodes = Array.from({ length: mesh.size / n }, (_, node) => node).filter(
    (node) => scheme.nodes[node % scheme.nodes.length] < 1,
  );
  const distances = nodes.map((node) => distanceBetween(curve, stateAt(node), state));
  const nearest = distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0);
  const places = Array.from({ length: nodes.length + 1 }, (_, k) => ({
    node: nodes[(nearest + k) % nodes.length],
    periods: Math.floor((nearest + k) / nodes.length),
  }));
  const times = places.map(({ node, periods }) => mesh.period(u) * (mesh.timeOf(node) + periods));
  const states = places.map(({ node, periods }) => mesh.advance(stateAt(node), 0, periods));
  const from = nearestTurn(curve.family.system.angles, state.slice(0, n), states[0]);
  return { samples: { times, states }, from, to: mesh.advance(from.slice(), 0, 1) };
}
