// A test with the signs +, 0, − at three points changes its sign in neither step. So its last definite sign is carried
// across the points at which it is within its noise, until it has one again.

import type { Curve, Event, Point } from '../curve.ts';
import { Failure } from '../failure.ts';
import type { Arc, ArcPoint } from '../steps/arc.ts';
import { locateCrossing, realPartAt } from './crossings.ts';
import { alongArc, confirmedRoot, type Segment } from './detect.ts';
import { isNeutral } from './neutral.ts';
import type { Root } from './root.ts';
import { signOf, unknownSigns } from './signs.ts';

/** The next definite sign is sought at so many points beyond a step, each twice as far as the last. */
const LOOKS_AHEAD = 12;

const LOST: Failure = new Failure('a test function changes its sign within its noise');

/** A test, and how its zero on a step is found. */
interface Test<S> {
  readonly event: Event<S>;
  locate(arc: Arc<S>, last: ArcPoint<S>, around: [Point<S>, Point<S>]): Root<S> | Failure | undefined;
}

/** A test that is within its noise. */
interface Carried<S> {
  /** The last at which it had a sign. */
  readonly point: Point<S>;
  readonly sign: number;
  /** The length of the curve between points at which it has had none. */
  length: number;
}

/** By a key that lasts from step to step: the regular events, and the real parts that belong to pairs at a point. */
function testsAt<S>({ events, stability }: Curve<S>, point: Point<S>): Map<string, Test<S>> {
  const tests = new Map<string, Test<S>>();
  events.forEach((event, k) => {
    if (!event.singular)
      tests.set(`event ${k}`, {
        event,
        locate: (arc, last, around) => confirmedRoot(arc, arc.first, last, event, around),
      });
  });
  stability?.spectrum(point.solution)?.modes.forEach((mode, rank) => {
    if (!stability.isPair(mode) || mode.im < 0) return;
    const locate: Test<S>['locate'] = (arc, last) => locateCrossing(arc, stability, arc.first, last, rank);
    tests.set(`mode ${rank}`, { event: realPartAt(stability, rank), locate });
  });
  return tests;
}

/** The first point beyond a step at which a test has a sign, if there is one within the longest step. */
function definiteBeyond<S>({ arc, last }: Segment<S>, event: Event<S>): Point<S> | undefined {
  const { curve } = arc;
  for (let look = 0, ahead = last.s; look < LOOKS_AHEAD && ahead <= curve.lengths.largestStep; look++, ahead *= 2) {
    const trial = arc.at(last.s + ahead);
    if (trial instanceof Failure) break;
    if (signOf(curve, event, trial.point) !== 0) return trial.point;
  }
  return undefined;
}

export class LastSigns<S> {
  private carried: Map<string, Carried<S>> = new Map();

  /** Adds to an accepted step the zeros that its ends, being within the noise, do not show. */
  complete(segment: Segment<S>): void {
    const { arc, last, roots } = segment;
    const { curve } = arc;
    if (this.carried.size === 0 && unknownSigns(curve, last.point) === 0) return;
    const carried = new Map<string, Carried<S>>();
    // A mode that has crossed shifts the ranks of the others.
    const hasCrossed = roots.some(({ event }) => event.crossing || event.singular);
    for (const [key, test] of testsAt(curve, last.point)) {
      const next = hasCrossed && test.event.crossing ? undefined : this.carry(segment, test, this.carried.get(key));
      if (next) carried.set(key, next);
    }
    this.carried = carried;
    roots.sort(alongArc);
  }

  /** What is carried on to the next step, if anything. */
  private carry(segment: Segment<S>, { event, locate }: Test<S>, earlier?: Carried<S>): Carried<S> | undefined {
    const { arc, last } = segment;
    const { curve, first } = arc;
    const { point, sign, length } = earlier ?? {
      point: first.point,
      sign: signOf(curve, event, first.point),
      length: 0,
    };
    const now = signOf(curve, event, last.point);
    const [before, after] = [first, last].map((end) => sign * event.test(end.point));
    if (sign === 0 || Number.isNaN(after) || now === sign || (now !== 0 && !earlier)) return undefined;
    // Beyond the length of a step, the place at which the values pass 0 says nothing of the true one.
    const isNear = length <= curve.lengths.largestStep;
    if (!isNear && isNeutral(curve, first.point)) return undefined;
    const passes = isNear && before >= 0 && after < 0;
    const beyond = now !== 0 ? last.point : passes ? definiteBeyond(segment, event) : undefined;
    if (!beyond || signOf(curve, event, beyond) === sign) return { point, sign, length: earlier ? length + last.s : 0 };
    const root = passes ? locate(arc, last, [point, beyond]) : LOST;
    if (root instanceof Failure) segment.unexplained ??= root;
    else if (root) segment.roots.push(root);
    return undefined;
  }
}
