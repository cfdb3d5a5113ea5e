// Where the flow takes a state, by integration.
import {
  dampedNewton,
  isStable,
  jacobianAt,
  naturalSizes,
  type Point,
  scaledJacobian,
  spectrumOf,
  typicalRate,
  unlessFailed,
} from '@bautin/continuation';
import { dynamicsOf } from '@bautin/equations';
import { integrate } from '@bautin/integration';
import { combine, maxAbs } from '@bautin/linalg';
import { type Cycle, cycleNear, type Samples } from '@bautin/orbits';
import { cycleSettings } from '../kinds/cycles/records.ts';
import type { Problem } from '../options/problem.ts';

/** `other` is motion that has neither settled nor left within the steps allowed: chaos, a torus, or a long transient. */
export type Attractor =
  | { kind: 'equilibrium'; z: Float64Array }
  | { kind: 'cycle'; point: Point<Cycle> }
  | { kind: 'unbounded' }
  | { kind: 'other'; z: Float64Array };

const TOLERANCE = 1e-7;
const SAMPLES_PER_STEP = 3;
/** An orbit that comes back to within this part of its extent is worth correcting into a cycle. */
const CLOSES = 0.01;
const MOST_RETURNS = 4;
const MOST_STEPS = 12_000;

/** A run from `z` at fixed parameters. */
export function runFrom(
  { system }: Problem,
  z: Float64Array,
  duration: number,
  maxSteps: number,
  tolerance: number = TOLERANCE,
): Samples & { outcome: string; steps: number } {
  const { counts, stretches } = integrate(dynamicsOf(system, z), { start: 0, duration, tolerance, maxSteps });
  const [times, states] = [[0], [z.slice(0, system.dimension)]];
  for (let next = stretches.next(); ; next = stretches.next()) {
    if (next.done) return { times, states, outcome: next.value, steps: counts.steps };
    const { from, to, at } = next.value;
    for (let part = 1; part <= SAMPLES_PER_STEP && to > from; part++) {
      times.push(from + ((to - from) * part) / SAMPLES_PER_STEP);
      states.push(at(times[times.length - 1]).slice(0, system.dimension));
    }
  }
}

/** The last turns of a run that nearly close, shortest first. */
function* closedTurns({ times, states }: Samples, sizes: Float64Array): Generator<Samples> {
  const last = states.length - 1;
  const late = states.slice(last >> 1);
  const extents = sizes.map((size, i) =>
    late.reduce((most, state) => Math.max(most, Math.abs(state[i] - states[last][i])), 1e-7 * size),
  );
  const offset = (k: number): Float64Array =>
    combine(states[k], -1, states[last]).map((value, i) => value / extents[i]);
  const backward = offset(last - 1);
  const side = (k: number): number => offset(k).reduce((sum, value, i) => sum + value * backward[i], 0);
  let far = 0;
  for (let k = last - 2, later = side(last - 1), found = 0; k >= 0 && found < MOST_RETURNS; k--) {
    const here = side(k);
    const [earlier, part] = [later, here / (here - later)];
    later = here;
    far = Math.max(far, maxAbs(offset(k)));
    if (!(here > 0 && earlier <= 0) || far < 0.3) continue;
    const crossing = offset(k).map((value, i) => (1 - part) * value + part * offset(k + 1)[i]);
    if (maxAbs(crossing) > CLOSES || last - k < 6) continue;
    found++;
    const skip = part > 0.5 ? 2 : 1;
    yield {
      times: [times[k] + part * (times[k + 1] - times[k]), ...times.slice(k + skip)],
      states: [states[last], ...states.slice(k + skip)],
    };
  }
}

function stableEquilibriumAt(
  { system, ranges }: Problem,
  z: Float64Array,
  sizes: Float64Array,
): Float64Array | undefined {
  const root = dampedNewton(system, z, sizes);
  if (!root || sizes.some((size, i) => Math.abs(root[i] - z[i]) > 1e-3 * Math.max(Math.abs(root[i]), 1e-2 * size)))
    return undefined;
  const scales = naturalSizes(system, root, ranges);
  return isStable(spectrumOf(system, scaledJacobian(jacobianAt(system, root), system.dimension, scales)))
    ? root
    : undefined;
}

/** Integrates for longer and longer, until the state is at a stable equilibrium or on a stable cycle. */
export function attractorFrom(problem: Problem, start: Float64Array, mostSteps: number = MOST_STEPS): Attractor {
  const { system, ranges } = problem;
  const sizes = naturalSizes(system, start, ranges);
  const z = start.slice();
  for (
    let stage = 0, steps = 0, duration = 30 / typicalRate(system, z, ranges);
    stage < 40 && steps < mostSteps;
    stage++, duration *= 2.5
  ) {
    const run = runFrom(problem, z, duration, mostSteps - steps + 1000);
    steps += run.steps;
    z.set(run.states[run.states.length - 1]);
    if (['unbounded', 'failed'].includes(run.outcome) || sizes.some((size, i) => Math.abs(z[i]) > 1e12 * size))
      return { kind: 'unbounded' };
    const rest = stableEquilibriumAt(problem, z, sizes);
    if (rest) return { kind: 'equilibrium', z: rest };
    for (const turn of closedTurns(run, sizes)) {
      const point = unlessFailed(cycleNear(turn, z[system.dimension], cycleSettings(problem)));
      if (!point) break;
      if (isStable(point.solution.spectrum)) return { kind: 'cycle', point };
    }
  }
  return { kind: 'other', z };
}
