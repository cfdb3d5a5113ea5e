// How distances between cycles are measured, and the lengths of steps in that measure.
import { type Lengths, parameterScale, type Range } from '@bautin/continuation';
import { tabulate, zeros } from '@bautin/linalg';
import { STRETCH_WEIGHT } from '../collocation/gauge.ts';
import type { Mesh } from '../collocation/mesh.ts';

/**
 * In the metric of `weightsOf`, where a step of 1 changes a cycle by its own extent or its period e-fold. Multipliers
 * are too noisy for margins to be followed closely, hence no `deepestFall`.
 */
export const LENGTHS: Omit<Lengths, 'firstStep'> = {
  largestStep: 0.4,
  cautiousStep: 0.02,
  deepestFall: 0,
  singularGap: 1e-3,
  resolution: 1e-9,
};
/** From a cycle of which nothing more is known, the first step is a cautious one. */
export const FIRST_STEP: number = LENGTHS.cautiousStep;
/** A parameter takes at least this many steps to cross its scale, so that a flat branch is still sampled. */
export const STEPS_PER_RANGE: number = 20;
/**
 * A step goes at most this part of the distance to zero amplitude. One through a Hopf point would come back along the
 * same cycles, half a period out of phase.
 */
export const TOWARD_HOPF: number = 0.6;

/** As for equilibria, a scale falls no lower than this part of the largest that it has been. */
export const SCALE_MEMORY: number = 0.25;

/** A forced response may be constant, or nearly so. Its scale is at least this part of its size, as if it swung by that. */
export const LEAST_SWING: number = 0.1;

/** In place of λ. So small that a pulse can shrink to nothing in a finite length of the branch. */
const HELD_WEIGHT = 1e-14;

/** Of each variable, its extent on the cycle `u` but at least its floor; and then of each parameter. */
export function scalesOf(
  mesh: Mesh,
  u: Float64Array,
  { low, high }: Span,
  floors: Float64Array,
  ranges: readonly Range[],
  isForced: boolean,
): Float64Array {
  const { n, parametersAt } = mesh;
  return tabulate(n + ranges.length, (i) =>
    i < n
      ? Math.max(floors[i], high[i] - low[i], isForced ? LEAST_SWING * Math.abs(high[i]) : 0)
      : parameterScale(ranges[i - n], u[parametersAt + i - n]),
  );
}

/** The floors for the next cycle, after one with these scales. */
export function raisedFloors(floors: Float64Array, scales: Float64Array): Float64Array {
  return tabulate(floors.length, (i) => Math.max(floors[i], SCALE_MEMORY * scales[i]));
}

/** The least and greatest value of each variable. */
export interface Span {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export function joinedSpan(own: Span, earlier: Span = own): Span {
  const { length } = own.low;
  return {
    low: tabulate(length, (i) => Math.min(own.low[i], earlier.low[i])),
    high: tabulate(length, (i) => Math.max(own.high[i], earlier.high[i])),
  };
}

/**
 * A slow variable hardly moves on one cycle, but far along the branch, and would set the length of every step. So it is
 * measured against the span of all cycles so far. The variable whose span is least, for its scale, keeps that scale.
 */
export function stepScalesOf(scales: Float64Array, { low, high }: Span): Float64Array {
  const excess = tabulate(low.length, (i) => Math.max(1, (high[i] - low[i]) / scales[i]));
  const least = Math.min(...excess);
  return tabulate(
    scales.length,
    (i) => scales[i] * (i < low.length ? Math.max(1, (SCALE_MEMORY * excess[i]) / least) : 1),
  );
}

/**
 * |Δu|² = mean (Δx / scale)² + λ · mean (Δ log duration)² + (Δ log T)² + Σ (Δp / scale)², with the gauge's λ.
 * The means are over nodes and intervals, not over time, so that a short spike is not lost in a long period.
 * Durations that a clock gives are no freedom of the cycle, and hardly count.
 */
export function weightsOf(mesh: Mesh, scales: Float64Array, isHeld: boolean): Float64Array {
  const { n, size, periodAt, parametersAt } = mesh;
  const weights = zeros(parametersAt + scales.length - n);
  for (let i = 0; i < n; i++) weights[i] = 1 / (size * scales[i] * scales[i]);
  for (let e = n; e < size; e++) weights[e] = weights[e - n];
  weights.fill((isHeld ? HELD_WEIGHT : STRETCH_WEIGHT) / mesh.intervals, size, periodAt);
  weights[periodAt] = 1;
  for (let i = n; i < scales.length; i++) weights[parametersAt + i - n] = 1 / scales[i] ** 2;
  return weights;
}

/** −a / (da/ds), for the amplitude a = |x − mean x| and the arclength s along `tangent`; infinite if a grows. */
export function distanceToZeroAmplitude(
  mesh: Mesh,
  weights: Float64Array,
  u: Float64Array,
  tangent: Float64Array,
): number {
  const { n, size } = mesh;
  const mean = mesh.mean(u);
  const meanSlope = mesh.mean(tangent);
  let squares = 0;
  let shrinking = 0;
  for (let i = 0; i < n; i++) {
    for (let e = i; e < size; e += n) {
      const deviation = u[e] - mean[i];
      squares += weights[i] * deviation * deviation;
      shrinking -= weights[i] * deviation * (tangent[e] - meanSlope[i]);
    }
  }
  return shrinking > 0 ? squares / shrinking : Infinity;
}
