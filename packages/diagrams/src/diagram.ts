import { InputError, type Model, type TotalName } from '@bautin/equations';
import type { Branch, Diagram, Narrowed } from '@bautin/results';
import { firstStart } from './behaviour/first-start.ts';
import { overlapWarnings } from './kinds/equilibria/overlaps.ts';
import { DIAGRAM_KINDS } from './kinds/index.ts';
import type { DiagramOptions } from './options/options.ts';
import { type Problem, problemOf } from './options/problem.ts';
import { DIAGRAM_FOLLOW } from './options/table.ts';
import { type Assembly, assemble, resultOf } from './planner/assemble.ts';
import type { Start } from './planner/branch-kind.ts';
import { Planner } from './planner/planner.ts';
import { searchBeyond } from './search/search.ts';
import { stationsIn } from './search/stations.ts';
import { verifyDiagram } from './search/verify.ts';

/** With more variables than this, a single step along cycles takes minutes and gigabytes, so they must be asked for. */
const MOST_FOR_CYCLES = 1000;

/** The first branch; with a search to follow, a start that leads nowhere is only worth a warning. */
function firstStarts(problem: Problem): Start[] {
  try {
    return [firstStart(problem)];
  } catch (error) {
    if (!problem.options.search || !(error instanceof InputError)) throw error;
    problem.warnings.add(error.message);
    return [];
  }
}

export interface Exploration {
  readonly planner: Planner;
  readonly assembly: Assembly;
  readonly extras: Pick<Diagram, 'search' | 'verification'>;
}

/** `follow` has the types of special point at which branches are started. `turn` is as in a plan. */
export function exploreDiagram(problem: Problem, follow: readonly string[], turn?: number): Exploration {
  const { search, verify } = problem.options;
  const order: readonly string[] = DIAGRAM_FOLLOW.filter((type) => follow.includes(type));
  const planner = new Planner(problem, {
    kinds: DIAGRAM_KINDS,
    rank: ({ via }) => (via === undefined ? -1 : order.includes(via) ? order.indexOf(via) : undefined),
    checkpoints: search || verify ? stationsIn(problem.ranges[0]) : [],
    turn,
  });
  planner.explore(firstStarts(problem));
  const searched = search && !planner.stopped && { search: searchBeyond(planner, follow.includes('HB')) };
  const assembly = assemble(planner.branches);
  const branches = assembly.branches as Branch[];
  for (const warning of overlapWarnings(branches)) problem.warnings.add(warning);
  const verified = verify && !planner.stopped && { verification: verifyDiagram(planner, branches) };
  return { planner, assembly, extras: { ...searched, ...verified } };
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
  const { dimension } = problem.system;
  const skipsCycles = problem.options.follow === undefined && dimension > MOST_FOR_CYCLES;
  const follow = problem.options.follow ?? DIAGRAM_FOLLOW.filter((type) => type !== 'HB' || !skipsCycles);
  const { assembly, extras } = exploreDiagram(problem, follow);
  if (skipsCycles && assembly.special.some(({ type }) => type === 'HB')) {
    problem.warnings.add(
      `The cycles from the Hopf points were not followed: with ${dimension} variables they would take hours. To follow them even so, name HB in "follow".`,
    );
  }
  return { ...resultOf('diagram', problem, assembly), ...extras } as Narrowed<Diagram<V, C>>;
}
