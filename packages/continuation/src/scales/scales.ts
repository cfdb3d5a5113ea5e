import type { Bound } from '../curve.ts';

export type Range = readonly [low: number, high: number];

/** A variable that shrinks is measured against this part of the largest size it has had, so that it can pass through 0. */
export const MEMORY: number = 0.25;
/** A range that excludes 0 and spans decades is measured against this multiple of the parameter. */
const DECADE = 10;
/** A state that has grown this much, while the parameters move this slowly, is on its way to infinity. */
const ESCAPES = [
  { stalled: 1e-12, growth: 3 },
  { stalled: 1e-5, growth: 1e6 },
];
/** Growth that ends a curve even while the parameters move. */
const LIMIT_GROWTH = 1e30;
/** Values of a parameter that differ by this part of its scale cannot be told apart by locating them. */
const SLACK = 1e-12;
/** A variable that starts below this part of its size may owe its sign to the corrector. */
const SIGNLESS = 1e-6;

/** The size against which changes of a parameter are measured. */
export function parameterScale([low, high]: Range, value: number): number {
  const least = Math.min(Math.abs(low), Math.abs(high));
  return low * high > 0 ? Math.min(high - low, DECADE * Math.max(least, Math.abs(value))) : high - low;
}

/** A parameter this near to a value in its range counts as equal to it. */
export function slackAt(range: Range, value: number): number {
  return SLACK * parameterScale(range, value) + 8 * Number.EPSILON * Math.abs(value);
}

/** The bounds that ranges put on the last entries of u. */
export function boundsOf(ranges: readonly Range[]): Bound[] {
  return ranges.flatMap((range, i) =>
    range.map(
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
  readonly ranges: readonly Range[];
  private readonly first: Float64Array;
  private readonly peaks: Float64Array;
  /** The sign that each variable has had so far, or 0 if it has had more than one. */
  private readonly signs: Float64Array;

  /** `sizes` are those of the state, and positive. */
  constructor(sizes: Float64Array, ranges: readonly Range[], u: Float64Array) {
    this.ranges = ranges;
    this.peaks = sizes.map((size, i) => Math.max(size / MEMORY, Math.abs(u[i])));
    this.first = this.peaks.slice();
    this.signs = sizes.map((size, i) => (Math.abs(u[i]) > SIGNLESS * size ? Math.sign(u[i]) : 0));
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
      peaks[i] = Math.max(peak, Math.abs(u[i]));
      if (u[i] * this.signs[i] <= 0) this.signs[i] = 0;
      values[i] = Math.max(Math.abs(u[i]), MEMORY * peaks[i]);
    });
    this.ranges.forEach((range, k) => {
      values[peaks.length + k] = parameterScale(range, u[peaks.length + k]);
    });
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

  hasEscaped(u: Float64Array, tangent: Float64Array): boolean {
    const growth = this.first.reduce(
      (most, size, i) => (u[i] * tangent[i] > 0 ? Math.max(most, Math.abs(u[i]) / size) : most),
      0,
    );
    const across = this.distanceAcrossRange(tangent);
    const rule = this.ranges.length === 0 ? ESCAPES[1] : ESCAPES.find(({ stalled }) => across * stalled > 1);
    return growth > (rule?.growth ?? LIMIT_GROWTH);
  }
}
