import { combine, copyOf, dot, normalised, weightedNorm } from '@bautin/linalg';
import type { Curve, Point } from '../curve.ts';
import { unlessFailed } from '../failure.ts';
import { correct, normalTo } from './corrector.ts';

/** A point of an arc, at distance `s` from its beginning. */
export interface Station<S> {
  readonly s: number;
  readonly point: Point<S>;
}

/** The angle between two unit vectors, from the square of their distance. */
function angleOf(squares: number): number {
  return 2 * Math.asin(Math.min(1, Math.sqrt(squares) / 2));
}

/** The angle between two directions, accurate when it is small. */
export function angleBetween(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  const first = 1 / weightedNorm(weights, a);
  const second = 1 / weightedNorm(weights, b);
  let squares = 0;
  for (let i = 0; i < a.length; i++) squares += weights[i] * (a[i] * first - b[i] * second) ** 2;
  return angleOf(squares);
}

/**
 * A short piece of a curve, as a function of the distance along its first tangent. Each new point is predicted by the
 * cubic through its two nearest known neighbours, so predictions improve as a search closes in.
 */
export class Arc<S> {
  readonly curve: Curve<S>;
  readonly first: Station<S>;
  private readonly border: Float64Array;
  private readonly stations: Station<S>[];

  constructor(curve: Curve<S>, first: Point<S>) {
    this.curve = curve;
    this.border = normalTo(curve, first.tangent);
    this.first = { s: 0, point: first };
    this.stations = [this.first];
  }

  add(point: Point<S>): Station<S> {
    return this.remember({ s: this.distanceOf(point), point });
  }

  distanceOf(point: Point<S>): number {
    const origin = this.first.point.u;
    let s = 0;
    for (let i = 0; i < origin.length; i++) s += this.border[i] * (point.u[i] - origin[i]);
    return s;
  }

  /** The point at `s`, on the curve; nothing if the corrector fails or strays. */
  at(s: number): Station<S> | undefined {
    const known = this.stations.find((station) => station.s === s);
    if (known) return known;
    const [left, right] = this.neighbours(s);
    const reach = Math.max(Math.abs(s - left.s), Math.abs(s - right.s));
    const point = unlessFailed(correct(this.curve, this.interpolate(left, right, s), this.border, reach));
    return point && this.remember({ s, point });
  }

  /** The rate of change of u with s at a station, as a multiple of its tangent. */
  speed(station: Station<S>): number {
    return 1 / dot(this.border, station.point.tangent);
  }

  /** The weights of the two positions and two tangents in Hermite's cubic at `s`. */
  hermite(left: Station<S>, right: Station<S>, s: number): [number, number, number] {
    const width = right.s - left.s;
    if (width === 0) return [0, (s - left.s) * this.speed(left), 0];
    const t = (s - left.s) / width;
    return [
      t * t * (3 - 2 * t),
      width * t * (1 - t) ** 2 * this.speed(left),
      width * t * t * (t - 1) * this.speed(right),
    ];
  }

  interpolate(left: Station<S>, right: Station<S>, s: number): Float64Array {
    const [across, alongLeft, alongRight] = this.hermite(left, right, s);
    const a = left.point;
    const b = right.point;
    const u = copyOf(a.u);
    for (let i = 0; i < u.length; i++) {
      u[i] += across * (b.u[i] - a.u[i]) + alongLeft * a.tangent[i] + alongRight * b.tangent[i];
    }
    return u;
  }

  interpolateTangent(left: Station<S>, right: Station<S>, s: number): Float64Array {
    const t = (s - left.s) / (right.s - left.s);
    return normalised(
      this.curve.weights,
      combine(left.point.tangent, t, combine(right.point.tangent, -1, left.point.tangent)),
    );
  }

  private remember(station: Station<S>): Station<S> {
    const after = this.stations.findIndex(({ s }) => s > station.s);
    this.stations.splice(after < 0 ? this.stations.length : after, 0, station);
    return station;
  }

  /** Beyond either end, the station at that end twice. */
  private neighbours(s: number): [Station<S>, Station<S>] {
    const after = this.stations.findIndex((station) => station.s > s);
    const last = this.stations[this.stations.length - 1];
    return after < 0 ? [last, last] : [this.stations[Math.max(0, after - 1)], this.stations[after]];
  }
}

/** The largest of the angles between the two tangents and the chord. */
export function turnBetween<S>(weights: Float64Array, a: Point<S>, b: Point<S>): number {
  let first = 0;
  let second = 0;
  let chord = 0;
  for (let i = 0; i < weights.length; i++) {
    const move = b.u[i] - a.u[i];
    first += weights[i] * a.tangent[i] * a.tangent[i];
    second += weights[i] * b.tangent[i] * b.tangent[i];
    chord += weights[i] * move * move;
  }
  const p = 1 / Math.sqrt(first);
  const q = 1 / Math.sqrt(second);
  const r = 1 / Math.sqrt(chord);
  let across = 0;
  let before = 0;
  let after = 0;
  for (let i = 0; i < weights.length; i++) {
    const x = p * a.tangent[i];
    const y = q * b.tangent[i];
    const z = r * (b.u[i] - a.u[i]);
    across += weights[i] * (x - y) * (x - y);
    before += weights[i] * (x - z) * (x - z);
    after += weights[i] * (y - z) * (y - z);
  }
  return angleOf(Math.max(across, before, after));
}
