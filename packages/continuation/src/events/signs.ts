import type { Curve, Event, Point } from '../curve.ts';
import { isNeutral, spectrumAt } from './neutral.ts';
import { unstableCount } from './spectrum.ts';

/** By Cramer's rule the slope of the parameter is proportional to the product of the modes, and has no more sign than that. */
function hasZeroMode<S>(curve: Curve<S>, point: Point<S>): boolean {
  const spectrum = spectrumAt(curve, point);
  return spectrum?.modes.some(({ re, im }, k) => im === 0 && Math.abs(re) <= spectrum.noise[k]) ?? false;
}

/** -1 or 1, or 0 if the test's sign is not to be trusted. */
export function signOf<S>(curve: Curve<S>, event: Event<S>, point: Point<S>): number {
  // A turn beside a branch point marks no crossing: the determinant vanishes with the mode, and the slope keeps its sign.
  if (event.fold && (event.crossing ? hasZeroMode : isNeutral)(curve, point)) return 0;
  const value = event.test(point);
  return Math.abs(value) > (event.noise?.(point) ?? 0) ? Math.sign(value) : 0;
}

export function changesSign<S>(curve: Curve<S>, event: Event<S>, a: Point<S>, b: Point<S>): boolean {
  return signOf(curve, event, a) * signOf(curve, event, b) < 0;
}

/** How many tests and real parts at a point are within their noise of 0. */
export function unknownSigns<S>(curve: Curve<S>, point: Point<S>): number {
  const spectrum = spectrumAt(curve, point);
  const range = spectrum && unstableCount(spectrum);
  let count = range ? range[1] - range[0] : 0;
  for (const event of curve.events) if (signOf(curve, event, point) === 0) count++;
  return count;
}
