// Two zeros of a test function within one step change no sign. They are foreseen from the function's last values.

import { weightedDistance } from '@bautin/linalg';
import { type Curve, coordinateOf, type Point } from '../curve.ts';
import { spectrumAt } from '../events/neutral.ts';
import { signOf } from '../events/signs.ts';
import { unstableCount } from '../events/spectrum.ts';
import { Arc } from './arc.ts';
import { pointAt } from './corrector.ts';

/**
 * Step limit from the secant of a test function g: if g would vanish after a length s, go at most OVERSHOOT · s.
 * Below 2, one step cannot pass both zeros of a parabola.
 */
const OVERSHOOT = 1.5;
/** The modes watched on each side of the imaginary axis: one that comes on fast is among them a step or two before it arrives. */
const WATCHED_MODES = 8;
/** A real part that is this many times its rounding error has a secant that can be trusted. */
const CLEAR_OF_NOISE = 1000;
/** A step that is to stop short of a suspected zero at s goes SHORT_OF_ZERO · s. From there, OVERSHOOT just brackets it. */
const SHORT_OF_ZERO = 0.6;
/** A steep fall shortens only a step longer than this many `cautiousStep`, so that two such cuts leave it above one. */
const CAUTIOUS_STEPS = 4;
/** A test that falls to its secant over this is watched so many times as closely. */
const UNFORESEEN_FALL = 2;
/** A zero predicted nearer than `singularGap` over this is not approached further: the corrector is singular there. */
const GAP_DIVISOR = 10;
/** A parabola whose extremum is below this part of the smaller end value may reach 0, for all that three values tell. */
const DEEP_DIP = 0.25;
/** The same for the parabola of a parameter's slope. */
const DEEP_SLOPE_DIP = 0.3;
/** An extremum within this part of the step from an end is shown by the value at that end. */
const NEAR_END = 0.05;
/** A parameter that moves by fewer resolutions than this in a step has a mean slope that is mostly rounding. */
const RESOLVED_MOVE = 1e4;
/** A test that is off its secant by this part of its size is not resolved by the steps. */
const SURPRISE = 0.1;

/** The watched tests, the curve's margins, and the real parts near the axis. NaN where the sign is not known. */
export function watchedValues<S>(curve: Curve<S>, point: Point<S>, noiseFactor: number = 1): number[] {
  const values: number[] = [];
  for (const event of curve.events)
    if (event.watch) values.push(signOf(curve, event, point) ? event.test(point) : Number.NaN);
  if (curve.margins) for (const margin of curve.margins(point)) values.push(margin);
  const spectrum = spectrumAt(curve, point);
  if (!spectrum) return values;
  const count = unstableCount(spectrum);
  for (let i = 0; i < spectrum.modes.length; i++) {
    const { re } = spectrum.modes[i];
    const near = i >= count[0] - WATCHED_MODES && i < count[1] + WATCHED_MODES;
    values.push(near && Math.abs(re) > noiseFactor * spectrum.noise[i] ? re : Number.NaN);
  }
  return values;
}

/**
 * The secant put a zero at `predicted`, and the step passed there with no change of sign. It may have left the tip of a
 * pitchfork for the branch through it, on which the value has the same sign again.
 */
function mayHavePassedPitchfork<S>(curve: Curve<S>, point: Point<S>, index: number, predicted: number): boolean {
  const { deepestFall, singularGap } = curve.lengths;
  return (
    deepestFall > 0 &&
    predicted > singularGap / GAP_DIVISOR &&
    !Number.isNaN(watchedValues(curve, point, CLEAR_OF_NOISE)[index])
  );
}

/** The values of the watched test functions at the last two points. */
export class TestHistory<S> {
  private previous: number[] = [];
  private current: number[];
  private distance: number = 0;

  constructor(curve: Curve<S>, start: Point<S>) {
    this.current = watchedValues(curve, start);
  }

  advance(curve: Curve<S>, point: Point<S>, distance: number): void {
    this.previous = this.current;
    this.current = watchedValues(curve, point);
    this.distance = distance;
  }

  /** Before the first step, its middle stands in for the point behind. That step is so short that it needs no correction. */
  foresee(curve: Curve<S>, from: Point<S>, to: Point<S>): void {
    const arc = new Arc(curve, from);
    const last = arc.add(to);
    const s = last.s / 2;
    const middle = pointAt(curve, arc.interpolate(arc.first, last, s), arc.interpolateTangent(arc.first, last, s), 0);
    this.previous = middle ? watchedValues(curve, middle) : [];
    this.distance = -s;
  }

  get isEmpty(): boolean {
    return !(this.distance > 0);
  }

  /** Lengths are now `stretch` times what they were. */
  rescale(stretch: number): void {
    this.distance *= stretch;
  }

  /** OVERSHOOT times the distance to the nearest zero of a secant. */
  secantLimit(): number {
    let limit = Infinity;
    this.current.forEach((value, i) => {
      const predicted = (value * this.distance) / (this.previous[i] - value);
      if (predicted > 0) limit = Math.min(limit, OVERSHOOT * predicted);
    });
    return limit;
  }

  /** Whether a test, after a step of `length` to `point`, is far from where its secant put it. */
  isSurprisedBy(curve: Curve<S>, point: Point<S>, length: number): boolean {
    return watchedValues(curve, point).some(
      (next, i) => this.offSecant(i, next, length) > SURPRISE * Math.max(Math.abs(this.current[i]), Math.abs(next)),
    );
  }

  private offSecant(i: number, next: number, length: number): number {
    const here = this.current[i];
    return Math.abs(next - here - ((here - this.previous[i]) * length) / this.distance);
  }

  /**
   * Whether the one growing mode may have decayed while the next one grew, with a stable window between. That changes no
   * count and no determinant. Ranks tell the two apart only if they miss their secants by less than the gap between them.
   */
  private mayHaveExchanged(values: readonly number[], first: number, length: number): boolean {
    if (![this.current, values].every((each) => each[first] > 0 && each[first + 1] < 0)) return false;
    const [growing, decaying] = [values[first], values[first + 1]];
    return this.offSecant(first, growing, length) + this.offSecant(first + 1, decaying, length) > growing - decaying;
  }

  /** A shorter length, if a test that kept its sign over a step of `length` to `point` may have had two zeros in it. */
  dip(curve: Curve<S>, point: Point<S>, length: number): number | undefined {
    const { deepestFall, cautiousStep } = curve.lengths;
    const values = watchedValues(curve, point);
    for (let i = 0; i < values.length; i++) {
      const next = values[i];
      const here = this.current[i];
      if (!(here * next > 0)) continue;
      // After a steep fall, both zeros may lie just before the end of the step.
      const slopeBehind = (here - this.previous[i]) / this.distance;
      const wasForeseen = !((here + slopeBehind * length) / next > UNFORESEEN_FALL);
      const isSteep = next / here < deepestFall * (wasForeseen ? 1 : UNFORESEEN_FALL);
      if (isSteep && length > CAUTIOUS_STEPS * cautiousStep) return SHORT_OF_ZERO * length;
      const predicted = -here / slopeBehind;
      if (!this.isEmpty && predicted < length && mayHavePassedPitchfork(curve, point, i, predicted))
        return SHORT_OF_ZERO * predicted;
      // The parabola through the three values is g(s) = extremum + leading · (s − vertex)².
      const slopeAhead = (next - here) / length;
      const leading = (slopeAhead - slopeBehind) / (length + this.distance);
      const vertex = (length - slopeAhead / leading) / 2;
      const extremum = here - leading * vertex * vertex;
      const smaller = Math.abs(here) < Math.abs(next) ? here : next;
      if (vertex > 0 && vertex < length && extremum / smaller < DEEP_DIP) return vertex;
    }
    const firstMode = values.length - (spectrumAt(curve, point)?.modes.length ?? 0);
    return length > cautiousStep && this.mayHaveExchanged(values, firstMode, length) ? length / 2 : undefined;
  }
}

/**
 * Where, within a step, the slope of the parameter at `index` comes near to 0, as between two close folds. With the
 * slopes a and b at the ends and the mean slope m along the chord, the slope for x in [0, 1] is the parabola
 * a + (b − a)·x − c·x·(1 − x), where c = 6·((a + b)/2 − m). That is closer than one through three steps.
 */
export function slopeDip<S>(
  curve: Curve<S>,
  index: number,
  from: Point<S>,
  to: Point<S>,
  length: number,
): number | undefined {
  const i = coordinateOf({ index }, from.u);
  const unit = Math.sqrt(curve.weights[i]);
  const a = from.tangent[i] * unit;
  const b = to.tangent[i] * unit;
  const smaller = Math.abs(a) < Math.abs(b) ? a : b;
  if (!(a * b > 0) || Math.abs(smaller) * length < RESOLVED_MOVE * curve.lengths.resolution) return undefined;
  const mean = ((to.u[i] - from.u[i]) * unit) / weightedDistance(curve.weights, to.u, from.u);
  const c = 6 * ((a + b) / 2 - mean);
  const vertex = 0.5 - (b - a) / (2 * c);
  const inside = vertex > NEAR_END && vertex < 1 - NEAR_END;
  return inside && (a - c * vertex * vertex) / smaller < DEEP_SLOPE_DIP ? vertex * length : undefined;
}
