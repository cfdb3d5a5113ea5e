// The special points on curves of folds and doublings at which the critical multiplier is double.
import type { Event, Point, Spectrum } from '@bautin/continuation';
import type { Complex } from '@bautin/linalg';
import type { SpecialCycle } from '../curves/special-cycle.ts';

/** A test that is made of several multipliers has this many times the noise of one. */
const NOISE_SAFETY = 10;

function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/**
 * P(s) = Π (s − μ·exp(−i·angle)) and its derivative at s = 1, both over Π (1 + |μ|) so that they stay finite. They are
 * smooth where two multipliers meet, as those themselves are not.
 */
export function polynomialAt({ modes }: Spectrum, angle: number): { value: number; slope: number } {
  let [value, slope] = [
    { re: 1, im: 0 },
    { re: 0, im: 0 },
  ];
  for (const { re, im } of modes) {
    const weight = 1 / (1 + Math.exp(re));
    const factor = { re: weight - (1 - weight) * Math.cos(im - angle), im: (weight - 1) * Math.sin(im - angle) };
    const turned = times(slope, factor);
    slope = { re: turned.re + weight * value.re, im: turned.im + weight * value.im };
    value = times(value, factor);
  }
  return { value: value.re, slope: slope.re };
}

function noiseOf({ solution }: Point<SpecialCycle>): number {
  return NOISE_SAFETY * (solution.cycle.spectrum?.noise[0] ?? 0);
}

/** The critical multiplier, 1 or −1, becomes a double one. */
export function doubleMultiplier(type: 'R1' | 'R2'): Event<SpecialCycle> {
  const angle = type === 'R1' ? 0 : Math.PI;
  return {
    type,
    watch: true,
    test: ({ solution: { cycle } }) => (cycle.spectrum ? polynomialAt(cycle.spectrum, angle).slope : Number.NaN),
    noise: noiseOf,
  };
}
