// One branch at a time, for those who steer by hand.

import { InputError, type Model, stateOf } from '@bautin/equations';
import { checkOptions, isRecord, valueWhere } from '@bautin/options';
import {
  type AnyResult,
  type CyclePoint,
  type EndReason,
  type EquilibriumPoint,
  type FixedPoint,
  type FoundPoint,
  type Orbit,
  ownerOf,
  type Shape,
  type SpecialPoint,
  withOutputs,
  withQuantitiesOf,
} from '@bautin/results';
import { firstStart, ownValue, startOnOrbit } from './behaviour/first-start.ts';
import { diagramOf } from './diagram.ts';
import { firstOrbit } from './kinds/fixed-points/find.ts';
import { DIAGRAM_KINDS } from './kinds/index.ts';
import { parametersOf } from './naming.ts';
import type { Heading, SteppingOptions } from './options/options.ts';
import { type Problem, problemOf } from './options/problem.ts';
import { DIAGRAM_FOLLOW, OPTIONS } from './options/table.ts';
import { endOf } from './planner/assemble.ts';
import { Branch, type Entry } from './planner/branch.ts';
import type { Start } from './planner/branch-kind.ts';
import { Planner } from './planner/planner.ts';
import { problemFrom } from './saved/at-point.ts';
import { branchThrough } from './saved/branch-through.ts';
import { redetected } from './saved/redetect.ts';
import { describePoint, type PointChoice, savedPoint } from './saved/saved-point.ts';
import { isResult, type ModelOrResult, type ResultOptions, type Source, sourceOf } from './saved/source.ts';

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

export interface SwitchingOptions extends Heading, Pick<ResultOptions, 'model'> {
  /** The result that the point is of. Needed only if that was neither computed here nor read by `readResult`. */
  result?: AnyResult;
}

interface Offspring {
  readonly problem: Problem;
  readonly starts: Start[];
}

/** The branches that begin at each special point that a step has given. */
const offspring = new WeakMap<FoundPoint, Offspring>();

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

function plannerOf(problem: Problem): Planner {
  return new Planner(problem, { kinds: DIAGRAM_KINDS, rank: () => undefined });
}

function stepsFrom(problem: Problem, start: Start, direction: 1 | -1, refusal: string): RawSteps {
  const planner = plannerOf(problem);
  const branch = planner.open(start);
  if (branch instanceof Branch) return steps(planner, branch, direction);
  throw new InputError(refusal);
}

const NOT_REGULAR = 'No branch could be started from the first solution.';

/** From the point of a saved result, if the source has one, and else from the start that `otherwise` gives. */
function stepsOf(source: Source, shape: Shape, otherwise: (problem: Problem) => Start): RawSteps {
  if (source.point && source.point.point.shape !== shape) {
    const [what, remedy] = shape === 'state' ? ['a cycle', 'followCycles'] : ['an equilibrium', 'followEquilibria'];
    throw new InputError(`The solution at ${describePoint(source.point)} is ${what}. Use ${remedy}.`);
  }
  const { problem, point } = problemFrom(source, 'steps', diagramOf);
  const start = point ? branchThrough(problem, point).start : otherwise(problem);
  return stepsFrom(problem, start, problem.options.direction, NOT_REGULAR);
}

export function stepsFromStart(model: ModelOrResult, options: SteppingOptions & ResultOptions): RawSteps {
  return stepsOf(sourceOf(model, options, 'steps'), 'state', (problem) => firstStart(problem, 'equilibrium'));
}

export function stepsFromOrbit(
  model: ModelOrResult,
  from: Orbit | PointChoice,
  options: SteppingOptions & ResultOptions,
): RawSteps {
  const isPoint = typeof from === 'number' || (isRecord(from) && 'branch' in from);
  const source = sourceOf(model, isPoint ? { ...options, point: from as PointChoice } : options, 'steps');
  return stepsOf(source, 'orbit', (problem) => startOnOrbit(problem, from as Orbit));
}

const BEGINNINGS: readonly string[] = DIAGRAM_FOLLOW;

/** The branches that begin at a special point of a diagram, under that diagram's options. */
function offspringIn(result: AnyResult, model: Model | undefined, given: FoundPoint): Offspring {
  const saved = savedPoint(result, given as SpecialPoint);
  const { special } = saved;
  if (special?.type !== given.type) throw new InputError(`The result has no ${given.type} at that place.`);
  if (result.kind !== 'diagram') throw new InputError('Branches begin at the points of a diagram, not of curves.');
  const source = sourceOf(result, { model }, 'steps');
  const problem = problemOf(source.model, source.options, 'steps');
  if (!BEGINNINGS.includes(special.type)) return { problem, starts: [] };
  const { kind, site } = redetected(() => plannerOf(problem), saved, special);
  return { problem, starts: plannerOf(problem).offspring(kind, site) };
}

const FROM_SPECIAL = {
  direction: OPTIONS.direction,
  result: valueWhere<AnyResult>('other', 'a result', isResult),
  model: valueWhere<Model>('other', 'a model', isRecord),
};

export function stepsFromSpecial(special: FoundPoint, options: SwitchingOptions): RawSteps {
  const { direction, result: given, model } = checkOptions(FROM_SPECIAL, options);
  const owner: { result: AnyResult; model?: Model } | undefined = given ? { result: given } : ownerOf(special);
  const known = offspring.get(special) ?? (owner && offspringIn(owner.result, model ?? owner.model, special));
  if (!known) {
    throw new InputError(
      'A branch can be started from a special point of a step or a result, not from a copy. With a copy, give its "result" too.',
    );
  }
  const [start] = known.starts;
  if (!start) throw new InputError(`No branch begins at a point of type ${special.type}.`);
  const refusal = `No single branch begins at this ${special.type}, which is multiple or degenerate.`;
  return stepsFrom(known.problem, start, direction, refusal);
}

/** The fixed point from which the diagram of a map starts. Throws an `InputError` if there is none. */
export function firstFixedPoint(
  model: Model,
  { param }: Pick<SteppingOptions, 'param'>,
): Pick<FixedPoint, 'parameters' | 'state'> {
  const problem = problemOf(model, { param, period: 1 }, 'diagram');
  const { z } = firstOrbit(problem, ownValue(problem)) as { z: Float64Array };
  return { parameters: parametersOf(problem.system, z), state: stateOf(problem.system, z) };
}
