// Which branches to follow, in which order, and which are the same.

import { messageOf } from '@bautin/equations';
import { describeParameters } from '@bautin/results';
import { type Problem, statisticsOf } from '../options/problem.ts';
import { Agenda, isNarrowAt, type Job } from './agenda.ts';
import { Branch, close, type Entry, type Front } from './branch.ts';
import { type BranchKind, type End, type Place, type Refusal, refusal, type Site, type Start } from './branch-kind.ts';
import type { Computation } from './computation.ts';
import type { Fingerprint } from './fingerprint.ts';
import { arriveAt, closeLoop, discard, dropIfKnown, endAtJunction, joinAt } from './joins.ts';
import { type Landmark, Landmarks } from './landmarks.ts';
import { dropImage } from './mirrors.ts';
import type { Plan } from './plan.ts';
import { type Checkpoint, Tracer, type Visit } from './trace.ts';
import { liesOn } from './tracks.ts';

/** Models such as x' = sin(x)·(p − x) have branches without end. */
const MAX_BRANCHES = 200;

const TOO_MANY = `There are more than ${MAX_BRANCHES} branches, and the rest were not followed. Try a narrower range.`;
/** Each checkpoint costs a solve on every branch that crosses it, so fronts that are set aside add no more than this. */
const MOST_CHECKPOINTS = 64;

const UNTRIED = { stable: false, nearStable: false, isNarrow: false, passed: 0, spent: 0 };

export class Planner {
  /** In the order in which they were opened. */
  readonly branches: Branch[] = [];
  readonly landmarks: Landmarks = new Landmarks();
  /** The starts that could not be opened, each with the warning that was given. */
  readonly refused: { start: Start; warning: string }[] = [];
  /** By the progress callback, or the limit on time. */
  stopped: boolean = false;
  readonly problem: Problem;
  readonly plan: Plan;
  private readonly checkpoints: Checkpoint[] = [];
  private readonly agenda: Agenda;

  constructor(problem: Problem, plan: Plan) {
    this.problem = problem;
    this.plan = plan;
    for (const value of [...problem.at, ...(plan.checkpoints ?? [])]) this.addCheckpoint(value);
    this.agenda = new Agenda(problem, plan.tier ?? (() => 0), plan.turn ?? Infinity);
  }

  /** Puts a branch on the agenda. `parent` is the entry that gave rise to it. */
  offer(start: Start, parent?: Entry): void {
    const rank = this.plan.rank(start);
    if (rank !== undefined) this.agenda.add({ start, parent, rank, ...UNTRIED });
  }

  /** Follows the agenda, and all that it leads to, down to `lastTier`, until the count of arithmetic is at `limit`. */
  *run(limit: number = Infinity, lastTier: number = Infinity): Computation {
    while (!this.stopped && this.problem.work.arithmetic < limit) {
      const job = this.agenda.take(lastTier);
      if (!job) return;
      if (job.front) yield* this.takeTurn(job, job.front, limit);
      else if (!this.isCovered(job)) this.begin(job.start, job);
    }
  }

  /** Opens a branch now, and puts its fronts on the agenda. False if it is refused. */
  begin(start: Start, { rank, nearStable, isNarrow }: Omit<Job, 'start'> = { rank: 0, ...UNTRIED }): boolean {
    const opened = this.branches.length < MAX_BRANCHES ? this.open(start) : refusal(TOO_MANY);
    if (!(opened instanceof Branch)) {
      const { warning } = opened;
      if (warning && !this.problem.warnings.has(warning)) this.refused.push({ start, warning });
      if (warning) this.problem.warnings.add(warning);
      return false;
    }
    const stable = opened.origin.record.stable === true;
    for (const front of opened.fronts.toReversed())
      this.agenda.add({ start, front, rank, ...UNTRIED, stable, nearStable: nearStable || stable, isNarrow });
    return true;
  }

  /** Ends the open fronts for want of work, and counts what is left undone. */
  abandon(): { unfinished: number; unbegun: number } {
    const jobs = this.agenda.pending();
    for (const { front } of jobs) if (front) close(front, { reason: 'allowance' });
    return {
      unfinished: this.branches.filter(({ fronts }) => fronts.some(({ end }) => end?.reason === 'allowance')).length,
      unbegun: jobs.filter((job) => !job.front && !this.isCovered(job)).length,
    };
  }

  /** From now on every branch is solved for, and noted, at this value of the last parameter, or of that in place `index`. */
  addCheckpoint(value: number, index: number = this.problem.names.length - 1): void {
    if (!this.checkpoints.some((each) => each.value === value && each.index === index))
      this.checkpoints.push({ index, value });
  }

  /** Calls the progress callback. False if the run is to stop. */
  report(kind: string, parameters: Record<string, number>, branch: number = this.branches.length): boolean {
    const { options, deadline } = this.problem;
    const isLate = deadline < Infinity && Date.now() > deadline;
    this.stopped ||=
      options.progress?.({ branch, kind, parameters, statistics: statisticsOf(this.problem) }) === false || isLate;
    return !this.stopped;
  }

  /** A new branch of one point. */
  open(start: Start): Branch | Refusal {
    const named = this.plan.kinds.find(({ name }) => name === start.kind);
    if (!named) throw new Error(`The plan has no kind "${start.kind}".`);
    try {
      const opening = named.open(start.origin, this.problem);
      if ('refused' in opening) return opening;
      const kind = opening.kind ?? named;
      const tracer = new Tracer(this.problem, kind, opening, this.checkpoints);
      const first = tracer.first();
      const branch = new Branch(kind, first, start.through === undefined);
      const [behind, ahead] = branch.fronts;
      const landmark = opening.singular && start.through ? this.landmarks.at(start.through) : undefined;
      landmark?.pass(branch.origin, kind.identify(opening.point, this.problem));
      ahead.steps = tracer.toward(1);
      if (opening.behind) close(behind, { reason: opening.behind }, landmark);
      else behind.steps = tracer.toward(-1);
      this.branches.push(branch);
      if (this.plan.tracks) branch.origin.fingerprint = first.identify();
      this.note(branch.origin, first);
      return branch;
    } catch (error) {
      return refusal(`A branch of kind ${named.name} could not be started: ${messageOf(error)}`);
    }
  }

  /** Takes one step at a front. Gives the new entry, or nothing if the front has ended. */
  advance(front: Front): Entry | undefined {
    const next = front.steps?.next();
    if (!next) return undefined;
    if (next.done) return this.finish(front, next.value);
    front.latest = next.value;
    const entry = front.branch.extend(front, next.value);
    if (this.plan.tracks) entry.fingerprint = next.value.identify();
    const { sites, checkpoint } = next.value;
    if (checkpoint || sites.length > 0) this.dropImageAt(front, entry);
    // The symmetry of a branch shows once it has left its first point.
    if (this.plan.mirrors && front.branch.entries.length === 2) this.dropImageAt(front, front.branch.origin);
    if (entry.branch && !this.meetsKnown(front, next.value)) this.note(entry, next.value);
    return entry;
  }

  /** The branches that begin at a special point. */
  offspring(kind: BranchKind, site: Site, entry?: Entry): Start[] {
    const { special, fingerprint } = site;
    const through = fingerprint && { label: special.type, fingerprint };
    try {
      const starts = (entry && this.plan.mirrors?.offspring(entry, site)) ?? kind.offspring?.(site) ?? [];
      return starts.map((start) => ({ ...start, through, via: special.type }));
    } catch (error) {
      this.problem.warnings.add(
        `The branches from a point of type ${special.type} could not be started: ${messageOf(error)}`,
      );
      return [];
    }
  }

  /** Whether a branch of this kind has been at a place, other than at the entry `except`. */
  hasPassed(kind: string, place: Place | undefined, except?: Entry, isAt?: Start['isAt']): boolean {
    const landmark = place && this.landmarks.find(place);
    return landmark?.passagesOf(kind, except).some(({ entry }) => isAt?.(entry.record) ?? true) ?? false;
  }

  /** Whether a start lies on a branch that is known. `parent` is the entry that gave rise to it. */
  isCovered({ start: { kind, through, isAt }, parent }: Pick<Job, 'start' | 'parent'>): boolean {
    if (this.hasPassed(kind, through, parent, isAt)) return true;
    if (!this.plan.tracks || through?.label !== kind) return false;
    return this.branches.some((branch) => branch.kind.name === kind && liesOn(branch, through.fingerprint));
  }

  private *takeTurn(job: Job, front: Front, limit: number): Computation {
    const { work } = this.problem;
    const before = work.arithmetic;
    const { turn = Infinity, mostForStep = Infinity } = this.plan;
    const until = Math.min(limit, before + turn);
    do {
      work.ceiling = work.arithmetic + mostForStep;
      const entry = this.advance(front);
      work.ceiling = undefined;
      if (!entry || !front.steps) return;
      const { record, detected } = entry;
      job.stable = record.stable ?? job.stable;
      job.nearStable ||= job.stable;
      job.passed += detected.filter(({ fingerprint }) => fingerprint).length;
      this.report(front.branch.kind.name, record.parameters, this.branches.indexOf(front.branch) + 1);
      yield;
    } while (work.arithmetic < until && !this.stopped);
    job.spent += work.arithmetic - before;
    job.isNarrow = isNarrowAt(front.branch.tip(front), this.problem);
    this.agenda.add(job);
    this.markTip(front);
  }

  /** Makes a landmark of the tip of a front that is set aside, so that one that comes the other way goes no further. */
  private markTip(front: Front): void {
    const tip = front.branch.tip(front);
    const checkpoint =
      tip.sites.length === 0 && this.checkpoints.length < MOST_CHECKPOINTS && front.latest?.asCheckpoint();
    if (!checkpoint) return;
    this.addCheckpoint(tip.record.parameters[this.problem.names[this.problem.names.length - 1]]);
    this.note(tip, { sites: [], checkpoint });
    this.dropImageAt(front, tip);
  }

  private dropImageAt(front: Front, entry: Entry): void {
    const image = entry.branch && this.plan.mirrors?.duplicateAt(front, entry);
    if (image) dropImage(image, this.branches, this.landmarks);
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
      if (site.doubtful) continue;
      if (landmark.site && kind.junctions?.[site.special.type]) known = landmark;
      landmark.site ??= site;
      for (const start of this.offspring(kind, site, entry)) this.offer(start, entry);
    }
    // What was there already is listed already, values asked for included.
    if (!known) entry.sites.push(...sites.filter(({ doubtful }) => !doubtful));
    return known;
  }

  /** Joins, ends or drops a front whose newest point lies on a branch that is already known. */
  private meetsKnown(front: Front, { sites, checkpoint }: Visit): boolean {
    const { branch } = front;
    const { name, junctions } = branch.kind;
    const meets = (label: string, fingerprint: Fingerprint | undefined, capacity?: number): boolean => {
      const tip = branch.tip(front);
      const landmark = fingerprint && this.landmarks.find({ label, fingerprint }, tip);
      if (!landmark) return false;
      // Symmetry lets any number of branches cross at a multiple point, and at small angles.
      const isHub = this.plan.mirrors && (capacity ?? 0) > 1 && landmark.site?.special.multiplicity;
      const meeting = { front, landmark, fingerprint, capacity: isHub ? Number.MAX_VALUE : capacity };
      if (!isHub && (joinAt(meeting, this.branches) || dropIfKnown(meeting, this.branches))) return true;
      const hasEnded = endAtJunction(meeting, this.branches);
      if (hasEnded && tip.branch && !landmark.site) this.note(tip, { sites });
      return hasEnded;
    };
    return (
      sites.some(({ special: { type }, fingerprint, doubtful }) =>
        meets(type, fingerprint, doubtful ? undefined : junctions?.[type]),
      ) || meets(name, checkpoint)
    );
  }

  /** A branch that gets no further than the special point at which it was opened is no branch. */
  private dropsUnstarted(front: Front, { reason, cause }: End): boolean {
    const { branch } = front;
    const isBare = branch.entries.length === 1 && branch.fronts.every((other) => other === front || other.end);
    if (!isBare || branch.isLoose || (reason !== 'failed' && reason !== 'range')) return false;
    const where = describeParameters(branch.origin.record.parameters);
    if (reason === 'failed')
      this.problem.warnings.add(
        `The branch that begins at ${where} could not be started${cause ? `, because ${cause}` : ''}.`,
      );
    discard(branch, this.branches);
    return true;
  }

  private finish(front: Front, end: End): undefined {
    const { branch } = front;
    const { site, arrival } = end;
    const tip = branch.tip(front);
    if (end.reason === 'closed') {
      closeLoop(front, branch.origin);
      return;
    }
    if (this.dropsUnstarted(front, end)) return;
    close(front, end, site && (this.note(tip, { sites: [site] }) ?? { site }));
    if (end.onward) this.offer(end.onward, tip);
    this.dropImageAt(front, tip);
    if (!arrival || !tip.branch) return;
    const { place, start } = arrival;
    const landmark = this.landmarks.at(place);
    arriveAt({ front, landmark, fingerprint: place.fingerprint }, this.branches);
    if (start && !landmark.site) this.offer({ ...start, through: place }, tip);
  }
}
