// Test functions on the multipliers, whose zeros are the special points of a branch of cycles.
import { type Event, type Point, ranked, type Spectrum, type StabilityRule } from '@bautin/continuation';
import type { Complex, Determinant } from '@bautin/linalg';

/** What the tests read of a cycle. */
export interface Linearisation {
  /** The logarithms of the multipliers, without the trivial one. */
  readonly spectrum: Spectrum | undefined;
  /** NaN at the singular point where a branch begins. */
  readonly borderedDeterminant: number;
}

/** A determinant's logarithm is kept within ± this. exp(709) overflows, and a test is still multiplied and divided. */
export const LARGEST_LOG: number = 600;
/** One multiplier adds at most this to that logarithm, so that it does not hide the others. */
const LARGEST_LOG_OF_FACTOR = 100;
/** At a special point, log μ is this near to its critical value. It is loose, because a branch point is only interpolated. */
const NEAR_UNIT = 0.05;
/** In the logarithm: a multiplier further than this from the critical value is no part of a bifurcation, or of a step toward one. */
const NEAR_CRITICAL = 0.5;
/** The period changes along a branch if log T has this part of the unit tangent. At the tip of a pitchfork it has none. */
const CHANGING_PERIOD = 0.1;

/** A determinant as a test, which keeps its sign however small it is. */
export function boundedDeterminant({ sign, log }: Determinant): number {
  return sign * Math.exp(Math.max(-LARGEST_LOG, log));
}

/** The distance, in the logarithm, of the multiplier nearest to 1 (angle 0) or to -1 (angle π). */
function nearest({ modes }: Spectrum, angle: number): number {
  let least = Infinity;
  for (const { re, im } of modes) least = Math.min(least, re * re + (Math.abs(im) - angle) ** 2);
  return Math.sqrt(least);
}

/** As `characteristicOf`, for leading multipliers. Those far from the critical value join and leave the list, so they count as 1. */
function nearCharacteristic({ modes }: Spectrum, angle: number): number {
  let sign = 1;
  let log = 0;
  for (const { re, im } of modes) {
    if (im === angle && re > 0) sign = -sign;
    log += Math.min(0, Math.log(Math.hypot(re, Math.abs(im) - angle) / NEAR_CRITICAL));
  }
  return sign * Math.exp(Math.max(log, -LARGEST_LOG));
}

/**
 * det(I ∓ M), which changes sign when a real multiplier passes 1 or -1. Large multipliers pass both in almost
 * no distance, while this stays nearly linear. A single multiplier cannot, and its logarithm is the smoother.
 */
export function characteristicOf(spectrum: Spectrum, angle: number): number {
  if (spectrum.rest !== undefined) return nearCharacteristic(spectrum, angle);
  if (spectrum.modes.length === 1) return angle === 0 ? -spectrum.modes[0].re : 1;
  let sign = 1;
  let log = 0;
  for (const { re, im } of spectrum.modes) {
    if (im === angle && re > 0) sign = -sign;
    // |1 − exp(re + iθ)|, with the larger of the two moduli taken out.
    const shrunk = Math.expm1(-Math.abs(re));
    const half = Math.sin((Math.abs(im) - angle) / 2);
    log +=
      Math.min(Math.max(0, re), LARGEST_LOG_OF_FACTOR) + Math.log(shrunk * shrunk + 4 * half * half * (1 + shrunk)) / 2;
  }
  return sign * Math.exp(Math.min(log, LARGEST_LOG));
}

function characteristic({ solution: { spectrum } }: Point<Linearisation>, angle: number): number {
  return spectrum && spectrum.rest !== Infinity ? characteristicOf(spectrum, angle) : Number.NaN;
}

/** The test's size when the nearest multiplier is within its own noise of the critical value. */
function noise(angle: number): (point: Point<Linearisation>) => number {
  return (point) => {
    const { spectrum } = point.solution;
    return spectrum ? spectrum.noise[0] * (Math.abs(characteristic(point, angle)) / nearest(spectrum, angle) || 1) : 0;
  };
}

/** If the determinant changes sign with no multiplier near 1, the step has jumped to another branch. */
function hasUnitMultiplier({ solution: { spectrum } }: Point<Linearisation>): boolean {
  return spectrum !== undefined && nearest(spectrum, 0) <= NEAR_UNIT + spectrum.noise[0];
}

/** Whether a cycle has the multiplier that defines a type of special point, known well enough to say so. */
export function hasCriticalMultiplier(type: string, { solution: { spectrum } }: Point<Linearisation>): boolean {
  if (!spectrum || spectrum.noise[0] > NEAR_UNIT) return false;
  if (type === 'NS') return spectrum.modes.some((mode) => isPair(mode) && Math.abs(mode.re) <= NEAR_UNIT);
  return nearest(spectrum, type === 'PD' ? Math.PI : 0) <= NEAR_UNIT;
}

function isPair({ im }: Complex): boolean {
  return im !== 0 && im !== Math.PI;
}

/**
 * Beside a loop, a fold and a branch point come closer than any step can part. The multiplier then passes 1 twice, but
 * the parameter turns once. It turns at the tip of a pitchfork too, where the mirror images make the period turn with it.
 */
const foldBesideBranchPoint: Event<Linearisation> = {
  type: 'LPC',
  fold: true,
  test: ({ tangent }) => tangent[tangent.length - 1],
  confirm: ({ tangent }) => Math.abs(tangent[tangent.length - 2]) > CHANGING_PERIOD,
};

/** Sign changes that mark special points on a branch of cycles. */
export const cycleEvents: readonly Event<Linearisation>[] = [
  {
    type: 'BPC',
    test: ({ solution }) => solution.borderedDeterminant,
    singular: true,
    confirm: hasUnitMultiplier,
    beside: foldBesideBranchPoint,
  },
  // By Cramer's rule this has the sign of the parameter's slope. The slope itself is only noise along a canard.
  {
    type: 'LPC',
    fold: true,
    crossing: true,
    test: (point) => characteristic(point, 0) * Math.sign(point.solution.borderedDeterminant),
    noise: noise(0),
    isMet: (point) => hasCriticalMultiplier('LPC', point),
  },
  {
    type: 'PD',
    crossing: true,
    test: (point) => characteristic(point, Math.PI),
    noise: noise(Math.PI),
    isMet: (point) => hasCriticalMultiplier('PD', point),
  },
];

export const cycleStability: StabilityRule<Linearisation> = {
  spectrum: ({ spectrum }) => spectrum && ranked(spectrum),
  isPair,
  crossing: ({ im }) => (im === 0 ? 'BPC' : im === Math.PI ? 'PD' : 'NS'),
};
