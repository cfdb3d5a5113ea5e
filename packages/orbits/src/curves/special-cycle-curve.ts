import {
  type Adaptation,
  type Coordinate,
  type Curve,
  type Ending,
  type Event,
  Failure,
  type Lengths,
  normalTo,
  type Point,
  type Work,
} from '@bautin/continuation';
import {
  addScaled,
  combine,
  copyOf,
  DenseSystem,
  dot,
  normalised,
  unitVector,
  weightedDot,
  weightedNorm,
  zeros,
} from '@bautin/linalg';
import type { CycleAdaptation, CycleCurve } from '../cycles/cycle-curve.ts';
import {
  cycleOf,
  type Heading,
  type Singularity,
  type SpecialCycle,
  type SpecialKind,
  scaledParameters,
} from './special-cycle.ts';

/** In place of those of the cycles. The singularity's slopes are differences, so special points are located less finely. */
const LENGTHS = { resolution: 1e-7, cautiousStep: 3e-3 };
/** The step of those differences is the root of the error in the model's derivatives, and at least this, for the rounding in a long chain. */
const LEAST_DIFFERENCE_STEP = 1e-6;
/** The dimension of the surface of cycles. As many border rows close the cycles' system. */
const SURFACE = 2;

/**
 * A minimally augmented system for special cycles in two parameters. The cycles form a surface, and their own block
 * elimination gives its two directions. The singularity and the border then leave a system of size 2 or 3, whose
 * entries are the singularity's slopes along those directions.
 */
export class SpecialCycleCurve implements Curve<SpecialCycle> {
  readonly weights: Float64Array;
  readonly lengths: Lengths;
  readonly events: readonly Event<SpecialCycle>[];
  readonly work: Work;
  readonly parameters: readonly Coordinate[];
  readonly logPeriod: number;
  readonly comparable: readonly number[];
  protected readonly kind: SpecialKind;
  protected readonly cycles: CycleCurve;
  private readonly singularity: Singularity;
  private readonly borders: Float64Array[];
  private readonly heading: Heading;
  private readonly reduced: DenseSystem;

  /** The step of the differences that give the slopes. */
  private readonly differenceStep: number;
  private last:
    | {
        u: Float64Array;
        values: number[];
        border: Float64Array;
        surface: Float64Array[];
        slopeError: number;
        steepest: number;
      }
    | undefined;

  constructor(
    kind: SpecialKind,
    cycles: CycleCurve,
    u: Float64Array,
    surface: readonly Float64Array[],
    travel?: { heading: Heading; forward: number },
  ) {
    const { angles } = kind;
    this.kind = kind;
    this.cycles = cycles;
    this.weights = zeros(u.length).fill(1);
    this.weights.set(cycles.weights, angles);
    this.lengths = { ...cycles.lengths, ...LENGTHS };
    this.events = kind.events(cycles.parameters);
    this.work = cycles.work;
    this.parameters = cycles.parameters;
    this.logPeriod = cycles.logPeriod;
    this.comparable = cycles.parameters.map(({ index }) => index);
    this.singularity = kind.singularity(
      cycles,
      u.subarray(angles),
      u[0],
      travel && [travel.forward * travel.heading[0], travel.forward * travel.heading[1]],
    );
    const unit = (v: Float64Array): Float64Array => normalised(cycles.weights, v);
    const first = unit(surface[0]);
    const second = unit(combine(surface[1], -weightedDot(cycles.weights, first, surface[1]), first));
    this.borders = [first, second].map((direction) => normalTo(cycles, direction));
    // A curve crosses the slice that it starts from, so it moves in the parameter that was held.
    const [p, q] = scaledParameters(cycles, surface[1]);
    this.heading = travel?.heading ?? (Math.abs(p) > Math.abs(q) ? [1, 0] : [0, 1]);
    this.reduced = new DenseSystem(SURFACE + angles);
    this.differenceStep = Math.max(LEAST_DIFFERENCE_STEP, Math.sqrt(cycles.family.system.derivativeError[0]));
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.cycles.residual(u.subarray(this.kind.angles), out);
    out.set(this.valuesAt(u), this.cycles.weights.length - SURFACE);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const { cycles, reduced } = this;
    const { angles } = this.kind;
    const size = cycles.weights.length;
    if (!cycles.factor(u.subarray(angles), this.borders, out)) return false;
    const values = this.valuesAt(u);
    out.set(values, size - SURFACE);
    const surface = this.borders.map((_, b) => this.solveCycles(unitVector(size, size - SURFACE + b)));
    const last = { u: copyOf(u), values, border, surface, slopeError: 0, steepest: 0 };
    this.last = last;
    let [steepest, disagreement] = [0, 0];
    this.directions().forEach((direction, column) => {
      const [ahead, behind] = [1, -1].map((side) => this.slopesAlong(direction, side));
      const length = weightedNorm(this.weights, direction);
      ahead.forEach((slope, row) => {
        reduced.matrix[row * reduced.size + column] = (slope + behind[row]) / 2;
        steepest = Math.max(steepest, Math.abs(slope) / length);
        disagreement = Math.max(disagreement, Math.abs(slope - behind[row]) / length);
      });
      reduced.matrix[ahead.length * reduced.size + column] = dot(border, direction);
    });
    last.slopeError = disagreement / steepest;
    last.steepest = steepest;
    return reduced.factor();
  }

  solve(x: Float64Array): void {
    const size = this.cycles.weights.length;
    const partial = this.solveCycles(x.slice(0, size).fill(0, size - SURFACE));
    const done = [...this.slopesAlong(partial), dot(this.last?.border ?? partial, partial)];
    const amounts = this.reduced.solve(x.slice(size - SURFACE).map((entry, row) => entry - done[row]));
    x.set(partial);
    this.directions().forEach((direction, column) => {
      addScaled(x, amounts[column], direction);
    });
  }

  describe(u: Float64Array): SpecialCycle | Failure {
    const { angles } = this.kind;
    const cycle = this.cycles.describe(u.subarray(angles));
    if (cycle instanceof Failure) return cycle;
    if (!this.last) return new Failure('the equations could not be factored');
    const surface = this.last.surface.map((direction) => direction.subarray(angles));
    const [[p, q]] = surface
      .map((direction) => scaledParameters(this.cycles, direction))
      .sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
    const length = Math.hypot(p, q) * (p * this.heading[0] + q * this.heading[1] < 0 ? -1 : 1);
    return {
      cycle,
      unknowns: u.subarray(angles),
      kind: this.kind,
      surface,
      slopeError: this.last.slopeError,
      steepest: this.last.steepest,
      heading: [p / length, q / length],
    };
  }

  margins(point: Point<SpecialCycle>): number[] {
    return this.kind.margins?.(this.cycles, cycleOf(point).u) ?? [];
  }

  stepLimit(point: Point<SpecialCycle>): number {
    return this.cycles.stepLimit(cycleOf(point));
  }

  adapt(point: Point<SpecialCycle>): Adaptation<SpecialCycle> {
    return this.lifted(point, this.cycles.adapt(cycleOf(point)), this.kind.next?.(point));
  }

  refine(point: Point<SpecialCycle>): Adaptation<SpecialCycle> {
    const cycle = cycleOf(point);
    return this.lifted(point, this.kind.refine?.(this.cycles, cycle) ?? this.cycles.refine(cycle));
  }

  end(point: Point<SpecialCycle>): Ending<SpecialCycle> | undefined {
    return this.kind.end(point);
  }

  coincide(a: Point<SpecialCycle>, b: Point<SpecialCycle>): boolean {
    return this.cycles.coincide(cycleOf(a), cycleOf(b));
  }

  protected lifted(
    { u, tangent, solution }: Point<SpecialCycle>,
    inner: CycleAdaptation,
    kind: SpecialKind = this.kind,
  ): Adaptation<SpecialCycle> {
    const { angles } = this.kind;
    const start = withAngles(u, angles, inner.u);
    const { heading } = solution;
    const [p, q] = scaledParameters(this.cycles, tangent);
    const forward = heading[0] * p + heading[1] * q < 0 ? -1 : 1;
    const curve = new SpecialCycleCurve(kind, inner.curve, start, solution.surface.map(inner.direction), {
      heading,
      forward,
    });
    return {
      curve,
      u: start,
      redefined: true,
      direction: (v) => withAngles(v, angles, inner.direction(v.subarray(angles))),
    };
  }

  private valuesAt(u: Float64Array): number[] {
    return this.singularity(u.subarray(this.kind.angles), u[0]);
  }

  /** A solution of the cycles' system, as a change of this curve's unknowns. */
  private solveCycles(x: Float64Array): Float64Array {
    if (x.some((entry) => entry !== 0)) this.cycles.solve(x);
    return withAngles(zeros(1), this.kind.angles, x);
  }

  private directions(): Float64Array[] {
    const surface = this.last?.surface ?? [];
    return this.kind.angles ? [...surface, unitVector(this.weights.length, 0)] : surface;
  }

  private slopesAlong(direction: Float64Array, side: number = 1): number[] {
    const { u = direction, values = [] } = this.last ?? {};
    const step = (side * this.differenceStep) / weightedNorm(this.weights, direction);
    return Math.abs(step) === Infinity
      ? values.map(() => 0)
      : this.valuesAt(combine(u, step, direction)).map((value, row) => (value - values[row]) / step);
  }
}

/** The first `angles` entries of `source`, and then `rest`. */
export function withAngles(source: Float64Array, angles: number, rest: Float64Array): Float64Array {
  const joined = zeros(angles + rest.length);
  joined.set(source.subarray(0, angles));
  joined.set(rest, angles);
  return joined;
}
