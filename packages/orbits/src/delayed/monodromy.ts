// The leading Floquet multipliers of a cycle of a delay equation. The monodromy operator takes a change of the history
// to that one period later. The cycle's own slope has the multiplier 1, and how far it misses that is the error.
import { Failure, type Spectrum } from '@bautin/continuation';
import { combine, dot, tabulate, zeros } from '@bautin/linalg';
import type { LocalScales } from '../collocation/local-scales.ts';
import { noiseOfMultipliers } from '../floquet/floquet.ts';
import { FAR_INSIDE, leadingOf } from '../floquet/leading.ts';
import type { DelayedField } from './field.ts';
import type { Linearised } from './linearised.ts';

/** With this error in log μ, a multiplier near the unit circle cannot be placed on either side of it. */
const LOST = 0.05;

/** Straight after `linearised` was factored on a cycle. */
export function delayedMultipliers(linearised: Linearised, scales: LocalScales, tolerance: number): Spectrum | Failure {
  const { mesh, readings, inputs, lags, flows } = linearised.field;
  const { n, stride, size } = mesh;
  const sources = readings.intervals.map((i, r) => i * stride - readings.turns[r] * size);
  // The history of each delayed variable reaches back to the reading of the first knot.
  const reach = zeros(n);
  for (const { lag, variable } of inputs) reach[variable] = Math.max(reach[variable], -sources[lag], stride);
  const now = size * Math.ceil(Math.max(...reach) / size);
  const places: number[] = [];
  for (let i = 0; i < n; i++) for (let at = now - reach[i]; at <= now; at += n) places.push(at + i);
  const sizes = tabulate(places.length, (k) => scales[Math.floor((places[k] % size) / stride)][places[k] % n]);
  const line = zeros(now + size + n);
  const advance = (history: Float64Array): Float64Array => {
    for (let k = 0; k < places.length; k++) line[places[k]] = history[k] * sizes[k];
    linearised.sweep(line, now, sources);
    return tabulate(places.length, (k) => line[places[k] + size] / sizes[k]);
  };
  const slope = tabulate(places.length, (k) => flows[places[k] % size] / sizes[k]);
  const miss = combine(advance(slope), -1, slope);
  const floor = noiseOfMultipliers(tolerance, Math.sqrt(dot(miss, miss) / dot(slope, slope)));
  // The modes within a given decay over the longest delay are few. Over a far shorter period they crowd.
  const farInside = FAR_INSIDE * Math.min(1, readings.times[mesh.intervals] / Math.max(0, ...lags));
  const found = leadingOf(advance, slope, { floor, tolerance, farInside });
  return found instanceof Failure || floor < LOST || found.modes[0].re <= 0 ? found : outermostOf(found, floor);
}

/** The miss is an error in each μ. A huge multiplier magnifies it, which hides those near the circle, but not itself. */
function outermostOf({ modes, noise }: Spectrum, floor: number): Spectrum {
  return {
    modes,
    noise: noise.map((own, k) => own - floor + floor / Math.max(1, Math.exp(modes[k].re))),
    rest: Infinity,
  };
}

/**
 * For each interval, its duration times the greatest frequency of a mode that does not decay. In x′ = a·x + b·x(t − τ)
 * such a mode has |λ − a| ≤ |b|. Between variables, b is the gain of the loops of two, which units do not change.
 */
export function undampedRates({ mesh, inputs, jacobians, width, readings }: DelayedField): Float64Array {
  const { n, stride } = mesh;
  const gains = zeros(n * n);
  const rateAt = (at: number): number => {
    const present = (i: number, k: number): number => jacobians[(at + i) * width + k];
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < n; k++) gains[i * n + k] = k === i ? 0 : Math.abs(present(i, k));
      inputs.forEach(({ variable }, q) => {
        gains[i * n + variable] += Math.abs(present(i, width - inputs.length + q));
      });
    }
    let fastest = 0;
    for (let i = 0; i < n; i++) {
      let gain = gains[i * n + i];
      // An exchange without delay, as by fast binding, does not oscillate.
      for (let k = 0; k < n; k++)
        if (k !== i)
          gain += Math.sqrt(gains[i * n + k] * gains[k * n + i] - Math.max(0, present(i, k) * present(k, i)));
      const own = present(i, i);
      fastest = Math.max(fastest, own > 0 ? own + gain : Math.sqrt(Math.max(0, gain * gain - own * own)));
    }
    return fastest;
  };
  return tabulate(
    mesh.intervals,
    (j) => readings.durations[j] * Math.max(rateAt(j * stride + n), rateAt((j + 1) * stride - n)),
  );
}
