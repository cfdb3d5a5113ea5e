// Where curves of fixed period begin: on the cycles of the diagram in the first parameter, and on the Hopf curves.
import { naturalSizes, type Point } from '@bautin/continuation';
import { combine } from '@bautin/linalg';
import { type Cycle, parameterValues, periodOf } from '@bautin/orbits';
import type { CurvePoint } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import { sitesOf } from '../../planner/assemble.ts';
import type { Branch } from '../../planner/branch.ts';
import type { Site, Start } from '../../planner/branch-kind.ts';
import { hopfOfPeriod, siteAtZero } from '../cycle-curves/end-points.ts';
import { cycleFingerprint } from '../cycles/records.ts';
import { curveThrough } from '../equilibrium-curves/open.ts';
import { pointNear, sliceValue } from '../two-parameters.ts';
import { askedPeriod, isoPeriod } from './kind.ts';
import type { IsoPeriodOrigin } from './open.ts';

/** The curve through a cycle that has this period: one in both parameters, or in the first with the second `held`. */
export function isoPeriodThrough(
  point: Point<Cycle>,
  problem: Problem,
  period: number,
  held: number = sliceValue(problem),
): Start<IsoPeriodOrigin> {
  const [first, second = held] = parameterValues(point);
  return {
    kind: isoPeriod.name,
    origin: { from: 'cycle', point, second, period },
    through: { label: isoPeriod.name, fingerprint: cycleFingerprint(point, problem, { parameters: [first, second] }) },
  };
}

/** The only `UZ` points of the diagram in the first parameter are those at the periods. */
export function startsOnCycles(branches: readonly Branch[], problem: Problem): Start[] {
  return branches
    .flatMap(sitesOf)
    .filter(({ site }) => site.special.type === 'UZ')
    .map(({ site }) => (site as Site<Cycle>).point)
    .map((point) => isoPeriodThrough(point, problem, askedPeriod(problem, periodOf(point))));
}

/** At the Hopf point of this period between two points of a Hopf curve, if there is one. */
function startBetween(
  problem: Problem,
  period: number,
  pair: readonly CurvePoint[],
): Start<IsoPeriodOrigin> | undefined {
  const { system, ranges } = problem;
  // ω² is smooth up to a Bogdanov-Takens point, where it is 0.
  const [before, after] = pair.map(({ omega = 0 }) => omega ** 2 - ((2 * Math.PI) / period) ** 2);
  if (before > 0 === after > 0) return undefined;
  const [from, to] = pair.map(({ state, parameters }) =>
    Float64Array.from(system.names, (name, i) => (i < system.dimension ? state : parameters)[name]),
  );
  const z = combine(from, before / (before - after), combine(to, -1, from));
  const made = curveThrough(problem, 'HB', z, naturalSizes(system, z, ranges));
  const near = made && pointNear(made.curve, made.u);
  const site = near && siteAtZero(problem, 'HB', made.curve, near, hopfOfPeriod(period));
  return (
    site && {
      kind: isoPeriod.name,
      origin: { from: 'HB', point: site.point, period },
      through: { label: 'HB', fingerprint: site.fingerprint },
    }
  );
}

export function startsOnHopfCurves(branches: readonly Branch[], problem: Problem): Start[] {
  return branches
    .filter(({ kind }) => kind.name === 'HB')
    .flatMap(({ entries }) => {
      const points = entries.map(({ record }) => record as CurvePoint);
      return problem.periods.flatMap((period) =>
        points.slice(1).flatMap((point, k) => startBetween(problem, period, [points[k], point]) ?? []),
      );
    });
}
