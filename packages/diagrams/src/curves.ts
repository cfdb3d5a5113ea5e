import { type Model, type TotalName, withLastHeld } from '@bautin/equations';
import { type Curves, KINDS, type Kind, type Narrowed } from '@bautin/results';
import { exploreDiagram } from './diagram.ts';
import { CURVE_KINDS } from './kinds/index.ts';
import { sliceValue } from './kinds/two-parameters.ts';
import type { CurvesOptions } from './options/options.ts';
import { type Problem, problemOf } from './options/problem.ts';
import { CURVE_FOLLOW, DIAGRAM_FOLLOW } from './options/table.ts';
import { assemble, resultOf, sitesOf } from './planner/assemble.ts';
import type { Start } from './planner/branch-kind.ts';
import { Planner } from './planner/planner.ts';

/** The problem in the first parameter alone. It shares the counts of work. */
function sliceOf(problem: Problem, nodeFocus: boolean): Problem {
  return {
    ...problem,
    system: withLastHeld(problem.system, sliceValue(problem)),
    names: problem.names.slice(0, 1),
    ranges: problem.ranges.slice(0, 1),
    at: [],
    nodeFocus,
    warnings: new Set(),
  };
}

/** The curves through the special points of the diagram in the first parameter. */
function startsOn({ branches }: Planner, follow: readonly string[], problem: Problem): Start[] {
  return branches
    .flatMap(sitesOf)
    .filter(({ site }) => follow.includes(site.special.type))
    .flatMap(({ site }) => CURVE_KINDS.find(({ name }) => name === site.special.type)?.through(site, problem) ?? []);
}

/** The curves that the diagram crosses come first, then those that are asked for at points of codimension two. */
function rankOf({ kind, via }: Start, { options }: Problem): number | undefined {
  if (via === undefined) return 0;
  return (kind === 'neutral-saddle' ? options.neutralSaddles : options.switchCurves) ? 1 : undefined;
}

/**
 * The bifurcation curves of a model in two parameters: those through the special points of its diagram in the first,
 * at the model's own value of the second. Throws an `InputError` for bad options, and if there is no equilibrium.
 */
export function curves<V extends string, P extends string, C extends P | V | TotalName>(
  model: Model<V, P>,
  options: CurvesOptions<NoInfer<V>, NoInfer<P>, C> = {},
): Narrowed<Curves<V, C>> {
  const problem = problemOf(model as Model, options as CurvesOptions, 'curves');
  const follow: readonly string[] = problem.options.follow ?? CURVE_FOLLOW.filter((type) => type !== 'NF');
  const slice = sliceOf(problem, follow.includes('NF'));
  const needsCycles = follow.some((type) => KINDS[type as Kind].shape === 'orbit');
  const { planner: diagram, assembly, extras } = exploreDiagram(slice, needsCycles ? DIAGRAM_FOLLOW : ['BP']);

  const second = problem.names[1];
  const where = `diagram at ${second} = ${sliceValue(problem)}`;
  for (const warning of [...assembly.warnings, ...slice.warnings]) problem.warnings.add(`In the ${where}: ${warning}`);
  const starts = startsOn(diagram, follow, problem);
  if (starts.length === 0 && !diagram.stopped)
    problem.warnings.add(`The ${where} has no point to start a curve from. Try another value of ${second}.`);

  const planner = new Planner(problem, {
    kinds: CURVE_KINDS,
    rank: (start) => rankOf(start, problem),
    checkpoints: [sliceValue(problem)],
  });
  if (!diagram.stopped) planner.explore(starts);
  // The branches that a search added to the diagram are not among the curves.
  const search = extras.search && { search: { ...extras.search, branches: [] } };
  return { ...resultOf('curves', problem, assemble(planner.branches)), ...search } as Narrowed<Curves<V, C>>;
}
