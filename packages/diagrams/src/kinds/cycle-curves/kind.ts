// Curves of folds of cycles, doublings, torus points, branch points, and loops of several connections.
import type { Point } from '@bautin/continuation';
import { named, stateOf, withHeldEntry } from '@bautin/equations';
import {
  type Cycle,
  cycleOf,
  cyclesMeet,
  parameterValues,
  profileOf,
  type SpecialCycle,
  type SpecialCycleType,
  saddleOfLoop,
  specialCurveThrough,
} from '@bautin/orbits';
import { type CycleCurvePoint, KINDS } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import type { Monitor } from '../../planner/branch-kind.ts';
import { openBranching, whileMeeting } from '../branching.ts';
import { curvesLeavingEnd, type Emanation } from '../codimension-two.ts';
import { criticalityOnCurve } from '../cycles/criticality.ts';
import { cycleFingerprint, cyclePoint, cycleSettings, saddleRecord, specialCycle } from '../cycles/records.ts';
import { loopFingerprint } from '../loops/records.ts';
import { notStarted, openCurve, type SliceSite, type TwoParameterKind } from '../two-parameters.ts';
import { concludeCurve, loopMonitor, smallCycleMonitor } from './ends.ts';
import { openBesideHopf } from './from-hopf.ts';
import { pitchforkMonitor } from './pitchfork-end.ts';

/** Both parameters of a special point of a slice. */
export function valuesAt({ special, held }: SliceSite, { names }: Problem): number[] {
  return [...withHeldEntry([special.parameters[names[1 - held.index]]], held)];
}

function saddleFields({ system }: Problem, { u, solution }: Point<Cycle>): Pick<CycleCurvePoint, 'state' | 'saddle'> {
  const saddle = saddleOfLoop(solution.curve, u);
  return saddle ? { state: stateOf(system, saddle.z), saddle: saddleRecord(saddle) } : {};
}

function monitorOf(name: SpecialCycleType, problem: Problem): Monitor<SpecialCycle> {
  if (name === 'HOM') return loopMonitor(problem);
  const small = smallCycleMonitor(name, problem);
  const own = name === 'LPC' ? pitchforkMonitor(problem) : name === 'BPC' ? whileMeeting(cyclesMeet) : undefined;
  return { see: (step, sites) => own?.see(step, sites) ?? small.see(step, sites) };
}

function cycleCurves(
  name: SpecialCycleType,
): TwoParameterKind<SliceSite<Cycle> | Emanation, SpecialCycle, CycleCurvePoint> {
  const loop = name === 'HOM';
  const hasCriticality = KINDS[name].character === 'criticality';
  return {
    name,
    junctions: { BT: Infinity, GH: Infinity, ZH: Infinity, HH: Infinity, R1: Infinity, R2: Infinity, DBPC: Infinity },
    through: (site, problem) => {
      const origin = site as SliceSite<Cycle>;
      const fingerprint = cycleFingerprint(origin.point, problem, { parameters: valuesAt(site, problem) });
      return { kind: name, origin, through: { label: name, fingerprint } };
    },
    open: (site, problem) => {
      if ('leaves' in site) return openBesideHopf(name, site, problem);
      const parameters = named(problem.names, valuesAt(site, problem));
      if (site.special.multiplicity) return notStarted(name, parameters);
      const make = (): ReturnType<typeof specialCurveThrough> =>
        specialCurveThrough(name, site.point, site.held, cycleSettings(problem));
      if (name === 'BPC')
        return openBranching<SpecialCycle>(problem, { kind: name, parameters, make, meet: cyclesMeet });
      return openCurve<SpecialCycle>(problem, make) ?? notStarted(name, parameters);
    },
    record: ({ point, detections }, problem, isSpecial) => {
      const cycle = cycleOf(point);
      return {
        ...cyclePoint(problem, cycle, isSpecial),
        ...(loop && saddleFields(problem, cycle)),
        ...(hasCriticality && criticalityOnCurve(point, detections)),
      };
    },
    confirm: (point) => point.solution.kind.doubt(point) === undefined || 'doubtful',
    describe: (point, { type, error, coarse }, problem, { state, saddle, lyapunov, criticality }) => {
      const cycle = cycleOf(point);
      const { mesh, scales } = cycle.solution.curve;
      const [own, slack] = [error.slice(-cycle.u.length), point.solution.kind.slack?.(point) ?? 0];
      for (let k = 0; mesh.n + k < scales.length; k++) own[mesh.parametersAt + k] += slack * scales[mesh.n + k];
      const detection = { type, error: own, coarse: coarse && cycleOf(coarse) };
      return {
        ...specialCycle(cycle, detection, problem),
        ...(saddle && { state, saddle }),
        ...(lyapunov !== undefined && { lyapunov }),
        ...(criticality && { criticality }),
      };
    },
    identify: (point, problem) => {
      const cycle = cycleOf(point);
      return loop
        ? loopFingerprint(problem, parameterValues(cycle), profileOf(cycle), cycle.solution.curve.scales, cycle.tangent)
        : cycleFingerprint(cycle, problem);
    },
    extent: (point) => profileOf(cycleOf(point)),
    monitor: (problem) => monitorOf(name, problem),
    offspring: (site) => curvesLeavingEnd(site, name),
    conclude: (ending, last, _, problem) => concludeCurve(name, ending, last, problem),
  };
}

export const CYCLE_CURVES: readonly TwoParameterKind[] = (['LPC', 'PD', 'NS', 'BPC'] as const).map(cycleCurves);

/** A loop of several connections stays closed only by a symmetry or an invariant plane, so it is followed as a long cycle. */
export const LONG_CYCLES: TwoParameterKind = cycleCurves('HOM');
