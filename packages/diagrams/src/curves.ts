import { boundsOf } from '@bautin/continuation';
import { type Model, type TotalName, withLastHeld } from '@bautin/equations';
import type { CurveKind, Curves, DiagramPoint, Narrowed } from '@bautin/results';
import { type AnyPoint, Atlas, type Origin } from './curve-atlas.ts';
import { curveSeed } from './curve-seeds.ts';
import { cycleOrigin } from './cycle-curve-seeds.ts';
import { exploreDiagram, resultOf } from './diagram.ts';
import { equilibriumPlace } from './equilibrium-seeds.ts';
import { named } from './naming.ts';
import type { CurveFollow, CurvesOptions } from './options/options.ts';
import { type Problem, problemOf } from './options/problem.ts';
import { CURVE_FOLLOW, DIAGRAM_FOLLOW } from './options/table.ts';
import { Planner } from './planner.ts';
import type { Found } from './seed.ts';

const OF_EQUILIBRIA: readonly string[] = ['LP', 'HB', 'NF'];

/** The problem in the first parameter alone, with the second at `home`. It shares the counts of work. */
function sliceOf(problem: Problem, home: number, nodeFocus: boolean): Problem {
  const [names, ranges] = [problem.names.slice(0, 1), problem.ranges.slice(0, 1)];
  const course = { ...problem.course, bounds: boundsOf(ranges), levels: [] };
  return {
    ...problem,
    system: withLastHeld(problem.system, home),
    names,
    ranges,
    course,
    nodeFocus,
    warnings: new Set(),
  };
}

function originAt(
  atlas: Atlas,
  home: number,
  { special, equilibrium, cycle }: Found<DiagramPoint>,
): Origin | undefined {
  if (cycle) return cycleOrigin(atlas, home, special, cycle);
  if (!equilibrium) return undefined;
  const { problem } = atlas;
  const [low, high] = problem.ranges[1];
  const z = Float64Array.of(...equilibrium.z, home);
  const scales = Float64Array.of(...equilibrium.scales, high - low);
  const error = Float64Array.of(...equilibrium.error, 0);
  return {
    kind: special.type as CurveKind,
    place: equilibriumPlace(special.type, z, scales, error),
    parameters: named(problem.names, z.subarray(-2)),
    seed: (origin) => (special.multiplicity ? undefined : curveSeed(atlas, origin, z, scales.slice(0, -2))),
  };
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
  const follow = new Set(problem.options.follow ?? CURVE_FOLLOW.filter((type) => type !== 'NF'));
  const { progress } = problem.options;
  const [low, high] = problem.ranges[1];
  const home = Math.min(high, Math.max(low, problem.system.start[problem.system.dimension + 1]));
  const atlas = new Atlas(problem, home, ({ kind, place }) => {
    if (kind === 'neutral-saddle') return options.neutralSaddles === true;
    return place.kind === kind ? follow.has(kind as CurveFollow) : options.switchCurves === true;
  });

  const slice = sliceOf(problem, home, follow.has('NF'));
  const needsCycles = [...follow].some((type) => !OF_EQUILIBRIA.includes(type));
  const { planner: diagram, extras } = exploreDiagram(slice, needsCycles ? DIAGRAM_FOLLOW : ['BP'], {
    progress,
    search: options.search,
  });
  for (const warning of slice.warnings)
    problem.warnings.add(`In the diagram at ${problem.names[1]} = ${home}: ${warning}`);
  const origins = diagram.found
    .filter(({ special }) => follow.has(special.type as CurveFollow))
    .flatMap((found) => originAt(atlas, home, found) ?? []);
  for (const origin of origins) atlas.offer(origin);
  if (origins.length === 0 && !diagram.stopped) {
    problem.warnings.add(
      `The diagram at ${problem.names[1]} = ${home} has no point to start a curve from. Try another value of ${problem.names[1]}.`,
    );
  }

  const planner = new Planner<AnyPoint>(problem, [], progress);
  if (!diagram.stopped) planner.explore(atlas.seeds());
  // The branches that a search added to the diagram are not among the curves.
  const search = extras.search && { search: { ...extras.search, branches: [] } };
  return { ...resultOf('curves', problem, planner), ...search } as Narrowed<Curves<V, C>>;
}
