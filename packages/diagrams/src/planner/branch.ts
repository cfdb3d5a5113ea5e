// A branch while it grows: its points in order, and a front at either end.
import { isUnfinished } from '@bautin/results';
import type { BranchKind, End, RecordedPoint, Site } from './branch-kind.ts';
import type { Fingerprint } from './fingerprint.ts';
import type { Visit } from './trace.ts';

export interface Entry {
  readonly record: RecordedPoint;
  /** Of the first parameter. */
  readonly value: number;
  /** Of x, if its kind tells them. */
  readonly scales?: Float64Array | undefined;
  /** The special points that are listed here. */
  readonly sites: Site[];
  /** All that were detected here, those listed on another branch included. */
  readonly detected: readonly Site[];
  /** 1 if it was reached going toward the branch's last point, and -1 if going toward its first. */
  orientation: 1 | -1;
  /** Nothing once the entry has been dropped as a duplicate. */
  branch: Branch | undefined;
  /** Kept only if the plan has `tracks`. */
  fingerprint?: Fingerprint;
}

/** One end of a branch. It has `steps` while it can go on, and `end` from then on. */
export interface Front {
  branch: Branch;
  steps?: Generator<Visit, End, void>;
  /** The visit of its last step. */
  latest?: Visit;
  end?: End;
  /** The place at which it ends, whichever branch lists the special point there. */
  at?: { readonly site?: Site };
}

export class Branch {
  readonly kind: BranchKind;
  private ordered: Entry[] = [];
  /** Entries before those, the first last. Putting each at the head of a long list would take quadratic time. */
  private readonly prefixed: Entry[] = [];
  /** The entry at which it was opened. */
  readonly origin: Entry;
  /** Before the first entry, and after the last. */
  readonly fronts: [Front, Front] = [{ branch: this }, { branch: this }];

  /** It was opened at a solution that was found by itself, and so may lie on a branch that is known. */
  readonly isLoose: boolean;

  constructor(kind: BranchKind, first: Visit, isLoose: boolean) {
    this.isLoose = isLoose;
    this.kind = kind;
    this.origin = this.extend(this.fronts[1], first);
  }

  get entries(): Entry[] {
    if (this.prefixed.length > 0) this.ordered = this.prefixed.splice(0).reverse().concat(this.ordered);
    return this.ordered;
  }

  directionOf(front: Front): 1 | -1 {
    return front === this.fronts[1] ? 1 : -1;
  }

  frontToward(direction: 1 | -1): Front {
    return this.fronts[direction > 0 ? 1 : 0];
  }

  /** The entry at a front. */
  tip(front: Front): Entry {
    const { ordered, prefixed } = this;
    return this.directionOf(front) > 0 ? ordered[ordered.length - 1] : (prefixed.at(-1) ?? ordered[0]);
  }

  extend(front: Front, { record, sites, scales }: Visit): Entry {
    const [value] = Object.values(record.parameters);
    const entry: Entry = {
      record,
      value,
      scales,
      sites: [],
      detected: sites,
      orientation: this.directionOf(front),
      branch: this,
    };
    if (entry.orientation > 0) this.ordered.push(entry);
    else this.prefixed.push(entry);
    return entry;
  }

  /** Drops the entries between `entry` and a front. */
  cutAt(entry: Entry, front: Front): void {
    const index = this.entries.indexOf(entry);
    const dropped = this.directionOf(front) > 0 ? this.entries.splice(index + 1) : this.entries.splice(0, index);
    for (const each of dropped) each.branch = undefined;
  }

  reverse(): void {
    this.entries.reverse();
    this.fronts.reverse();
    for (const entry of this.entries) entry.orientation = entry.orientation > 0 ? -1 : 1;
  }

  /** Goes on at `front` with all of another branch, entered at `facing`. The two fronts cease to exist. */
  append(front: Front, facing: Front): void {
    const other = facing.branch;
    const direction = this.directionOf(front);
    if (other.directionOf(facing) === direction) other.reverse();
    this.ordered = direction > 0 ? [...this.entries, ...other.entries] : [...other.entries, ...this.entries];
    for (const entry of other.entries) entry.branch = this;
    const far = other.frontToward(direction);
    far.branch = this;
    this.fronts[direction > 0 ? 1 : 0] = far;
    front.steps = facing.steps = undefined;
  }
}

/** Whether more of its branch lies beyond a front. */
export function isOpen({ end }: Front): boolean {
  return !end || isUnfinished(end);
}

export function close(front: Front, end: End, at?: Front['at']): void {
  front.steps = front.latest = undefined;
  front.end = end;
  front.at = at;
}

/** An entry, with up to `count` of its branch on either side. */
export function neighboursOf(entry: Entry, count: number): Entry[] {
  const entries = entry.branch?.entries ?? [];
  const index = entries.indexOf(entry);
  return entries.slice(Math.max(0, index - count), index + count + 1);
}
