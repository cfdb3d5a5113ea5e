import { InputError, type Model, modelWarnings, saveModel, type TotalName } from '@bautin/equations';
import { type Diagram, type DiagramPoint, FORMAT, type Narrowed, type Result, VERSION } from '@bautin/results';
import { withCensus } from './census.ts';
import { firstSeed } from './first-seed.ts';
import type { DiagramFollow, DiagramOptions } from './options/options.ts';
import { type Problem, problemOf } from './options/problem.ts';
import { recordedOptions } from './options/recorded.ts';
import { DIAGRAM_FOLLOW } from './options/table.ts';
import { overlapWarnings } from './overlaps.ts';
import { type Located, Planner } from './planner.ts';
import { searchBeyond } from './search.ts';
import type { Seed } from './seed.ts';
import { verifyDiagram } from './verify.ts';

/** With more variables than this, a single step along cycles takes minutes and gigabytes, so they must be asked for. */
const MOST_FOR_CYCLES = 1000;

/** The first branch; with a search to follow, a start that leads nowhere is only worth a warning. */
function firstSeeds(problem: Problem, searching: boolean): Seed<DiagramPoint>[] {
  try {
    return [firstSeed(problem)];
  } catch (error) {
    if (!searching || !(error instanceof InputError)) throw error;
    problem.warnings.add(error.message);
    return [];
  }
}

export function exploreDiagram(
  plain: Problem,
  follow: readonly DiagramFollow[],
  { progress, search, verify }: Pick<DiagramOptions, 'progress' | 'search' | 'verify'>,
): { planner: Planner<DiagramPoint>; extras: Pick<Diagram, 'search' | 'verification'> } {
  const problem = search || verify ? withCensus(plain) : plain;
  const planner = new Planner<DiagramPoint>(
    problem,
    DIAGRAM_FOLLOW.filter((type) => follow.includes(type)),
    progress,
  );
  planner.explore(firstSeeds(problem, search === true));
  const searched = search && !planner.stopped && { search: searchBeyond(problem, planner, follow.includes('HB')) };
  for (const warning of overlapWarnings(planner.branches)) problem.warnings.add(warning);
  const verified = verify && !planner.stopped && { verification: verifyDiagram(problem, planner) };
  return { planner, extras: { ...searched, ...verified } };
}

export function resultOf<Point extends Located>(
  kind: Result['kind'],
  problem: Problem,
  { branches, special }: Planner<Point>,
): Result {
  const { model, names, ranges, system, warnings, work } = problem;
  return {
    format: FORMAT,
    version: VERSION,
    kind,
    model: saveModel(model),
    options: recordedOptions(problem),
    param: Object.fromEntries(names.map((name, i) => [name, ranges[i]])),
    variables: [...system.variables],
    branches,
    special,
    warnings: [...modelWarnings(model), ...warnings],
    statistics: work,
  } as unknown as Result;
}

/**
 * The bifurcation diagram of a model in one parameter: all that is connected, inside the range, to the equilibrium
 * that its initial state leads to. Throws an `InputError` for bad options, and if there is no equilibrium.
 */
export function diagram<V extends string, P extends string, C extends P | V | TotalName>(
  model: Model<V, P>,
  options: DiagramOptions<NoInfer<V>, NoInfer<P>, C> = {},
): Narrowed<Diagram<V, C>> {
  const problem = problemOf(model as Model, options as DiagramOptions, 'diagram');
  const follow = new Set((problem.options.follow ?? DIAGRAM_FOLLOW) as readonly DiagramFollow[]);
  const { dimension } = problem.system;
  const skipsCycles = options.follow === undefined && dimension > MOST_FOR_CYCLES;
  if (skipsCycles) follow.delete('HB');
  const { planner, extras } = exploreDiagram(problem, [...follow], problem.options);
  if (skipsCycles && planner.special.some(({ type }) => type === 'HB')) {
    problem.warnings.add(
      `The cycles from the Hopf points were not followed: with ${dimension} variables they would take hours. To follow them even so, name HB in "follow".`,
    );
  }
  return { ...resultOf('diagram', problem, planner), ...extras } as Narrowed<Diagram<V, C>>;
}
