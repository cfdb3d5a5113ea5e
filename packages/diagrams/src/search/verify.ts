// A finished diagram, checked by integration alone.

import { fullState, named, stateOf } from '@bautin/equations';
import { periodOf } from '@bautin/orbits';
import { type Branch, type Disagreement, describeParameters, type Verification } from '@bautin/results';
import { attractorFrom } from '../behaviour/attractor.ts';
import type { Computation } from '../planner/computation.ts';
import { marginIn } from '../planner/limits.ts';
import type { Planner } from '../planner/planner.ts';
import { admitOrbit, attractorOfMap } from './of-maps.ts';
import { type Sample, samplesOf } from './perturbation.ts';
import { Scatter, searchBox } from './scatter.ts';
import { admitCycle, admitEquilibrium, stationsIn } from './stations.ts';

const POINTS_PER_BRANCH = 8;
const STARTS_PER_STATION = 3;

function* checkPoints(planner: Planner, branches: readonly Branch[], report: Verification): Computation {
  const method = planner.problem.system.discrete ? 'iteration' : 'integration';
  for (const branch of branches) {
    const { id } = branch;
    const decided: Sample[] = samplesOf(planner.problem, branch).filter(({ point }) => point.stable !== null);
    const count = Math.min(POINTS_PER_BRANCH, decided.length);
    for (let k = 0; k < count; k++) {
      const { point, state, judge } = decided[Math.floor(((k + 0.5) * decided.length) / count)];
      const { parameters } = point;
      yield;
      if (!planner.report('verify', parameters, id)) return;
      const verdict = judge();
      report[verdict ? 'checked' : 'undecided']++;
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
        fault('period', `an ${method} over one period does not come back to its start.`);
      else if (verdict && verdict.stable !== point.stable)
        fault('stability', `${method} finds it ${verdict.stable ? 'stable' : 'unstable'}.`);
    }
  }
}

/** What is wrong, if anything, with where the flow takes one start. */
function surpriseAt(
  planner: Planner,
  start: Float64Array,
): { kind: Disagreement['kind']; text: string; z: Float64Array } | undefined {
  const { problem } = planner;
  const { system, box } = problem;
  const found = system.discrete ? attractorOfMap(problem, start) : attractorFrom(problem, start);
  if (found.kind === 'unbounded') return undefined;
  const z =
    found.kind === 'cycle'
      ? Float64Array.of(...found.point.u.subarray(0, system.dimension), start[system.dimension])
      : found.z;
  if (box && marginIn(box, fullState(system, z)) < 0) return undefined;
  if (found.kind === 'other')
    return {
      kind: 'irregular',
      z,
      text: `a start settles on ${system.discrete ? 'no short orbit' : 'neither an equilibrium nor a cycle'}: chaos, a torus or a long transient.`,
    };
  if (found.kind === 'orbit') {
    const text = `a stable orbit of period ${found.iterate.period} is not in the diagram. Try a search.`;
    return admitOrbit(planner, found) ? { kind: 'missing', z, text } : undefined;
  }
  if (found.kind === 'equilibrium') {
    return admitEquilibrium(planner, z)
      ? { kind: 'missing', z, text: 'a stable equilibrium is not in the diagram. Try a search.' }
      : undefined;
  }
  const text = `a stable cycle of period ${Number(periodOf(found.point).toPrecision(6))} is not in the diagram. Try a search.`;
  return admitCycle(planner, found.point) ? { kind: 'missing', z, text } : undefined;
}

export function* verifyDiagram(planner: Planner, branches: readonly Branch[]): Computation<Verification> {
  const { problem } = planner;
  const report: Verification = { checked: 0, undecided: 0, starts: 0, disagreements: [] };
  yield* checkPoints(planner, branches, report);
  const scatter = new Scatter(problem, searchBox(problem, branches));
  for (const value of stationsIn(problem.ranges[0]).filter((_, k) => k % 2)) {
    const parameters = named(problem.names, [value]);
    for (let count = 0; count < STARTS_PER_STATION && planner.report('verify', parameters); count++) {
      yield;
      report.starts++;
      const surprise = surpriseAt(planner, scatter.next(value));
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
    problem.warnings.add(
      `${problem.system.discrete ? 'Iteration' : 'Integration'} disagrees with the diagram in ${faults} place${faults > 1 ? 's' : ''}.`,
    );
  return report;
}
