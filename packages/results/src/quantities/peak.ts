// The top of a function between three samples, by successive parabolas and then golden sections (Brent 1973, ch. 5).

/** Three rising places and the values there, of which the middle one is the highest. */
export type Bracket = readonly [a: number, b: number, c: number, fa: number, fb: number, fc: number];

/** At a smooth peak, so many parabolas converge. What is left is a corner, a jump or a pole. */
const PARABOLAS = 8;
/** Golden sections then shrink any bracket to rounding. */
const MOST_STEPS = 90;
const GOLDEN = (3 - Math.sqrt(5)) / 2;

/** The vertex of the parabola through a bracket. */
export function vertexOf([a, b, c, fa, fb, fc]: Bracket): { place: number; height: number } {
  const rise = (fb - fa) / (b - a);
  const bend = ((fc - fb) / (c - b) - rise) / (c - a);
  const slope = rise + bend * (b - a);
  const shift = -slope / (2 * bend);
  return { place: b + shift, height: fb + (slope * shift) / 2 };
}

/** The height is within about `slack` of the top. It is NaN if `f` was not finite on the way. */
export function peakIn(f: (t: number) => number, start: Bracket, slack: number): { place: number; height: number } {
  let [a, b, c, fa, fb, fc] = start;
  for (let step = 0; step < MOST_STEPS && fb - Math.min(fa, fc) > slack; step++) {
    const vertex = step < PARABOLAS ? vertexOf([a, b, c, fa, fb, fc]) : undefined;
    // Samples far apart can be level about a peak that is not symmetric, so the first parabola is not trusted.
    if (vertex && step > 0 && vertex.height - fb <= slack) break;
    const isNew = vertex && vertex.height - fb > slack;
    const x = isNew ? vertex.place : b + GOLDEN * (c - b > b - a ? c - b : a - b);
    if (!(a < x && x < c) || x === b) break;
    const fx = f(x);
    if (!Number.isFinite(fx)) return { place: x, height: Number.NaN };
    if (fx === fb && (fx === fa || fx === fc)) break;
    if (fx > fb) {
      if (x > b) [a, fa] = [b, fb];
      else [c, fc] = [b, fb];
      [b, fb] = [x, fx];
    } else if (x > b) [c, fc] = [x, fx];
    else [a, fa] = [x, fx];
  }
  return { place: b, height: fb };
}
