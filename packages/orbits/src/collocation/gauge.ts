// Where along a cycle its mesh sits. The durations of the intervals are unknowns, and the knots take the times that
// bring the cycle nearest to a reference cycle, knot by knot, with a penalty on stretching:
//
//     minimise  Σ |x_j − x̄_j|² / n  +  λ Σ (η_j − η̄_j)²,    η_j = log(duration of interval j).
//
// So the mesh moves with a front, and steps need not be as short as the front is narrow. The sum of the
// conditions, one for each knot, is the usual phase condition. Where time runs there is no phase to fix, and a clock
// gives the durations.
import { tabulate, zeros } from '@bautin/linalg';
import type { Clock } from './clock.ts';
import type { Mesh } from './mesh.ts';

/** λ. Small, so that a knot follows a front; positive, so that it stays put where the cycle hardly moves. */
export const STRETCH_WEIGHT: number = 0.1;

/** The condition at the end of interval j:  ratios[j]·Δη_j + slopes[j]·Δx_{j+1} − Δη_{j+1} = 0. */
export interface Gauge {
  readonly mesh: Mesh;
  readonly reference: Float64Array;
  readonly ratios: Float64Array;
  /** n for each interval. */
  readonly slopes: Float64Array;
  /** With a clock, the ratios and slopes are 0, and Δη is counted from the duration that it gives. */
  readonly clock?: Clock;
}

export function heldGauge(mesh: Mesh, reference: Float64Array, clock: Clock): Gauge {
  return { mesh, reference, slopes: zeros(mesh.intervals * mesh.n), ratios: zeros(mesh.intervals), clock };
}

/** `shape` is a function on the mesh that has the slopes of the reference cycle. */
export function gaugeOf(mesh: Mesh, reference: Float64Array, shape: Float64Array, scales: Float64Array): Gauge {
  const { n, intervals, widths } = mesh;
  const slopes = zeros(intervals * n);
  // The ends of an open mesh are placed by its conditions.
  for (let j = 0; j < intervals - Number(mesh.isOpen); j++) {
    for (let i = 0; i < n; i++) {
      slopes[j * n + i] = mesh.slopeAt(shape, (j + 1) % intervals, 0, i) / (n * STRETCH_WEIGHT * scales[i] ** 2);
    }
  }
  return { mesh, reference, slopes, ratios: tabulate(intervals, (j) => widths[(j + 1) % intervals] / widths[j]) };
}

/** The residuals that join the intervals: the links, whose places in `out` hold each interval's rise, the gauge and the period. */
export function writeCouplings(
  { mesh, reference, ratios, slopes, clock }: Gauge,
  u: Float64Array,
  out: Float64Array,
): void {
  const { n, stride, size, intervals } = mesh;
  const times = clock?.times(u);
  let period = 0;
  for (let j = 0, first = 0; j < intervals; j++, first += stride) {
    period += Math.exp(u[size + j]);
    const next = j + 1 < intervals ? j + 1 : 0;
    const wanted = times ? Math.log(times[next + 1] - times[next]) : reference[size + next];
    let gaugeResidual = ratios[j] * (u[size + j] - reference[size + j]) - (u[size + next] - wanted);
    for (let i = 0; i < n; i++) {
      out[first + i] += u[first + i] - u[next * stride + i];
      gaugeResidual += slopes[j * n + i] * (u[next * stride + i] - reference[next * stride + i]);
    }
    out[size + j] = gaugeResidual;
  }
  mesh.advance(out, size - stride, -1);
  out[mesh.periodAt] = u[mesh.periodAt] - Math.log(period);
}
