// Newton's method on det Δ, divided by the roots that are known (Maehly's deflation), so that each is found once.
import type { Complex } from '../hessenberg-qr.ts';
import { EPSILON } from '../vectors.ts';
import type { CharacteristicMatrix, Logarithm } from './characteristic.ts';

/** A real root, or the upper one of a pair. */
export interface Root extends Complex {
  /** How far it moves for a relative change of 1 in the terms of Δ. */
  readonly sensitivity: number;
}

const MOST_ITERATIONS = 60;
/** Δ is singular to rounding where its condition is above the first. Above the second, steps that grow are rounding. */
const SINGULAR = 0.25 / EPSILON;
const NEARLY_SINGULAR = 1e-4 / EPSILON;
/** A start is moved by this part of its size and of a unit: off the real axis, and off any root that is divided out. */
const OFFSET = 1e-4;
/** How near to a whole number an estimate of the multiplicity must be. */
const WHOLE = 0.05;
/** No root is less certain than this part of its size and of a unit. A larger estimate comes from between two close ones. */
const MOST_ERROR = 1e-5;
/** An imaginary part within this many rounding errors is 0. */
const REAL = 16;

/** The slope of log det Δ, less that of the factors of some roots and their conjugates. */
export function deflatedSlope({ at, slope }: Pick<Logarithm, 'at' | 'slope'>, roots: readonly Complex[]): Complex {
  let { re, im } = slope;
  for (const root of roots) {
    const x = at.re - root.re;
    for (let sign = root.im === 0 ? 1 : -1; sign <= 1; sign += 2) {
      const y = at.im - sign * root.im;
      re -= x / (x * x + y * y);
      im += y / (x * x + y * y);
    }
  }
  return { re, im };
}

/** At a root of multiplicity m, Newton's step is 1/m of the way, so two steps tell m. 1 if they tell nothing. */
function multiplicityFrom(before: Complex, after: Complex): number {
  const [x, y] = [before.re - after.re, before.im - after.im];
  const [re, im] = [
    (before.re * x + before.im * y) / (x * x + y * y),
    (before.im * x - before.re * y) / (x * x + y * y),
  ];
  return re > 1 && Math.hypot(re - Math.round(re), im) < WHOLE ? Math.round(re) : 1;
}

/** A root beside those `known`, or nothing if the iteration does not settle. */
export function rootFrom(matrix: CharacteristicMatrix, start: Complex, known: readonly Complex[]): Root | undefined {
  const { n, unit } = matrix;
  const offset = OFFSET * Math.min(unit, Math.hypot(start.re, start.im) + OFFSET * unit);
  let at = { re: start.re + offset, im: start.im + offset };
  let previous: Complex | undefined;
  let leaps = 0;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const here = matrix.logarithm(at);
    const slope = deflatedSlope(here, known);
    const squared = slope.re ** 2 + slope.im ** 2;
    const step = { re: -slope.re / squared, im: slope.im / squared };
    const length = 1 / Math.sqrt(squared);
    const hasStalled = previous !== undefined && !(length < Math.hypot(previous.re, previous.im));
    if (here.condition > (hasStalled ? NEARLY_SINGULAR : SINGULAR)) {
      const most = MOST_ERROR * (Math.hypot(at.re, at.im) + unit);
      const sensitivity = Math.min(here.condition / Math.hypot(here.slope.re, here.slope.im), most / EPSILON);
      const error = REAL * EPSILON * sensitivity;
      const { re, im } = length <= error ? { re: at.re + step.re, im: at.im + step.im } : at;
      return { re, im: Math.abs(im) <= error ? 0 : Math.abs(im), sensitivity };
    }
    if (!Number.isFinite(length)) return undefined;
    // A leap into a cluster of distinct roots is thrown out again, so few are made.
    const multiplicity = previous && leaps < 4 ? multiplicityFrom(previous, step) : 1;
    const factor = multiplicity <= n + 1 ? multiplicity : 1;
    if (factor > 1) leaps++;
    at = { re: at.re + factor * step.re, im: at.im + factor * step.im };
    previous = factor > 1 ? undefined : step;
  }
  return undefined;
}
