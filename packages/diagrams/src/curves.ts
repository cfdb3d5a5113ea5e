import type { Point } from '@bautin/continuation';
import { InputError, type TotalName } from '@bautin/equations';
import type { Cycle } from '@bautin/orbits';
import {
  type AnyCurveBranch,
  type AnyCurves,
  type AnyMapCurveKind,
  type BoundaryCurveBranch,
  type CurveBranch,
  type Curves,
  KINDS,
  type Kind,
  type MapCurveBranch,
  type Narrowed,
  type Result,
} from '@bautin/results';
import { type Onset, onsetOf } from './diagram.ts';
import { curveKindsOf } from './kinds/index.ts';
import { cyclesNearPeriod } from './kinds/iso-period/approach.ts';
import { followPeriods } from './kinds/iso-period/follow-periods.ts';
import { isoPeriod } from './kinds/iso-period/kind.ts';
import { startsOnCycles, startsOnHopfCurves } from './kinds/iso-period/starts.ts';
import { secondAt, sliceValue } from './kinds/two-parameters.ts';
import { DELAYED_CURVES } from './options/delays.ts';
import type { CurvesOptions } from './options/options.ts';
import type { Problem } from './options/problem.ts';
import { sharingOf } from './plane/allowance.ts';
import { Plane, type Slice, startsOn } from './plane/plane.ts';
import { endSearch, searchedSlices, searchPlane } from './plane/search.ts';
import { assemble, resultOf } from './planner/assemble.ts';
import type { Place, Start } from './planner/branch-kind.ts';
import { type Computation, offering, runToEnd } from './planner/computation.ts';
import { Planner } from './planner/planner.ts';
import { present } from './present.ts';
import { regionsOf } from './regions/regions.ts';
import { problemFrom } from './saved/at-point.ts';
import { curveThrough, cycleInSlice, kindThrough } from './saved/curve-through.ts';
import { followPieces, piecesOf, watchFor } from './saved/kept.ts';
import type { SavedPoint } from './saved/saved-point.ts';
import {
  type IfBoundary,
  type IfMap,
  type Mark,
  type Marked,
  type ModelOrResult,
  type Posed,
  type ResultOptions,
  type Source,
  sourceOf,
  type Unknowns,
} from './saved/source.ts';
import { NO_PROOF } from './search/search.ts';

/** `CurveBranch` lacks these kinds, so only a call that names one, first or last, is typed as having them. */
type LaterKind = 'SNIC' | 'BP' | 'BPC';
type AsksForLaterKind = { follow: readonly [LaterKind, ...string[]] | readonly [...string[], LaterKind] };

/** The curves that the diagram crosses come first, then those that are asked for at points of codimension two. */
function rankOf({ kind, via }: Start, { options, system }: Problem): number | undefined {
  if (via === undefined) return 0;
  if (kind === 'neutral-saddle') return options.neutralSaddles ? 1 : undefined;
  const isOfEquilibria = KINDS[kind as Kind].shape !== 'orbit';
  if (system.delays && !isOfEquilibria) return undefined;
  if (options.switchCurves && isOfEquilibria && (via === 'BT' || via === 'ZH')) return 1;
  // The two kinds of loop are one boundary of the cycles, which goes on past an NCH.
  const isWanted =
    (options.search || options.regions || via === 'NCH') && (options.follow?.some((type) => type === kind) ?? true);
  if (!isWanted) return undefined;
  return isOfEquilibria ? 1 : 2;
}

function plannerOf(problem: Problem, hasManySlices: boolean = false): Planner {
  return new Planner(problem, {
    ...(hasManySlices && sharingOf(problem)),
    kinds: [...curveKindsOf(problem), isoPeriod],
    rank: (start) => rankOf(start, problem),
    checkpoints: [sliceValue(problem)],
  });
}

/** The curves of fixed period. Hopf curves give starts for them, whether or not they are to be in the result. */
function* periodsFrom({ planner, follow }: Plane, first: Slice): Computation {
  const diagram = first.planner;
  const { problem } = planner;
  const hopf = follow.includes('HB') ? planner : plannerOf({ ...problem, warnings: new Set() });
  if (hopf !== planner && !planner.stopped) {
    for (const { start } of startsOn(first, ['HB'], problem)) hopf.offer(start);
    yield* hopf.run();
    planner.stopped = hopf.stopped;
  }
  const starts = [...startsOnCycles(diagram.branches, problem), ...startsOnHopfCurves(hopf.branches, problem)];
  yield* followPeriods(planner, starts, (period) => cyclesNearPeriod(diagram.branches, diagram.problem, period));
}

function keptCurve(problem: Problem, saved: SavedPoint): { start: Start; place?: Place } {
  const { through, ...start } = curveThrough(problem, saved, saved.branch.kind);
  return { start, place: through };
}

function curvesSoFar({ problem, branches }: Planner, wasStopped: boolean): AnyCurves {
  return present(resultOf('curves', problem, assemble(branches)) as AnyCurves, problem, wasStopped);
}

/** The curve through one point of a result, and those of any other periods that can be reached from it. */
function* curveAlone(given: Problem, saved: SavedPoint): Computation<AnyCurves, () => AnyCurves> {
  const kind = kindThrough(saved);
  if (given.system.delays && !DELAYED_CURVES.includes(kind))
    throw new InputError('For a model with delays, only the curves through points of type LP, HB and BP are followed.');
  const own = KINDS[kind].fixedPeriod && saved.point.shape === 'orbit' ? [saved.point.period] : [];
  const periods = [...new Set([...own, ...given.periods])];
  const problem = own.length > 0 ? { ...given, periods, options: { ...given.options, isoPeriod: periods } } : given;
  const planner = plannerOf(problem);
  const soFar = (): AnyCurves => curvesSoFar(planner, planner.stopped);
  planner.offer(curveThrough(problem, saved, kind));
  yield* offering(planner.run(), soFar);
  const cyclesNear = (): Point<Cycle>[] => [cycleInSlice(problem, saved)?.cycle ?? []].flat();
  yield* offering(followPeriods(planner, startsOnHopfCurves(planner.branches, problem), cyclesNear), soFar);
  return soFar();
}

/** `kept` is a saved result. Its curves are kept; or, if it is the diagram in the first parameter, its branches. */
function* allCurves(problem: Problem, kept: Result | undefined): Computation<AnyCurves, () => AnyCurves> {
  const planner = plannerOf(problem, problem.options.search || problem.options.regions);
  const plane = new Plane(planner);
  const pieces = piecesOf(kept, problem);
  watchFor(planner, pieces);
  const soFar = (): AnyCurves => curvesSoFar(planner, planner.stopped);
  const isAtOwnValue = sliceValue(problem) === problem.system.start.at(-1);
  const onsetIn = (slice: Problem): Onset => onsetOf(isAtOwnValue ? kept : undefined, slice);
  const first = yield* offering(plane.first(secondAt(sliceValue(problem)), onsetIn), soFar);

  const { assembly, search } = first;
  const second = problem.names[1];
  const where = `diagram at ${second} = ${sliceValue(problem)}`;
  const limited = assembly.branches.flatMap(({ ends }) => ends.filter(({ reason }) => reason === 'period-limit'));
  const limits = limited.map(({ message }) => `${message} Curves through points beyond it are left out.`);
  for (const warning of [...first.planner.problem.warnings, ...assembly.warnings, ...limits])
    if (!warning.startsWith(NO_PROOF)) problem.warnings.add(`In the ${where}: ${warning}`);
  const { regions } = problem.options;
  if (!planner.stopped) {
    if (plane.offer(first) === 0 && !search && !regions && problem.periods.length + pieces.length === 0)
      problem.warnings.add(`The ${where} has no point to start a curve from. Try another value of ${second}.`);
    yield* offering(search ? searchPlane(plane) : plane.run(), soFar);
    yield* offering(
      followPieces(planner, pieces, (point) => keptCurve(problem, point)),
      soFar,
    );
  }
  const patches = regions && (yield* offering(regionsOf(plane), soFar));
  if ((search || regions) && !planner.stopped) endSearch(plane);
  if (problem.periods.length > 0 && !planner.stopped) yield* offering(periodsFrom(plane, first), soFar);
  // The branches that a search added to the diagram are not among the curves.
  return {
    ...soFar(),
    ...patches,
    ...(search && { search: { ...search, branches: [], slices: searchedSlices(plane) } }),
  };
}

function curvesFrom(source: Source): Computation<AnyCurves, () => AnyCurves> {
  const { problem, point } = problemFrom(source, 'curves', (moved) => runToEnd(curvesFrom(moved)));
  if (point && problem.options.regions)
    throw new InputError('Regions need all the curves of the box, and a point gives only the one through it.');
  return point ? curveAlone(problem, point) : allCurves(problem, source.kept);
}

type FoldCurves<V extends string, C extends string> = Narrowed<Curves<V, C, BoundaryCurveBranch<V, C>>>;

/** As `curves`. After each step it pauses, and offers a function that gives the curves so far. */
export function* curvesInSteps(
  model: ModelOrResult,
  options: CurvesOptions & ResultOptions = {},
): Computation<AnyCurves, () => AnyCurves> {
  return yield* curvesFrom(sourceOf(model, options, 'curves'));
}

/**
 * The bifurcation curves of a model in two parameters: those through the special points of its diagram in the first,
 * at the model's own value of the second. Throws an `InputError` for bad options, and if there is no equilibrium.
 * A saved result may stand for the model. With `point`, the curve through that point of it is followed alone.
 */
export function curves<
  V extends string,
  P extends string,
  C extends NoInfer<P | V> | TotalName,
  M extends Mark = Mark,
  W extends boolean = boolean,
>(
  model: Marked<V, P, M>,
  options: CurvesOptions<NoInfer<V>, NoInfer<P>, C> &
    ResultOptions &
    Posed<W> &
    ({ isoPeriod: object } | AsksForLaterKind | Required<Pick<ResultOptions, 'point'>>),
): IfBoundary<
  W,
  M,
  FoldCurves<Unknowns<V, P, C>, C>,
  Narrowed<Curves<V, C, IfMap<M, MapCurveBranch<V, C, AnyMapCurveKind>, AnyCurveBranch<V, C>>>>
>;
export function curves<
  V extends string,
  P extends string,
  C extends NoInfer<P | V> | TotalName,
  M extends Mark = Mark,
  W extends boolean = boolean,
>(
  model: Marked<V, P, M>,
  options?: CurvesOptions<NoInfer<V>, NoInfer<P>, C> & ResultOptions & Posed<W>,
): IfBoundary<
  W,
  M,
  FoldCurves<Unknowns<V, P, C>, C>,
  Narrowed<Curves<V, C, IfMap<M, MapCurveBranch<V, C>, CurveBranch<V, C>>>>
>;
export function curves(model: ModelOrResult, options: CurvesOptions & ResultOptions = {}): Result {
  return runToEnd(curvesInSteps(model, options));
}
