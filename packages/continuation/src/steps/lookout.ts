import { combine, weightedNorm } from '@bautin/linalg';
import type { Curve, Point } from '../curve.ts';
import { unstableCount } from '../events/spectrum.ts';
import { signOf } from '../events/survey.ts';

/** A step may go this far past the zero that a straight line predicts. Below 2, it cannot pass a parabola's two zeros. */
const OVERSHOOT = 1.5;
/** A real part that is this many times its rounding error has a trend that can be trusted. */
const CLEAR_OF_NOISE = 1000;

/** Everything whose zero is a special point and worth watching; NaN where its sign is not known. */
function marginsAt<S>(curve: Curve<S>, point: Point<S>, clearance: number = 1): number[] {
  const margins: number[] = [];
  for (const event of curve.events)
    if (event.watch) margins.push(signOf(event, point) ? event.test(point) : Number.NaN);
  if (curve.margins) for (const margin of curve.margins(point)) margins.push(margin);
  const spectrum = curve.stability?.spectrum(point.solution);
  if (!spectrum) return margins;
  // The next to cross is a neighbour of the axis, or the one behind it if that is a pair.
  const count = unstableCount(spectrum);
  for (let i = 0; i < spectrum.modes.length; i++) {
    const { re } = spectrum.modes[i];
    margins.push(
      i >= count[0] - 3 && i < count[1] + 3 && Math.abs(re) > clearance * spectrum.noise[i] ? re : Number.NaN,
    );
  }
  return margins;
}

/**
 * A zero was `due` this far into a step and did not come. The step may have left the tip of a pitchfork for the branch
 * through it, on which the margin has the same sign again. Where rounding is large, margins jitter and foretell nothing.
 */
function mayHideTip<S>(curve: Curve<S>, point: Point<S>, index: number, due: number): boolean {
  const { deepestFall, singularGap } = curve.lengths;
  return deepestFall > 0 && due > singularGap / 10 && !Number.isNaN(marginsAt(curve, point, CLEAR_OF_NOISE)[index]);
}

/** Two zeros in one step change no sign. The lookout sees them coming, from the margins at the last points. */
export class Lookout<S> {
  private earlier: number[] = [];
  private latest: number[];
  private distance: number = 0;

  constructor(curve: Curve<S>, start: Point<S>) {
    this.latest = marginsAt(curve, start);
  }

  advance(curve: Curve<S>, point: Point<S>, distance: number): void {
    this.earlier = this.latest;
    this.latest = marginsAt(curve, point);
    this.distance = distance;
  }

  stepLimit(): number {
    let limit = Infinity;
    this.latest.forEach((margin, i) => {
      const ahead = (margin * this.distance) / (this.earlier[i] - margin);
      if (ahead > 0) limit = Math.min(limit, OVERSHOOT * ahead);
    });
    return limit;
  }

  /** Where, in a step just tried, the parabola through the last three values of a margin comes near to zero or passes it. */
  dip(curve: Curve<S>, point: Point<S>, step: number): number | undefined {
    const margins = marginsAt(curve, point);
    for (let i = 0; i < margins.length; i++) {
      const next = margins[i];
      const here = this.latest[i];
      if (!(here * next > 0)) continue;
      // Both zeros may lie just before the end of a step in which the margin has collapsed.
      if (next / here < curve.lengths.deepestFall && step > 4 * curve.lengths.cautiousStep) return 0.6 * step;
      const behind = (here - this.earlier[i]) / this.distance;
      const due = -here / behind;
      if (due < step && mayHideTip(curve, point, i, due)) return 0.6 * due;
      const ahead = (next - here) / step;
      const bend = (ahead - behind) / (step + this.distance);
      const vertex = (step - ahead / bend) / 2;
      const lowest = here - bend * vertex * vertex;
      const nearest = Math.abs(here) < Math.abs(next) ? here : next;
      if (vertex > 0 && vertex < step && lowest / nearest < 0.25) return vertex;
    }
    return undefined;
  }
}

/**
 * Where the last unknown, a parameter, all but stops within a step. Its slopes at the ends and its change over the
 * step give the parabola of its slope more closely than three steps would.
 */
export function slopeDip<S>(curve: Curve<S>, from: Point<S>, to: Point<S>, step: number): number | undefined {
  const last = from.u.length - 1;
  const unit = Math.sqrt(curve.weights[last]);
  const first = from.tangent[last] * unit;
  const second = to.tangent[last] * unit;
  const nearest = Math.abs(first) < Math.abs(second) ? first : second;
  if (!(first * second > 0) || Math.abs(nearest) * step < 1e4 * curve.lengths.resolution) return undefined;
  const chord = weightedNorm(curve.weights, combine(to.u, -1, from.u));
  const bend = 6 * ((first + second) / 2 - ((to.u[last] - from.u[last]) * unit) / chord);
  const vertex = 0.5 - (second - first) / (2 * bend);
  return vertex > 0.05 && vertex < 0.95 && (first - bend * vertex * vertex) / nearest < 0.3 ? vertex * step : undefined;
}
