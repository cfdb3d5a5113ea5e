// The leading Floquet multipliers, by Arnoldi's method on products with the monodromy operator.
import { Failure, type Spectrum } from '@bautin/continuation';
import { type Complex, dominantEigenvalues, type RitzValue } from '@bautin/linalg';
import { RESOLVED_RATE } from '../collocation/mesh-errors.ts';

/** The most products with the monodromy matrix, for one cycle. */
const MOST_PRODUCTS = 240;
/** Multipliers with log |μ| below this need not be found. */
export const FAR_INSIDE: number = -1.5;
/** A multiplier has settled when log μ changes by less than this part of the tolerance, or this part of log |μ|. */
const SETTLED = { ofTolerance: 0.1, ofItself: 1e-4 };
/** A multiplier of 0 counts as this, far below rounding, so that its logarithm and relative error are finite. */
const LEAST_MODULUS = 1e-100;
/** No change below this is asked for, since sweeps round by as much. */
const LEAST_CHANGE = 1e-12;
/**
 * A crowd, such as a slow variable that does not diffuse makes, is never resolved. It is inside the unit circle once, after
 * so many checks, its outermost Ritz value moves by less than this part of its distance: one outside would have shown by then.
 */
const CROWD = { checks: 6, drift: 0.01 };
/** A scheme misses a mode that turns or grows by more than this many times what an interval resolves. */
const DAMPED_RATE = 2;

interface Mode extends Complex {
  readonly change: number;
  readonly rounding: number;
}

function logarithm({ re, im, change, rounding }: RitzValue): Mode {
  const modulus = Math.max(Math.hypot(re, im), LEAST_MODULUS);
  // Rounding splits a double real multiplier into a pair as readily as into two real ones.
  const angle = Math.abs(im) <= rounding ? (re < 0 ? Math.PI : 0) : Math.atan2(im, re);
  // Inside the circle only the bound above counts, log(|μ| + error), which holds even where μ itself is lost in the error.
  const inLog = (error: number): number => (modulus + error < 1 ? Math.log1p(error / modulus) : error / modulus);
  return { re: Math.log(modulus), im: angle, change: inLog(change), rounding: inLog(rounding) };
}

interface Accuracy {
  /** What the mesh adds to the error of each log μ. */
  readonly floor: number;
  readonly tolerance: number;
  readonly farInside?: number;
}

/** `trivial` is the eigenvector that is left out. `rest` is infinite if multipliers outside the circle may be missing. */
export function leadingOf(
  monodromy: (v: Float64Array) => Float64Array,
  trivial: Float64Array,
  { floor, tolerance, farInside = FAR_INSIDE }: Accuracy,
): Spectrum | Failure {
  if (!Number.isFinite(floor)) return new Failure('the error of the multipliers is not finite');
  const isOpen = ({ re, change, rounding }: Mode): boolean =>
    !(change <= Math.max(SETTLED.ofTolerance * tolerance, SETTLED.ofItself * Math.abs(re), LEAST_CHANGE, rounding));
  let spectrum: Spectrum | Failure = new Failure("Arnoldi's method did not converge");
  let checks = 0;
  for (const values of dominantEigenvalues(monodromy, trivial, MOST_PRODUCTS)) {
    const isComplete = values.length === trivial.length - 1;
    if (++checks === 1 && !isComplete) continue;
    const all = values.map(logarithm);
    const edge = all.find((mode) => isOpen(mode) || mode.re < farInside) ?? all[all.length - 1];
    const isInside =
      edge.re + edge.change < farInside ||
      !isOpen(edge) ||
      (checks >= CROWD.checks && edge.change < -CROWD.drift * edge.re);
    const isWhole = !isOpen(edge) && edge.re >= farInside;
    // The first is always given, with its change as its noise.
    const modes = all.filter(({ re }) => re > edge.re || re === all[0].re || isWhole);
    // Beside a huge multiplier, those near the circle are lost in rounding.
    const isSeen = isInside && (isWhole || edge.re + edge.rounding < 0);
    spectrum = {
      modes: modes.map(({ re, im }) => ({ re, im })),
      noise: modes.map(({ change, rounding }) => floor + change + rounding),
      rest: isSeen ? Math.min(edge.re, farInside) : Infinity,
    };
    if (isInside && (!isWhole || isComplete)) return spectrum;
  }
  return spectrum instanceof Failure ? spectrum : { ...spectrum, rest: Infinity };
}

/** Marks that multipliers may be missing, if an interval is too long for its entry of rate × time in `rates`. */
export function withinRates(found: Spectrum | Failure, rates: Float64Array, degree: number): Spectrum | Failure {
  const isResolved = rates.every((z) => z <= DAMPED_RATE * RESOLVED_RATE * degree);
  return found instanceof Failure || isResolved ? found : { ...found, rest: Infinity };
}
