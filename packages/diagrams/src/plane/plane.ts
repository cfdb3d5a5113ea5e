// A plane of two parameters while it grows: its slices, and the curves through their special points.
import { noWork } from '@bautin/continuation';
import { Coordinates, type Group, type Held } from '@bautin/equations';
import { type Attractor, KINDS, type Kind, type Search } from '@bautin/results';
import { Exploration, type Onset } from '../diagram.ts';
import { curveKindsOf } from '../kinds/index.ts';
import { sliceOf } from '../kinds/two-parameters.ts';
import { DELAYED_CURVES } from '../options/delays.ts';
import { type Problem, statisticsOf } from '../options/problem.ts';
import { CURVE_FOLLOW, DIAGRAM_FOLLOW } from '../options/table.ts';
import { type Assembly, sitesOf } from '../planner/assemble.ts';
import type { Entry } from '../planner/branch.ts';
import type { Start } from '../planner/branch-kind.ts';
import type { Computation } from '../planner/computation.ts';
import type { Planner } from '../planner/planner.ts';
import type { Station } from '../search/stations.ts';
import { Families } from '../symmetry/families.ts';
import { symmetryOf } from '../symmetry/of-model.ts';
import { BOUNDING_CURVES, curvesAllowanceOf, EQUILIBRIUM_CURVES, FOR_NEW_CURVES, SLICE_EFFORT } from './allowance.ts';
import { stationsOn } from './seeds.ts';

/** A further slice to be taken. */
export interface SliceRequest {
  readonly held: Held;
  /** Whether cycles are followed and the model is integrated. Default: if any curve that is wanted needs them. */
  readonly withCycles?: boolean;
  /** The part of a whole diagram's work that it may take. */
  readonly effort?: number;
}

/** A diagram in one parameter, with the other held. */
export interface Slice {
  readonly held: Held;
  readonly withCycles: boolean;
  /** It has the branches, and the problem in one parameter. */
  readonly planner: Planner;
  /** With the mirror images, which the planner does not hold. */
  readonly assembly: Assembly;
  /** What the model does where no branch shows it. */
  readonly attractors: readonly Attractor[];
  readonly search: Search | undefined;
  /** Its work ran out, or the run was stopped. */
  readonly isCut: boolean;
  /** False if it is cut, or has no branch. */
  readonly isWhole: boolean;
}

/** The starts of the curves of these kinds through the special points of a slice, each with its point there. */
export function startsOn(
  { planner, held }: Slice,
  follow: readonly string[],
  problem: Problem,
): { start: Start; parent: Entry }[] {
  const kinds = curveKindsOf(problem).filter(({ name }) => follow.includes(name));
  return planner.branches.flatMap((branch) =>
    sitesOf(branch).flatMap(({ site, index }) =>
      kinds
        .filter(({ name }) => name === site.special.type)
        .map((kind) => ({ start: kind.through({ ...site, held }, problem), parent: branch.entries[index] })),
    ),
  );
}

export class Plane {
  /** Of the curves. */
  readonly planner: Planner;
  /** In the order in which they were taken. */
  readonly slices: Slice[] = [];
  /** The kinds of curve that are wanted. */
  readonly follow: readonly string[];
  /** Whether any of them is found on cycles, or on the longer orbits of a map. */
  readonly needsCycles: boolean;
  /** The slices for which the allowance of a search did not suffice. */
  untaken: number = 0;
  /** That of the whole box. A slice may have more, but the curves through its images would then differ. */
  private readonly group: Group | undefined;

  constructor(planner: Planner) {
    const { options, system, periods } = planner.problem;
    this.planner = planner;
    this.follow = options.follow ?? (system.delays ? DELAYED_CURVES : CURVE_FOLLOW.filter((type) => type !== 'NF'));
    this.group = symmetryOf(planner.problem)?.group;
    this.needsCycles =
      Boolean(system.discrete) ||
      periods.length > 0 ||
      this.follow.some((type) => KINDS[type as Kind].shape === 'orbit');
  }

  /** The work so far, of slices and curves, integration included. */
  get spent(): number {
    const { arithmetic, integrated } = this.planner.problem.work;
    return arithmetic + integrated;
  }

  /** The diagram in the first parameter, with all the options of the problem. Its curves are not yet offered. */
  *first(held: Held, onsetIn: (slice: Problem) => Onset): Computation<Slice> {
    const problem = sliceOf(this.planner.problem, this.follow.includes('NF'), held);
    return yield* this.explore(problem, held, this.needsCycles, undefined, onsetIn(problem));
  }

  /**
   * Takes a slice, from the initial state and from what the other slices and the curves know. Then the curves through
   * its points that are new are followed, as far as a part of the allowance goes.
   */
  *slice(request: SliceRequest): Computation<Slice> {
    const slice = yield* this.take(request);
    const share = FOR_NEW_CURVES * curvesAllowanceOf(this.planner.problem);
    if (this.offer(slice) > 0) yield* this.run(share, slice.withCycles ? BOUNDING_CURVES : EQUILIBRIUM_CURVES);
    return slice;
  }

  private *take({ held, withCycles = this.needsCycles, effort = SLICE_EFFORT }: SliceRequest): Computation<Slice> {
    const { problem: plane } = this.planner;
    const { options, work } = plane;
    const whole = sliceOf(plane, this.follow.includes('NF'), held);
    // A diagram measures its allowance from 0, so the slice counts its own work, which is added afterwards.
    const own = { ...noWork(), intervals: work.intervals, integrated: 0 };
    const { progress } = options;
    const problem: Problem = {
      ...whole,
      work: own,
      fromCycle: false,
      options: {
        ...options,
        search: true,
        verify: false,
        effort: effort * options.effort,
        progress:
          progress &&
          ((step) =>
            progress({
              ...step,
              parameters: { ...step.parameters, [plane.names[held.index]]: held.value },
              statistics: statisticsOf({ ...plane, work: sumOf(work, own) }),
            })),
      },
    };
    const stations = stationsOn(held, problem, this.slices, this.planner);
    const slice = yield* this.explore(problem, held, withCycles, stations, {});
    Object.assign(work, sumOf(work, own));
    return slice;
  }

  /** Puts on the agenda the curves through the points of a slice that no known curve passes. Gives their number. */
  offer(slice: Slice): number {
    const { planner } = this;
    if (planner.stopped) return 0;
    const starts = startsOn(slice, this.follow, planner.problem).filter((each) => !planner.isCovered(each));
    // Two of these may be on one curve, and are joined where one passes the other.
    if (starts.length > 0) planner.addCheckpoint(slice.held.value, slice.held.index);
    for (const { start, parent } of starts) planner.offer(start, parent);
    return starts.length;
  }

  /** Follows the curves on the agenda, down to `lastTier`, for this much more work. */
  *run(work: number = Infinity, lastTier?: number): Computation {
    yield* this.planner.run(this.planner.problem.work.arithmetic + work, lastTier);
  }

  private *explore(
    problem: Problem,
    held: Held,
    withCycles: boolean,
    stations: readonly Station[] | undefined,
    onset: Onset,
  ): Computation<Slice> {
    const { group } = this;
    const families = group && new Families(problem, { group, coordinates: new Coordinates(problem.system) });
    const exploration = new Exploration(problem, withCycles ? DIAGRAM_FOLLOW : ['BP'], { stations, families });
    const { planner } = exploration;
    for (const _ of exploration.run(onset)) {
      this.planner.stopped ||= planner.stopped;
      yield;
    }
    this.planner.stopped ||= planner.stopped;
    const { assembly, extras } = exploration.findings();
    const isCut = exploration.ranOut || planner.stopped;
    const slice = {
      held,
      withCycles,
      planner,
      assembly,
      attractors: extras.attractors ?? [],
      search: extras.search,
      isCut,
      isWhole: assembly.branches.length > 0 && !isCut,
    };
    this.slices.push(slice);
    return slice;
  }
}

function sumOf(a: Problem['work'], b: Problem['work']): Problem['work'] {
  return {
    steps: a.steps + b.steps,
    rejectedSteps: a.rejectedSteps + b.rejectedSteps,
    factorisations: a.factorisations + b.factorisations,
    arithmetic: a.arithmetic + b.arithmetic,
    integrated: a.integrated + b.integrated,
    intervals: Math.max(a.intervals, b.intervals),
  };
}
