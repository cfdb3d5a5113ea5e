// The branches of `connect`, which begin at an orbit that has been solved for.
import { stateOf } from '@bautin/equations';
import { type Connection, curveThroughConnection, doubtOfFold } from '@bautin/orbits';
import type { ProfilePoint, SpecialType } from '@bautin/results';
import { parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { BranchKind, Opening, Refusal } from '../../planner/branch-kind.ts';
import { notStarted } from '../two-parameters.ts';
import { concludeConnections } from './ends.ts';
import { LOOPS, openBeside } from './kind.ts';
import { connectionErrors, connectionFingerprint, loopPoint } from './records.ts';

function open(orbit: Connection, problem: Problem): Opening<Connection> | Refusal {
  return (
    openBeside(orbit, curveThroughConnection, problem) ??
    notStarted(orbit.family.turns ? 'HOM' : 'HET', parametersOf(problem.system, orbit.rests[0].z))
  );
}

function frontPoint(problem: Problem, connection: Connection, isSpecial: boolean): ProfilePoint {
  const { period, multipliers, winding, saddle, ...shared } = loopPoint(problem, connection, isSpecial);
  const [state, target] = connection.rests.map(({ z }) => stateOf(problem.system, z));
  return { ...shared, state, target };
}

/** Where an end of a front folds there is no homoclinic orbit, so no `NCH`. */
const fronts: BranchKind<Connection, Connection, ProfilePoint> = {
  name: 'HET',
  open,
  record: ({ point }, problem, isSpecial) => frontPoint(problem, point.solution, isSpecial),
  confirm: (_, { type }) => type !== 'NCH',
  describe: (point, detection, problem, { parameters, state, max, min }) =>
    structuredClone({
      type: detection.type as SpecialType,
      parameters,
      ...connectionErrors(point, detection, problem),
      state,
      max,
      min,
    }),
  identify: connectionFingerprint,
  extent: LOOPS.extent,
  conclude: (ending, last, _, problem) =>
    ending.reason === 'saddle-node' && !doubtOfFold(last.solution)
      ? { reason: 'saddle-node' }
      : concludeConnections(ending, last, problem),
};

export const CONNECTION_KINDS: readonly BranchKind[] = [{ ...LOOPS, name: 'HOM', open }, fronts];
