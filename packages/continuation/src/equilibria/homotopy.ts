import type { System } from '@bautin/equations';
import { addScaled, type BorderedSystem, copyOf, resized, unitVector, zeros } from '@bautin/linalg';
import type { Lengths, Work } from '../curve.ts';
import { type Coordinate, trailingCoordinates } from '../curve.ts';
import { unlessFailed } from '../failure.ts';
import { follow } from '../follow/follow.ts';
import { jacobiansOf } from '../jacobians/choice.ts';
import { CLOSE_LENGTHS, ScaledCurve } from '../scales/scaled-curve.ts';
import { boundsOf, type Range, Scales } from '../scales/scales.ts';
import { correct } from '../steps/corrector.ts';
import { dampedNewton } from './newton.ts';

/** A path that has not arrived by then is taken to wander off. */
const MAX_HOMOTOPY_STEPS = 300;
/** The homotopy is given up where f has grown to a hundred times its first size. */
const HOMOTOPY_RANGE: Range = [-99, 1];
/** Only the end of the path matters, so its steps are long. */
const HOMOTOPY_LENGTHS: Lengths = { ...CLOSE_LENGTHS, firstStep: 0.02, largestStep: 0.5 };
/** From this s on, f is a thousandth of its first size, and Newton's method can finish. */
const ARRIVED = 0.999;

/** Newton's homotopy f(x) = (1 − s)·f(x₀), with u = (x, s). It passes the places where damped Newton stalls, as folds. */
class Homotopy extends ScaledCurve<true> {
  readonly parameters: readonly Coordinate[] = trailingCoordinates(['s']);
  readonly comparable: readonly number[] = this.parameters.map(({ index }) => index);
  override readonly lengths: Lengths = HOMOTOPY_LENGTHS;
  private readonly system: System;
  private readonly z: Float64Array;
  private readonly offset: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly bordered: BorderedSystem;

  constructor(system: System, start: Float64Array, scales: Scales, work: Work) {
    super(scales, work);
    this.system = system;
    this.z = copyOf(start);
    this.offset = zeros(system.dimension + 1);
    const { layout } = jacobiansOf(system);
    this.jacobian = zeros(layout.columns.length);
    this.bordered = layout.bordered(1);
    system.rhs(start, this.offset);
  }

  stateAt(u: Float64Array): Float64Array {
    this.z.set(u.subarray(0, -1));
    return this.z;
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.system.rhs(this.stateAt(u), out);
    addScaled(out, u[u.length - 1] - 1, this.offset);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    jacobiansOf(this.system).linearise(this.stateAt(u), out, this.jacobian);
    addScaled(out, u[u.length - 1] - 1, this.offset);
    return this.bordered.factor(this.jacobian, [border], this.scales.values, 0, this.offset);
  }

  solve(x: Float64Array): void {
    this.bordered.solve(x);
  }

  describe(): true {
    return true;
  }

  override stepLimit(): number {
    return Infinity;
  }
}

/** The equilibrium at the end of the path that leaves `start` with s rising, or falling for a `direction` of −1. */
export function byHomotopy(
  system: System,
  start: Float64Array,
  sizes: Float64Array,
  direction: number,
  work: Work,
): Float64Array | undefined {
  const n = system.dimension;
  const u = resized(start.subarray(0, n), n + 1);
  const curve = new Homotopy(system, start, new Scales(sizes, [HOMOTOPY_RANGE], u, system.angles), work);
  const first = unlessFailed(
    correct(
      curve,
      u,
      unitVector(n + 1, n).map((entry) => entry * direction),
      1,
    ),
  );
  if (!first) return undefined;
  const bounds = boundsOf([HOMOTOPY_RANGE]);
  let last = first;
  const walk = follow(curve, first, { bounds, levels: [], maxSteps: MAX_HOMOTOPY_STEPS, mayClose: true });
  for (let next = walk.next(); ; next = walk.next()) {
    if (next.done) return last.u[n] > ARRIVED ? dampedNewton(system, curve.stateAt(last.u), sizes) : undefined;
    last = next.value.point;
  }
}
