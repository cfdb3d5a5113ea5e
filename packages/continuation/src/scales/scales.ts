import { type Angle, radianOf } from '@bautin/equations';
import type { Bound } from '../curve.ts';

/** With a `floor`, the parameter is measured against its own size down to that, though the range includes 0. */
export type Range = readonly [low: number, high: number, floor?: number];

/** A variable that shrinks is measured against this part of the largest size it has had, so that it can pass through 0. */
export const MEMORY: number = 0.25;
/** A range that excludes 0 and spans decades is measured against this multiple of the parameter. */
const DECADE = 10;
/** A state that has grown this much, while the parameters move this slowly, is on its way to infinity. */
const ESCAPES = [
  { stalled: 1e-12, growth: 3 },
  { stalled: 1e-5, growth: 1e6 },
];
/** A neutral family may yet close after less growth than this, since a first size can be as much too small. */
const NEUTRAL_GROWTH = 1e3;
/** Growth that ends a curve even while the parameters move. */
const LIMIT_GROWTH = 1e30;
/** Values of a parameter that differ by this part of its scale cannot be told apart by locating them. */
const SLACK = 1e-12;
/** A variable that starts below this part of its size may owe its sign to the corrector. */
const SIGNLESS = 1e-6;
/** No scale is narrowed below this part of what it was at first, so that a pole is not approached for ever. */
const NARROWEST = 1e-10;
/** In parts of its scale: a value below the first is within a third of a step of 0, and one below the second may be 0. */
const TINY = 0.01;
const ROUNDED_ZERO = 1e-8;

/** The size against which changes of a parameter are measured. */
export function parameterScale([low, high, floor = Infinity]: Range, value: number): number {
  const least = low * high > 0 ? Math.min(Math.abs(low), Math.abs(high)) : floor;
  return Math.min(high - low, DECADE * Math.max(least, Math.abs(value)));
}

/**
 * The range for a branch that begins at `value`. One that is tiny beside the range, and yet no rounded 0, gives the
 * parameter its size. So does the `scale` that it had on the branch that this one leaves.
 */
export function rangeFrom(range: Range, value: number, scale: number = Infinity): Range {
  const whole = parameterScale(range, value);
  const size = Math.abs(value);
  const own = size < TINY * whole && size > ROUNDED_ZERO * whole ? DECADE * size : Infinity;
  return Math.min(own, scale) < whole ? [range[0], range[1], Math.min(own, scale) / DECADE] : range;
}

/** A parameter this near to a value in its range counts as equal to it. */
export function slackAt(range: Range, value: number): number {
  return SLACK * parameterScale(range, value) + 8 * Number.EPSILON * Math.abs(value);
}

/** The bounds that ranges put on the last entries of u. */
export function boundsOf(ranges: readonly Range[]): Bound[] {
  return ranges.flatMap((range, i) =>
    [range[0], range[1]].map(
      (value, end): Bound => ({
        index: i - ranges.length,
        value,
        slack: slackAt(range, value),
        outside: end ? 1 : -1,
        reason: 'range',
      }),
    ),
  );
}

/** The typical size of each unknown along one curve: first the state, then one parameter for each range. */
export class Scales {
  readonly values: Float64Array;
  readonly ranges: Range[];
  /** Their size does not follow their value, which is a matter of whole turns. */
  readonly angles: readonly Angle[];
  private readonly first: Float64Array;
  private readonly peaks: Float64Array;
  /** The sign that each variable has had so far, or 0 if it has had more than one. */
  private readonly signs: Float64Array;

  /** `sizes` are those of the state, and positive. */
  constructor(sizes: Float64Array, ranges: readonly Range[], u: Float64Array, angles: readonly Angle[] = []) {
    this.ranges = [...ranges];
    this.angles = angles;
    this.peaks = sizes.map((size, i) => Math.max(size / MEMORY, Math.abs(u[i])));
    for (const angle of angles) this.peaks[angle.index] = radianOf(angle) / MEMORY;
    this.first = this.peaks.slice();
    this.signs = sizes.map((size, i) => (Math.abs(u[i]) > SIGNLESS * size ? Math.sign(u[i]) : 0));
    for (const { index } of angles) this.signs[index] = 0;
    this.values = new Float64Array(u.length);
    this.moveTo(u);
  }

  /** The present sizes of the state, with which a curve that starts here begins. */
  sizes(): Float64Array {
    return this.values.slice(0, this.peaks.length);
  }

  moveTo(u: Float64Array): void {
    const { peaks, values } = this;
    peaks.forEach((peak, i) => {
      const size = this.sizeAt(u, i);
      peaks[i] = Math.max(peak, size);
      if (u[i] * this.signs[i] <= 0) this.signs[i] = 0;
      values[i] = Math.max(size, MEMORY * peaks[i]);
    });
    this.ranges.forEach((range, k) => {
      values[peaks.length + k] = parameterScale(range, u[peaks.length + k]);
    });
  }

  private isAngle(i: number): boolean {
    return this.angles.length > 0 && this.angles.some(({ index }) => index === i);
  }

  private sizeAt(u: Float64Array, i: number): number {
    return this.isAngle(i) ? 0 : Math.abs(u[i]);
  }

  /** Whether `narrow` would make the scale of an unknown markedly smaller. */
  canNarrow(index: number, size: number): boolean {
    const n = this.peaks.length;
    if (this.isAngle(index)) return false;
    if (index < n) return size < MEMORY * this.values[index] && size > NARROWEST * this.first[index];
    const [low, high] = this.ranges[index - n];
    return low * high <= 0 && DECADE * size < this.values[index] && size > NARROWEST * (high - low);
  }

  /** From the next move on, an unknown is measured against its own size, down to about `size`. */
  narrow(index: number, size: number): void {
    const n = this.peaks.length;
    if (index < n) this.peaks[index] = size;
    else this.ranges[index - n] = [this.ranges[index - n][0], this.ranges[index - n][1], size];
  }

  /** The whole state counts as much as one parameter, however many variables it has. */
  weights(): Float64Array {
    const n = this.peaks.length;
    return this.values.map((value, i) => 1 / (value * value * (i < n ? n : 1)));
  }

  /** How far along `tangent` a parameter changes by its whole scale. */
  distanceAcrossRange(tangent: Float64Array): number {
    const n = this.peaks.length;
    return Math.min(...this.ranges.map((_, k) => this.values[n + k] / Math.abs(tangent[n + k])));
  }

  /** How far along `tangent` a variable that has kept its sign so far reaches 0. */
  distanceToFirstZero(u: Float64Array, tangent: Float64Array): number {
    return this.signs.reduce(
      (least, sign, i) => (sign * tangent[i] < 0 ? Math.min(least, -u[i] / tangent[i]) : least),
      Infinity,
    );
  }

  /** On a neutral family the parameters are at rest from the start, so that tells nothing. */
  hasEscaped(u: Float64Array, tangent: Float64Array, isNeutral: boolean = false): boolean {
    const growth = this.first.reduce(
      (most, size, i) => (u[i] * tangent[i] > 0 ? Math.max(most, this.sizeAt(u, i) / size) : most),
      0,
    );
    if (isNeutral) return growth > NEUTRAL_GROWTH;
    const across = this.distanceAcrossRange(tangent);
    const rule = this.ranges.length === 0 ? ESCAPES[1] : ESCAPES.find(({ stalled }) => across * stalled > 1);
    return growth > (rule?.growth ?? LIMIT_GROWTH);
  }
}
