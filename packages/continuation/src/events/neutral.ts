// A neutral family: solutions at one value of the parameter, as the cycles of a conservative system or a circle of
// equilibria are. The mode along the family neither grows nor decays, and the sign that rounding gives it means nothing.
// A canard or an asymptote has a constant parameter too, but no such mode.

import type { Complex } from '@bautin/linalg';
import { type Curve, coordinateOf, type Point, type Spectrum } from '../curve.ts';

/** The index of the mode along the family, or −1 if the point lies on none. */
function neutralMode<S>(curve: Curve<S>, { u, tangent, solution }: Point<S>): number {
  const { neutrality, weights } = curve;
  if (!neutrality) return -1;
  for (const parameter of curve.parameters) {
    const i = coordinateOf(parameter, u);
    if (!(Math.abs(tangent[i]) * Math.sqrt(weights[i]) <= neutrality.slope)) return -1;
  }
  const { modes = [], noise = [] } = curve.stability?.spectrum(solution) ?? {};
  const size = ({ re, im }: Complex): number => Math.hypot(re, im);
  const nearest = modes.reduce((best, mode, k) => (size(mode) < size(modes[best]) ? k : best), 0);
  return modes.length > 0 && size(modes[nearest]) <= noise[nearest] + neutrality.rate ? nearest : -1;
}

export function isNeutral<S>(curve: Curve<S>, point: Point<S>): boolean {
  return neutralMode(curve, point) >= 0;
}

/** The spectrum at a point, in which the mode along a neutral family has no sign. */
export function spectrumAt<S>(curve: Curve<S>, point: Point<S>): Spectrum | undefined {
  const spectrum = curve.stability?.spectrum(point.solution);
  const k = neutralMode(curve, point);
  if (!spectrum || k < 0) return spectrum;
  return { ...spectrum, noise: spectrum.noise.with(k, spectrum.noise[k] + Math.abs(spectrum.modes[k].re)) };
}
