import type { Eigenvalue, Exponent, Range } from '@bautin/results';

/** Eigenvalues come with no estimate of their error. */
const EIGENVALUE_DIGITS = 4;

const decadeOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/**
 * A value with only the digits that its absolute error leaves standing, and at most `most` of them: the last one shown
 * is wrong by no more than one. An error of 0 gives the shortest form; an unknown one, three digits.
 */
export function withDigits(value: number, error: number | undefined, most: number): string {
  if (error === 0) return String(Number(value.toPrecision(most)));
  if (error === undefined || !Number.isFinite(error)) return String(Number(value.toPrecision(3)));
  const lastPlace = Math.ceil(Math.log10(2 * error));
  const unit = Number(`1e${lastPlace}`);
  const rounded = Math.round(value / unit) * unit;
  if (rounded === 0) return '0';
  const warranted = decadeOf(Number(rounded.toPrecision(15))) - lastPlace + 1;
  const [shown, digits] = warranted <= most ? [rounded, warranted] : [value, most];
  const written = Math.abs(shown) < 1e-4 ? shown.toExponential(digits - 1) : shown.toPrecision(digits);
  return written.replace('e+', 'e');
}

/** A real eigenvalue, or the pair to which a complex one belongs. */
export function describeEigenvalue({ re, im }: Eigenvalue): string {
  const part = (value: number): string => (Number.isFinite(value) ? withDigits(value, 0, EIGENVALUE_DIGITS) : '-');
  return im ? `${part(re)} ± ${part(Math.abs(im))}i` : part(re);
}

/** An error estimate to one digit, rounded up. */
export function errorBound(error: number): string {
  if (error === 0) return 'exact';
  if (!Number.isFinite(error)) return 'unknown';
  const [mantissa, exponent] = error.toExponential(6).split('e').map(Number);
  return Number(`${Math.ceil(mantissa)}e${exponent}`)
    .toExponential(0)
    .replace('e+', 'e');
}

/** A curve that runs along 0 in one parameter has only rounding there, and a special point at 0 its error. */
export function withoutRounding([low, high]: Range, value: number, error: number = 0): number {
  return Math.abs(value) < Math.max(error, Number.EPSILON * (high - low)) && low <= 0 && high >= 0 ? 0 : value;
}

/** As "0.1 to 0.25", or one number if the digits do not tell the ends apart. */
export function describeRange(range: Range, digits: number = 6): string {
  const ends = range.map((end) => (end === Infinity ? 'infinity' : withDigits(end, 0, digits)));
  return [...new Set(ends)].join(' to ');
}

/** To the second digit of its error, which is rounded up. */
export function describeExponent({ value, error }: Exponent): string {
  const decimals = Math.max(0, Math.min(12, 1 - Math.floor(Math.log10(error))));
  const unit = 10 ** -decimals;
  return `${(Math.round(value / unit) * unit + 0).toFixed(decimals)} ± ${(Math.ceil(error / unit) * unit).toFixed(decimals)}`;
}
