// What a task tells the planner.
import type { Standing } from './agenda.ts';
import type { BranchKind, Start } from './branch-kind.ts';
import type { Mirrors } from './mirrors.ts';

export interface Plan {
  readonly kinds: readonly BranchKind[];
  /** Starts of lower rank are taken first. One with no rank is not followed. */
  rank(start: Start): number | undefined;
  /** Values of the last parameter, besides those asked for, at which every branch is solved for and noted. */
  readonly checkpoints?: readonly number[];
  /** Jobs of a lower tier get more of the work. Default: all alike. */
  tier?(standing: Standing): number;
  /** After this much arithmetic a front is set aside, and waits for its next turn. Default: never. */
  readonly turn?: number;
  /** A step that takes more arithmetic than this ends its front. Default: none does. */
  readonly mostForStep?: number;
  /** Every point keeps its fingerprint, so that a start can be recognised on a branch that has no landmark there. */
  readonly tracks?: boolean;
  readonly mirrors?: Mirrors | undefined;
}
