// The ends of curves of special cycles, each held to its definition.
import { Expansion, towardFold } from '@bautin/bifurcations';
import { type Ending, type Point, spectrumOf } from '@bautin/continuation';
import { maxAbs } from '@bautin/linalg';
import { type Cycle, cycleOf, periodOf, type SpecialCycle, saddleOfLoop } from '@bautin/orbits';
import type { CycleCurveKind } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { End, Monitor } from '../../planner/branch-kind.ts';
import { criticalNear, siteAtEnd } from './end-points.ts';

const NEAREST = 'The last point is the nearest to it that can be resolved.';

/**
 * A saddle and another equilibrium meet in a fold at both ends of a homoclinic curve, and the gap from the saddle to that
 * fold falls in proportion to the way that remains. An end is looked for once it is this part of the largest it has been.
 */
const CLOSED_GAP = 5e-3;
/**
 * The gap, as a part of the loop's extent. At a saddle-node it goes to 0. At a Bogdanov-Takens point it goes to 1/3: the
 * loop of x″ = x² − a² runs from the saddle at a to −2a, and the fold is at 0.
 */
const RELATIVE_GAP = { saddleNode: 1e-2, bogdanovTakens: [1 / 6, 2 / 3] };
/** A cycle is beside its Hopf point if an eigenvalue at its centre, times its period, is this near to a multiple of 2πi. */
const HOPF_MISFIT = 0.1;

interface Gap {
  readonly saddle: Float64Array;
  /** From the saddle to the fold, and across the loop, in the scales that were given. */
  readonly gap: number;
  readonly extent: number;
}

function gapOf({ system }: Problem, { u, solution: { curve } }: Point<Cycle>, scales: Float64Array): Gap | undefined {
  const saddle = saddleOfLoop(curve, u);
  const toFold = saddle && towardFold(new Expansion(system, saddle.z, scales));
  if (!toFold) return undefined;
  const { low, high } = curve.mesh.span(u);
  const extent = maxAbs(high.map((top, i) => (top - low[i]) / scales[i]));
  return { saddle: saddle.z.slice(0, system.dimension), gap: maxAbs(toFold), extent };
}

function endOfLoop(problem: Problem, loop: Point<Cycle>, { saddle, gap, extent }: Gap): End | undefined {
  if (gap < RELATIVE_GAP.saddleNode * extent)
    return criticalNear(problem, 'LP', saddle, loop) && { reason: 'saddle-node', detail: NEAREST };
  const [least, most] = RELATIVE_GAP.bogdanovTakens;
  const site = gap > least * extent && gap < most * extent ? siteAtEnd(problem, 'BT', loop) : undefined;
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
function endFound(kind: CycleCurveKind, hasShrunk: boolean, last: Point<Cycle>, problem: Problem): End | undefined {
  if (kind === 'HOM') {
    const found = gapOf(problem, last, last.solution.curve.scales);
    return found && endOfLoop(problem, last, found);
  }
  if (problem.system.forcing || !isBesideHopf(problem, last)) return undefined;
  const site = kind === 'LPC' ? siteAtEnd(problem, 'GH', last) : undefined;
  if (site) return { reason: 'GH', site };
  return hasShrunk ? { reason: 'hopf', detail: NEAREST } : undefined;
}

export function concludeCurve(
  kind: CycleCurveKind,
  { reason, failure }: Ending<SpecialCycle>,
  last: Point<SpecialCycle>,
  problem: Problem,
): End | undefined {
  if (reason === 'HOM' || reason === 'repetition') return { reason, detail: NEAREST };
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
