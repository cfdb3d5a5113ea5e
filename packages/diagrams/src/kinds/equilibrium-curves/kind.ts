// Curves of folds, Hopf points, node-focus points and neutral saddles.
import { type Critical, relativeDefect } from '@bautin/bifurcations';
import type { Equilibrium, Point } from '@bautin/continuation';
import { fullState, withHeldEntry } from '@bautin/equations';
import { type CurveKind, type CurvePoint, widthOf } from '@bautin/results';
import { parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Start } from '../../planner/branch-kind.ts';
import { curvesLeaving, type EquilibriumCurveOrigin as Origin } from '../codimension-two.ts';
import { equilibriumFingerprint } from '../equilibria/records.ts';
import { notStarted, openCurve, type SliceSite, type TwoParameterKind } from '../two-parameters.ts';
import { curveThrough } from './open.ts';
import { criticalFingerprint, criticalPoint, describeCritical } from './records.ts';

/** The sign of ω², the unknown after the state, on each side of a Bogdanov-Takens point. */
const SIDES: Readonly<Partial<Record<CurveKind, number>>> = { HB: 1, 'neutral-saddle': -1 };

/** Relative defects: a point is a zero below the first, and a jump or a pole above the second. */
const ZERO = 0.1;
const NO_ZERO = 0.5;

export function confirmCritical(type: string, point: Point<Critical>): boolean | 'doubtful' {
  const defect = relativeDefect(type, point);
  return defect > NO_ZERO ? false : defect < ZERO || 'doubtful';
}

/** `scales` are those of the parameters, and `error` is that of z. */
export function equilibriumCurveThrough(
  kind: CurveKind,
  origin: Origin,
  { system, ranges }: Problem,
  scales: Iterable<number> = ranges.map(widthOf),
  error?: Float64Array,
): Start<Origin> {
  const fingerprint = equilibriumFingerprint(system, origin.z, Float64Array.of(...origin.sizes, ...scales), error);
  return { kind, origin, through: { label: kind, fingerprint } };
}

function equilibriumCurves(name: CurveKind): TwoParameterKind<Origin, Critical, CurvePoint> {
  const side = SIDES[name];
  return {
    name,
    junctions: { BT: Infinity, ZH: Infinity, HH: Infinity, GH: Infinity },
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
      const opening =
        !multiplicity &&
        openCurve<Critical>(
          problem,
          () => curveThrough(problem, name, z, sizes, type === 'BT' ? 0 : omega),
          ({ u }) => side === undefined || u[sizes.length] * side > 0,
        );
      return opening || notStarted(name, parametersOf(problem.system, z));
    },
    record: criticalPoint,
    confirm: (point, { type }) => confirmCritical(type, point),
    describe: describeCritical,
    identify: criticalFingerprint,
    extent: ({ solution }, { system }) => {
      const state = fullState(system, solution.expansion.z);
      return { min: state, max: state };
    },
    offspring: (site) => curvesLeaving(site, name),
    conclude: ({ reason }, last, _, problem) => {
      if (reason !== 'BT') return undefined;
      return confirmCritical(reason, last) === true
        ? { reason, arrival: { place: { label: 'BT', fingerprint: criticalFingerprint(last, problem) } } }
        : { reason: 'unresolved', cause: 'the pair of eigenvalues vanishes without passing through 0' };
    },
  };
}

export const EQUILIBRIUM_CURVES: readonly TwoParameterKind[] = (['LP', 'HB', 'NF', 'neutral-saddle'] as const).map(
  equilibriumCurves,
);
