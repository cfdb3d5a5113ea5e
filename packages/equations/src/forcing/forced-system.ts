import type { Model } from '../model.ts';
import type { Forcing, System } from '../system.ts';
import { withLastHeld } from '../systems/hold.ts';
import { periodFunction } from './period.ts';
import { changesOf, landmarksIn } from './stimulus.ts';

/** The system of a forced model, from that whose last free parameter is the time. */
export function forcedSystem(model: Model, timed: System): System {
  const period = periodFunction(model, timed.names.slice(0, -1));
  // Numerical derivatives in time need its scale. A scale of 0 changes nothing.
  timed.setScales(timed.start.map(() => 0).with(-1, period(timed.start)));
  const landmarks = landmarksIn(model, timed.names, timed.dimension);
  return { ...withLastHeld(timed, model.heldTime ?? 0), forcing: { timed, period, landmarks } };
}

/** The rising times strictly inside the first period at which the forcing jumps or has a corner. */
export function breaksOf({ period, landmarks }: Forcing, z: Float64Array): number[] {
  return changesOf(landmarks, landmarks.breaks, z, period(z));
}
