// A finished diagram, checked by integration alone.
import { jacobianAt, naturalSizes, scaledJacobian, spectrumOf } from '@bautin/continuation';
import { addScaled, combine, dot, genericVector, maxAbs, product, resized } from '@bautin/linalg';
import { profileOf } from '@bautin/orbits';
import type { CyclePoint, DiagramPoint, Disagreement, EquilibriumPoint, Verification } from '@bautin/results';
import { describeParameters } from '@bautin/results';
import { attractorFrom, runFrom } from './attractor.ts';
import { admitCycle, admitEquilibrium, type Station } from './census.ts';
import { marginIn } from './fences.ts';
import { fullState, named, stateOf } from './naming.ts';
import type { Problem } from './options/problem.ts';
import type { Planner } from './planner.ts';
import { Scatter, searchBox } from './scatter.ts';

const POINTS_PER_BRANCH = 8;
const STARTS_PER_STATION = 3;
const MOST_STEPS = 6000;
const TOLERANCE = 1e-11;
/** The size of a perturbation, and the logarithm of the growth or decay that is waited for. */
const NUDGE = 1e-6;
const FOLDINGS = 7;
/** Where perturbations grow by more than exp(this) on the way, as along a canard, no integrator stays on a stable cycle. */
const MOST_GROWTH = 9;

/** What integration says of a point; nothing if it cannot tell. */
type Verdict = { stable: boolean; closes?: boolean } | undefined;

function zOf({ system }: Problem, value: (name: string) => number, { parameters }: DiagramPoint): Float64Array {
  return Float64Array.from(system.names, (name, i) => (i < system.dimension ? value(name) : parameters[name]));
}

function nudged(z: Float64Array, sizes: Float64Array): Float64Array {
  return combine(z, NUDGE, resized(product(genericVector(sizes.length), sizes), z.length));
}

function judgeEquilibrium(problem: Problem, point: EquilibriumPoint): Verdict {
  const z = zOf(problem, (name) => point.state[name], point);
  const sizes = naturalSizes(problem.system, z, problem.ranges);
  const { states, outcome } = runFrom(
    problem,
    nudged(z, sizes),
    (2 * FOLDINGS) / Math.abs(point.eigenvalues[0].re),
    MOST_STEPS,
    TOLERANCE,
  );
  const growth = (state: Float64Array): number => maxAbs(state.map((value, i) => (value - z[i]) / sizes[i])) / NUDGE;
  if (outcome === 'time' && growth(states[states.length - 1]) < 0.03) return { stable: true };
  return states.some((state) => growth(state) > 1000) ? { stable: false } : undefined;
}

/** The largest logarithm of growth over any stretch of the cycle, from the eigenvalues along it. */
function growthAlong(problem: Problem, point: CyclePoint, extents: Float64Array): number {
  const { system } = problem;
  const { t, values } = point.orbit;
  let [best, running] = [0, 0];
  for (let step = 0; step < 2 * t.length; step += 3) {
    const k = step % t.length;
    const jacobian = jacobianAt(
      system,
      zOf(problem, (name) => values[name][k], point),
    );
    const rate = spectrumOf(system, scaledJacobian(jacobian, system.dimension, extents))?.modes[0].re ?? 0;
    running = Math.max(0, running + rate * (t[Math.min(k + 3, t.length - 1)] - t[k]));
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
  const turns = Math.ceil(FOLDINGS / Math.abs(point.multipliers[0].logModulus));
  const [once, ...runs] = [[z, 1] as const, [z, turns] as const, [nudged(z, extents), turns] as const].map(
    ([from, count]) => runFrom(problem, from, count * point.period, MOST_STEPS, TOLERANCE),
  );
  if (runs.some(({ outcome }) => outcome !== 'time'))
    return runs.some(({ outcome }) => outcome === 'unbounded') && !point.stable ? { stable: false } : undefined;
  const [back, end, other] = [once, ...runs].map(({ states }) => states[states.length - 1]);
  const scaled = (v: Float64Array): Float64Array => v.map((value, i) => value / extents[i]);
  const flow = new Float64Array(system.dimension);
  system.rhs(z, flow);
  // A shift along the cycle neither grows nor decays.
  const [apart, along] = [scaled(combine(other, -1, end)), scaled(flow)];
  addScaled(apart, -dot(apart, along) / dot(along, along), along);
  const [missed, left] = [back, end].map((state) => maxAbs(scaled(combine(state, -1, z))));
  const stable = left < 1e-2 && maxAbs(apart) < 0.1 * NUDGE;
  const verdict = stable || left > 1e-2 || maxAbs(apart) > 10 * NUDGE ? { stable, closes: missed < 1e-2 } : undefined;
  const agrees = verdict?.stable === point.stable && (verdict.closes || !point.stable);
  return agrees || growthAlong(problem, point, extents) < MOST_GROWTH ? verdict : undefined;
}

function checkPoints(problem: Problem, planner: Planner<DiagramPoint>, report: Verification): void {
  for (const { id, points } of planner.branches) {
    const decided = points.filter(({ stable }) => stable !== null);
    const count = Math.min(POINTS_PER_BRANCH, decided.length);
    for (let k = 0; k < count; k++) {
      const point = decided[Math.floor(((k + 0.5) * decided.length) / count)];
      const { parameters } = point;
      if (!planner.report('verify', parameters, id)) return;
      const verdict = 'state' in point ? judgeEquilibrium(problem, point) : judgeCycle(problem, point);
      report[verdict ? 'checked' : 'undecided']++;
      const state =
        'state' in point
          ? point.state
          : named(
              problem.system.variables,
              Object.values(point.orbit.values).map(([first]) => first),
            );
      const fault = (kind: Disagreement['kind'], text: string): void => {
        report.disagreements.push({
          kind,
          message: `Branch ${id} at ${describeParameters(parameters)}: ${text}`,
          parameters,
          state,
          branch: id,
        });
      };
      if (verdict?.closes === false && point.stable)
        fault('period', 'an integration over one period does not come back to its start.');
      else if (verdict && verdict.stable !== point.stable)
        fault('stability', `integration finds it ${verdict.stable ? 'stable' : 'unstable'}.`);
    }
  }
}

/** What is wrong, if anything, with where the flow takes one start. */
function surpriseAt(
  problem: Problem,
  station: Station,
  start: Float64Array,
): { kind: Disagreement['kind']; text: string; z: Float64Array } | undefined {
  const { system, box } = problem;
  const found = attractorFrom(problem, start);
  if (found.kind === 'unbounded') return undefined;
  const z =
    found.kind === 'cycle'
      ? Float64Array.of(...found.point.u.subarray(0, system.dimension), station.level.value)
      : found.z;
  if (box && marginIn(box, fullState(system, z)) < 0) return undefined;
  if (found.kind === 'other')
    return {
      kind: 'irregular',
      z,
      text: 'a start settles on neither an equilibrium nor a cycle: chaos, a torus or a long transient.',
    };
  if (found.kind === 'equilibrium') {
    return admitEquilibrium(problem, station, z)
      ? { kind: 'missing', z, text: 'a stable equilibrium is not in the diagram. Try a search.' }
      : undefined;
  }
  const text = `a stable cycle of period ${Number(profileOf(found.point).period.toPrecision(6))} is not in the diagram. Try a search.`;
  return admitCycle(problem, station, found.point) ? { kind: 'missing', z, text } : undefined;
}

export function verifyDiagram(problem: Problem, planner: Planner<DiagramPoint>): Verification {
  const report: Verification = { checked: 0, undecided: 0, starts: 0, disagreements: [] };
  checkPoints(problem, planner, report);
  const scatter = new Scatter(problem, searchBox(problem, planner.branches));
  for (const station of problem.census?.stations.filter((_, k) => k % 2) ?? []) {
    const parameters = named(problem.names, [station.level.value]);
    for (let count = 0; count < STARTS_PER_STATION && planner.report('verify', parameters); count++) {
      report.starts++;
      const surprise = surpriseAt(problem, station, scatter.next(station.level.value));
      if (!surprise) continue;
      const { kind, text, z } = surprise;
      report.disagreements.push({
        kind,
        message: `At ${describeParameters(parameters)} ${text}`,
        parameters,
        state: stateOf(problem.system, z),
      });
      if (kind === 'irregular') break;
    }
  }
  const faults = report.disagreements.filter(({ kind }) => kind !== 'irregular').length;
  if (faults > 0)
    problem.warnings.add(`Integration disagrees with the diagram in ${faults} place${faults > 1 ? 's' : ''}.`);
  return report;
}
