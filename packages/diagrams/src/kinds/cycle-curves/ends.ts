// The ends of curves of special cycles, each held to its definition.
import { APART, Expansion } from '@bautin/bifurcations';
import { type Ending, type Point, spectrumOf } from '@bautin/continuation';
import { type Cycle, cycleOf, periodOf, type SpecialCycle, type SpecialCycleType, saddleOfLoop } from '@bautin/orbits';
import type { Problem } from '../../options/problem.ts';
import type { End, Monitor } from '../../planner/branch-kind.ts';
import {
  bogdanovTakensOf,
  CLOSED_GAP,
  criticalNear,
  gapOfLoop,
  isInside,
  siteAtEnd,
  valuesBefore,
} from './end-points.ts';

const NEAREST = 'The last point is the nearest to it that can be resolved.';

/** The gap from a saddle to its fold, as a part of the loop's extent, at which the two count as met. */
const AT_SADDLE_NODE = 1e-2;
/** A cycle is beside its Hopf point if an eigenvalue at its centre, times its period, is this near to a multiple of 2πi. */
const HOPF_MISFIT = 0.1;

/** The slopes of a multiplier lose digits as 1/r² while the cycles shrink. Beyond this error, so near to their end, steps begin to fail. */
const BLURRED = { slopeError: 1e-2, distance: 0.05 };

interface Gap {
  /** Of the saddle. */
  readonly z: Float64Array;
  /** From the saddle to the fold, and across the loop, in the scales that were given. */
  readonly gap: number;
  readonly extent: number;
}

function gapOf(problem: Problem, { u, solution: { curve } }: Point<Cycle>, scales: Float64Array): Gap | undefined {
  const z = saddleOfLoop(curve, u)?.z;
  return z && { z, ...gapOfLoop(problem, z, curve.mesh.span(u), scales) };
}

function endOfLoop(problem: Problem, loop: Point<Cycle>, { z, gap, extent }: Gap): End | undefined {
  const { mesh, scales } = loop.solution.curve;
  if (gap < AT_SADDLE_NODE * extent)
    return criticalNear(problem, 'LP', z.slice(0, mesh.n), loop) && { reason: 'saddle-node', detail: NEAREST };
  const site = bogdanovTakensOf(problem, z, mesh.span(loop.u), scales);
  return site && { reason: 'BT', site };
}

/** Ends a homoclinic curve where its saddle is about to vanish. If no such point is found, the curve goes on. */
export function loopMonitor(problem: Problem): Monitor<SpecialCycle> {
  let scales: Float64Array | undefined;
  let largest = 0;
  return {
    see: ({ point, detections }) => {
      if (detections.length > 0) return undefined;
      const loop = cycleOf(point);
      scales ??= loop.solution.curve.scales;
      const found = gapOf(problem, loop, scales);
      if (!found) return undefined;
      // Far from any fold the gap has no meaning, and may be infinite.
      largest = Math.max(largest, Math.min(found.gap, found.extent) || 0);
      return found.gap < CLOSED_GAP * largest ? endOfLoop(problem, loop, found) : undefined;
    },
  };
}

function isBesideHopf({ system }: Problem, cycle: Point<Cycle>): boolean {
  const { mesh, curve } = cycle.solution;
  if (mesh.rotations.length > 0) return false;
  const { A } = new Expansion(system, mesh.withParameters(cycle.u, mesh.mean(cycle.u)), curve.scales);
  const period = periodOf(cycle);
  return (spectrumOf(system, A)?.modes ?? []).some(({ re, im }) => {
    const turns = Math.max(1, Math.round((im * period) / (2 * Math.PI)));
    return Math.hypot(re * period, im * period - 2 * Math.PI * turns) < HOPF_MISFIT;
  });
}

/** The end that the last point is found to be at. Rounding can stop a curve just before it is looked for. */
function endFound(kind: SpecialCycleType, hasShrunk: boolean, last: Point<Cycle>, problem: Problem): End | undefined {
  if (kind === 'HOM') {
    const found = gapOf(problem, last, last.solution.curve.scales);
    return found && endOfLoop(problem, last, found);
  }
  if (problem.system.forcing || !isBesideHopf(problem, last)) return undefined;
  const site = kind === 'LPC' ? siteAtEnd(problem, 'GH', last) : undefined;
  if (site) return { reason: 'GH', site };
  const meeting = kind === 'NS' && (siteAtEnd(problem, 'HH', last) ?? siteAtEnd(problem, 'ZH', last));
  if (meeting) return { reason: 'hopf', site: meeting };
  return hasShrunk ? { reason: 'hopf', detail: NEAREST } : undefined;
}

/** Ends a curve at the point that its cycles shrink into, once further steps are costly and can show nothing more. */
export function smallCycleMonitor(kind: SpecialCycleType, problem: Problem): Monitor<SpecialCycle> {
  return {
    see: ({ point, detections }) => {
      if (detections.length > 0 || !(point.solution.slopeError > BLURRED.slopeError)) return undefined;
      const cycle = cycleOf(point);
      const isSmall = cycle.solution.curve.distanceToHopf(cycle) < BLURRED.distance;
      const end = isSmall ? endFound(kind, false, cycle, problem) : undefined;
      const site = end?.site;
      return site && isInside(site, problem) && valuesBefore(site, point, problem).length === 0 ? end : undefined;
    },
  };
}

export function concludeCurve(
  kind: SpecialCycleType,
  { reason, failure }: Ending<SpecialCycle>,
  last: Point<SpecialCycle>,
  problem: Problem,
): End | undefined {
  if (reason === 'HOM' || reason === 'repetition') return { reason, detail: NEAREST };
  if (failure === APART) return { reason: 'unresolved', cause: failure.cause };
  if (reason !== 'hopf' && reason !== 'failed' && reason !== 'unresolved') return undefined;
  const end = endFound(kind, reason === 'hopf', cycleOf(last), problem);
  if (end) return end;
  const seen = {
    hopf: 'its cycles shrink to a point that has no eigenvalue of their frequency',
    unresolved: failure?.cause,
    // What a plain function threw says more.
    failed: problem.system.lastFault?.() ? undefined : last.solution.kind.difficulty(last),
  }[reason];
  return seen ? { reason: 'unresolved', cause: seen } : undefined;
}
