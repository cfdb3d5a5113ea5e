// A cycle run through several times solves the same equations, and is no further cycle.
import type { Point } from '@bautin/continuation';
import { forcingPeriodsOf } from '../forced/periods.ts';
import type { Cycle } from './cycle-curve.ts';
import type { Samples } from './from-orbit.ts';

/** Turns that differ by less than this part of the cycle's extent are the same. */
const SAME_TURNS = 3e-4;
/** Samples stop at this part of the turn, so that none falls just before the last one, at its end. */
const BEFORE_END = 0.998;
/** Nodes this close are one: Radau's last stage and the next knot. */
const SAME_TIME = 1e-14;
/** No mesh resolves a turn in fewer intervals. */
const INTERVALS_PER_TURN = 2;

/** If the cycle is a shorter one run through `turns` times, that one. */
export function oneTurnOf({ u, solution: { curve, mesh } }: Point<Cycle>, turns: number): Samples | undefined {
  if (mesh.rotations.some(({ count }) => count % turns !== 0)) return undefined;
  // A forced orbit repeats only after whole periods of the forcing.
  if (forcingPeriodsOf(curve.family.system, mesh, u) % turns > 0) return undefined;
  const end = 1 / turns;
  const repeatsAt = (time: number): boolean => {
    const first = mesh.advance(mesh.valueAt(u, time), 0, end);
    return mesh.valueAt(u, time + end).every((value, i) => Math.abs(value - first[i]) < SAME_TURNS * curve.scales[i]);
  };
  if (!repeatsAt(0)) return undefined;
  const nodes = Array.from({ length: mesh.size / mesh.n }, (_, node) => mesh.timeOf(node));
  if (!nodes.every((time) => time > 1 - end || repeatsAt(time))) return undefined;
  const times = [...nodes.filter((time, k) => time < BEFORE_END * end && !(nodes[k + 1] - time < SAME_TIME)), end];
  return { times: times.map((time) => time * mesh.period(u)), states: times.map((time) => mesh.valueAt(u, time)) };
}

/** The turn of least period, if the cycle runs through it more than once. */
export function shortestTurnOf(point: Point<Cycle>): Samples | undefined {
  for (let turns = Math.floor(point.solution.mesh.intervals / INTERVALS_PER_TURN); turns > 1; turns--) {
    const turn = oneTurnOf(point, turns);
    if (turn) return turn;
  }
  return undefined;
}
