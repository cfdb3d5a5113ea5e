import type { Complex } from '@bautin/linalg';
import type { Spectrum, StabilityRule } from '../curve.ts';

/** The least and the most that the number of growing modes can be. */
export function unstableCount({ modes, noise }: Spectrum): [least: number, most: number] {
  let least = 0;
  let most = 0;
  for (let i = 0; i < modes.length; i++) {
    if (modes[i].re > noise[i]) least++;
    if (modes[i].re >= -noise[i]) most++;
  }
  return [least, most];
}

/** Null if it cannot be told. */
export function isStable(spectrum: Spectrum | undefined): boolean | null {
  if (!spectrum) return null;
  const [least, most] = unstableCount(spectrum);
  return least > 0 ? false : (most === 0 && spectrum.rest !== Infinity) || null;
}

/** How many ranks beyond the computed modes may be asked for: up to four pairs that enter in one step. */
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

/** The spectrum at a point that is known to be critical: the mode nearest to the axis counts as on it, and so do those within `spread` of it. */
export function withCriticalModes(spectrum: Spectrum, spread: number = 0): Spectrum {
  const nearest = Math.min(...spectrum.modes.map(({ re }) => Math.abs(re)));
  return { ...spectrum, noise: spectrum.noise.map((noise) => noise + nearest + spread) };
}

/** Whether one pair has crossed the axis each way, which leaves the count of growing modes as it was. */
export function pairsCrossedBothWays<S>(rule: StabilityRule<S>, before: Spectrum, after: Spectrum): boolean {
  let direction = 0;
  for (let i = 0; i < before.modes.length; i++) {
    const mode = before.modes[i];
    if (mode.im <= 0 || !rule.isPair(mode) || Math.abs(mode.re) <= before.noise[i]) continue;
    let successor = 0;
    for (let k = 0, least = Infinity; k < after.modes.length; k++) {
      const distance = (after.modes[k].re - mode.re) ** 2 + (after.modes[k].im - mode.im) ** 2;
      if (distance >= least) continue;
      least = distance;
      successor = k;
    }
    if (!(after.modes[successor].re * Math.sign(mode.re) < -after.noise[successor])) continue;
    if (direction === -Math.sign(mode.re)) return true;
    direction = Math.sign(mode.re);
  }
  return false;
}
