// The values of the parameter at which a first equilibrium is looked for.
import type { System } from '@bautin/equations';
import type { Bound, Work } from '../curve.ts';
import { Failure, unlessFailed } from '../failure.ts';
import { follow } from '../follow/follow.ts';
import { parameterScale, type Range } from '../scales/scales.ts';
import { reversed } from '../steps/corrector.ts';
import { findEquilibrium } from './find-equilibrium.ts';
import { curveThrough, regularPoint, regularStart, type Start } from './regular-start.ts';

/** Places across the range, off the round numbers at which special points tend to lie. */
const TRIAL_PARTS = [0.013, 0.26, 0.51, 0.76, 0.987];
/** A straight branch takes some thirty steps, so one that needs this many does not lead to the range. */
const MAX_STEPS_TO_RANGE = 1000;

/** Follows the equilibrium at the model's own value of the parameter, which is outside the range, to the range's edge. */
function enterRange(system: System, [low, high]: Range, work: Work): Float64Array | undefined {
  const own = system.start[system.dimension];
  const wide: Range = [Math.min(low, own), Math.max(high, own)];
  const z = findEquilibrium(system, system.start, wide, work);
  const [edge, outside] = own < low ? ([low, 1] as const) : ([high, -1] as const);
  if (!z) return undefined;
  const far = own - outside * parameterScale(wide, own);
  for (const toward of [true, false]) {
    const curve = curveThrough(system, z, wide, work);
    const [{ index }] = curve.parameters;
    const bounds: Bound[] = [
      { index, value: edge, slack: 0, outside, reason: 'entered' },
      { index, value: far, slack: 0, outside: outside > 0 ? -1 : 1, reason: 'range' },
    ];
    let last = unlessFailed(regularPoint(curve, z, wide));
    if (!last) return undefined;
    if (last.tangent[system.dimension] * outside > 0 !== toward) last = reversed(curve, last);
    const walk = follow(curve, last, { bounds, levels: [], maxSteps: MAX_STEPS_TO_RANGE, mayClose: true });
    let next = walk.next();
    for (; !next.done; next = walk.next()) last = next.value.point;
    if (next.value.reason === 'entered') return last.u.with(system.dimension, edge);
  }
  return undefined;
}

function* candidates(system: System, range: Range, work: Work): Generator<Float64Array | undefined> {
  const n = system.dimension;
  const [low, high] = range;
  const own = system.start[n];
  const nearest = Math.min(high, Math.max(low, own));
  if (nearest !== own) yield enterRange(system, range, work);
  const others = TRIAL_PARTS.map((part) => low + part * (high - low));
  for (const value of [nearest, ...others.sort((p, q) => Math.abs(p - own) - Math.abs(q - own))]) {
    yield findEquilibrium(system, system.start.with(n, value), range, work);
  }
}

/** The start of a diagram, for a system with one free parameter. */
export function firstStart(system: System, range: Range, work: Work): Start | Failure {
  let failure: Failure | undefined;
  for (const z of candidates(system, range, work)) {
    if (!z) continue;
    const start = regularStart(system, z, range, work);
    if (!(start instanceof Failure)) return start;
    const place = `${system.names[system.dimension]} = ${z[system.dimension]}`;
    failure ??= new Failure(`at the equilibrium for ${place} ${start.cause}`);
  }
  return failure ?? new Failure("neither Newton's method nor the flow leads to an equilibrium");
}

/** As `firstStart`, without the cause of a failure. */
export function firstEquilibrium(system: System, range: Range, work: Work): Start | undefined {
  return unlessFailed(firstStart(system, range, work));
}
