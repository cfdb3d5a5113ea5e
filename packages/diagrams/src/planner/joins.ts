// A front that reaches a landmark of another branch: the two are joined, or it ends there, or it is a duplicate.
import { type Branch, close, type Entry, type Front, isOpen } from './branch.ts';
import { alignment, type Fingerprint } from './fingerprint.ts';
import type { Landmark } from './landmarks.ts';
import { lastOwnEntry } from './retracing.ts';

/** Two passages run along one curve if the cosine between them exceeds this. It is not 1, since their scales differ. */
const PARALLEL = 0.7;

const RETRACES = 'That branch is this one, which a step has led back over itself.';

/** The tip of a front lies at a landmark. */
export interface Meeting {
  readonly front: Front;
  readonly landmark: Landmark;
  /** Of the tip. */
  readonly fingerprint: Fingerprint;
  /** For a junction: how many branches of the kind can pass through it. */
  readonly capacity?: number;
}

/** An earlier passage through the landmark that `front` has just reached, and the open front that came out from there. */
interface Overlap {
  readonly entry: Entry;
  readonly facing: Front;
}

/** Whether a front has gone round to the part of its own branch that lies on the other side of the origin. */
function hasGoneRound(front: Front, { entry, facing }: Overlap): boolean {
  const { entries, origin } = front.branch;
  const direction = front.branch.directionOf(front);
  return facing !== front && (entries.indexOf(entry) - entries.indexOf(origin)) * direction <= 0;
}

function overlapAt({ front, landmark, fingerprint }: Meeting): Overlap | undefined {
  const { branch } = front;
  return landmark
    .passagesOf(branch.kind.name, branch.tip(front))
    .map(({ entry, fingerprint: earlier }) => {
      const cosine = alignment(fingerprint, earlier);
      const facing = (entry.branch as Branch).frontToward(cosine * entry.orientation > 0 ? -1 : 1);
      return { entry, facing, parallel: Math.abs(cosine) };
    })
    .filter((each) => each.parallel > PARALLEL && isOpen(each.facing))
    .filter((each) => each.entry.branch !== branch || hasGoneRound(front, each))
    .sort((a, b) => b.parallel - a.parallel)[0];
}

/** Ends a branch at both fronts, the tip of `front` being the solution at `entry` again. */
export function closeLoop(front: Front, entry: Entry, at?: Landmark): void {
  const { branch } = front;
  branch.cutAt(entry, branch.fronts[0] === front ? branch.fronts[1] : branch.fronts[0]);
  for (const each of branch.fronts) close(each, { reason: 'closed' }, at);
}

/**
 * If the tip of `front` is on a branch that can still grow toward it, makes one branch of the two, with the place in
 * `branches` of the earlier. What the other has on this side of the landmark is a duplicate, and is dropped.
 */
export function joinAt(meeting: Meeting, branches: Branch[]): boolean {
  const { front, landmark } = meeting;
  const overlap = overlapAt(meeting);
  if (!overlap) return false;
  const { entry, facing } = overlap;
  const [own, other] = [front.branch, facing.branch];
  if (own === other) {
    closeLoop(front, entry, landmark);
    return true;
  }
  other.cutAt(entry, facing);
  own.cutAt(own.entries.at(own.directionOf(front) > 0 ? -2 : 1) as Entry, front);
  const isEarlier = branches.indexOf(own) < branches.indexOf(other);
  if (isEarlier) own.append(front, facing);
  else other.append(facing, front);
  branches.splice(branches.indexOf(isEarlier ? other : own), 1);
  return true;
}

export function discard(branch: Branch, branches: Branch[]): void {
  for (const front of branch.fronts) front.steps = undefined;
  for (const entry of branch.entries) entry.branch = undefined;
  branches.splice(branches.indexOf(branch), 1);
}

/** Drops `part`, all of which lies on `branch`. That takes the earlier place of the two. */
function absorb(branch: Branch, part: Branch, branches: Branch[]): void {
  const place = Math.min(branches.indexOf(branch), branches.indexOf(part));
  discard(part, branches);
  branches.splice(place, 0, ...branches.splice(branches.indexOf(branch), 1));
}

/**
 * A loose branch whose first landmark is on another, which cannot be joined to it, was opened on that one. So was a
 * tracked one, since a track tells only roughly whether a start is known.
 */
export function dropIfKnown({ front, landmark, fingerprint, capacity }: Meeting, branches: Branch[]): boolean {
  const { branch } = front;
  const mayBeKnown = branch.isLoose || branch.origin.fingerprint !== undefined;
  if (!mayBeKnown || branch.entries.some(({ sites }) => sites.some((site) => site.fingerprint))) return false;
  const others = landmark.passagesOf(branch.kind.name).filter(({ entry }) => entry.branch !== branch);
  const isKnown =
    capacity === undefined
      ? others.some((other) => Math.abs(alignment(fingerprint, other.fingerprint)) > PARALLEL)
      : others.length >= capacity;
  if (isKnown) discard(branch, branches);
  return isKnown;
}

/** Whether the branch of `entry` lies on one side of the landmark only, as doubled cycles do at their doubling. */
function isBornAt(landmark: Landmark, entry: Entry): boolean {
  const { branch } = entry;
  return (branch?.fronts ?? []).some(
    (front) => front.at === landmark && front.end?.reason !== 'known' && branch?.tip(front) === entry,
  );
}

/** Ends a front whose tip is on a known branch, at the place where it came onto that one. */
function endAsKnown({ front, landmark, fingerprint }: Meeting, branches: Branch[]): void {
  const { branch } = front;
  const passages = landmark.passagesOf(branch.kind.name);
  const [along] = passages
    .map(({ entry, fingerprint: earlier }) => ({ entry, cosine: alignment(fingerprint, earlier) }))
    .filter(({ cosine }) => Math.abs(cosine) > PARALLEL)
    .sort((a, b) => Math.abs(b.cosine) - Math.abs(a.cosine));
  const isOwn = (along ? [along] : passages).some(({ entry }) => entry.branch === branch);
  const tip = branch.tip(front);
  const last = along ? lastOwnEntry(front, along.entry, -Math.sign(along.cosine) * along.entry.orientation) : tip;
  branch.cutAt(last, front);
  close(front, { reason: 'known', detail: isOwn ? RETRACES : undefined }, last === tip ? landmark : undefined);
  if (branch.entries.length === 1 && branch.fronts.every(({ end }) => end?.reason === 'known'))
    discard(branch, branches);
}

/** Ends a front at a junction that is full, or at which its own branch was opened. */
export function endAtJunction(meeting: Meeting, branches: Branch[]): boolean {
  const { front, landmark, capacity = Infinity } = meeting;
  const { branch } = front;
  const passages = landmark.passagesOf(branch.kind.name);
  const isOrigin = passages.some(({ entry }) => entry === branch.origin);
  const through = passages.filter(({ entry }) => !isBornAt(landmark, entry));
  if (capacity === Infinity || (through.length < capacity && !isOrigin)) return false;
  if (isOrigin && branch.fronts.every(({ end }) => !end)) closeLoop(front, branch.origin, landmark);
  else endAsKnown(meeting, branches);
  return true;
}

/** Cycles that shrink to a simple Hopf point have run over the whole of any branch that was opened there. */
export function arriveAt({ front, landmark, fingerprint }: Meeting, branches: Branch[]): void {
  const { branch } = front;
  const tip = branch.tip(front);
  for (const { entry } of landmark.site?.special.multiplicity ? [] : landmark.passagesOf(branch.kind.name, tip)) {
    const other = entry.branch as Branch;
    const isOneSided = entry === other.origin && other.fronts.some((each) => each.at === landmark);
    if (isOneSided && other !== branch && other.fronts.some(isOpen)) absorb(branch, other, branches);
  }
  front.at = landmark;
  landmark.pass(tip, fingerprint);
}
