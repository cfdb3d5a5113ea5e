// Whose turn it is: weighted fair queueing of starts and of fronts that were set aside.
import type { Problem } from '../options/problem.ts';
import { type Entry, type Front, neighboursOf } from './branch.ts';
import type { Start } from './branch-kind.ts';

/** A job gets this many times less work than one of the tier above, so it is slowed but never starved. */
const SHARE_RATIO = 4;

/** What is known of a branch, at one of its fronts or before it is opened. */
export interface Standing {
  readonly start: Start;
  /** At the last point at which that was decided. */
  stable: boolean;
  /** Here, anywhere on the way, or beside the point at which it was born. */
  nearStable: boolean;
  /** The parameters hardly move there, as along a canard or beside a loop, so a picture shows nothing of it. */
  isNarrow: boolean;
  /** The bifurcations that the front has passed. */
  passed: number;
}

/** A start, with the entry that gave rise to it; or a front that can go on. */
export interface Job extends Standing {
  readonly rank: number;
  readonly parent?: Entry;
  readonly front?: Front;
  /** The arithmetic that it has had. */
  spent: number;
}

/** A bifurcation has no stability of its own, nor has a value asked for beside it. So many neighbours are looked at. */
const NEIGHBOURS = 2;

/** A stretch of a branch is narrow if this many points on either side lie within this part of the ranges. */
const NARROW = { points: 4, part: 1e-5 };

/** Toward a point of codimension two each step takes off a third or more, so orbits differ in extent by more than this factor. */
const SHRINKING = 2;

/** A curve is narrow there too, but a few more steps bring it to its end. */
function isShrinking(entries: readonly Entry[]): boolean {
  const extents = entries.map(({ record }) => {
    const { max = {}, min = {} } = record as Partial<Record<'max' | 'min', Record<string, number>>>;
    return Math.max(0, ...Object.keys(max).map((name) => max[name] - min[name]));
  });
  return Math.max(...extents) > SHRINKING * Math.min(...extents);
}

export function isNarrowAt(entry: Entry, { names, ranges }: Problem): boolean {
  const entries = neighboursOf(entry, NARROW.points);
  const isNarrow = entries.every(({ record }) =>
    names.every(
      (name, k) =>
        Math.abs(record.parameters[name] - entry.record.parameters[name]) < NARROW.part * (ranges[k][1] - ranges[k][0]),
    ),
  );
  return isNarrow && !(names.length > 1 && isShrinking(entries));
}

export class Agenda {
  private jobs: Job[] = [];
  private readonly problem: Problem;
  private readonly tierOf: (standing: Standing) => number;
  private readonly turn: number;

  constructor(problem: Problem, tierOf: (standing: Standing) => number, turn: number) {
    this.problem = problem;
    this.tierOf = tierOf;
    this.turn = turn;
  }

  add(job: Job): void {
    this.jobs.push(job);
  }

  /** Those that are still to be done. A front may have been joined to another since it was set aside. */
  pending(): readonly Job[] {
    this.jobs = this.jobs.filter(({ front }) => !front || front.steps);
    return this.jobs;
  }

  /** The job whose next turn would end first, in work weighted by its tier. Of equals, an open branch, then by rank. */
  take(lastTier: number): Job | undefined {
    let [next, least]: [Job | undefined, number] = [undefined, Infinity];
    for (const job of this.pending()) {
      if (job.parent) {
        job.nearStable ||= neighboursOf(job.parent, NEIGHBOURS).some(({ record }) => record.stable);
        job.isNarrow = isNarrowAt(job.parent, this.problem);
      }
      const tier = this.tierOf(job);
      if (tier > lastTier) continue;
      const finish = (1 + job.spent / this.turn) * SHARE_RATIO ** tier;
      const order = next ? finish - least || Number(!job.front) - Number(!next.front) || job.rank - next.rank : -1;
      if (order < 0) [next, least] = [job, finish];
    }
    if (next) this.jobs.splice(this.jobs.indexOf(next), 1);
    return next;
  }
}
