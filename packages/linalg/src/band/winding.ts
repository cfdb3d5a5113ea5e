// The argument principle: the zeros of a real analytic function in a box, from the turning of its value round the edge.
import type { Complex } from '../hessenberg-qr.ts';

/** A box in the upper half plane, together with its mirror image. With a `bottom` of 0 the two are one. */
export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** The logarithm of the function, up to whole turns. */
export type Logarithm = (s: Complex) => Complex;

/** How far the logarithm may be from the parabola through its last three values. A zero within a step moves it by π. */
const TOLERANCE = 0.2;
const MOST_GROWTH = 4;
const MOST_SAMPLES = 2500;

interface Sample {
  /** The length of the path up to here. */
  readonly along: number;
  readonly s: Complex;
  readonly log: Complex;
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

/** a − b for two logarithms, with the least imaginary part. */
export function logDifference(a: Complex, b: Complex): Complex {
  const turns = (a.im - b.im) / (2 * Math.PI);
  return { re: a.re - b.re, im: 2 * Math.PI * (turns - Math.round(turns)) };
}

/** Neville's scheme. */
function extrapolate(samples: readonly Sample[], s: Complex): Complex {
  if (samples.length === 1) return samples[0].log;
  const [early, late] = [extrapolate(samples.slice(0, -1), s), extrapolate(samples.slice(1), s)];
  const last = samples[samples.length - 1].s;
  const [change, way, span] = [minus(late, early), minus(s, last), minus(last, samples[0].s)];
  const squared = span.re ** 2 + span.im ** 2;
  const [re, im] = [(way.re * span.re + way.im * span.im) / squared, (way.im * span.re - way.re * span.im) / squared];
  return { re: late.re + change.re * re - change.im * im, im: late.im + change.re * im + change.im * re };
}

/** The point at a distance along the edge, clockwise from the lower left corner. */
function onEdge({ left, right, bottom, top }: Box, along: number): Complex {
  const [width, height] = [right - left, top - bottom];
  if (along <= height) return { re: left, im: bottom + along };
  if (along <= height + width) return { re: left + (along - height), im: top };
  if (along <= 2 * height + width) return { re: right, im: top - (along - height - width) };
  return { re: right - (along - 2 * height - width), im: bottom };
}

/**
 * The zeros less the poles in a box and its mirror image. `firstStep` is far below the distance from the lower left
 * corner to any of them. Nothing if they lie too thickly along the edge.
 */
export function zerosIn(box: Box, logarithm: Logarithm, firstStep: number): number | undefined {
  const [width, height] = [box.right - box.left, box.top - box.bottom];
  const corners = [height, height + width, 2 * height + width, ...(box.bottom > 0 ? [2 * (height + width)] : [])];
  const start = onEdge(box, 0);
  const samples: Sample[] = [{ along: 0, s: start, log: logarithm(start) }];
  for (let count = 0, step = firstStep; count < MOST_SAMPLES; count++) {
    const last = samples[samples.length - 1];
    const corner = corners.find((along) => along > last.along);
    if (corner === undefined) return Math.round((samples[0].log.im - last.log.im) / Math.PI) + 0;
    step = (corner - last.along) / Math.ceil((corner - last.along) / step);
    const along = corner - last.along < 1.5 * step ? corner : last.along + step;
    const s = onEdge(box, along);
    const expected = extrapolate(samples.slice(-3), s);
    const miss = logDifference(logarithm(s), expected);
    const error = Math.hypot(miss.re, miss.im);
    if (!Number.isFinite(error)) return undefined;
    if (error <= TOLERANCE) {
      samples.push({ along, s, log: { re: expected.re + miss.re, im: expected.im + miss.im } });
      step *= Math.min(MOST_GROWTH, 0.7 * Math.cbrt(TOLERANCE / error));
    } else if (error > 5 * TOLERANCE && samples.length > 1) {
      // The step before may have jumped a double zero, whose whole turn only shows in the modulus.
      samples.pop();
      step = Math.min(step, last.along - samples[samples.length - 1].along) / 2;
    } else step /= 2;
  }
  return undefined;
}
