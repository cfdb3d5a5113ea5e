// The equilibria of a flow in the plane.
import { dampedNewton, isStable, spectrumOf } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import type { PhasePlane } from '@bautin/results';
import { type Box, jacobianAt, type Place, placeIn, separation, velocityAt } from './plane.ts';

export type Rest = PhasePlane['equilibria'][number];

/** How far rounding can move a root, as a part of the box: half the digits go at a double one. */
const BLUR = { simple: 1e-11, multiple: 1e-7 } as const;
/** Roots closer than this part of the box are one. */
const SAME = { simple: 1e-7, multiple: 1e-3 } as const;

export function placeOf({ x, y }: Rest): Place {
  return [x, y];
}

export function gridOver(box: Box, across: number, up: number): Place[] {
  return Array.from({ length: across * up }, (_, k) =>
    placeIn(box, ((k % across) + 0.5) / across, (Math.floor(k / across) + 0.5) / up),
  );
}

/** The points of one nullcline beside each place where the other rate changes sign, or comes nearest to doing so. */
export function nearCrossings(curve: readonly Place[], otherRate: (place: Place) => number): Place[] {
  const rates = curve.map(otherRate);
  const isLeast = (k: number): boolean =>
    Math.abs(rates[k]) < Math.abs(rates[k - 1]) && Math.abs(rates[k]) <= Math.abs(rates[k + 1]);
  return curve.filter((_, k) => [k - 1, k + 1].some((j) => isLeast(j) || Math.sign(rates[j]) * rates[k] < 0));
}

function classify(system: System, [x, y]: Place, widths: Place): Rest | undefined {
  const jacobian = jacobianAt(system, [x, y]);
  const spectrum = spectrumOf(system, jacobian);
  if (!spectrum) return undefined;
  /** Whether a quantity could be 0 within the blur of the root. */
  const vanishes = (quantity: (matrix: Float64Array) => number, blur: number): boolean =>
    [-blur, blur].some((step) =>
      [jacobianAt(system, [x + step * widths[0], y]), jacobianAt(system, [x, y + step * widths[1]])].some(
        (moved) => Math.abs(quantity(moved) - quantity(jacobian)) >= Math.abs(quantity(jacobian)),
      ),
    );
  const { modes, noise } = spectrum;
  const found = { x: x + 0, y: y + 0, eigenvalues: modes.map(({ re, im }) => ({ re: re + 0, im: im + 0 })) };
  if (
    modes.some(({ re, im }) => Math.hypot(re, im) <= noise[0]) ||
    vanishes(([a, b, c, d]) => a * d - b * c, BLUR.multiple)
  ) {
    return { ...found, type: 'degenerate', stable: null };
  }
  if (modes[0].im === 0) {
    return { ...found, type: modes[0].re > 0 === modes[1].re > 0 ? 'node' : 'saddle', stable: isStable(spectrum) };
  }
  return { ...found, type: 'focus', stable: vanishes(([a, , , d]) => a + d, BLUR.simple) ? null : isStable(spectrum) };
}

/** The distinct equilibria that Newton's method reaches from the seeds. */
export function restsFrom(system: System, seeds: readonly Place[], widths: Place): Rest[] {
  const rests: Rest[] = [];
  for (const seed of seeds) {
    const root = dampedNewton(system, Float64Array.of(...seed), Float64Array.of(...widths));
    if (!root) continue;
    const place: Place = [root[0], root[1]];
    const isKnown = (rest: Rest): boolean =>
      separation(placeOf(rest), place, widths) < (rest.type === 'degenerate' ? SAME.multiple : SAME.simple);
    const rest =
      !rests.some(isKnown) && velocityAt(system, place).every(Number.isFinite) && classify(system, place, widths);
    if (rest) rests.push(rest);
  }
  return rests.sort((a, b) => a.x - b.x || a.y - b.y);
}

/** Whether both rates vanish all along a stretch of this nullcline of x or y. */
export function holdsCurveOfRests(system: System, curve: readonly Place[], other: 0 | 1, widths: Place): boolean {
  const isAtRest = (place: Place): boolean => {
    const jacobian = jacobianAt(system, place);
    const slope = Math.abs(jacobian[2 * other]) * widths[0] + Math.abs(jacobian[2 * other + 1]) * widths[1];
    return Math.abs(velocityAt(system, place)[other]) <= 1e-10 * slope;
  };
  let run = 0;
  return curve.some((place) => {
    run = isAtRest(place) ? run + 1 : 0;
    return run === 10;
  });
}
