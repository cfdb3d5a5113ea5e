import { findRoot } from '@bautin/linalg';

/** Collocation on [0, 1] by the polynomial of degree m through the values at 0 and at m stages. */
export interface Scheme {
  readonly degree: number;
  /** The m + 1 nodes: 0, then the stages. */
  readonly nodes: Float64Array;
  /** Row l holds the coefficients, by rising power, of the Lagrange polynomial of node l. */
  readonly basis: Float64Array;
  /** Row k holds the slopes of the Lagrange polynomials at node k; row m + 1 those at 1. */
  readonly slopes: Float64Array;
  /** The Lagrange polynomials at 1. */
  readonly ends: Float64Array;
  /** The quadrature weights of the stages. */
  readonly weights: Float64Array;
  /** Room for the answers of `valuesAt` and `slopesAt`. */
  readonly scratch: Float64Array;
}

/** Legendre's polynomial on [0, 1]. */
function legendre(degree: number, t: number): number {
  let value = 1;
  for (let k = 0, previous = 0; k < degree; k++) {
    const next = ((2 * k + 1) * (2 * t - 1) * value - k * previous) / (k + 1);
    previous = value;
    value = next;
  }
  return value;
}

/** Zeros are bracketed on a grid of this many steps: finer than their spacing, and odd, so that the zero at 1/2 is not on it. */
const BRACKETS = 101;
/** Below the spacing of doubles at any node, so that nodes are exact to rounding. */
const NODE_TOLERANCE = 1e-17;

function zerosInside(f: (t: number) => number): number[] {
  const samples = Array.from({ length: BRACKETS }, (_, i) => ({ x: i / BRACKETS, y: f(i / BRACKETS) }));
  return samples
    .slice(1)
    .flatMap((right, i) => (right.y * samples[i].y < 0 ? findRoot(f, samples[i], right, NODE_TOLERANCE).x : []));
}

/** The coefficients of the polynomial that is 1 at `own` and 0 at the other nodes. */
function lagrange(nodes: readonly number[], own: number): number[] {
  let coefficients = [1];
  for (const other of nodes.filter((node) => node !== own)) {
    coefficients = [...coefficients, 0].map(
      (entry, power, all) => ((all[power - 1] ?? 0) - other * entry) / (own - other),
    );
  }
  return coefficients;
}

function schemeOn(stages: readonly number[]): Scheme {
  const nodes = [0, ...stages];
  // Products of differences, since sums of the coefficients would lose digits.
  const value = (own: number, t: number, skipped?: number): number =>
    nodes.reduce(
      (all, other) => (other === own ? all : (all * (other === skipped ? 1 : t - other)) / (own - other)),
      1,
    );
  const slope = (own: number, t: number): number =>
    nodes.reduce((sum, other) => sum + (other === own ? 0 : value(own, t, other)), 0);
  return {
    degree: stages.length,
    scratch: new Float64Array(nodes.length),
    nodes: Float64Array.from(nodes),
    basis: Float64Array.from(nodes.flatMap((own) => lagrange(nodes, own))),
    slopes: Float64Array.from([...nodes, 1].flatMap((t) => nodes.map((own) => slope(own, t)))),
    ends: Float64Array.from(nodes, (own) => value(own, 1)),
    weights: Float64Array.from(stages, (own) =>
      lagrange(stages, own).reduce((sum, entry, power) => sum + entry / (power + 1), 0),
    ),
  };
}

/** The Lagrange polynomials at t, until the next call. Each is its leading coefficient times t less each other node. */
export function valuesAt({ degree, nodes, basis, scratch }: Scheme, t: number): Float64Array {
  for (let l = 0, before = 1; l <= degree; l++) {
    scratch[l] = before * basis[l * (degree + 1) + degree];
    before *= t - nodes[l];
  }
  for (let l = degree, after = 1; l >= 0; l--) {
    scratch[l] *= after;
    after *= t - nodes[l];
  }
  return scratch;
}

/** Their slopes at t, until the next call. */
export function slopesAt({ degree, basis, scratch }: Scheme, t: number): Float64Array {
  for (let l = 0; l <= degree; l++) {
    let slope = 0;
    for (let power = degree; power > 0; power--) slope = slope * t + basis[l * (degree + 1) + power] * power;
    scratch[l] = slope;
  }
  return scratch;
}

/** Of order 2m at the ends of intervals and m + 1 between them. It treats growth and decay alike, and damps neither. */
export function gauss(degree: number): Scheme {
  return schemeOn(zerosInside((t) => legendre(degree, t)));
}

/** Radau IIA: of order 2m − 1, and it damps what is too fast to resolve. */
export function radau(degree: number): Scheme {
  return schemeOn([...zerosInside((t) => legendre(degree, t) - legendre(degree - 1, t)), 1]);
}

/** An even degree, for which no real rate of growth makes an interval singular. Degree 4 needs over twice the intervals, and more time. */
export const GAUSS: Scheme = gauss(6);
export const RADAU: Scheme = radau(5);
