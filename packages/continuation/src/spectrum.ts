import type { Spectrum, StabilityRule } from './curve.ts';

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
  return least > 0 ? false : most === 0 || null;
}

/** The spectrum at a point that is known to be critical: the modes nearest to the axis count as on it. */
export function withCriticalModes(spectrum: Spectrum): Spectrum {
  const nearest = Math.min(...spectrum.modes.map(({ re }) => Math.abs(re)));
  return { ...spectrum, noise: spectrum.noise.map((noise) => Math.max(noise, nearest)) };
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
