// The values of the parameter at which a first equilibrium is looked for.
import type { System } from '@bautin/equations';
import type { Bound, Work } from '../curve.ts';
import { Failure, unlessFailed } from '../failure.ts';
import { follow } from '../follow/follow.ts';
import { parameterScale, type Range } from '../scales/scales.ts';
import { reversed } from '../steps/corrector.ts';
import { findEquilibria } from './find-equilibrium.ts';
import { curveThrough, NOT_ISOLATED, regularPoint, regularStart, type Start } from './regular-start.ts';
import { hasPoleBetween } from './residual.ts';

/** Places across the range, off the round numbers at which special points tend to lie. */
const TRIAL_PARTS = [0.013, 0.26, 0.51, 0.76, 0.987];
/** A straight branch takes some thirty steps, so one that needs this many does not lead to the range. */
const MAX_STEPS_TO_RANGE = 1000;
/** One value of the parameter may be special, as a rate of 0 is. A continuum at so many is taken to lie at all. */
const MOST_CONTINUA = 2;
/** No branch may start at an equilibrium, as where a slope is infinite. Several methods can lead to it before one finds another. */
const MOST_IRREGULAR = 6;

/** Follows the equilibrium at the model's own value of the parameter, which is outside the range, to the range's edge. */
function enterRange(system: System, [low, high]: Range, work: Work): Float64Array | undefined {
  const own = system.start[system.dimension];
  const wide: Range = [Math.min(low, own), Math.max(high, own)];
  const [z] = findEquilibria(system, system.start, wide, work);
  const [edge, outside] = own < low ? ([low, 1] as const) : ([high, -1] as const);
  if (!z || regularStart(system, z, wide, work) instanceof Failure) return undefined;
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

/** For each value of the parameter in turn, the equilibria there. Those that a pole parts from the initial state come last. */
function* candidates(system: System, range: Range, work: Work): Generator<Iterable<Float64Array>> {
  const n = system.dimension;
  const [low, high] = range;
  const own = system.start[n];
  const nearest = Math.min(high, Math.max(low, own));
  const entered = nearest !== own && enterRange(system, range, work);
  if (entered) yield [entered];
  const others = TRIAL_PARTS.map((part) => low + part * (high - low));
  const beyondPole: Float64Array[] = [];
  function* reachedFrom(z: Float64Array): Generator<Float64Array> {
    for (const root of findEquilibria(system, z, range, work)) {
      if (hasPoleBetween(system, z, root)) beyondPole.push(root);
      else yield root;
    }
  }
  for (const value of [nearest, ...others.sort((p, q) => Math.abs(p - own) - Math.abs(q - own))]) {
    yield reachedFrom(system.start.with(n, value));
  }
  yield beyondPole;
}

export interface FirstStart extends Start {
  /** At the same value of the parameter there are also equilibria that are not isolated. */
  readonly besideContinuum: boolean;
}

/** The start of a diagram, for a system with one free parameter. `NOT_ISOLATED` if only such equilibria were of use. */
export function firstStart(system: System, range: Range, work: Work): FirstStart | Failure {
  let failure: Failure | undefined;
  let continua = 0;
  for (const equilibria of candidates(system, range, work)) {
    let besideContinuum = false;
    let irregular = 0;
    for (const z of equilibria) {
      const start = regularStart(system, z, range, work);
      if (!(start instanceof Failure)) return { ...start, besideContinuum };
      // Beside a multiple root, rounding leaves further roots that only seem to fill a curve.
      if (start !== NOT_ISOLATED || irregular > 0) {
        const place = `${system.names[system.dimension]} = ${z[system.dimension]}`;
        failure ??= new Failure(`at the equilibrium for ${place} ${start.cause}`);
        if (++irregular === MOST_IRREGULAR) break;
        continue;
      }
      besideContinuum = true;
      failure = start;
    }
    if (besideContinuum && ++continua === MOST_CONTINUA) break;
  }
  return failure ?? new Failure("neither Newton's method nor the flow leads to an equilibrium");
}
