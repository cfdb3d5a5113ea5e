// A neutral family: solutions at one value of the parameter, as the cycles of a conservative system or a circle of
// equilibria are. The mode along the family neither grows nor decays, and the sign that rounding gives it means nothing.
// A canard or an asymptote has a constant parameter too, but no such mode.

import { type Curve, coordinateOf, type Point, type Spectrum } from '../curve.ts';

/** However much rounding blurs the modes, a parameter with a greater slope than this is not constant. */
const MOST_SLOPE = 1e-3;

/** The index of the mode along the family, or −1 if the point lies on none. */
function neutralMode<S>(curve: Curve<S>, { u, tangent, solution }: Point<S>): number {
  const { neutrality, weights } = curve;
  if (!neutrality) return -1;
  let slope = 0;
  for (const parameter of curve.parameters) {
    const i = coordinateOf(parameter, u);
    slope = Math.max(slope, Math.abs(tangent[i]) * Math.sqrt(weights[i]));
  }
  if (!(slope <= MOST_SLOPE)) return -1;
  const { modes = [], noise = [] } = curve.stability?.spectrum(solution) ?? {};
  const sizes = modes.map(({ re, im }) => Math.hypot(re, im));
  const [nearest, next] = [...sizes.keys()].sort((p, q) => sizes[p] - sizes[q]);
  // Rounding turns a null vector by the noise over the next mode.
  const isConstant = slope <= neutrality.slope + (noise[nearest] / sizes[next] || 0);
  return isConstant && sizes[nearest] <= noise[nearest] + neutrality.rate ? nearest : -1;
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
