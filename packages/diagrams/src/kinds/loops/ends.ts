// The ends of curves of connecting orbits, each held to its definition.
import type { Ending, Point } from '@bautin/continuation';
import { maxAbs } from '@bautin/linalg';
import { type Connection, doubtOfFold, isToSaddleNode, leadingModesOf } from '@bautin/orbits';
import type { Problem } from '../../options/problem.ts';
import type { End, Monitor, Site } from '../../planner/branch-kind.ts';
import { bogdanovTakensOf, CLOSED_GAP, isInside, valuesBefore } from '../cycle-curves/end-points.ts';
import { connectionFingerprint } from './records.ts';

function bogdanovTakensAt(problem: Problem, { family, rests, mesh, u, orbit }: Connection): Site | undefined {
  if (!family.turns || family.turns.some(Boolean) || isToSaddleNode(family)) return undefined;
  const { scales } = orbit.curve;
  const own = Float64Array.of(...scales.subarray(0, mesh.n), ...scales.subarray(-problem.ranges.length));
  return bogdanovTakensOf(problem, rests[0].z, mesh.bounds(u), own);
}

/** Ends a homoclinic curve where its loops shrink into a Bogdanov-Takens point. If none is found, the curve goes on. */
export function shrinkingMonitor(problem: Problem): Monitor<Connection> {
  let largest = 0;
  return {
    see: ({ point: { solution }, detections }) => {
      const extent = maxAbs(solution.family.sizes.map((size, i) => solution.scales[i] / size));
      largest = Math.max(largest, extent);
      if (detections.length > 0 || extent > CLOSED_GAP * largest) return undefined;
      const site = bogdanovTakensAt(problem, solution);
      return site && isInside(site, problem) && valuesBefore(site, solution, problem).length === 0
        ? { reason: 'BT', site }
        : undefined;
    },
  };
}

function difficultyOf(connection: Connection): string | undefined {
  if (!connection.family.turns || isToSaddleNode(connection.family)) return undefined;
  const rates = Object.values(leadingModesOf(connection)).map(({ re }) => Number(re.toPrecision(3)));
  return `the loop, whose saddle has the leading rates ${rates.join(' and ')}, is at no fold or Bogdanov-Takens point that could be found`;
}

export function concludeConnections(
  { reason, failure }: Ending<Connection>,
  last: Point<Connection>,
  problem: Problem,
): End | undefined {
  const { solution } = last;
  if (reason === 'saddle-node' || reason === 'NCH') {
    const cause = doubtOfFold(solution);
    if (cause) return { reason: 'unresolved', cause };
    return { reason, arrival: { place: { label: 'NCH', fingerprint: connectionFingerprint(last, problem) } } };
  }
  if (reason !== 'failed' && reason !== 'unresolved') return undefined;
  // Rounding can stop a curve just before its end is looked for.
  const site = bogdanovTakensAt(problem, solution);
  if (site && isInside(site, problem)) {
    for (const value of valuesBefore(site, solution, problem))
      problem.warnings.add(`The loop at ${problem.names[1]} = ${value} is too near to its BT to be resolved.`);
    return { reason: 'BT', site };
  }
  // What a plain function threw says more.
  const cause =
    reason === 'unresolved' ? failure?.cause : problem.system.lastFault?.() ? undefined : difficultyOf(solution);
  return cause ? { reason: 'unresolved', cause } : undefined;
}
