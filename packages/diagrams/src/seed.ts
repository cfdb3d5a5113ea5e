// What the planner knows of branches, whatever they consist of.
import type { Point as CurvePoint } from '@bautin/continuation';
import type { Cycle } from '@bautin/orbits';
import type { EndReason, SpecialPoint } from '@bautin/results';

/** A special point that has no place in a result yet. */
export type Unplaced<V extends string = string, P extends string = string> = Omit<
  SpecialPoint<V, P>,
  'id' | 'branch' | 'index'
>;

/** Where a point is, in terms that do not depend on how it was computed. */
export interface Place {
  /** Only places of one kind are compared. */
  readonly kind: string;
  readonly coordinates: readonly number[];
  /** Two points that differ by less than this in every coordinate are the same. */
  readonly tolerances: readonly number[];
}

export interface Found<Point> {
  readonly special: Unplaced;
  /** Given for a point that another branch can lead to, or that one can come back to. */
  readonly place?: Place;
  /** How many branches can pass through the place. One more than that is a branch already known. Default 1. */
  readonly capacity?: number;
  /** For a point of equilibria: what a curve in two parameters needs to start from it. */
  readonly equilibrium?: Readonly<Record<'z' | 'scales' | 'error', Float64Array>>;
  /** For a point of cycles, likewise. */
  readonly cycle?: CurvePoint<Cycle>;
  /** The branch that begins here. Nothing, with a warning, if it cannot be started. */
  seed?(): Seed<Point> | undefined;
}

export interface Visit<Point> {
  readonly point: Point;
  readonly found: readonly Found<Point>[];
  /** Of a cycle: its orbit as one array, a row for each time. */
  readonly samples?: Float64Array;
}

export interface Stop<Point> {
  readonly reason: EndReason;
  /** More for the end's message. */
  readonly detail?: string;
  /** A special point that stands for the end itself. */
  readonly found?: Found<Point>;
  /** The special point of another branch at which this one ends, and that branch, should it not be known yet. */
  readonly arrival?: { readonly place: Place; seed(): Seed<Point> | undefined };
}

export type Leg<Point> = Generator<Visit<Point>, Stop<Point>, void>;

/** A branch that is ready to be followed. */
export interface Seed<Point> {
  readonly kind: string;
  readonly first: Visit<Point>;
  /** For a branch that has only the direction 1: why there is nothing behind its first point. */
  readonly behind?: EndReason;
  leg(direction: 1 | -1): Leg<Point>;
}

export function samePlace(a: Place, b: Place): boolean {
  return (
    a.kind === b.kind &&
    a.coordinates.every((value, i) => Math.abs(value - b.coordinates[i]) <= a.tolerances[i] + b.tolerances[i])
  );
}
