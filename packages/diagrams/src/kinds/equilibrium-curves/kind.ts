// Curves of folds, Hopf points, branch points, node-focus points and neutral saddles.
import { type Critical, sheetsMeet } from '@bautin/bifurcations';
import type { Equilibrium, Point } from '@bautin/continuation';
import { fullState, withHeldEntry } from '@bautin/equations';
import { type CurvePoint, widthOf } from '@bautin/results';
import { parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Monitor, Start } from '../../planner/branch-kind.ts';
import { openBranching, whileMeeting } from '../branching.ts';
import { curvesLeaving, type EquilibriumCurveOrigin as Origin } from '../codimension-two.ts';
import { equilibriumFingerprint } from '../equilibria/records.ts';
import { notStarted, openCurve, type SliceSite, type TwoParameterKind } from '../two-parameters.ts';
import { confirmCritical, confirmOnFolds, confirmOnHopfCurves } from './confirm.ts';
import { curveThrough, type EquilibriumCurveKind } from './open.ts';
import { endAtPitchfork, NEAR_PITCHFORK, PITCHFORK_IN_SIGHT } from './pitchfork-end.ts';
import { criticalFingerprint, criticalPoint, criticalSite, describeCritical } from './records.ts';

/** The sign of ω², the unknown after the state, on each side of a Bogdanov-Takens point. */
const SIDES: Readonly<Partial<Record<EquilibriumCurveKind, number>>> = { HB: 1, 'neutral-saddle': -1 };

/** `scales` are those of the parameters, and `error` is that of z. */
export function equilibriumCurveThrough(
  kind: EquilibriumCurveKind,
  origin: Origin,
  { system, ranges }: Problem,
  scales: Iterable<number> = ranges.map(widthOf),
  error?: Float64Array,
): Start<Origin> {
  const fingerprint = equilibriumFingerprint(system, origin.z, Float64Array.of(...origin.sizes, ...scales), error);
  return { kind, origin, through: { label: kind, fingerprint } };
}

const CONFIRMATIONS: Readonly<Partial<Record<EquilibriumCurveKind, typeof confirmCritical>>> = {
  LP: confirmOnFolds,
  HB: confirmOnHopfCurves,
};

function monitorOfFolds(problem: Problem): Monitor<Critical> {
  return {
    see: ({ point, detections }) =>
      detections.length === 0 ? endAtPitchfork(problem, point, NEAR_PITCHFORK, criticalSite) : undefined,
  };
}

function equilibriumCurves(name: EquilibriumCurveKind): TwoParameterKind<Origin, Critical, CurvePoint> {
  const side = SIDES[name];
  return {
    name,
    junctions: { BT: Infinity, ZH: Infinity, HH: Infinity, GH: Infinity, DBP: Infinity, BP: Infinity },
    through: (site, problem) => {
      const { point, detection, special, held } = site as SliceSite<Equilibrium>;
      const z = withHeldEntry(point.u, held);
      const { scales } = point.solution;
      const origin = { type: special.type, multiplicity: special.multiplicity, z, sizes: scales.slice(0, -1) };
      const ofParameters = withHeldEntry(scales.slice(-1), held, widthOf(problem.ranges[held.index]));
      const error = detection && withHeldEntry(detection.error, held, 0);
      return equilibriumCurveThrough(name, origin, problem, ofParameters, error);
    },
    open: ({ type, multiplicity, z, sizes, omega }, problem) => {
      const parameters = parametersOf(problem.system, z);
      if (multiplicity) return notStarted(name, parameters);
      const make = (): ReturnType<typeof curveThrough> =>
        curveThrough(problem, name, z, sizes, type === 'BT' ? 0 : omega);
      if (name === 'BP') return openBranching<Critical>(problem, { kind: name, parameters, make, meet: sheetsMeet });
      const isOnSide = ({ u }: Point<Critical>): boolean => side === undefined || u[sizes.length] * side > 0;
      return openCurve(problem, make, isOnSide) ?? notStarted(name, parameters);
    },
    record: criticalPoint,
    confirm: (point, { type }) => (CONFIRMATIONS[name] ?? confirmCritical)(type, point),
    ...(name === 'LP' && { monitor: monitorOfFolds }),
    ...(name === 'BP' && { monitor: () => whileMeeting(sheetsMeet) }),
    describe: describeCritical,
    identify: criticalFingerprint,
    extent: ({ solution }, { system }) => {
      const state = fullState(system, solution.expansion.z);
      return { min: state, max: state };
    },
    offspring: (site) => curvesLeaving(site, name),
    conclude: ({ reason }, last, _, problem) => {
      if (reason === 'failed') return endAtPitchfork(problem, last, PITCHFORK_IN_SIGHT, criticalSite);
      if (reason !== 'BT') return undefined;
      return confirmCritical(reason, last) === true
        ? { reason, arrival: { place: { label: 'BT', fingerprint: criticalFingerprint(last, problem) } } }
        : { reason: 'unresolved', cause: 'the pair of eigenvalues vanishes without passing through 0' };
    },
  };
}

export const EQUILIBRIUM_CURVES: readonly TwoParameterKind[] = (
  ['LP', 'HB', 'BP', 'NF', 'neutral-saddle'] as const
).map(equilibriumCurves);
