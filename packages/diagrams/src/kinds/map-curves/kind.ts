// Curves of folds, doublings, torus points and branch points of the orbits of a map.
import { type Critical, sheetsMeet } from '@bautin/bifurcations';
import type { Equilibrium } from '@bautin/continuation';
import { type Held, iterateOf, withHeldEntry } from '@bautin/equations';
import { type AnyMapCurveKind, widthOf } from '@bautin/results';
import { parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Start } from '../../planner/branch-kind.ts';
import { openBranching, whileMeeting } from '../branching.ts';
import { confirmCritical } from '../equilibrium-curves/confirm.ts';
import { NEAR_PITCHFORK, PITCHFORK_IN_SIGHT } from '../equilibrium-curves/pitchfork-end.ts';
import { orbitAt } from '../fixed-points/kind.ts';
import { extentOf, type OrbitAt, orbitFingerprint } from '../fixed-points/records.ts';
import { notStarted, openCurve, type SliceSite, type TwoParameterKind } from '../two-parameters.ts';
import { CLOSE_TO_END, endAtCollapse, endAtMapPitchfork, WITHIN_SIGHT } from './ends.ts';
import { mapCurveAt } from './open.ts';
import { describeOnMapCurve, type MapCurvePoint, mapCurveFingerprint, mapCurvePoint, orbitOf } from './records.ts';

interface Origin extends OrbitAt {
  readonly multiplicity?: number | undefined;
}

/** `error` is that of z. */
export function mapCurveThrough(kind: AnyMapCurveKind, origin: Origin, error?: Float64Array): Start<Origin> {
  return { kind, origin, through: { label: kind, fingerprint: orbitFingerprint(origin, error) } };
}

/** An orbit in one parameter alone, as one in both. */
export function withBothFree({ iterate, z, scales }: OrbitAt, held: Held, { system, ranges }: Problem): OrbitAt {
  return {
    iterate: iterateOf(system, iterate.period, iterate.advance),
    z: withHeldEntry(z, held),
    scales: withHeldEntry(scales, held, widthOf(ranges[held.index])),
  };
}

function mapCurves(name: AnyMapCurveKind): TwoParameterKind<Origin, Critical, MapCurvePoint> {
  return {
    name,
    junctions: { GPD: Infinity, R1: Infinity, R2: Infinity, DBP: Infinity, BP: Infinity },
    through: (site, problem) => {
      const { point, detection, special, held } = site as SliceSite<Equilibrium>;
      const orbit = withBothFree(orbitAt(point), held, problem);
      const error = detection && withHeldEntry(detection.error, held, 0);
      return mapCurveThrough(name, { ...orbit, multiplicity: special.multiplicity }, error);
    },
    open: ({ iterate, z, scales, multiplicity }, problem) => {
      const parameters = parametersOf(problem.system, z);
      if (multiplicity) return notStarted(name, parameters);
      const make = (): ReturnType<typeof mapCurveAt> =>
        mapCurveAt(problem, name, iterate, z, scales.slice(0, iterate.dimension));
      if (name === 'BP') return openBranching<Critical>(problem, { kind: name, parameters, make, meet: sheetsMeet });
      // Beyond a strong resonance the multipliers are real.
      const opening = openCurve<Critical>(
        problem,
        make,
        ({ solution }) => name !== 'NS' || solution.critical[0].im !== 0,
      );
      return opening ?? notStarted(name, parameters);
    },
    record: mapCurvePoint,
    confirm: (point, { type }) => confirmCritical(type, point),
    describe: (point, detection, problem) => describeOnMapCurve(name, point, detection, problem),
    identify: mapCurveFingerprint,
    extent: (point) => extentOf(orbitOf(point)),
    monitor: (problem) =>
      name === 'BP'
        ? whileMeeting(sheetsMeet)
        : {
            see: ({ point, detections }) =>
              detections.length === 0
                ? (endAtCollapse(name, point, problem, CLOSE_TO_END) ??
                  endAtMapPitchfork(point, problem, NEAR_PITCHFORK))
                : undefined,
          },
    conclude: ({ reason }, last, _, problem) => {
      if (reason === 'failed')
        return endAtCollapse(name, last, problem, WITHIN_SIGHT) ?? endAtMapPitchfork(last, problem, PITCHFORK_IN_SIGHT);
      if (reason !== 'resonance') return undefined;
      const label = last.solution.critical[0].re > -1 ? 'R1' : 'R2';
      return confirmCritical(label, last) === true
        ? { reason, arrival: { place: { label, fingerprint: mapCurveFingerprint(last, problem) } } }
        : { reason: 'unresolved', cause: 'the pair of multipliers vanishes without meeting on the real axis' };
    },
  };
}

export const MAP_CURVES: readonly TwoParameterKind[] = (['LP', 'PD', 'NS', 'BP'] as const).map(mapCurves);
