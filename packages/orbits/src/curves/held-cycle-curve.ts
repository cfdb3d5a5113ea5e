import {
  type Adaptation,
  type Coordinate,
  type Curve,
  coordinateOf,
  type Ending,
  type Event,
  type Failure,
  type Lengths,
  type Level,
  type Point,
  type StabilityRule,
  turningEvents,
  type Work,
} from '@bautin/continuation';
import { unitVector } from '@bautin/linalg';
import type { Cycle, CycleAdaptation, CycleCurve } from '../cycles/cycle-curve.ts';
import { isUnbounded } from '../cycles/ends.ts';
import { slopeNoiseOf } from './events.ts';
import { scaledParameters } from './special-cycle.ts';

/** The curve ends this near, along it, to where its cycles vanish. The parameters are then within about the square of it. */
const NEAR_HOPF = 1e-3;

/** One of the unknowns that keep their meaning on every mesh, and its value. */
export type Held = Pick<Level, 'index' | 'value'>;

/** A multiplier passes 1 where the curve touches one of folds. No parameter need turn there, so turns are events too. */
function eventsOn({ events, parameters }: CycleCurve): Event<Cycle>[] {
  const slope = ({ tangent, solution }: Point<Cycle>, at: number): number =>
    scaledParameters(solution.curve, tangent)[parameters.findIndex(({ index }) => index === at)];
  return [
    ...events.map((event) => ({ ...event, fold: false, beside: undefined })),
    ...turningEvents<Cycle>(parameters, slope, ({ solution }) => slopeNoiseOf(solution.curve.family, 0)),
  ];
}

/**
 * Cycles in two parameters form a surface. Holding the logarithm of the period, or one parameter, leaves a curve on it.
 * That equation is linear, and takes the first of the two border rows of the cycles' own system.
 */
export class HeldCycleCurve implements Curve<Cycle> {
  readonly weights: Float64Array;
  readonly lengths: Lengths;
  readonly events: readonly Event<Cycle>[];
  readonly stability: StabilityRule<Cycle>;
  readonly work: Work;
  readonly parameters: readonly Coordinate[];
  readonly logPeriod: number;
  readonly comparable: readonly number[];
  private readonly cycles: CycleCurve;
  private readonly held: Held;
  /** The place of the held unknown, and the row of its equation. */
  private readonly place: number;
  private readonly row: Float64Array;

  constructor(cycles: CycleCurve, held: Held, events: readonly Event<Cycle>[] = eventsOn(cycles)) {
    this.cycles = cycles;
    this.held = held;
    this.events = events;
    this.weights = cycles.weights;
    this.lengths = cycles.lengths;
    this.stability = cycles.stability;
    this.work = cycles.work;
    this.parameters = cycles.parameters;
    this.logPeriod = cycles.logPeriod;
    this.comparable = cycles.comparable.filter((index) => index !== held.index);
    this.place = coordinateOf(held, cycles.weights);
    this.row = unitVector(cycles.weights.length, this.place);
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.cycles.residual(u, out);
    out[u.length - 2] = u[this.place] - this.held.value;
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const isRegular = this.cycles.factor(u, [this.row, border], out);
    out[u.length - 2] = u[this.place] - this.held.value;
    return isRegular;
  }

  solve(x: Float64Array): void {
    this.cycles.solve(x);
  }

  describe(u: Float64Array): Cycle | Failure {
    return this.cycles.describe(u);
  }

  stepLimit(point: Point<Cycle>): number {
    return this.cycles.stepLimit(point);
  }

  adapt(point: Point<Cycle>): Adaptation<Cycle> {
    return this.lifted(this.cycles.adapt(point));
  }

  refine(point: Point<Cycle>): Adaptation<Cycle> {
    return this.lifted(this.cycles.refine(point));
  }

  end(point: Point<Cycle>): Ending<Cycle> | undefined {
    if (this.cycles.distanceToHopf(point) < NEAR_HOPF) return { reason: 'hopf' };
    return isUnbounded(point) ? { reason: 'unbounded' } : undefined;
  }

  coincide(a: Point<Cycle>, b: Point<Cycle>): boolean {
    return this.cycles.coincide(a, b);
  }

  private lifted({ curve, u, direction }: CycleAdaptation): Adaptation<Cycle> {
    return { curve: new HeldCycleCurve(curve, this.held, this.events), u, direction, redefined: true };
  }
}
