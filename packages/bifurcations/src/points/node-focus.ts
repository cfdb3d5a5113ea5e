import type { Equilibrium, Event, Spectrum } from '@bautin/continuation';

/** Eigenvalues this close, in units of their rounding error, are equal by symmetry. Two that meet are far noisier. */
const EQUAL = 1e4;

/** The two eigenvalues that are nearest to meeting: their mean, and the square of their difference. */
export function closestPair({ modes, noise }: Spectrum): { mean: number; discriminant: number } | undefined {
  const reals = modes.filter(({ im }) => Math.abs(im) <= EQUAL * noise[0]).map(({ re }) => re);
  const pairs = [
    ...modes.filter(({ im }) => im > EQUAL * noise[0]).map(({ re, im }) => ({ mean: re, discriminant: -4 * im * im })),
    ...reals.slice(1).map((re, i) => ({ mean: (re + reals[i]) / 2, discriminant: (re - reals[i]) ** 2 })),
  ];
  return pairs.sort((a, b) => Math.abs(a.discriminant) - Math.abs(b.discriminant))[0];
}

/** The discriminant changes sign with the number of complex pairs. */
export const nodeFocusEvent: Event<Equilibrium> = {
  type: 'NF',
  watch: true,
  test: ({ solution: { spectrum } }) => {
    const pairs = spectrum.modes.filter(({ im }) => im > EQUAL * spectrum.noise[0]).length;
    return (pairs % 2 ? -1 : 1) * Math.abs(closestPair(spectrum)?.discriminant ?? 1);
  },
  noise: ({ solution: { spectrum } }) =>
    4 * spectrum.noise[0] * Math.max(...spectrum.modes.map(({ re, im }) => Math.hypot(re, im))),
};
