// Single real modes cross the imaginary axis at the roots of the curve's tests. Any further change in the number of
// growing modes is made by two or more together, at a root of the k-th largest real part. A neutral saddle changes no
// count, so it is never seen.

import type { Complex } from '@bautin/linalg';
import type { Curve, Event, Spectrum, StabilityRule } from '../curve.ts';
import { Failure, unlessFailed } from '../failure.ts';
import type { Arc, ArcPoint } from '../steps/arc.ts';
import { SMALLEST_SEARCHED_STEP } from '../steps/step-control.ts';
import { spectrumAt } from './neutral.ts';
import { isRoot, locateRoot, type Root } from './root.ts';
import { interpolateRoot, locateSingular } from './singular.ts';
import { pairsCrossedBothWays, unstableCount, withCriticalModes } from './spectrum.ts';

/** A real part that is still this part of its change over the interval at its root has jumped, as at a corner. */
const JUMP = 1e-3;
/** Modes whose real parts agree to this part of that change cross together. About √ε, by which a double eigenvalue splits. */
const TOGETHER = 1e-7;
/** A length that covers the error of a computed Bogdanov–Takens point. Its square is far below the parameter's rounding. */
const AT_FOLD = 1e-9;
/** A mode that falls to this part of what it is a gap away, on both sides, vanishes with the test. */
const VANISHING = 0.3;
/** For each mode, in one step. */
const MOST_CROSSINGS = 3;

const UNKNOWN_MODE: Failure = new Failure('the mode that crosses could not be computed');

function spectrumOn<S>(curve: Curve<S>, arcPoint: ArcPoint<S>): Spectrum | undefined {
  const spectrum = spectrumAt(curve, arcPoint.point);
  return spectrum && isRoot(arcPoint) && arcPoint.event.crossing
    ? withCriticalModes(spectrum, arcPoint.spread)
    : spectrum;
}

/** The least number of modes that cross the axis between two points. */
function modesCrossed<S>(curve: Curve<S>, left: ArcPoint<S>, right: ArcPoint<S>): number {
  const a = spectrumOn(curve, left);
  const b = spectrumOn(curve, right);
  if (!a || !b) return 0;
  const before = unstableCount(a);
  const after = unstableCount(b);
  return Math.max(0, before[0] - after[1], after[0] - before[1]);
}

/** The real parts at a point, from the nearest to the axis on. */
function distancesFromAxis<S>(
  curve: Curve<S>,
  { point }: ArcPoint<S>,
  among?: (mode: Complex, noise: number) => boolean,
): number[] {
  const { modes = [], noise = [] } = spectrumAt(curve, point) ?? {};
  return (among ? modes.filter((mode, i) => among(mode, noise[i])) : modes)
    .map(({ re }) => Math.abs(re))
    .sort((p, q) => p - q);
}

/** How many real modes vanish at a singular root, those that only touch 0 included. */
function vanishingModes<S>(root: Root<S>, before: ArcPoint<S>, after: ArcPoint<S>): number {
  // The stand-ins for modes that were not computed lie at a bound, which may shrink with the mode that vanishes.
  const here = distancesFromAxis(root.curve, root, ({ im }, noise) => im === 0 && !Number.isNaN(noise));
  const ends = [before, after].map((at) => distancesFromAxis(root.curve, at, ({ im }) => im === 0));
  const first = here.findIndex((size, k) => !(size < VANISHING * Math.min(ends[0][k], ends[1][k])));
  return first < 0 ? here.length : first;
}

/**
 * A singular root with all the modes that vanish within its bracket. Where several cross, the test has a multiple
 * zero, so their real part places it better. It is uncertain by as much as they cross apart.
 */
export function withMultiplicity<S>(arc: Arc<S>, found: Root<S>, before: ArcPoint<S>, after: ArcPoint<S>): Root<S> {
  const { curve } = arc;
  const crossed = modesCrossed(curve, before, after);
  const multiplicity = Math.max(crossed, vanishingModes(found, before, after));
  if (multiplicity <= 1 || !curve.stability) return found;
  const width = after.s - before.s;
  const apart = (root: Root<S>): number => {
    const [here, ...ends] = [root, before, after].map((at) => distancesFromAxis(curve, at)[multiplicity - 1]);
    return width * Math.min(1, here / Math.max(...ends)) || 0;
  };
  let root = found;
  if (crossed > 1) {
    const rank = Math.min(...[before, after].map((at) => unstableCount(spectrumOn(curve, at) as Spectrum)[1]));
    const better = unlessFailed(
      interpolateRoot(arc, realPartAt(curve.stability, rank), before.s + width / 2, width / 2),
    );
    if (better && apart(better) < apart(found) / 2) root = { ...better, event: found.event };
  }
  return { ...root, multiplicity, uncertainty: Math.max(root.uncertainty, crossed > 1 ? apart(root) : 0) };
}

export function realPartAt<S>(rule: StabilityRule<S>, rank: number): Event<S> {
  return {
    type: 'crossing',
    crossing: true,
    test: ({ solution }) => rule.spectrum(solution)?.modes[rank]?.re ?? Number.NaN,
    noise: ({ solution }) => rule.spectrum(solution)?.noise[rank] ?? 0,
  };
}

/** The root of the real part of the mode at `rank`. */
export function locateCrossing<S>(
  arc: Arc<S>,
  rule: StabilityRule<S>,
  left: ArcPoint<S>,
  right: ArcPoint<S>,
  rank: number,
): Root<S> | Failure {
  const realPart = realPartAt(rule, rank);
  const change = Math.abs(realPart.test(left.point) - realPart.test(right.point));
  // Rounding splits a multiple real mode into a pair as readily as into two real ones.
  const modesAt = ({ point }: ArcPoint<S>): Spectrum['modes'] => {
    const { modes = [], noise = [] } = rule.spectrum(point.solution) ?? {};
    return modes.map(({ re, im }, i) => ({ re, im: Math.abs(im) <= Math.max(TOGETHER * change, noise[i]) ? 0 : im }));
  };
  const isReal = (at: ArcPoint<S>): boolean => modesAt(at)[rank]?.im === 0;
  // Where real modes cross together, other curves do, and the corrector is singular.
  const singular = isReal(left) && isReal(right) ? unlessFailed(locateSingular(arc, left, right, realPart)) : undefined;
  const root = singular && isReal(singular) ? singular : locateRoot(arc, left, right, realPart);
  if (root instanceof Failure) return root;
  const spectrum = rule.spectrum(root.point.solution);
  // A noise of NaN marks a stand-in for modes that were not computed.
  if (!spectrum || Number.isNaN(spectrum.noise[rank])) return UNKNOWN_MODE;
  const { noise } = spectrum;
  const modes = modesAt(root);
  const own = modes[rank];
  if (Math.abs(own.re) > Math.max(JUMP * change, noise[rank])) return new Failure('a growth rate jumps across 0');
  const within = (gap: number): Spectrum['modes'] =>
    modes.filter(({ re }, i) => Math.abs(re - own.re) <= Math.max(gap, noise[i]));
  let critical = within(TOGETHER * change);
  if (!rule.isPair(own) && critical.length === 1) {
    // Real modes that no step can part, as a symmetry typed to eight digits leaves them, cross together too.
    critical = within(Math.abs(root.slope) * SMALLEST_SEARCHED_STEP);
    if (critical.length === 1 || modesCrossed(arc.curve, left, right) < critical.length)
      return new Failure('a real mode crosses where no test function has a zero');
  }
  const count = rule.isPair(own) ? critical.filter(rule.isPair).length / 2 : critical.length;
  const crossing = { ...root, event: { ...realPart, type: rule.crossing(own) } };
  if (count <= 1) return crossing;
  const spread = Math.max(...critical.map(({ re }) => Math.abs(re - own.re)));
  const uncertainty = root.uncertainty + Math.min(right.s - left.s, (2 * spread) / Math.abs(root.slope));
  return { ...crossing, multiplicity: count, spread, uncertainty };
}

/**
 * Whether a crossing is the double zero eigenvalue of a fold that lies on a Bogdanov–Takens point. An error δ in the
 * fold's place splits that into ±√δ, real or imaginary, which looks like a crossing beside it. A pair that only happens
 * to cross at a fold is not the nearest to 0.
 */
function belongsToFold<S>(rule: StabilityRule<S>, root: Root<S>, rank: number, end: ArcPoint<S>): boolean {
  if (!(isRoot(end) && end.event.fold && Math.abs(root.s - end.s) <= AT_FOLD)) return false;
  const modes = rule.spectrum(root.point.solution)?.modes ?? [];
  const own = modes[rank];
  const nearer = modes.filter(({ re, im }) => Math.hypot(re, im) < Math.hypot(own.re, own.im)).length;
  return rule.isPair(own) ? nearer === 0 : own.im === 0 && nearer <= 1;
}

/** Adds the crossings between two points to `roots`. Returns why they do not explain the change in stability, if so. */
export function addCrossings<S>(
  arc: Arc<S>,
  rule: StabilityRule<S>,
  left: ArcPoint<S>,
  right: ArcPoint<S>,
  roots: Root<S>[],
): Failure | undefined {
  const a = spectrumOn(arc.curve, left);
  const b = spectrumOn(arc.curve, right);
  if (!a || !b) return undefined;
  const opposed = pairsCrossedBothWays(rule, a, b) ? new Failure('two pairs cross in opposite directions') : undefined;
  const before = unstableCount(a);
  const after = unstableCount(b);
  const rank = Math.min(before[1], after[1]);
  if (rank >= Math.max(before[0], after[0])) return opposed;
  const root = locateCrossing(arc, rule, left, right, rank);
  if (root instanceof Failure) return root;
  // No mode crosses more than a few times in one step. Signs that change again and again are those of rounding.
  if (roots.length > MOST_CROSSINGS * a.modes.length) return new Failure('the growth rates are lost in rounding');
  const [isAtLeft, isAtRight] = [left, right].map((end) => belongsToFold(rule, root, rank, end));
  if (!isAtLeft && !isAtRight) roots.push(root);
  const earlier = isAtLeft ? undefined : addCrossings(arc, rule, left, root, roots);
  const later = isAtRight ? undefined : addCrossings(arc, rule, root, right, roots);
  return opposed ?? earlier ?? later;
}
