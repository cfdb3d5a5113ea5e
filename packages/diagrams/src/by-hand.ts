// One branch at a time, for those who steer by hand.
import { InputError, type Model } from '@bautin/equations';
import { checkOptions } from '@bautin/options';
import type { CyclePoint, EndReason, EquilibriumPoint, FoundPoint, Orbit } from '@bautin/results';
import { withOutputs, withQuantitiesOf } from '@bautin/results';
import { firstStart, startOnOrbit } from './behaviour/first-start.ts';
import { DIAGRAM_KINDS } from './kinds/index.ts';
import type { Heading, SteppingOptions } from './options/options.ts';
import { type Problem, problemOf } from './options/problem.ts';
import { OPTIONS } from './options/table.ts';
import { endOf } from './planner/assemble.ts';
import { Branch, type Entry } from './planner/branch.ts';
import type { Start } from './planner/branch-kind.ts';
import { Planner } from './planner/planner.ts';

export type RawStep<V extends string = string, P extends string = string> =
  | { kind: 'equilibrium'; point: EquilibriumPoint<V, P>; special: FoundPoint<V, P>[] }
  | { kind: 'cycle'; point: CyclePoint<V, P>; special: FoundPoint<V, P>[] };

export interface StepsEnd<V extends string = string, P extends string = string> {
  reason: EndReason;
  message: string;
  /** The `HOM` or `SNIC`, if the branch ends at one. */
  special?: FoundPoint<V, P>;
  warnings: string[];
}

export type RawSteps = Generator<RawStep, StepsEnd, void>;

/** The branches that begin at each special point that a step has given. */
const offspring = new WeakMap<FoundPoint, { problem: Problem; starts: Start[] }>();

function* steps(planner: Planner, branch: Branch, direction: 1 | -1): RawSteps {
  const { problem } = planner;
  const names = { variables: problem.system.variables, free: problem.names, outputs: problem.outputs };
  const completed = (special: FoundPoint, { record }: Entry): FoundPoint =>
    withOutputs(withQuantitiesOf(special, record as CyclePoint), names);
  const earlier = problem.warnings.size;
  const asked = branch.frontToward(direction);
  // A branch that is born at its first point has one direction only.
  const front = asked.end ? branch.frontToward(1) : asked;
  for (let entry: Entry | undefined = branch.origin; entry; entry = planner.advance(front)) {
    const { record, detected: sites } = entry;
    const special = sites.map((site) => {
      const found = completed(site.special, entry as Entry);
      offspring.set(found, { problem, starts: planner.offspring(branch.kind, site) });
      return found;
    });
    yield { kind: branch.kind.name, point: withOutputs(record, names), special } as RawStep;
  }
  const special = front.end?.site && completed(front.end.site.special, branch.tip(front));
  const { reason, message } = endOf(front);
  return { reason, message, ...(special && { special }), warnings: [...problem.warnings].slice(earlier) };
}

function stepsFrom(problem: Problem, start: Start, direction: 1 | -1, refusal: string): RawSteps {
  const planner = new Planner(problem, { kinds: DIAGRAM_KINDS, rank: () => undefined });
  const branch = planner.open(start);
  if (branch instanceof Branch) return steps(planner, branch, direction);
  throw new InputError(refusal);
}

const NOT_REGULAR = 'No branch could be started from the first solution.';

export function stepsFromStart(model: Model, options: SteppingOptions): RawSteps {
  const problem = problemOf(model, options, 'steps');
  return stepsFrom(problem, firstStart(problem, 'equilibrium'), problem.options.direction, NOT_REGULAR);
}

export function stepsFromOrbit(model: Model, orbit: Orbit, options: SteppingOptions): RawSteps {
  const problem = problemOf(model, options, 'steps');
  return stepsFrom(problem, startOnOrbit(problem, orbit), problem.options.direction, NOT_REGULAR);
}

export function stepsFromSpecial(special: FoundPoint, options: Heading): RawSteps {
  const { direction } = checkOptions({ direction: OPTIONS.direction }, options);
  const known = offspring.get(special);
  if (!known)
    throw new InputError('A branch can be started only from a special point that a step has given, not from a copy.');
  const [start] = known.starts;
  if (!start) throw new InputError(`No branch begins at a point of type ${special.type}.`);
  const refusal = `No single branch begins at this ${special.type}, which is multiple or degenerate.`;
  return stepsFrom(known.problem, start, direction, refusal);
}
