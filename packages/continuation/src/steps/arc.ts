import { combine, copyOf, normalised, weightedDot } from '@bautin/linalg';
import type { Curve, Point } from '../curve.ts';
import { Failure } from '../failure.ts';
import { correct, normalTo } from './corrector.ts';

/** A point of an arc, at the pseudo-arclength `s`. */
export interface ArcPoint<S> {
  readonly s: number;
  readonly point: Point<S>;
}

/**
 * A short piece of a curve, as a function of the pseudo-arclength s = ⟨t₀, u − u₀⟩ from its first point. Each new point
 * is predicted by Hermite's cubic through its two nearest known neighbours, so predictions improve as a search converges.
 */
export class Arc<S> {
  readonly curve: Curve<S>;
  readonly first: ArcPoint<S>;
  private border: Float64Array | undefined;
  private readonly known: ArcPoint<S>[];

  constructor(curve: Curve<S>, first: Point<S>) {
    this.curve = curve;
    this.first = { s: 0, point: first };
    this.known = [this.first];
  }

  add(point: Point<S>): ArcPoint<S> {
    return this.remember({ s: this.distanceOf(point), point });
  }

  distanceOf(point: Point<S>): number {
    const { u: origin, tangent } = this.first.point;
    const { weights } = this.curve;
    let s = 0;
    for (let i = 0; i < origin.length; i++) s += weights[i] * tangent[i] * (point.u[i] - origin[i]);
    return s;
  }

  /** The point at `s`, on the curve. */
  at(s: number): ArcPoint<S> | Failure {
    const solved = this.known.find((each) => each.s === s);
    if (solved) return solved;
    const [left, right] = this.neighbours(s);
    const reach = Math.max(Math.abs(s - left.s), Math.abs(s - right.s));
    this.border ??= normalTo(this.curve, this.first.point.tangent);
    const point = correct(this.curve, this.interpolate(left, right, s), this.border, reach);
    return point instanceof Failure ? point : this.remember({ s, point });
  }

  /** The rate of change of u with s at a point, as a multiple of its tangent. */
  speed(arcPoint: ArcPoint<S>): number {
    return 1 / weightedDot(this.curve.weights, this.first.point.tangent, arcPoint.point.tangent);
  }

  /** The weights of the two positions and two tangents in Hermite's cubic at `s`. */
  hermite(left: ArcPoint<S>, right: ArcPoint<S>, s: number): [number, number, number] {
    const width = right.s - left.s;
    if (width === 0) return [0, (s - left.s) * this.speed(left), 0];
    const t = (s - left.s) / width;
    return [
      t * t * (3 - 2 * t),
      width * t * (1 - t) ** 2 * this.speed(left),
      width * t * t * (t - 1) * this.speed(right),
    ];
  }

  interpolate(left: ArcPoint<S>, right: ArcPoint<S>, s: number): Float64Array {
    const [across, alongLeft, alongRight] = this.hermite(left, right, s);
    const a = left.point;
    const b = right.point;
    const u = copyOf(a.u);
    for (let i = 0; i < u.length; i++) {
      u[i] += across * (b.u[i] - a.u[i]) + alongLeft * a.tangent[i] + alongRight * b.tangent[i];
    }
    return u;
  }

  interpolateTangent(left: ArcPoint<S>, right: ArcPoint<S>, s: number): Float64Array {
    const t = (s - left.s) / (right.s - left.s);
    return normalised(
      this.curve.weights,
      combine(left.point.tangent, t, combine(right.point.tangent, -1, left.point.tangent)),
    );
  }

  private remember(arcPoint: ArcPoint<S>): ArcPoint<S> {
    const after = this.known.findIndex(({ s }) => s > arcPoint.s);
    this.known.splice(after < 0 ? this.known.length : after, 0, arcPoint);
    return arcPoint;
  }

  /** Beyond either end, the point at that end twice. */
  private neighbours(s: number): [ArcPoint<S>, ArcPoint<S>] {
    const after = this.known.findIndex((each) => each.s > s);
    const last = this.known[this.known.length - 1];
    return after < 0 ? [last, last] : [this.known[Math.max(0, after - 1)], this.known[after]];
  }
}
