import type { Spectrum } from '@bautin/continuation';
import { EPSILON } from '@bautin/linalg';
import type { Problem } from '../../options/problem.ts';

/** A rate with fewer sound digits than this gives special points that are off by more than their estimates. */
const SOUND_DIGITS = 6;
/** Any rate is lost in rounding for a point or two, where it passes 0. */
const FEWEST_POINTS = 6;

/**
 * Where fast terms cancel in the equations of slow variables, rounding acts as a small change of the model. That can
 * split a pitchfork into folds, which no estimate at one point can notice. Gives a function that is shown the spectra
 * along a branch, and warns if most of them are blurred.
 */
export function watchForCancellation({ system, warnings }: Problem): (spectrum: Spectrum) => void {
  // Numerical derivatives blur the eigenvalues too, but they do not move the equilibria.
  const ofRounding = (9 * EPSILON) / (8 * EPSILON + system.derivativeError[0]);
  let [seen, blurred] = [0, 0];
  return ({ modes, noise, rest }) => {
    const isBlurred = modes.some(
      ({ re, im }, k) =>
        (re !== 0 || im !== 0) && ofRounding * noise[k] * 10 ** SOUND_DIGITS > Math.abs(re) + Math.abs(im),
    );
    seen++;
    // The errors of a banded model's eigenvalues are measured, and its points' errors follow from them.
    if (isBlurred && rest === undefined) blurred++;
    if (blurred < FEWEST_POINTS || 4 * blurred < 3 * seen) return;
    warnings.add(
      'Fast terms cancel in the equations, and rounding blurs the slow rates. Special points may be missing, false, or further off than stated. If you can, choose variables that keep fast and slow apart.',
    );
  };
}
