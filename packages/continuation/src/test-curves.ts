// For tests: curves given by formulas, in the Euclidean metric, whose last unknown is the parameter p.

import { DenseSystem } from '@bautin/linalg';
import {
  type Bound,
  type Curve,
  type Ending,
  type Event,
  type Lengths,
  noWork,
  type Point,
  type Step,
  trailingCoordinates,
} from './curve.ts';
import { Failure } from './failure.ts';
import { follow } from './follow/follow.ts';
import type { FollowOptions } from './follow/options.ts';
import { correct } from './steps/corrector.ts';

/** A point's solution is its own place. */
type Place = number[];
/** For each equation its value, and then its gradient. */
type Equations = (...u: number[]) => number[][];

const LENGTHS: Lengths = {
  firstStep: 2e-3,
  largestStep: 0.1,
  cautiousStep: 1e-3,
  deepestFall: 0.2,
  singularGap: 1e-4,
  resolution: 1e-13,
};

export function curveOf(equations: Equations, more: Partial<Curve<Place>> = {}, size: number = 2): Curve<Place> {
  const system = new DenseSystem(size);
  return {
    weights: new Float64Array(size).fill(1),
    lengths: LENGTHS,
    events: [],
    work: noWork(),
    parameters: trailingCoordinates(['p']),
    residual: (u, out) => out.set(equations(...u).map(([value]) => value)),
    linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
      const rows = equations(...u);
      out.set(rows.map(([value]) => value));
      system.matrix.set([...rows.flatMap((row) => row.slice(1)), ...border]);
      return system.factor();
    },
    solve: (x) => system.solve(x),
    describe: (u) => [...u],
    ...more,
  };
}

export const circle: Equations = (x: number, p: number) => [[x * x + p * p - 1, 2 * x, 2 * p]];
/** The axis x = 0. */
export const line: Equations = (x: number) => [[x, 1, 0]];

export const fold: Event<Place> = { type: 'LP', test: ({ tangent }: Point<Place>) => tangent[1], watch: true };

/** Bounds on the unknown at `index`. */
export function within(low: number, high: number, index: number = -1): Bound[] {
  return [
    { index, value: low, slack: 1e-12, outside: -1, reason: 'low' },
    { index, value: high, slack: 1e-12, outside: 1, reason: 'high' },
  ];
}

export function pointOn(curve: Curve<Place>, near: Place, direction: Place): Point<Place> {
  const point = correct(curve, Float64Array.from(near), Float64Array.from(direction), 1);
  if (point instanceof Failure) throw new Error(point.cause);
  return point;
}

export interface Trace {
  readonly steps: Step<Place>[];
  readonly ending: Ending<Place>;
  /** Each detection, with its place. */
  readonly special: (Step<Place>['detections'][number] & { u: Place })[];
  readonly last: Place;
}

/** Follows a curve to its end. */
export function trace(
  curve: Curve<Place>,
  near: Place,
  direction: Place,
  options: Partial<FollowOptions<Place>> = {},
): Trace {
  const start = pointOn(curve, near, direction);
  const walk = follow(curve, start, { bounds: [], levels: [], maxSteps: 2000, mayClose: true, ...options });
  const steps: Step<Place>[] = [];
  let next = walk.next();
  for (; !next.done; next = walk.next()) steps.push(next.value);
  const special = steps.flatMap(({ point, detections }) => detections.map((each) => ({ ...each, u: [...point.u] })));
  return { steps, ending: next.value, special, last: [...(steps.at(-1)?.point ?? start).u] };
}
