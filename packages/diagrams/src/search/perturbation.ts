// The stability of a point of a diagram, judged by integrating from beside it.

import { jacobianAt, naturalSizes, scaledJacobian, spectrumOf } from '@bautin/continuation';
import { byName, dynamicsOf, nearestTurn } from '@bautin/equations';
import { integrate } from '@bautin/integration';
import { addScaled, combine, dot, genericVector, maxAbs, product, resized } from '@bautin/linalg';
import type { Samples } from '@bautin/orbits';
import type { CyclePoint, DiagramBranch, DiagramPoint, EquilibriumPoint } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import { judgeOrbit } from './of-maps.ts';

const MOST_STEPS = 6000;
/** A driven oscillator is often so lightly damped that a perturbation lasts for hundreds of periods. */
const MOST_FORCED_STEPS = 60_000;
const SAMPLES_PER_STEP = 3;
const TOLERANCE = 1e-11;
/** The size of a perturbation, and the logarithm of the growth or decay that is waited for. */
const NUDGE = 1e-6;
const FOLDINGS = 7;
/** Where perturbations grow by more than exp(this) on the way, as along a canard, no integrator stays on a stable cycle. */
const MOST_GROWTH = 9;

/** What integration says of a point; nothing if it cannot tell. */
type Verdict = { stable: boolean; closes?: boolean } | undefined;

/** A run from `z` at fixed parameters. */
function runFrom({ system }: Problem, z: Float64Array, duration: number): Samples & { outcome: string } {
  const { stretches } = integrate(dynamicsOf(system, z), {
    start: 0,
    duration,
    tolerance: TOLERANCE,
    maxSteps: system.forcing ? MOST_FORCED_STEPS : MOST_STEPS,
  });
  const [times, states] = [[0], [z.slice(0, system.dimension)]];
  for (let next = stretches.next(); ; next = stretches.next()) {
    if (next.done) return { times, states, outcome: next.value };
    const { from, to, at } = next.value;
    for (let part = 1; part <= SAMPLES_PER_STEP && to > from; part++) {
      times.push(from + ((to - from) * part) / SAMPLES_PER_STEP);
      states.push(at(times[times.length - 1]).slice(0, system.dimension));
    }
  }
}

function zOf({ system }: Problem, value: (name: string) => number, { parameters }: DiagramPoint): Float64Array {
  return Float64Array.from(system.names, (name, i) => (i < system.dimension ? value(name) : parameters[name]));
}

function nudged(z: Float64Array, sizes: Float64Array): Float64Array {
  return combine(z, NUDGE, resized(product(genericVector(sizes.length), sizes), z.length));
}

function judgeEquilibrium(problem: Problem, point: EquilibriumPoint): Verdict {
  const z = zOf(problem, (name) => point.state[name], point);
  const sizes = naturalSizes(problem.system, z, problem.ranges);
  const { states, outcome } = runFrom(problem, nudged(z, sizes), (2 * FOLDINGS) / Math.abs(point.eigenvalues[0].re));
  const growth = (state: Float64Array): number => maxAbs(state.map((value, i) => (value - z[i]) / sizes[i])) / NUDGE;
  if (outcome === 'time' && growth(states[states.length - 1]) < 0.03) return { stable: true };
  return states.some((state) => growth(state) > 1000) ? { stable: false } : undefined;
}

/** The largest logarithm of growth over any stretch of the cycle, from the eigenvalues along it. */
function growthAlong(problem: Problem, point: CyclePoint, extents: Float64Array): number {
  const { system } = problem;
  const { t, values } = point.orbit;
  let [best, running] = [0, 0];
  for (let step = 0; step < 2 * t.length; step++) {
    const k = step % t.length;
    const jacobian = jacobianAt(
      system,
      zOf(problem, (name) => values[name][k], point),
    );
    const rate = spectrumOf(system, scaledJacobian(jacobian, system.dimension, extents))?.modes[0].re ?? 0;
    running = Math.max(0, running + rate * (t[Math.min(k + 1, t.length - 1)] - t[k]));
    best = Math.max(best, running);
  }
  return best;
}

function judgeCycle(problem: Problem, point: CyclePoint): Verdict {
  const { system } = problem;
  const z = zOf(problem, (name) => point.orbit.values[name][0], point);
  const sizes = naturalSizes(system, z, problem.ranges);
  const extents = sizes.map((size, i) =>
    Math.max(point.max[system.names[i]] - point.min[system.names[i]], 1e-3 * size),
  );
  // A rotation of a single angle has no multiplier, and nothing can leave it.
  const turns = Math.ceil(FOLDINGS / Math.abs(point.multipliers[0]?.logModulus ?? FOLDINGS));
  const [once, ...runs] = [[z, 1] as const, [z, turns] as const, [nudged(z, extents), turns] as const].map(
    ([from, count]) => runFrom(problem, from, count * point.period),
  );
  if (runs.some(({ outcome }) => outcome !== 'time'))
    return runs.some(({ outcome }) => outcome === 'unbounded') && !point.stable ? { stable: false } : undefined;
  const [back, end, other] = [once, ...runs].map(({ states }) =>
    nearestTurn(system.angles, states[states.length - 1], z),
  );
  const scaled = (v: Float64Array): Float64Array => v.map((value, i) => value / extents[i]);
  const flow = new Float64Array(system.dimension);
  system.rhs(z, flow);
  // A shift along the cycle neither grows nor decays, unless a forcing fixes the phase.
  const [apart, along] = [scaled(combine(other, -1, end)), scaled(flow)];
  if (!system.forcing) addScaled(apart, -dot(apart, along) / dot(along, along), along);
  const [missed, left] = [back, end].map((state) => maxAbs(scaled(combine(state, -1, z))));
  const stable = left < 1e-2 && maxAbs(apart) < 0.1 * NUDGE;
  const verdict = stable || left > 1e-2 || maxAbs(apart) > 10 * NUDGE ? { stable, closes: missed < 1e-2 } : undefined;
  const agrees = verdict?.stable === point.stable && (verdict.closes || !point.stable);
  return agrees || growthAlong(problem, point, extents) < MOST_GROWTH ? verdict : undefined;
}

/** A point of a branch, a state on its solution, and the test of its stability. */
export interface Sample {
  readonly point: DiagramPoint;
  readonly state: Record<string, number>;
  judge(): Verdict;
}

export function samplesOf(problem: Problem, { kind, points }: DiagramBranch): Sample[] {
  if (kind === 'fixed-point')
    return points.map((point) => {
      const judge = (): Verdict =>
        judgeOrbit(
          problem,
          point,
          zOf(problem, (name) => point.state[name], point),
        );
      return { point, state: point.state, judge };
    });
  if (kind === 'bvp') return [];
  if (kind === 'equilibrium')
    return points.map((point) => ({ point, state: point.state, judge: () => judgeEquilibrium(problem, point) }));
  const { variables } = problem.system;
  return points.map((point) => ({
    point,
    state: byName(variables, (i) => point.orbit.values[variables[i]][0]),
    judge: () => judgeCycle(problem, point),
  }));
}
