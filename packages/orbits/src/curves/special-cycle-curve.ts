import {
  type Adaptation,
  type Coordinate,
  type Curve,
  type Ending,
  type Event,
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
import type { Cycle, CycleAdaptation, CycleCurve } from '../cycles/cycle-curve.ts';
import type { Singularity } from './singularities.ts';

export interface SpecialCycle {
  readonly cycle: Cycle;
  /** As in its kind. */
  readonly angles: 0 | 1;
  /** Two directions in which cycles go on, special or not. */
  readonly surface: readonly Float64Array[];
  /** At a fold, both move the parameters along one line. This is its direction, in their scales, with a continuous sign. */
  readonly heading: readonly [number, number];
  /** The relative error of the singularity's slopes, and so of the tangent. */
  readonly blur: number;
}

/** All in which the curves of folds, doublings, torus points and homoclinic loops differ. */
export interface SpecialKind {
  /** 1 if the unknowns begin with the angle of a multiplier. */
  readonly angles: 0 | 1;
  events(parameters: readonly Coordinate[]): readonly Event<SpecialCycle>[];
  /** `heading` is the way that the parameters are going. There is none yet at the start of the curve. */
  singularity(cycles: CycleCurve, u: Float64Array, angle: number, heading?: readonly [number, number]): Singularity;
  /** `cycles` is the curve on whose mesh `u` lies. A point's own solution may be from the mesh before. */
  margins?(cycles: CycleCurve, u: Float64Array): number[];
  end(point: Point<Cycle>, blur: number): string | undefined;
}

/** A point of a curve as a point of the cycles that it lies among. */
export function cycleOf({ u, tangent, solution, correction }: Point<SpecialCycle>): Point<Cycle> {
  const { angles } = solution;
  return { u: u.subarray(angles), tangent: tangent.subarray(angles), solution: solution.cycle, correction };
}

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
  private readonly kind: SpecialKind;
  private readonly cycles: CycleCurve;
  private readonly singularity: Singularity;
  private readonly borders: Float64Array[];
  private readonly heading: readonly [number, number];
  private readonly small: DenseSystem;

  /** The step of the differences that give the slopes. */
  private readonly probe: number;
  private last:
    | { u: Float64Array; values: number[]; border: Float64Array; surface: Float64Array[]; blur: number }
    | undefined;

  constructor(
    kind: SpecialKind,
    cycles: CycleCurve,
    u: Float64Array,
    surface: readonly Float64Array[],
    course?: { heading: readonly [number, number]; forward: number },
  ) {
    const { angles } = kind;
    this.kind = kind;
    this.cycles = cycles;
    this.weights = zeros(u.length).fill(1);
    this.weights.set(cycles.weights, angles);
    this.lengths = { ...cycles.lengths, resolution: 1e-7, cautiousStep: 3e-3 };
    this.events = kind.events(cycles.parameters);
    this.work = cycles.work;
    this.parameters = cycles.parameters;
    this.logPeriod = cycles.logPeriod;
    this.comparable = cycles.parameters.map(({ index }) => index);
    this.singularity = kind.singularity(
      cycles,
      u.subarray(angles),
      u[0],
      course && [course.forward * course.heading[0], course.forward * course.heading[1]],
    );
    const unit = (v: Float64Array): Float64Array => normalised(cycles.weights, v);
    const first = unit(surface[0]);
    const second = unit(combine(surface[1], -weightedDot(cycles.weights, first, surface[1]), first));
    this.borders = [first, second].map((direction) => normalTo(cycles, direction));
    this.heading = course?.heading ?? [0, 1];
    this.small = new DenseSystem(2 + angles);
    this.probe = Math.max(1e-6, Math.sqrt(cycles.family.system.derivativeError[0]));
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.cycles.residual(u.subarray(this.kind.angles), out);
    out.set(this.valuesAt(u), this.cycles.weights.length - 2);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    const { cycles, small } = this;
    const { angles } = this.kind;
    const size = cycles.weights.length;
    if (!cycles.factor(u.subarray(angles), this.borders, out)) return false;
    const values = this.valuesAt(u);
    out.set(values, size - 2);
    const surface = [size - 2, size - 1].map((row) => this.solveCycles(unitVector(size, row)));
    const last = { u: copyOf(u), values, border, surface, blur: 0 };
    this.last = last;
    let [steepest, disagreement] = [0, 0];
    this.directions().forEach((direction, column) => {
      const [ahead, behind] = [1, -1].map((side) => this.slopesAlong(direction, side));
      const length = weightedNorm(this.weights, direction);
      ahead.forEach((slope, row) => {
        small.matrix[row * small.size + column] = (slope + behind[row]) / 2;
        steepest = Math.max(steepest, Math.abs(slope) / length);
        disagreement = Math.max(disagreement, Math.abs(slope - behind[row]) / length);
      });
      small.matrix[ahead.length * small.size + column] = dot(border, direction);
    });
    last.blur = disagreement / steepest;
    return small.factor();
  }

  solve(x: Float64Array): void {
    const size = this.cycles.weights.length;
    const partial = this.solveCycles(x.slice(0, size).fill(0, size - 2));
    const done = [...this.slopesAlong(partial), dot(this.last?.border ?? partial, partial)];
    const amounts = this.small.solve(x.slice(size - 2).map((entry, row) => entry - done[row]));
    x.set(partial);
    this.directions().forEach((direction, column) => {
      addScaled(x, amounts[column], direction);
    });
  }

  describe(u: Float64Array): SpecialCycle | undefined {
    const { angles } = this.kind;
    const cycle = this.cycles.describe(u.subarray(angles));
    if (!cycle || !this.last) return undefined;
    const { scales } = this.cycles;
    const surface = this.last.surface.map((direction) => direction.subarray(angles));
    const [[p, q]] = surface
      .map((direction) => [-2, -1].map((index) => direction[direction.length + index] / scales[scales.length + index]))
      .sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
    const length = Math.hypot(p, q) * (p * this.heading[0] + q * this.heading[1] < 0 ? -1 : 1);
    return { cycle, angles, surface, blur: this.last.blur, heading: [p / length, q / length] };
  }

  margins(point: Point<SpecialCycle>): number[] {
    return this.kind.margins?.(this.cycles, cycleOf(point).u) ?? [];
  }

  stepLimit(point: Point<SpecialCycle>): number {
    return this.cycles.stepLimit(cycleOf(point));
  }

  adapt(point: Point<SpecialCycle>): Adaptation<SpecialCycle> {
    return this.lifted(point, this.cycles.adapt(cycleOf(point)));
  }

  refine(point: Point<SpecialCycle>): Adaptation<SpecialCycle> {
    return this.lifted(point, this.cycles.refine(cycleOf(point)));
  }

  end(point: Point<SpecialCycle>): Ending<SpecialCycle> | undefined {
    const reason = this.kind.end(cycleOf(point), point.solution.blur);
    return reason === undefined ? undefined : { reason };
  }

  coincide(a: Point<SpecialCycle>, b: Point<SpecialCycle>): boolean {
    return this.cycles.coincide(cycleOf(a), cycleOf(b));
  }

  private lifted({ u, tangent, solution }: Point<SpecialCycle>, inner: CycleAdaptation): Adaptation<SpecialCycle> {
    const { angles } = this.kind;
    const start = withAngles(u, angles, inner.u);
    const { heading } = solution;
    const forward =
      heading.reduce(
        (sum, part, k) => sum + (part * tangent[tangent.length - 2 + k]) / this.cycles.scales[this.cycles.mesh.n + k],
        0,
      ) < 0
        ? -1
        : 1;
    const curve = new SpecialCycleCurve(this.kind, inner.curve, start, solution.surface.map(inner.direction), {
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
    const step = (side * this.probe) / weightedNorm(this.weights, direction);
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
