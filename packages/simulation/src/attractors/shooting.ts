// From a near return to the stable cycle that the motion tends to, without waiting for it.
import { dot, maxAbs, tabulate } from '@bautin/linalg';
import { distance } from './extent.ts';
import type { Flow } from './flow.ts';
import { type Circuit, type Lap, lapFrom } from './lap.ts';
import { centreOf } from './rest.ts';
import { changeOver, growthOn, isLinearAlong, type Linearisation, linearise, moved } from './return-map.ts';
import { CONVERGED, NEAR } from './section.ts';

/** A multiplier's modulus may pass 1 by the error of differences. */
const NEUTRAL = 1e-3;
/** Near 1 the multiplier's error shortens Newton's step, so that must be smaller. */
const NEUTRAL_CONVERGED = CONVERGED / 10;
/** A drift in one turn below this many times the accuracy of a variable's own width is the integrator's error. */
const NO_DRIFT = 20;
/** Only laps this accurate tell a family of cycles from a slow spiral. */
const NEUTRAL_ACCURACY = 1e-10;
/** Laps this many times as accurate allow differences a tenth as long. */
const REFINEMENT = 100;
/** Rounding error allows no tighter tolerance. */
const FINEST = 1e-14;
/** A disturbance that grows by this factor in a turn soon leaves by itself. */
const FAST_GROWTH = 3;
/** The push off an unstable cycle, in scales. */
const PUSH = 3e-3;
/** A push is needed only by a state this near to the cycle, in scales. */
const ON_CYCLE = 3e-5;
/** Below this distance, in scales, two states may differ by the errors of their laps alone. */
const INDISTINCT = 10 * CONVERGED;
/** A leap takes two laps, so over fewer turns than this it is slower than integration, unless it is Newton's step. */
const FEWEST_TURNS = 2;
const MOST_TURNS = 4 ** 16;
const MOST_LAPS = 6;
const MOST_LEAPS = 60;
/** Each leap that is taken makes up for half a refusal. */
const MOST_REFUSALS = 4;
/** A derivative serves for leaps of this length in all, in scales, while each halves the drift. */
const STALE = 0.3;
/** The first limit on a leap, in scales. It doubles with each success. */
const FIRST_RADIUS = 0.2;
/** A leap that changes the period or the amplitude by more than this factor may have passed into other motion. */
const MOST_CHANGE = 1.4;
/** Motion below this part of the variables' sizes is left to the test for an equilibrium. */
export const LEAST_AMPLITUDE = 3e-5;

/** A stable cycle; or else perhaps a state further on, with the work that integration would have taken to get there. */
export interface Shot {
  readonly cycle?: Lap;
  /** Newton's method has not halved the gap, so the derivative may be wrong. */
  readonly isDoubtful?: boolean;
  readonly onward?: { readonly x: Float64Array; readonly saved: number };
}

export function gapOf({ start, end, scales }: Lap): number {
  return distance(start, end.x, scales);
}

function periodsAgree(a: Circuit, b: Circuit): boolean {
  return Math.abs(a.period / b.period - 1) < CONVERGED;
}

/** Where the return map contracts strongly, its own iteration is the fastest way. */
function iterate(flow: Flow, first: Lap): Shot {
  // One lap is not enough: the halves of a doubled cycle can lie together at the section, and differ in time.
  for (let count = 0, last = first; count < MOST_LAPS; count++) {
    const lap = lapFrom(flow, last.end.x, last);
    if (!lap) break;
    if (gapOf(lap) < CONVERGED && periodsAgree(lap, last)) return { cycle: lap };
    last = lap;
  }
  return {};
}

function driftOf({ start, end, scales, trace, accuracy }: Lap): Float64Array {
  return tabulate(scales.length, (i) =>
    Math.abs(end.x[i] - start[i]) < NO_DRIFT * accuracy * trace.extent.width(i) ? 0 : end.x[i] - start[i],
  );
}

/** The longest leap within the radius, in scales. Implicit Euler follows a growing mode only while turns · (μ − 1) < 1. */
function leapWithin(
  radius: number,
  lap: Lap,
  linear: Linearisation,
): { change: Float64Array; turns: number; isWhole: boolean } {
  const drift = driftOf(lap);
  const growth = linear.leading.re - 1;
  const most = growth > 0 ? Math.min(MOST_TURNS, 0.5 / growth) : MOST_TURNS;
  for (let turns = most; ; turns /= 2) {
    const change = changeOver(turns, linear, drift).map((value, i) => value / lap.scales[i]);
    if (maxAbs(change) <= radius || turns < 2)
      return { change, turns: Math.min(turns, maxAbs(change) / gapOf(lap) || 0), isWhole: turns === most };
  }
}

function resembles(flow: Flow, a: Lap, b: Lap): boolean {
  const ratios = [a.period / b.period, a.trace.extent.amplitude(flow.peaks) / b.trace.extent.amplitude(flow.peaks)];
  return ratios.every((ratio) => ratio < MOST_CHANGE && ratio * MOST_CHANGE > 1);
}

/** With the section across the motion again. Leaps within one plane would end where it touches the orbit. */
function turned(lap: Lap): Circuit {
  return { ...lap, section: lap.section.turnedTo(lap.end, lap.scales) };
}

/** The lap after a leap; or the next, if the fast variables have first to relax. */
function lapAfter(flow: Flow, lap: Lap, change: Float64Array): Lap | undefined {
  const first = lapFrom(flow, moved(lap, 1, change), turned(lap));
  if (!first || !resembles(flow, first, lap)) return undefined;
  return gapOf(first) < gapOf(lap) / 2 ? first : lapFrom(flow, first.end.x, turned(first));
}

function pushedOff(lap: Lap, direction: Float64Array): Shot {
  if (gapOf(lap) > ON_CYCLE) return {};
  const drift = tabulate(direction.length, (i) => (lap.end.x[i] - lap.start[i]) / lap.scales[i]);
  return { onward: { x: moved(lap, dot(drift, direction) < 0 ? -PUSH : PUSH, direction), saved: Infinity } };
}

/** Follows the slow drift of the return map in leaps of many turns, which end as Newton's method. */
function leap(flow: Flow, first: Lap, direction: Float64Array): Shot {
  let [lap, radius, saved, refusals, stale] = [first, FIRST_RADIUS, 0, 0, 0];
  let last: Lap | undefined;
  let linear: Linearisation | undefined;
  for (let count = 0; count < MOST_LEAPS && refusals < MOST_REFUSALS; count++) {
    const centre = count > 0 && centreOf(flow, lap);
    if (centre) return { onward: { x: centre, saved: Infinity } };
    linear ??= linearise(flow, lap);
    if (!linear || lap.trace.extent.amplitude(flow.peaks) < LEAST_AMPLITUDE) break;
    const { re, im } = linear.leading;
    const isUnstable = Math.hypot(re, im) > 1 + NEUTRAL;
    const { change, turns, isWhole } = leapWithin(radius, lap, linear);
    const length = maxAbs(change);
    const hasArrived = isWhole && length < (re > 1 - NEUTRAL ? NEUTRAL_CONVERGED : CONVERGED);
    if (isUnstable && (hasArrived || im !== 0 || re < 0 || re > FAST_GROWTH)) {
      if (count === 0) return pushedOff(lap, direction);
      break;
    }
    const tolerance = Math.max(FINEST, (lap.tolerance / lap.accuracy) * NEUTRAL_ACCURACY);
    if (length === 0 && re > 1 - NEUTRAL && lap.tolerance > 2 * tolerance) {
      const finer = lapFrom(flow, lap.start, { ...lap, tolerance });
      if (!finer) break;
      [lap, linear] = [finer, undefined];
      continue;
    }
    if (hasArrived && (length === 0 || (last && periodsAgree(lap, last)))) {
      const stalls = last !== undefined && gapOf(lap) > Math.max(gapOf(last) / 2, NEUTRAL_CONVERGED);
      return { cycle: lap, isDoubtful: stalls };
    }
    if (turns < FEWEST_TURNS && !(isWhole && re <= 1 + NEUTRAL)) break;
    const next = lapAfter(flow, lap, change);
    if (next && gapOf(next) < Math.max(NEAR, 2 * gapOf(lap))) {
      refusals = Math.max(0, refusals - 0.5);
      stale += length;
      const stalls = gapOf(next) > gapOf(lap) / 2 && length > INDISTINCT;
      if (stalls || stale > STALE) [linear, stale] = [undefined, 0];
      [last, lap] = [lap, next];
      saved += turns * lap.work;
      radius = Math.max(radius, 2 * length);
    } else {
      refusals++;
      radius = length / 4;
    }
  }
  return { onward: { x: lap.end.x, saved } };
}

function converge(flow: Flow, lap: Lap | undefined, mayRefine: boolean = true): Shot {
  if (!lap || gapOf(lap) > 2 * NEAR) return {};
  const { factor, direction, vanishes } = growthOn(flow, lap);
  if (!vanishes && factor > FAST_GROWTH) return pushedOff(lap, direction);
  const shot = vanishes ? iterate(flow, lap) : leap(flow, lap, direction);
  const { cycle } = shot;
  if (!cycle || (!shot.isDoubtful && isLinearAlong(flow, cycle, direction))) return shot;
  const tolerance = Math.max(FINEST, cycle.tolerance / REFINEMENT);
  return mayRefine ? converge(flow, lapFrom(flow, cycle.start, { ...cycle, tolerance }), false) : {};
}

/** The cycle with its least period: a return at a whole fraction of the period counts if a stable cycle has it. */
export function shoot(flow: Flow, first: Lap | undefined): Shot {
  const shot = converge(flow, first);
  const { cycle } = shot;
  if (!cycle) return shot;
  const centre = centreOf(flow, cycle);
  if (centre) return { onward: { x: centre, saved: Infinity } };
  for (const { time, x } of cycle.earlier) {
    const times = Math.round(cycle.period / time);
    const misfit = Math.abs((times * time) / cycle.period - 1);
    if (times < 2 || misfit > NEAR) continue;
    const gap = distance(x, cycle.start, cycle.scales);
    if (gap > INDISTINCT) continue;
    // The longer cycle is stable, so the same orbit is with its least period.
    const same =
      Math.max(gap, misfit) < NEUTRAL_CONVERGED ? lapFrom(flow, cycle.start, { ...cycle, period: time }) : undefined;
    if (same || flow.isSpent) return same ? { cycle: same } : {};
    const shorter = converge(flow, lapFrom(flow, cycle.start, { ...cycle, period: time }));
    return shorter.cycle ? shorter : shot;
  }
  return shot;
}
