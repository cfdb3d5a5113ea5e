import { InputError, type TotalName } from '@bautin/equations';
import { areCyclesPractical } from '@bautin/orbits';
import type { BoundaryBranch, Branch, Diagram, MapBranch, Narrowed, Result } from '@bautin/results';
import { allowanceOf, BOUNDING_TIER, endAllowance, tierOf } from './behaviour/allowance.ts';
import { Behaviour, ownValues } from './behaviour/behaviour.ts';
import { firstStart, middleOf } from './behaviour/first-start.ts';
import { motionOf } from './behaviour/motions.ts';
import { overlapWarnings } from './kinds/equilibria/overlaps.ts';
import { DIAGRAM_KINDS } from './kinds/index.ts';
import type { DiagramOptions } from './options/options.ts';
import type { Problem } from './options/problem.ts';
import { DIAGRAM_FOLLOW } from './options/table.ts';
import { type Assembly, assemble, resultOf } from './planner/assemble.ts';
import type { Start } from './planner/branch-kind.ts';
import { type Computation, offering, runToEnd } from './planner/computation.ts';
import { Planner } from './planner/planner.ts';
import { present } from './present.ts';
import { problemFrom } from './saved/at-point.ts';
import { branchThrough } from './saved/branch-through.ts';
import { followPieces, type Piece, piecesOf, watchFor } from './saved/kept.ts';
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
import { searchBeyond } from './search/search.ts';
import { allStations, type Station } from './search/stations.ts';
import { verifyDiagram } from './search/verify.ts';
import { Families } from './symmetry/families.ts';
import { withImages, withImagesAdded } from './symmetry/images.ts';
import { symmetryOf } from './symmetry/of-model.ts';
import { symmetryRecord } from './symmetry/pattern.ts';

/** What a saved result gives to begin with. */
export interface Onset {
  readonly point?: SavedPoint;
  readonly pieces?: readonly Piece[];
  /** The arithmetic that the pieces took, which they get again on top of the allowance. */
  readonly work?: number;
}

export function onsetOf(kept: Result | undefined, problem: Problem): Onset {
  const pieces = piecesOf(kept, problem, diagramOf);
  return { pieces, work: pieces.length > 0 ? kept?.statistics?.arithmetic : 0 };
}

/** The first branch; with a search or saved branches to follow, a start that leads nowhere is only worth a warning. */
function firstStarts(problem: Problem, { point, pieces = [] }: Onset): Start[] {
  if (point) return [branchThrough(problem, point).start];
  try {
    const start = firstStart(problem);
    return start ? [start] : [];
  } catch (error) {
    if (!(problem.options.search || pieces.length > 0) || !(error instanceof InputError)) throw error;
    problem.warnings.add(error.message);
    return [];
  }
}

/** The parts of the allowance after which integration looks at the given values, and then across the gaps. */
const BEFORE_GIVEN_VALUES = 0.25;
const BEFORE_GAPS = 0.6;
/** A turn is this part of the allowance. Most branches of a textbook diagram end within one. */
const TURN = 1 / 16;
/** One step beside a loop of a stiff model can take more than all the rest. It may have this part. */
const MOST_FOR_STEP = 0.3;

interface ExplorationSettings {
  /** As in a plan. */
  readonly turn?: number | undefined;
  /** Where a search starts. */
  readonly stations?: readonly Station[] | undefined;
  /** With these, no image of a branch is computed. */
  readonly families?: Families | undefined;
}

/** A diagram while it grows. */
export class Exploration {
  readonly planner: Planner;
  /** Whether the allowance of work left anything undone. */
  ranOut: boolean = false;
  private readonly behaviour: Behaviour | undefined;
  private readonly stations: readonly Station[];
  private readonly families: Families | undefined;
  private readonly extras: Pick<Diagram, 'search' | 'verification'> = {};

  /** `follow` has the types of special point at which branches are started. */
  constructor(problem: Problem, follow: readonly string[], settings: ExplorationSettings = {}) {
    const { turn = TURN * allowanceOf(problem), stations = allStations(problem.ranges[0]), families } = settings;
    this.stations = stations;
    this.families = families;
    const { search, verify } = problem.options;
    const order: readonly string[] = DIAGRAM_FOLLOW.filter((type) => follow.includes(type));
    const motion = follow.includes('HB') && !problem.system.boundary ? motionOf(problem) : undefined;
    this.planner = new Planner(problem, {
      kinds: DIAGRAM_KINDS,
      rank: ({ via }) => (via === undefined ? -1 : order.includes(via) ? order.indexOf(via) : undefined),
      tier: tierOf,
      checkpoints: [
        ...(motion ? ownValues(problem) : []),
        // The equilibria on which a rotation ends may be known, and have no special point to show it.
        ...(motion?.rotates ? [middleOf(problem)] : []),
        ...(search || verify ? stations.map(({ value }) => value) : []),
      ],
      turn,
      mirrors: families,
      mostForStep: MOST_FOR_STEP * allowanceOf(problem),
    });
    this.behaviour = motion && new Behaviour(this.planner, motion);
  }

  *run(onset: Onset = {}): Computation {
    const { planner, behaviour, extras } = this;
    const { problem } = planner;
    const allowance = allowanceOf(problem);
    const { pieces = [], work = allowance } = onset;
    watchFor(planner, pieces);
    for (const start of firstStarts(problem, onset)) planner.offer(start);
    if (behaviour) {
      yield* planner.run(BEFORE_GIVEN_VALUES * behaviour.allowance, BOUNDING_TIER);
      yield* behaviour.atGivenValues();
      yield* planner.run(BEFORE_GAPS * behaviour.allowance, BOUNDING_TIER);
      yield* behaviour.acrossGaps();
      yield* behaviour.followPostponed();
    }
    yield* planner.run(behaviour?.allowance ?? allowance);
    if (pieces.length > 0) {
      const limit = problem.work.arithmetic + Math.max(work, allowance - problem.work.arithmetic);
      yield* followPieces(planner, pieces, (point) => branchThrough(problem, point), TURN * allowance);
      yield* planner.run(limit);
    }
    // A branch that was opened at a sample may have covered only a part of its gap.
    if (behaviour) yield* behaviour.acrossGaps();
    if (problem.options.search && !planner.stopped)
      extras.search = yield* searchBeyond(
        planner,
        this.stations,
        behaviour !== undefined,
        problem.work.arithmetic + allowance,
      );
    if (!planner.stopped) this.ranOut = endAllowance(planner);
    const branches = assemble(planner.branches).branches as Branch[];
    for (const warning of overlapWarnings(branches)) problem.warnings.add(warning);
    if (problem.options.verify && !planner.stopped) extras.verification = yield* verifyDiagram(planner, branches);
  }

  /** As `run`, and then the orbit diagram of a map, which curves have no use for. */
  *runWhole(onset: Onset): Computation {
    yield* this.run(onset);
    if (this.behaviour && this.planner.problem.system.discrete) yield* this.behaviour.forOrbitDiagram();
  }

  /** What has been found so far, with its mirror images. */
  findings(): { assembly: Assembly; extras: Pick<Diagram, 'attractors' | 'search' | 'verification'> } {
    const attractors = this.behaviour && { attractors: this.behaviour.attractors() };
    const { branches } = this.planner;
    const computed = assemble(branches);
    const assembly = this.families ? withImages(computed, branches, this.families) : computed;
    return { assembly, extras: { ...attractors, ...this.extras } };
  }
}

function* diagramFrom(source: Source): Computation<Diagram, () => Diagram> {
  const { problem, point } = problemFrom(source, 'diagram', diagramOf);
  const { dimension } = problem.system;
  const skipsCycles =
    problem.options.follow === undefined && !problem.system.discrete && !areCyclesPractical(problem.system);
  const follow = problem.options.follow ?? DIAGRAM_FOLLOW.filter((type) => type !== 'HB' || !skipsCycles);
  const symmetry = symmetryOf(problem);
  const families = symmetry && new Families(problem, symmetry);
  const exploration = new Exploration(problem, follow, { families });
  const soFar = (): Diagram => {
    const { assembly, extras } = exploration.findings();
    if (skipsCycles && assembly.special.some(({ type }) => type === 'HB')) {
      problem.warnings.add(
        `The cycles from the Hopf points were not followed: with ${dimension} variables and no narrow band they would take hours. To follow them even so, name HB in "follow".`,
      );
    }
    const result = { ...resultOf('diagram', problem, assembly), ...extras } as Diagram;
    if (symmetry && result.search) result.search = withImagesAdded(result.search, assembly);
    if (symmetry) result.symmetry = symmetryRecord(symmetry.group, problem.system.variables);
    return present(result, problem, exploration.planner.stopped);
  };
  yield* offering(exploration.runWhole({ ...onsetOf(source.kept, problem), point }), soFar);
  return soFar();
}

export function diagramOf(source: Source): Diagram {
  return runToEnd(diagramFrom(source));
}

/** As `diagram`. After each step it pauses, and offers a function that gives the diagram so far. */
export function* diagramInSteps(
  model: ModelOrResult,
  options: DiagramOptions & ResultOptions = {},
): Computation<Diagram, () => Diagram> {
  return yield* diagramFrom(sourceOf(model, options, 'diagram'));
}

/**
 * The bifurcation diagram of a model in one parameter: all that is connected, inside the range, to the equilibrium
 * that its initial state leads to, and what integration finds where none of that is stable. Throws an `InputError`
 * for bad options, and if the model neither rests nor stays bounded. A saved result in place of the model gives its
 * options and keeps its branches, or gives a `point` to start from.
 */
export function diagram<
  V extends string,
  P extends string,
  C extends NoInfer<P | V> | TotalName,
  M extends Mark = Mark,
  W extends boolean = boolean,
>(
  model: Marked<V, P, M>,
  options: DiagramOptions<NoInfer<V>, NoInfer<P>, C> & ResultOptions & Posed<W> = {},
): IfBoundary<
  W,
  M,
  Narrowed<Diagram<Unknowns<V, P, C>, C, BoundaryBranch<Unknowns<V, P, C>, C>>>,
  Narrowed<Diagram<V, C, IfMap<M, MapBranch<V, C>, Branch<V, C>>>>
> {
  return runToEnd(diagramInSteps(model as ModelOrResult, options as DiagramOptions)) as never;
}
