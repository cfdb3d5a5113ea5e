// Curves of folds, doublings and torus points of the orbits of a map.
import type { Critical } from '@bautin/bifurcations';
import type { Equilibrium } from '@bautin/continuation';
import { type Held, iterateOf, withHeldEntry } from '@bautin/equations';
import { widthOf } from '@bautin/results';
import { parametersOf } from '../../naming.ts';
import type { Problem } from '../../options/problem.ts';
import type { Start } from '../../planner/branch-kind.ts';
import { confirmCritical } from '../equilibrium-curves/kind.ts';
import { orbitAt } from '../fixed-points/kind.ts';
import { extentOf, type OrbitAt, orbitFingerprint } from '../fixed-points/records.ts';
import { notStarted, openCurve, type SliceSite, type TwoParameterKind } from '../two-parameters.ts';
import { CLOSE_TO_END, endAtCollapse, WITHIN_SIGHT } from './ends.ts';
import { type MapCurveKind, mapCurveAt } from './open.ts';
import { describeOnMapCurve, type MapCurvePoint, mapCurveFingerprint, mapCurvePoint, orbitOf } from './records.ts';

interface Origin extends OrbitAt {
  readonly multiplicity?: number | undefined;
}

/** `error` is that of z. */
export function mapCurveThrough(kind: MapCurveKind, origin: Origin, error?: Float64Array): Start<Origin> {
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

function mapCurves(name: MapCurveKind): TwoParameterKind<Origin, Critical, MapCurvePoint> {
  return {
    name,
    junctions: { GPD: Infinity, R1: Infinity, R2: Infinity },
    through: (site, problem) => {
      const { point, detection, special, held } = site as SliceSite<Equilibrium>;
      const orbit = withBothFree(orbitAt(point), held, problem);
      const error = detection && withHeldEntry(detection.error, held, 0);
      return mapCurveThrough(name, { ...orbit, multiplicity: special.multiplicity }, error);
    },
    open: ({ iterate, z, scales, multiplicity }, problem) => {
      const n = iterate.dimension;
      const opening =
        !multiplicity &&
        openCurve<Critical>(
          problem,
          () => mapCurveAt(problem, name, iterate, z, scales.slice(0, n)),
          // Beyond a strong resonance the multipliers are real.
          ({ solution }) => name !== 'NS' || solution.critical[0].im !== 0,
        );
      return opening || notStarted(name, parametersOf(problem.system, z));
    },
    record: mapCurvePoint,
    confirm: (point, { type }) => confirmCritical(type, point),
    describe: (point, detection, problem) => describeOnMapCurve(name, point, detection, problem),
    identify: mapCurveFingerprint,
    extent: (point) => extentOf(orbitOf(point)),
    monitor: (problem) => ({
      see: ({ point, detections }) =>
        detections.length === 0 ? endAtCollapse(name, point, problem, CLOSE_TO_END) : undefined,
    }),
    conclude: ({ reason }, last, _, problem) => {
      if (reason === 'failed') return endAtCollapse(name, last, problem, WITHIN_SIGHT);
      if (reason !== 'resonance') return undefined;
      const label = last.solution.critical[0].re > -1 ? 'R1' : 'R2';
      return confirmCritical(label, last) === true
        ? { reason, arrival: { place: { label, fingerprint: mapCurveFingerprint(last, problem) } } }
        : { reason: 'unresolved', cause: 'the pair of multipliers vanishes without meeting on the real axis' };
    },
  };
}

export const MAP_CURVES: readonly TwoParameterKind[] = (['LP', 'PD', 'NS'] as const).map(mapCurves);
