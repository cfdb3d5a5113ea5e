// Which branches to follow, in which order, and which are the same.
import { messageOf } from '@bautin/equations';
import type { Problem } from '../options/problem.ts';
import { Branch, close, type Entry, type Front, isOpen } from './branch.ts';
import { type BranchKind, type End, type Refusal, refusal, type Site, type Start } from './branch-kind.ts';
import type { Fingerprint } from './fingerprint.ts';
import { closeLoop, joinAt } from './joins.ts';
import { type Landmark, Landmarks } from './landmarks.ts';
import { Tracer, type Visit } from './trace.ts';

/** Models such as x' = sin(x)·(p − x) have branches without end. */
const MAX_BRANCHES = 200;

const RETRACES = 'That branch is this one, which a step has led back over itself.';

export interface Plan {
  readonly kinds: readonly BranchKind[];
  /** Starts of lower rank are taken first. One with no rank is not followed. */
  rank(start: Start): number | undefined;
  /** Values of the last parameter, besides those asked for, at which every branch is solved for and noted. */
  readonly checkpoints?: readonly number[];
  /** After this many points a front is set aside, until all others have had their turn. Default: never. */
  readonly turn?: number;
}

/** A start, with the entry that gave rise to it; or a front that can go on. */
type Job = { readonly rank: number; turns: number } & (
  | { readonly start: Start; readonly parent?: Entry }
  | { readonly front: Front }
);

export class Planner {
  /** In the order in which they were opened. */
  readonly branches: Branch[] = [];
  readonly landmarks: Landmarks = new Landmarks();
  /** By the progress callback. */
  stopped: boolean = false;
  readonly problem: Problem;
  private readonly plan: Plan;
  private readonly checkpoints: number[];
  private readonly jobs: Job[] = [];

  constructor(problem: Problem, plan: Plan) {
    this.problem = problem;
    this.plan = plan;
    this.checkpoints = [...new Set([...problem.at, ...(plan.checkpoints ?? [])])];
  }

  /** Follows these branches, and all that they lead to. */
  explore(starts: readonly Start[]): void {
    for (const start of starts) this.offer(start);
    for (let job = this.takeJob(); job; job = this.takeJob()) {
      if ('front' in job) this.takeTurn(job);
      else if (!this.isCovered(job.start, job.parent)) this.begin(job.start, job.rank);
    }
  }

  /** Calls the progress callback. False if the run is to stop. */
  report(kind: string, parameters: Record<string, number>, branch: number = this.branches.length): boolean {
    const { options, work } = this.problem;
    this.stopped ||= options.progress?.({ branch, kind, parameters, statistics: { ...work } }) === false;
    return !this.stopped;
  }

  /** A new branch of one point. */
  open(start: Start): Branch | Refusal {
    const kind = this.plan.kinds.find(({ name }) => name === start.kind);
    if (!kind) throw new Error(`The plan has no kind "${start.kind}".`);
    try {
      const opening = kind.open(start.origin, this.problem);
      if ('refused' in opening) return opening;
      const tracer = new Tracer(this.problem, kind, opening, this.checkpoints);
      const first = tracer.first();
      const branch = new Branch(kind, first.record);
      const [behind, ahead] = branch.fronts;
      const landmark = opening.singular && start.through ? this.landmarks.at(start.through) : undefined;
      landmark?.pass(branch.origin, kind.identify(opening.point, this.problem));
      ahead.steps = tracer.toward(1);
      if (opening.behind) close(behind, { reason: opening.behind }, landmark);
      else behind.steps = tracer.toward(-1);
      this.branches.push(branch);
      this.note(branch.origin, first);
      return branch;
    } catch (error) {
      return refusal(`A branch of kind ${kind.name} could not be started: ${messageOf(error)}`);
    }
  }

  /** Takes one step at a front. Gives the new entry, or nothing if the front has ended. */
  advance(front: Front): Entry | undefined {
    const next = front.steps?.next();
    if (!next) return undefined;
    if (next.done) return this.finish(front, next.value);
    const entry = front.branch.extend(front, next.value.record);
    if (!this.meetsKnown(front, next.value)) this.note(entry, next.value);
    return entry;
  }

  /** The branches that begin at a special point. */
  offspring(kind: BranchKind, site: Site): Start[] {
    const { special, fingerprint } = site;
    const through = fingerprint && { label: special.type, fingerprint };
    return (kind.offspring?.(site) ?? []).map((start) => ({ ...start, through, via: special.type }));
  }

  private offer(start: Start, parent?: Entry): void {
    const rank = this.plan.rank(start);
    if (rank !== undefined) this.jobs.push({ start, parent, rank, turns: 0 });
  }

  /** Of those that have had the fewest turns: a branch that is open already, or else the first of the lowest rank. */
  private takeJob(): Job | undefined {
    if (this.stopped || this.jobs.length === 0) return undefined;
    const precedes = (a: Job, b: Job): boolean =>
      (a.turns - b.turns || Number('front' in b) - Number('front' in a) || a.rank - b.rank) < 0;
    const next = this.jobs.reduce((best, job) => (precedes(job, best) ? job : best));
    this.jobs.splice(this.jobs.indexOf(next), 1);
    return next;
  }

  private isCovered({ kind, through }: Start, parent?: Entry): boolean {
    const landmark = through && this.landmarks.find(through);
    return landmark !== undefined && landmark.passagesOf(kind, parent).length > 0;
  }

  private begin(start: Start, rank: number): void {
    const opened =
      this.branches.length < MAX_BRANCHES
        ? this.open(start)
        : refusal(
            `There are more than ${MAX_BRANCHES} branches, and the rest were not followed. Try a narrower range.`,
          );
    if (opened instanceof Branch)
      for (const front of opened.fronts.toReversed()) this.jobs.push({ front, rank, turns: 0 });
    else if (opened.warning) this.problem.warnings.add(opened.warning);
  }

  private takeTurn(job: Job & { front: Front }): void {
    const { front } = job;
    for (let left = this.plan.turn ?? Infinity; left > 0 && !this.stopped; left--) {
      const entry = this.advance(front);
      if (!entry || !front.steps) return;
      this.report(front.branch.kind.name, entry.record.parameters, this.branches.indexOf(front.branch) + 1);
    }
    job.turns++;
    this.jobs.push(job);
  }

  /** Lists the special points of an entry that are new, and offers the branches that begin there. */
  private note(entry: Entry, { sites, checkpoint }: Pick<Visit, 'sites' | 'checkpoint'>): Landmark | undefined {
    const { kind } = entry.branch as Branch;
    if (checkpoint) this.landmarks.at({ label: kind.name, fingerprint: checkpoint }, entry).pass(entry, checkpoint);
    let known: Landmark | undefined;
    for (const site of sites) {
      if (!site.fingerprint) continue;
      const landmark = this.landmarks.at({ label: site.special.type, fingerprint: site.fingerprint }, entry);
      landmark.pass(entry, site.fingerprint);
      if (landmark.site && kind.junctions?.[site.special.type]) known = landmark;
      landmark.site ??= site;
      for (const start of this.offspring(kind, site)) this.offer(start, entry);
    }
    // What was there already is listed already, values asked for included.
    if (!known) entry.sites.push(...sites);
    return known;
  }

  /** Joins or ends a front whose newest point lies on a branch that is already known. */
  private meetsKnown(front: Front, { sites, checkpoint }: Visit): boolean {
    const { branch } = front;
    const { name, junctions } = branch.kind;
    const meets = (label: string, fingerprint: Fingerprint | undefined, capacity: number = Infinity): boolean => {
      const landmark = fingerprint && this.landmarks.find({ label, fingerprint }, branch.tip(front));
      if (!landmark) return false;
      if (joinAt(front, landmark, fingerprint, this.branches)) return true;
      const passages = landmark.passagesOf(name);
      if (capacity === Infinity || (passages.length < capacity && !passages.some(isOwnOrigin))) return false;
      if (!landmark.site) this.note(branch.tip(front), { sites });
      if (passages.some(isOwnOrigin) && branch.fronts.every(({ end }) => !end))
        closeLoop(front, branch.origin, landmark);
      else {
        const isOwn = passages.some(({ entry }) => entry.branch === branch);
        close(front, { reason: 'known', detail: isOwn ? RETRACES : undefined }, landmark);
      }
      return true;
    };
    const isOwnOrigin = ({ entry }: { entry: Entry }): boolean => entry === branch.origin;
    return (
      sites.some(({ special: { type }, fingerprint }) => meets(type, fingerprint, junctions?.[type])) ||
      meets(name, checkpoint)
    );
  }

  private finish(front: Front, end: End): undefined {
    const { branch } = front;
    const { site, arrival } = end;
    const tip = branch.tip(front);
    if (end.reason === 'closed') {
      closeLoop(front, branch.origin);
      return;
    }
    close(front, end, site && (this.note(tip, { sites: [site] }) ?? { site }));
    if (!arrival) return;
    const { place, start } = arrival;
    const landmark = this.landmarks.at(place);
    // Cycles that shrink to a Hopf point have run over the whole of any branch that was opened there.
    for (const { entry } of landmark.passagesOf(branch.kind.name, tip)) {
      const other = entry.branch as Branch;
      const isOneSided = entry === other.origin && other.fronts.some((each) => each.at === landmark);
      if (isOneSided && other !== branch && other.fronts.some(isOpen)) this.absorb(branch, other);
    }
    front.at = landmark;
    landmark.pass(tip, place.fingerprint);
    if (start && !landmark.site) this.offer({ ...start, through: place }, tip);
  }

  /** Drops a branch all of which lies on another. */
  private absorb(branch: Branch, part: Branch): void {
    for (const front of part.fronts) front.steps = undefined;
    for (const entry of part.entries) entry.branch = undefined;
    const place = Math.min(this.branches.indexOf(branch), this.branches.indexOf(part));
    for (const each of [branch, part]) this.branches.splice(this.branches.indexOf(each), 1);
    this.branches.splice(place, 0, branch);
  }
}
