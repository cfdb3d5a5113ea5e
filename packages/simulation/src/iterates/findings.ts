// On what a map or a forced system settles, in the terms that `settle` has for a flow.
import { dynamicsOf, fullState, inPrincipalTurn, NO_OUTPUTS, type System } from '@bautin/equations';
import { integrate } from '@bautin/integration';
import { combine } from '@bautin/linalg';
import { Extent } from '../attractors/extent.ts';
import { Tally } from '../attractors/tally.ts';
import type { Settled, SettleSettings, Turn } from '../attractors/types.ts';
import { stepperOfForcing } from './forced-stepper.ts';
import { stepperOfMap } from './map-stepper.ts';
import { settleIterates } from './settle-iterates.ts';
import type { Iterated } from './types.ts';

/** Of the integrator. Orbits whose points are a thousandth of their size apart are then told from shorter ones. */
const TOLERANCE = 1e-7;
/** The extrema and means of a response that does not repeat are taken over at most so many periods, and steps. */
const LATE_PERIODS = 64;
const MOST_STEPS = 200_000;
/** Points of each step, for extrema to some four digits. */
const SAMPLES = 4;
/** An orbit diagram keeps this many iterates at each value: fewer in a large map, for at most the second number in all. */
const KEPT = { iterates: 240, numbers: 480, fewest: 8 };

/** Once round a periodic orbit, or else the late iterates. */
function turnOfMap(found: Iterated): Turn {
  const states = [...found.points];
  if (found.kind === 'periodic') states.push(combine(found.x, 1, found.advance));
  return { times: [...states.keys()], states };
}

function turnOfForcing(system: System, z: Float64Array, duration: number): Turn {
  const turn: Turn = { times: [], states: [] };
  const settings = { start: 0, duration, tolerance: TOLERANCE, maxSteps: MOST_STEPS };
  for (const { from, to, at } of integrate(dynamicsOf(system, z), settings).stretches) {
    for (let k = from === to ? SAMPLES : 1; k <= SAMPLES; k++) {
      const time = from + ((to - from) * k) / SAMPLES;
      turn.times.push(time);
      turn.states.push(at(time).slice(0, system.dimension));
    }
  }
  return turn;
}

/** A periodic orbit of any period is a `cycle`. Its period, and an exponent, are in units of time, or iterations of a map. */
export function settleInSteps(system: System, start: Float64Array, settings: SettleSettings): Settled {
  const { dimension: n, variables, forcing, angles = [] } = system;
  const stepper = forcing ? stepperOfForcing(system, start, TOLERANCE) : stepperOfMap(system, start);
  const found = settleIterates(stepper, start.slice(0, n), settings);
  const { kind, points, work } = found;
  const z = Float64Array.of(...found.x, ...start.subarray(n));
  const step = forcing?.period(z) ?? 1;
  const periods = kind === 'periodic' ? points.length : Math.min(LATE_PERIODS, points.length);
  const turn = forcing && kind !== 'unbounded' ? turnOfForcing(system, z, periods * step) : turnOfMap(found);

  const place = z.slice();
  const extent = new Extent(variables.length);
  const tally = new Tally(variables.length, z.subarray(n), settings.outputs ?? NO_OUTPUTS);
  const states = turn.states.map((x, k) => {
    place.set(x);
    const state = fullState(system, forcing || angles.length === 0 ? place : inPrincipalTurn(angles, place));
    extent.include(state);
    tally.add(state, k && turn.times[k] - turn.times[k - 1]);
    return state;
  });
  const { min, max } = extent;
  if (found.kind === 'unbounded') return { kind: found.kind, z, min, max, work };
  const kept = Math.max(KEPT.fewest, Math.min(KEPT.iterates, Math.floor(KEPT.numbers / variables.length)));
  const iterates = forcing ? undefined : states.slice(0, points.length).slice(-kept);
  const common = { z, min, max, work, iterates, quantities: Tally.quantitiesOf([tally], variables) };
  if (found.kind === 'periodic') return { kind: 'cycle', period: found.period * step, turn, angles, ...common };
  const { exponent, verdict } = found.character ?? {};
  const inTime = exponent && { exponent: { value: exponent.value / step, error: exponent.error / step } };
  return { kind: found.kind, character: { ...inTime, ...(verdict && { verdict }) }, ...common };
}
