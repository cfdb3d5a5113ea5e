import type { Complex } from '@bautin/linalg';
import type { Spectrum, StabilityRule } from './curve.ts';

/** The least and the most that the number of growing modes can be. */
export function unstableCount({ modes, noise }: Spectrum): [least: number, most: number] {
  return [modes.filter(({ re }, i) => re > noise[i]).length, modes.filter(({ re }, i) => re >= -noise[i]).length];
}

/** Null if it cannot be told. */
export function isStable(spectrum: Spectrum | undefined): boolean | null {
  if (!spectrum) return null;
  const [least, most] = unstableCount(spectrum);
  return least > 0 ? false : (most === 0 && spectrum.rest !== Infinity) || null;
}

/** How many ranks beyond the computed modes may be asked for. */
const UNSEEN_MODES = 8;

/**
 * The spectrum as the follower takes it, which reads modes by rank. Modes that were not computed get
 * a noise of NaN, so that they are neither counted nor watched. Nothing if growing modes may be missing.
 */
export function ranked(spectrum: Spectrum): Spectrum | undefined {
  const { modes, noise, rest } = spectrum;
  if (rest === undefined) return spectrum;
  if (rest === Infinity) return undefined;
  return {
    modes: [...modes, ...Array<Complex>(UNSEEN_MODES).fill({ re: rest, im: 0 })],
    noise: [...noise, ...Array<number>(UNSEEN_MODES).fill(Number.NaN)],
  };
}

/** The spectrum at a point that is known to be critical: the mode nearest to the axis counts as on it, and so do its twins. */
export function withCriticalModes(spectrum: Spectrum): Spectrum {
  const nearest = Math.min(...spectrum.modes.map(({ re }) => Math.abs(re)));
  return { ...spectrum, noise: spectrum.noise.map((noise) => noise + nearest) };
}

/** Whether one pair has crossed the axis each way, which leaves the count of growing modes as it was. */
export function pairsCrossedBothWays<S>(rule: StabilityRule<S>, before: Spectrum, after: Spectrum): boolean {
  const directions = new Set<number>();
  before.modes.forEach((mode, i) => {
    if (mode.im <= 0 || !rule.isPair(mode) || Math.abs(mode.re) <= before.noise[i]) return;
    const distance = (other: Complex): number => (other.re - mode.re) ** 2 + (other.im - mode.im) ** 2;
    const successor = after.modes.reduce((best, other) => (distance(other) < distance(best) ? other : best));
    const noise = after.noise[after.modes.indexOf(successor)];
    if (successor.re * Math.sign(mode.re) < -noise) directions.add(Math.sign(mode.re));
  });
  return directions.size === 2;
}
