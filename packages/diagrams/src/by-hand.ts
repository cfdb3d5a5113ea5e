// One branch at a time, for those who steer by hand.
import { InputError, type Model } from '@bautin/equations';
import { checkOptions } from '@bautin/options';
import type { CyclePoint, DiagramPoint, EndReason, EquilibriumPoint, Orbit } from '@bautin/results';
import { endAt } from '@bautin/results';
import { firstSeed, seedOnOrbit } from './first-seed.ts';
import type { Heading, SteppingOptions } from './options/options.ts';
import { type Problem, problemOf } from './options/problem.ts';
import { OPTIONS } from './options/table.ts';
import { type Found, type Seed, samePlace, type Unplaced, type Visit } from './seed.ts';

/** A special point as a step gives it: without the `id`, `branch` and `index` that it has in a diagram. */
export type FoundPoint<V extends string = string, P extends string = string> = Unplaced<V, P>;

/** `Samples` holds a cycle's states: a row for each time in `point.orbit.t`, a column for each variable. */
export type StepWith<Samples, V extends string = string, P extends string = string> =
  | { kind: 'equilibrium'; point: EquilibriumPoint<V, P>; special: FoundPoint<V, P>[] }
  | { kind: 'cycle'; point: CyclePoint<V, P>; special: FoundPoint<V, P>[]; states: Samples };

export interface StepsEnd<V extends string = string, P extends string = string> {
  reason: EndReason;
  message: string;
  /** The `HOM` or `SNIC`, if the branch ends at one. */
  special?: FoundPoint<V, P>;
  warnings: string[];
}

export type RawSteps = Generator<StepWith<Float64Array>, StepsEnd, void>;

const origins = new WeakMap<FoundPoint, { problem: Problem; found: Found<DiagramPoint> }>();

function stepOf(problem: Problem, { point, found, samples }: Visit<DiagramPoint>): StepWith<Float64Array> {
  for (const each of found) origins.set(each.special, { problem, found: each });
  const special = found.map((each) => each.special);
  return 'orbit' in point
    ? { kind: 'cycle', point, special, states: (samples as Float64Array).slice() }
    : { kind: 'equilibrium', point, special };
}

function* steps(problem: Problem, seed: Seed<DiagramPoint>, direction: 1 | -1, origin?: Found<DiagramPoint>): RawSteps {
  const earlier = problem.warnings.size;
  let last = seed.first;
  const end = (reason: EndReason, special?: Unplaced, detail?: string): StepsEnd => ({
    reason,
    message: endAt(reason, (special ?? last.point).parameters, detail).message,
    ...(special && { special }),
    warnings: [...problem.warnings].slice(earlier),
  });
  yield stepOf(problem, last);
  const leg = seed.leg(direction);
  for (let next = leg.next(); ; next = leg.next()) {
    if (next.done) return end(next.value.reason, next.value.found?.special, next.value.detail);
    last = next.value;
    yield stepOf(problem, last);
    if (last.found.some(({ place }) => place && origin?.place && samePlace(place, origin.place))) return end('closed');
  }
}

export function stepsFromStart(model: Model, options: SteppingOptions): RawSteps {
  const problem = problemOf(model, options, 'steps');
  return steps(problem, firstSeed(problem, 'equilibrium'), problem.options.direction);
}

export function stepsFromOrbit(model: Model, orbit: Orbit, options: SteppingOptions): RawSteps {
  const problem = problemOf(model, options, 'steps');
  return steps(problem, seedOnOrbit(problem, orbit), problem.options.direction);
}

export function stepsFromSpecial(special: FoundPoint, options: Heading): RawSteps {
  const { direction } = checkOptions({ direction: OPTIONS.direction }, options);
  const origin = origins.get(special);
  if (!origin)
    throw new InputError('A branch can be started only from a special point that a step has given, not from a copy.');
  const { problem, found } = origin;
  if (!found.seed) throw new InputError(`No branch begins at a point of type ${special.type}.`);

  const seed = found.seed();
  if (!seed) throw new InputError(`No single branch begins at this ${special.type}, which is multiple or degenerate.`);
  return steps(problem, seed, seed.behind ? 1 : direction, found);
}
