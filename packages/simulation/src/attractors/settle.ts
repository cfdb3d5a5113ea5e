// Where the flow takes a state, by integration alone.
import {
  dampedNewton,
  isStable,
  jacobianAt,
  naturalSizes,
  scaledJacobian,
  spectrumOf,
  typicalRate,
} from '@bautin/continuation';
import { dynamicsOf, fullState, type System } from '@bautin/equations';
import { integrate } from '@bautin/integration';
import type { Range } from '@bautin/results';
import type { Settled, SettleSettings, Turn } from './types.ts';

const TOLERANCE = 1e-7;
const NUDGE = 1e-5;
/** An orbit has closed when each variable is back within this part of its extent. */
const CLOSES = 1e-4;
const FIRST_STEPS = 100;

export function settle(
  system: System,
  start: Float64Array,
  ranges: readonly Range[],
  { maxWork, nudge = NUDGE, shouldStop }: SettleSettings,
): Settled {
  const n = system.dimension;
  const sizes = naturalSizes(system, start, ranges);
  let z = start.map((value, i) => (i < n ? value + nudge * (1 + Math.sin(i + 1) / 2) * (value || sizes[i]) : value));
  const duration = 1e12 / typicalRate(system, z, ranges);
  let work = 0;
  for (let maxSteps = FIRST_STEPS; ; maxSteps *= 2) {
    const { counts, stretches } = integrate(dynamicsOf(system, z), {
      start: 0,
      duration,
      tolerance: TOLERANCE,
      maxSteps,
    });
    const [anchor, before, normal] = [z, work, new Float64Array(n)];
    system.rhs(anchor, normal);
    const [min, max] = [fullState(system, z), fullState(system, z)];
    const extents = sizes.map((size) => 1e-3 * size);
    const turn: Turn = { times: [0], states: [z.slice(0, n)] };
    const side = (x: Float64Array): number =>
      normal.reduce((sum, f, i) => sum + (f * (x[i] - anchor[i])) / sizes[i] ** 2, 0);
    for (let next = stretches.next(); ; next = stretches.next()) {
      if (next.done && ['failed', 'unbounded'].includes(next.value)) return { kind: 'unbounded', z, min, max, work };
      if (next.done) break;
      let { from, to } = next.value;
      const { at } = next.value;
      if (from === to) continue;
      const crosses = side(z) < 0 && side(at(to)) >= 0;
      z = at(to).slice(0, z.length);
      work = before + counts.steps * (600 + 150 * n) + counts.stiffSteps * (8000 + 100 * n * n);
      fullState(system, z).forEach((value, i) => {
        min[i] = Math.min(min[i], value);
        max[i] = Math.max(max[i], value);
      });
      for (let i = 0; i < n; i++) extents[i] = Math.max(extents[i], Math.abs(z[i] - anchor[i]));
      if (crosses) {
        for (let round = 0; round < 30; round++) {
          if (side(at((from + to) / 2)) < 0) from = (from + to) / 2;
          else to = (from + to) / 2;
        }
        const x = at(to);
        if (
          extents.some((extent, i) => extent > 1e-3 * sizes[i]) &&
          extents.every((extent, i) => Math.abs(x[i] - anchor[i]) < CLOSES * extent)
        ) {
          turn.times.push(to);
          turn.states.push(x.slice(0, n));
          return { kind: 'cycle', z, min, max, work, period: to, turn };
        }
      }
      turn.times.push(next.value.to);
      turn.states.push(z.slice(0, n));
      if (work > maxWork || shouldStop?.()) return { kind: 'unsettled', z, min, max, work };
    }
    if (sizes.some((size, i) => Math.abs(z[i]) > 1e12 * size)) return { kind: 'unbounded', z, min, max, work };
    const root = dampedNewton(system, z, sizes);
    if (root && sizes.every((size, i) => Math.abs(root[i] - z[i]) < 1e-3 * Math.max(Math.abs(root[i]), 1e-2 * size))) {
      const stable = isStable(spectrumOf(system, scaledJacobian(jacobianAt(system, root), n, sizes)));
      const state = fullState(system, root);
      if (stable !== false)
        return { kind: 'equilibrium', z: root, min: state, max: state, work, isolated: stable === true };
    }
  }
}
