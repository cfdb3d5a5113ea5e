// Which branches to follow, and which are the same.

import type { BranchEnd, BranchOf, SpecialPoint, Stability } from '@bautin/results';
import { describeParameters, endAt, isUnfinished } from '@bautin/results';
import type { Progress } from './options/options.ts';
import type { Problem } from './options/problem.ts';
import { type Found, type Place, type Seed, type Stop, samePlace, type Unplaced, type Visit } from './seed.ts';

/** Models such as x' = sin(x)·(p − x) have branches without end. */
const MAX_BRANCHES = 200;

export interface Located {
  parameters: Record<string, number>;
  stable?: Stability;
}

/** A special point where branches meet. */
interface Junction<Point> {
  readonly place: Place;
  /** Absent while only the end of another branch tells of the point. */
  found?: Found<Point>;
  /** The branches through it. Once there are two, it has nothing more to offer. */
  readonly branches: number[];
  /** The ends of branches that lie here. */
  readonly ends: BranchEnd[];
}

interface Task<Point> {
  readonly seed: () => Seed<Point> | undefined;
  readonly from?: Junction<Point>;
}

interface Side<Point> {
  readonly visits: Visit<Point>[];
  readonly end: BranchEnd;
  readonly found?: Found<Point>;
}

export class Planner<Point extends Located> {
  readonly branches: BranchOf<string, Point>[] = [];
  readonly special: SpecialPoint[] = [];
  /** The special points, as they were found. */
  readonly found: Found<Point>[] = [];
  /** By the progress callback. */
  stopped: boolean = false;
  private readonly problem: Problem;
  /** The types of point at which branches are started, in the order in which they are taken. */
  private readonly follow: readonly string[];
  private readonly progress: ((progress: Progress) => unknown) | undefined;
  private readonly junctions: Junction<Point>[] = [];
  private readonly tasks: Task<Point>[] = [];
  private readonly ids: Map<Unplaced, number> = new Map();

  constructor(problem: Problem, follow: readonly string[], progress?: (progress: Progress) => unknown) {
    this.problem = problem;
    this.follow = follow;
    this.progress = progress;
  }

  /** Follows each branch and all that it leads to, before it asks for the next. */
  explore(seeds: Iterable<Seed<Point>>): void {
    const pending = seeds[Symbol.iterator]();
    const nextSeed = (): Task<Point> | undefined => {
      const { done, value } = pending.next();
      return done ? undefined : { seed: () => value };
    };
    while (!this.stopped) {
      const task = this.nextTask() ?? nextSeed();
      if (!task) break;
      if (this.branches.length === MAX_BRANCHES) {
        this.problem.warnings.add(
          `There are more than ${MAX_BRANCHES} branches, and the rest were not followed. Try a narrower range.`,
        );
        break;
      }
      task.from?.branches.push(this.branches.length + 1);
      const started = task.seed();
      if (started) this.addBranch(started, task.from);
    }
    for (const { found, ends } of this.junctions) {
      const id = found && this.ids.get(found.special);
      if (id) for (const end of ends) end.special = id;
    }
  }

  /** Calls the progress callback. False if the run is to stop. */
  report(kind: string, parameters: Record<string, number>, branch: number = this.branches.length): boolean {
    this.stopped ||= this.progress?.({ branch, kind, parameters, statistics: { ...this.problem.work } }) === false;
    return !this.stopped;
  }

  private nextTask(): Task<Point> | undefined {
    if (this.tasks.length > 0) return this.tasks.shift();
    for (const type of this.follow) {
      const from = this.junctions.find(
        ({ found, branches }) => found?.seed && found.special.type === type && branches.length < 2,
      );
      if (from) return { from, seed: () => from.found?.seed?.() };
    }
    return undefined;
  }

  private addBranch(seed: Seed<Point>, from: Junction<Point> | undefined): void {
    const id = this.branches.length + 1;
    const { first, kind } = seed;
    const ahead = this.walk(seed, id, 1);
    const reasonBehind = seed.behind ?? (ahead.end.reason === 'closed' ? 'closed' : undefined);
    const behind: Side<Point> = reasonBehind
      ? { visits: [], end: endAt(reasonBehind, first.point.parameters) }
      : this.walk(seed, id, -1);
    if (seed.behind) from?.ends.push(behind.end);
    const visits = [...behind.visits.reverse(), first, ...ahead.visits];
    const place = (found: Found<Point>, index: number): number => {
      const { special } = found;
      const { type, ...rest } = special;
      this.found.push(found);
      this.special.push({ id: this.special.length + 1, type, branch: id, index, ...rest });
      this.ids.set(special, this.special.length);
      return this.special.length;
    };
    if (behind.found) behind.end.special = place(behind.found, 0);
    visits.forEach(({ found }, index) => {
      for (const each of found) place(each, index);
    });
    if (ahead.found) ahead.end.special = place(ahead.found, visits.length - 1);
    const branch: BranchOf<string, Point> = {
      id,
      kind,
      points: visits.map(({ point }) => point),
      ends: [behind.end, ahead.end],
    };
    this.branches.push(branch);
    this.warnOfDoubts(branch);
  }

  private walk(seed: Seed<Point>, id: number, direction: 1 | -1): Side<Point> {
    const visits: Visit<Point>[] = [];
    const here = (): Record<string, number> => (visits.at(-1) ?? seed.first).point.parameters;
    const leg = seed.leg(direction);
    while (!this.stopped) {
      const next = leg.next();
      if (next.done) {
        const end = this.finish(next.value, id, here());
        const known = next.value.found && this.meet(next.value.found, id);
        known?.ends.push(end);
        return { visits, end, found: known ? undefined : next.value.found };
      }
      const { point, found } = next.value;
      const met = found.map((each) => this.meet(each, id));
      // What was there already is listed already, values asked for included.
      visits.push({ point, found: met.some(Boolean) ? [] : found });
      const spent = met.find((junction, i) => junction && junction.branches.length > (found[i].capacity ?? 1));
      if (spent) {
        const end = endAt(spent.branches.indexOf(id) < spent.branches.length - 1 ? 'closed' : 'known', here());
        spent.ends.push(end);
        return { visits, end };
      }
      this.report(seed.kind, here(), id);
    }
    return { visits, end: endAt('stopped', here()) };
  }

  private junctionAt(place: Place): Junction<Point> {
    const known = this.junctions.find((junction) => samePlace(junction.place, place));
    if (!known) this.junctions.push({ place, branches: [], ends: [] });
    return known ?? this.junctions[this.junctions.length - 1];
  }

  /** Notes that a branch passes a point. Gives its junction if the point has been found before. */
  private meet(found: Found<Point>, id: number): Junction<Point> | undefined {
    if (!found.place || !(found.seed || found.capacity)) return undefined;
    const junction = this.junctionAt(found.place);
    const known = junction.found !== undefined;
    junction.branches.push(id);
    junction.found ??= found;
    return known ? junction : undefined;
  }

  private finish({ reason, detail, found, arrival }: Stop<Point>, id: number, last: Record<string, number>): BranchEnd {
    const end = endAt(reason, found?.special.parameters ?? last, detail);
    if (arrival) {
      const junction = this.junctionAt(arrival.place);
      junction.branches.push(id);
      junction.ends.push(end);
      if (!junction.found) this.tasks.push({ seed: () => (junction.found ? undefined : arrival.seed()) });
    }
    return end;
  }

  private warnOfDoubts({ id, points, ends }: BranchOf<string, Point>): void {
    const { warnings } = this.problem;
    for (const end of ends.filter(isUnfinished)) warnings.add(`Branch ${id}: ${end.message}`);
    const special = new Set(
      this.special.filter(({ branch, type }) => branch === id && type !== 'UZ').map(({ index }) => index),
    );
    const unknown = (index: number): boolean => points[index]?.stable === null && !special.has(index);
    const doubtful = points.filter((_, index) => unknown(index) && (unknown(index - 1) || unknown(index + 1)));
    // The first cycles from a Hopf point have a multiplier within rounding of 1.
    if (doubtful.length > 3 * (1 + ends.filter(({ reason }) => reason === 'hopf').length)) {
      const [from, to] = [doubtful[0], doubtful[doubtful.length - 1]].map(({ parameters }) =>
        describeParameters(parameters),
      );
      warnings.add(
        `Branch ${id}: stability could not be decided at ${doubtful.length} points from ${from} to ${to}, and a special point there would be missed.`,
      );
    }
  }
}
