// Cycles as the points of a result.
import type { Detection, Point } from '@bautin/continuation';
import { type Complex, resized } from '@bautin/linalg';
import { type Cycle, type CycleSettings, type Profile, profileOf } from '@bautin/orbits';
import type { CyclePoint, Orbit, Saddle, SpecialType } from '@bautin/results';
import { byName, named, parametersOf, stateErrorOf } from './naming.ts';
import type { Problem } from './options/problem.ts';
import type { Place, Unplaced } from './seed.ts';

/** Halving the mesh cuts the error by 2¹² at best, and by 2⁶ in a stiff problem. This much of the change is taken to remain. */
export const REMAINING_ERROR = 0.1;

export function cycleSettings({ system, ranges, tolerance, work }: Problem): CycleSettings {
  return { system, ranges, tolerance, work };
}

function orbitOf(variables: readonly string[], { times, states }: Profile): Orbit {
  const column = (table: Float64Array, width: number, i: number): number[] => {
    const values: number[] = new Array(times.length);
    for (let row = 0; row < times.length; row++) values[row] = table[row * width + i] + 0;
    return values;
  };
  return { t: column(times, 1, 0), values: byName(variables, (i) => column(states, variables.length, i)) };
}

export function cyclePoint({ system }: Problem, point: Point<Cycle>, profile: Profile): Omit<CyclePoint, 'stable'> {
  return {
    parameters: parametersOf(system, point.u),
    period: profile.period,
    max: named(system.variables, profile.max),
    min: named(system.variables, profile.min),
    orbit: orbitOf(system.variables, profile),
    multipliers: point.solution.spectrum?.modes.map(({ re, im }) => ({ logModulus: re + 0, angle: im + 0 })) ?? [],
  };
}

/** A special point of cycles. Its errors are those of locating it, and what remains of the change from the coarser mesh. */
export function specialCycle(
  problem: Problem,
  point: Point<Cycle>,
  profile: Profile,
  detection: Detection<Cycle>,
): Unplaced {
  const { system, tolerance } = problem;
  const { u } = point;
  const { mesh, scales } = point.solution.curve;
  const { coarse, level, multiplicity, turning } = detection;
  const other = coarse && profileOf(coarse);
  const remains = (own: number, coarser: number | undefined, size: number): number =>
    coarser === undefined ? 10 * tolerance * size : REMAINING_ERROR * Math.abs(own - coarser) + 1e-5 * tolerance * size;
  const count = problem.names.length;
  const error = u
    .slice(-count)
    .map(
      (value, i) => detection.error[u.length - count + i] + remains(value, coarse?.u.at(i - count), scales[mesh.n + i]),
    );
  const located = new Float64Array(system.names.length);
  located.set(mesh.bounds(detection.error).high);
  const { max, min, period } = profile;
  const extrema = stateErrorOf(system, system.start, located).map(
    (own, i) =>
      own +
      Math.max(remains(max[i], other?.max[i], max[i] - min[i]), remains(min[i], other?.min[i], max[i] - min[i])) +
      1e-2 * tolerance * (max[i] - min[i]),
  );
  return {
    type: detection.type as SpecialType,
    parameters: parametersOf(system, level ? u.with(level.index, level.value) : u),
    error: parametersOf(system, level ? error.with(level.index, 0) : error),
    period,
    max: named(system.variables, max),
    min: named(system.variables, min),
    accuracy: {
      period: period * detection.error[mesh.periodAt] + remains(period, other?.period, period),
      extrema: named(system.variables, extrema),
    },
    ...(multiplicity && { multiplicity }),
    ...(turning && { of: turning }),
  };
}

export function saddleRecord({ unstable, stable }: Record<'unstable' | 'stable', Complex>): Saddle {
  const plain = ({ re, im }: Complex): Complex => ({ re, im: im + 0 });
  return { unstable: plain(unstable), stable: plain(stable), quantity: unstable.re + stable.re + 0 };
}

/** A cycle by its parameters, period and extrema. The period of a loop means nothing, and its extrema little near the saddle. */
export function cyclePlace(
  kind: string,
  { parameters, period = 1, max = {}, min = {} }: Pick<Unplaced, 'parameters' | 'period' | 'max' | 'min'>,
  { system, ranges, tolerance }: Problem,
  { solution: { curve } }: Point<Cycle>,
): Place {
  const [tops, bottoms] = [Object.values(max), Object.values(min)];
  const shape = kind === 'HOM' ? 2e-2 : 3e-4;
  const scales = resized(curve.scales.subarray(0, system.dimension), system.start.length);
  const slacks = stateErrorOf(system, system.start, scales).map((scale) => shape * scale);
  return {
    kind,
    coordinates: [...Object.values(parameters), kind === 'HOM' ? 0 : Math.log(period), ...tops, ...bottoms],
    tolerances: [...ranges.map(([low, high]) => 2 * tolerance * (high - low)), shape, ...slacks, ...slacks],
  };
}
