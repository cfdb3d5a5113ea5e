// Curves of homoclinic orbits, to a saddle and to a saddle-node.
import { smallLoopsAt } from '@bautin/bifurcations';
import { Failure } from '@bautin/continuation';
import { named } from '@bautin/equations';
import {
  type Connection,
  type ConnectionGuess,
  type Cycle,
  connectionNear,
  curveThroughConnection,
  cutAt,
  doubtOfFold,
  isToSaddleNode,
  leastMargin,
  otherCurveThrough,
  passesEquilibrium,
  profileOf,
  saddleOfLoop,
} from '@bautin/orbits';
import { type CycleCurvePoint, describeParameters } from '@bautin/results';
import { parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import { type BranchKind, type Opening, type Refusal, refusal, type Start } from '../../planner/branch-kind.ts';
import { curvesLeavingEnd, type Emanation, openAtSomeSize } from '../codimension-two.ts';
import { LONG_CYCLES, valuesAt } from '../cycle-curves/kind.ts';
import { cycleSettings } from '../cycles/records.ts';
import { notStarted, openCurve, type SliceSite, type TwoParameterKind } from '../two-parameters.ts';
import { concludeConnections, shrinkingMonitor } from './ends.ts';
import { connectionFingerprint, connectionProfile, loopFingerprint, loopPoint, specialLoop } from './records.ts';

type LoopKind = 'HOM' | 'SNIC';

/** The end of a branch of cycles; or an orbit of the curve itself; or an `NCH`, as the curve of the other kind has it; or a `BT`. */
type Origin =
  { readonly end: SliceSite<Cycle> } | { readonly orbit: Connection; readonly isOfOther: boolean } | Emanation;

/** The longest cycle of a branch passes each equilibrium of its loop within this part of its extent. */
const ON_LOOP = 3e-3;

function guessAt(name: LoopKind, site: SliceSite<Cycle>, problem: Problem): ConnectionGuess | undefined {
  const { point, special } = site;
  const { names, dimension } = problem.system;
  const { state: given } = special;
  const state = given
    ? Float64Array.from(names.slice(0, dimension), (variable) => given[variable])
    : saddleOfLoop(point.solution.curve, point.u)?.z;
  return state && { ...cutAt(point, state), parameters: valuesAt(site, problem), toSaddleNode: name === 'SNIC' };
}

export function openBeside(
  connection: Connection,
  make: typeof curveThroughConnection,
  problem: Problem,
): Opening<Connection> | undefined {
  return openCurve<Connection>(
    problem,
    () => make(connection),
    ({ solution }) => leastMargin(solution) > 0,
  );
}

function openAtEnd(name: LoopKind, site: SliceSite<Cycle>, problem: Problem): Opening<Connection> | Refusal {
  const guess = guessAt(name, site, problem);
  const { scales } = site.point.solution.curve;
  const isOneOrbit = guess && !passesEquilibrium(problem.system, guess.samples, guess.parameters, scales, ON_LOOP);
  const start = isOneOrbit ? connectionNear(guess, cycleSettings(problem)) : undefined;
  const opening =
    start && !(start instanceof Failure) && openBeside(start.point.solution, curveThroughConnection, problem);
  if (opening) return opening;
  if (name === 'HOM') {
    const cycles = LONG_CYCLES.open(site, problem);
    return 'refused' in cycles ? cycles : { ...(cycles as Opening<never>), kind: LONG_CYCLES };
  }
  const where = describeParameters(named(problem.names, valuesAt(site, problem)));
  return refusal(
    `The SNIC curve through ${where} could not be started. It lies on the fold curve there. A loop through several saddle-nodes is not followed.`,
  );
}

function openAtBogdanovTakens({ leaves }: Emanation, problem: Problem): Opening<Connection> | Refusal {
  const { expansion, critical, rest } = leaves.point.solution;
  const loopOf = smallLoopsAt(expansion, [...critical, ...rest.modes]);
  return openAtSomeSize('HOM', leaves, problem, (size) => {
    const loop = loopOf?.(size);
    if (!loop) return undefined;
    const fullSizes = expansion.scales.slice(0, expansion.n);
    const guess = { samples: loop, from: loop.saddle, to: loop.saddle, parameters: loop.parameters, fullSizes };
    const start = connectionNear(guess, cycleSettings(problem), loop.leading === 0 ? -2 : -1);
    if (start instanceof Failure) return undefined;
    return { ...start, open: () => openBeside(start.point.solution, curveThroughConnection, problem) };
  });
}

/** All of a kind of homoclinic orbits but how it starts. */
export const LOOPS: Omit<BranchKind<unknown, Connection, CycleCurvePoint>, 'name' | 'open'> = {
  junctions: { BT: Infinity, NCH: Infinity },
  record: ({ point }, problem, isSpecial) => loopPoint(problem, point.solution, isSpecial),
  confirm: ({ solution }, { type, unrefined }) => {
    if (type === 'NCH') return doubtOfFold(solution) === undefined;
    // Along a canard the error of the mesh can turn a parameter, and a finer mesh then has no such point.
    return type === 'UZ' || !unrefined || 'doubtful';
  },
  describe: specialLoop,
  identify: connectionFingerprint,
  extent: ({ solution }, problem) => connectionProfile(problem, solution),
  monitor: shrinkingMonitor,
  conclude: (ending, last, _, problem) => concludeConnections(ending, last, problem),
};

export function loopThrough(orbit: Connection, problem: Problem): Start<Origin> {
  const kind = isToSaddleNode(orbit.family) ? 'SNIC' : 'HOM';
  const fingerprint = connectionFingerprint({ solution: orbit }, problem);
  return { kind, origin: { orbit, isOfOther: false }, through: { label: kind, fingerprint } };
}

function loopCurves(name: LoopKind): TwoParameterKind<Origin, Connection, CycleCurvePoint> {
  return {
    ...LOOPS,
    name,
    through: (site, problem) => {
      const end = site as SliceSite<Cycle>;
      const { scales } = end.point.solution.curve;
      const fingerprint = loopFingerprint(problem, valuesAt(site, problem), profileOf(end.point), scales);
      return { kind: name, origin: { end }, through: { label: name, fingerprint } };
    },
    open: (origin, problem) => {
      if ('end' in origin) return openAtEnd(name, origin.end, problem);
      if ('leaves' in origin) return openAtBogdanovTakens(origin, problem);
      return (
        openBeside(origin.orbit, origin.isOfOther ? otherCurveThrough : curveThroughConnection, problem) ??
        notStarted(name, parametersOf(problem.system, origin.orbit.rests[0].z))
      );
    },
    offspring: (junction) =>
      junction.special.type === 'NCH'
        ? [{ kind: name === 'HOM' ? 'SNIC' : 'HOM', origin: { orbit: junction.point.solution, isOfOther: true } }]
        : curvesLeavingEnd(junction, name),
  };
}

export const LOOP_CURVES: readonly TwoParameterKind[] = (['HOM', 'SNIC'] as const).map(loopCurves);
