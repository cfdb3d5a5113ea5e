import type { Continuation, Point, Step } from '@bautin/continuation';
import { messageOf } from '@bautin/equations';
import type { EndReason } from '@bautin/results';
import { describeParameters } from '@bautin/results';
import { parametersOf } from './naming.ts';
import type { Problem } from './options/problem.ts';
import type { Leg, Stop, Visit } from './seed.ts';

/** How the steps of one kind of curve become the points of a result. */
export interface Recorder<S, Recorded> {
  visit(step: Step<S>): Visit<Recorded>;
  /** After each visit: a reason to go no further. */
  halt?(visit: Visit<Recorded>): Stop<Recorded> | undefined;
  /** `last` and `previous` are the last two points, or the start. */
  stop?(reason: string, last: Point<S>, previous: Point<S>): Stop<Recorded>;
}

/** In a model that rounding blurs, there would be one for each step. */
const MOST_UNEXPLAINED = 5;

function warnUnexplained({ system, warnings }: Problem, u: Float64Array, earlier: number): void {
  const where = describeParameters(parametersOf(system, u));
  const rest = earlier === MOST_UNEXPLAINED - 1 ? ' Further such places on this branch are not listed.' : '';
  warnings.add(
    `Near ${where} the solutions change in a way that could not be classified, so a special point may be missing there.${rest}`,
  );
}

/** A walk, recorded. If anything throws on the way, the leg ends and keeps what it has. */
export function* recorded<S, Recorded>(
  problem: Problem,
  start: Point<S>,
  walk: Continuation<S>,
  recorder: Recorder<S, Recorded>,
): Leg<Recorded> {
  let [last, previous] = [start, start];
  let unexplained = 0;
  try {
    for (let next = walk.next(); ; next = walk.next()) {
      if (next.done) {
        const stop = recorder.stop?.(next.value.reason, last, previous) ?? { reason: next.value.reason as EndReason };
        return stop.reason === 'failed' ? { ...stop, detail: problem.system.lastFault?.() } : stop;
      }
      [last, previous] = [next.value.point, last];
      if (next.value.unexplained && unexplained < MOST_UNEXPLAINED) warnUnexplained(problem, last.u, unexplained++);
      const visit = recorder.visit(next.value);
      yield visit;
      const halt = recorder.halt?.(visit);
      if (halt) return halt;
    }
  } catch (error) {
    return { reason: 'failed', detail: messageOf(error) };
  }
}

/** Whether a point is a bifurcation, and so neither stable nor unstable. */
export function isBifurcation<S>({ detections }: Step<S>): boolean {
  return detections.some(({ type }) => type !== 'UZ' && type !== 'NF');
}
