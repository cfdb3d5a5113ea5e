import { dynamicsOf, type System } from '@bautin/equations';
import { integrate } from '@bautin/integration';
import { costsOf } from '../attractors/costs.ts';
import type { Stepper } from './types.ts';

/** The error over a period is about this many times that allowed in a step. */
const ACCUMULATION = 10;
/** A period that takes more steps than this has met a singularity, or a sliding motion. */
const MOST_STEPS = 20_000;
/** The evaluations of f in an explicit step, and the steps that setting up a run is worth. */
const STAGES = 6;
const SETUP_STEPS = 20;

/** The stroboscopic map of a forced system, with the parameters that `z` holds: the flow from t = 0 over one period. */
export function stepperOfForcing(system: System, z: Float64Array, tolerance: number): Stepper {
  const dynamics = dynamicsOf(system, z);
  const settings = { start: 0, duration: system.forcing?.period(z) ?? 0, tolerance, maxSteps: MOST_STEPS };
  const costs = costsOf(system);
  const stepper = {
    step: (x: Float64Array): void => {
      dynamics.start.set(x);
      const { counts, stretches } = integrate(dynamics, settings);
      let next = stretches.next();
      for (; !next.done; next = stretches.next()) for (let i = 0; i < x.length; i++) x[i] = next.value.after[i];
      if (next.value !== 'time') x.fill(next.value === 'unbounded' ? Infinity : Number.NaN);
      const steps = SETUP_STEPS + counts.steps + counts.rejectedSteps;
      stepper.cost = steps * (costs.step + STAGES * costs.rhs) + counts.stiffSteps * costs.jacobian;
    },
    noise: ACCUMULATION * tolerance,
    cost: 0,
    angles: system.angles,
  };
  return stepper;
}
