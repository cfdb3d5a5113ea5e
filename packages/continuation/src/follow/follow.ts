import type { Curve, Ending, Point, Step } from '../curve.ts';
import { segmentBetween } from '../events/detect.ts';
import { distanceTo } from '../events/levels.ts';
import { Failure } from '../failure.ts';
import { Stepper } from '../steps/stepper.ts';
import type { FollowOptions } from './options.ts';
import { stepsAlong } from './report.ts';
import { StopConditions } from './stops.ts';

export type Continuation<S> = Generator<Step<S>, Ending<S>, void>;

/** A curve that cannot be followed further this near to a bound ends where the model does, as √p does at p = 0. */
const AT_BOUND = 1e-6;

/**
 * Pseudo-arclength continuation from `start`, along its tangent: the one follower of every curve. Yields each point
 * after the start, special points in their place, and returns the reason for stopping.
 */
export function* follow<S>(curve: Curve<S>, start: Point<S>, options: FollowOptions<S>): Continuation<S> {
  const { bounds, levels, maxSteps } = options;
  const stepper = new Stepper(curve, start, bounds);
  const stops = new StopConditions(curve, start, options);
  for (let steps = 0; steps < maxSteps; steps++) {
    const segment = stepper.next();
    if (segment instanceof Failure) {
      const reached = bounds.find((bound) => distanceTo(bound, stepper.point) < AT_BOUND);
      return reached ? { reason: reached.reason } : { reason: 'failed', failure: segment };
    }
    curve.work.steps++;
    const stop = yield* stepsAlong(segment, levels, stops);
    if (stop) return stop;
    const { point } = segment.last;
    const ending = stepper.curve.end?.(point, stepper.point);
    if (ending?.point)
      return (yield* stepsAlong(segmentBetween(stepper.curve, point, ending.point), levels, stops)) ?? ending;
    if (ending) return ending;
    stepper.accept(point);
  }
  return { reason: 'step-limit' };
}
