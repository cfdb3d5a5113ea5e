import type { Band } from '@bautin/linalg';

/** Up to this many variables, all eigenvalues cost about as much as the rightmost ones of a band do. */
export const SMALL_MODEL = 100;

/** The Jacobian of a large model whose variables can be ordered so that it lies in a narrow band. */
export interface BandedJacobian {
  readonly band: Band;
  /** Writes f (n) and those entries of df/dz that are in the band's pattern. */
  linearise(z: Float64Array, f: Float64Array, entries: Float64Array): void;
}

/** The model at `count` states that follow each other in `states` from `at` on, all with the parameters of `z`. */
export interface Batched {
  /** Writes f (n) for each. */
  rhs(count: number, states: Float64Array, at: number, z: Float64Array, f: Float64Array): void;
  /**
   * Also writes for each n rows of [df/dx, f, df/dp], from `rowsAt` on, but for the derivatives that are always 0. Each
   * entry is multiplied by that in the same place of `factors`, which has n such rows.
   */
  linearise(
    count: number,
    states: Float64Array,
    at: number,
    z: Float64Array,
    f: Float64Array,
    factors: Float64Array,
    rows: Float64Array,
    rowsAt: number,
  ): void;
}

/** A variable that enters f only through its part of a turn. */
export interface Angle {
  readonly index: number;
  readonly period: number;
  /** Given if f repeats only when this angle turns together with that one, as with two pendulums on a torsion spring. */
  readonly tiedTo?: Angle;
}

/** Step functions of time, read at z = (x, p, t). The first `breaks` change where the forcing jumps or has a corner. */
export interface Landmarks {
  readonly count: number;
  readonly breaks: number;
  read(z: Float64Array, out: Float64Array): void;
}

/** Equations that are periodic in time. */
export interface Forcing {
  /** The same equations with the time as a further free parameter: z = (x, p, t). */
  readonly timed: System;
  /** At z = (x, p). It depends on p alone. */
  period(z: Float64Array): number;
  readonly landmarks: Landmarks;
}

/** `dimension` functions of a vector that is as long as `start`, with derivatives as those of a `System`. */
export type Functions = Pick<System, 'dimension' | 'start' | 'rhs' | 'linearise' | 'second'>;

/**
 * The constant delays of dx/dt = f(x, p, x(t − τ₁), …, x(t − τₘ)). Lags with different formulas may have equal values,
 * and one below 0 counts as 0.
 */
export interface Delays {
  /** The m lags, as functions of z = (x, p). They depend on p alone. */
  readonly lags: Functions;
  /** The same equations with all n variables at each lag as further free parameters: z = (x, p, x(t − τ₁), …, x(t − τₘ)). */
  readonly delayed: System;
}

/** Conditions on a solution over an interval of time. Together they are as many as the entries of x. */
export interface Boundary {
  readonly interval: readonly [left: number, right: number];
  /** The equations with the time as a further free parameter: z = (x, p, t). */
  readonly timed: System;
  /** False if the equations are known not to depend on the time. */
  readonly usesTime: boolean;
  readonly landmarks: Landmarks;
  /** Functions of (x at the left end, x at the right end, p) that are to be 0. */
  readonly conditions: Functions;
  /** Functions of (x, p, t) whose integrals over the interval are to be 0. Mostly there are none. */
  readonly integrands: Functions;
  /** Writes the first guess of x at a time, if the model has one. */
  readonly guess?: ((t: number, x: Float64Array) => void) | undefined;
}

/**
 * A model as the numerics see it: dx/dt = f(z), where z = (x, p) holds the n state variables and then the k free
 * parameters. Every other parameter has its value bound in. No method allocates, and none keeps its arguments.
 */
export interface System {
  /** n: the number of independent state variables. */
  readonly dimension: number;
  /** The n + k names of the entries of z. */
  readonly names: readonly string[];
  /** z at the model's initial state and own parameter values. */
  readonly start: Float64Array;
  /** It is a map, x ← f(z). What looks for zeros of f must be given an `Iterate` of it. */
  readonly discrete?: boolean | undefined;
  /** The model is forced. Its own methods hold the time still, and serve only to find sizes and rates. */
  readonly forcing?: Forcing | undefined;
  /** It is a boundary-value problem. Its own methods hold the time at the left end. */
  readonly boundary?: Boundary | undefined;
  /** The equations have delays. Its own methods hold every delayed value at the present one, as at an equilibrium. */
  readonly delays?: Delays | undefined;
  /** The entries of x that the model declares to be angles. */
  readonly angles?: readonly Angle[] | undefined;
  /** Relative error of the first, second and third derivatives: rounding if exact, more if numerical. */
  readonly derivativeError: readonly [number, number, number];
  /** The arithmetic in one evaluation of f, in additions. Absent for a plain function. */
  readonly operations?: number | undefined;

  /** Writes f (n). */
  rhs(z: Float64Array, f: Float64Array): void;
  /** Writes f (n) and every entry of df/dz (n rows of n + k). */
  linearise(z: Float64Array, f: Float64Array, jacobian: Float64Array): void;
  /** The places in df/dz of the entries that are not always 0. Absent for a plain function. */
  readonly pattern?: (() => Int32Array) | undefined;
  /** Absent for few variables and for a plain function. Nothing if there is no narrow band. */
  readonly banded?: (() => BandedJacobian | undefined) | undefined;
  /** Absent for a plain function, and nothing for a large model. `batchedOf` serves for all. */
  readonly batched?: (() => Batched | undefined) | undefined;
  /** Writes D²f(z)[u, v] (n). Directions have n + k entries. */
  second(z: Float64Array, u: Float64Array, v: Float64Array, out: Float64Array): void;
  /** Writes D³f(z)[u, v, w] (n). */
  third(z: Float64Array, u: Float64Array, v: Float64Array, w: Float64Array, out: Float64Array): void;
  /** Writes the fourth or fifth derivative along the one direction u. Absent where derivatives are numerical. */
  along?(z: Float64Array, u: Float64Array, order: 4 | 5, out: Float64Array): void;
  /** Tells the typical size of each entry of z, which numerical derivatives need to choose their steps. */
  setScales(scales: Float64Array): void;
  /** A plain function that throws gives NaN. This tells what it last threw. */
  lastFault?(): string | undefined;

  /** The variables that results report: those of x, and those that a conservation law or a constraint determines, in the model's order. */
  readonly variables: readonly string[];
  /** Whether a free parameter changes the volumes in its conservation laws. */
  readonly holdsAmounts?: boolean | undefined;
  /** Writes the value of each of `variables`. The map is affine in z, unless there are constraints or it `holdsAmounts`. */
  fullState(z: Float64Array, out: Float64Array): void;
  /**
   * Present if the model has algebraic constraints: whether they turn singular within this `part` of the size of a variable
   * or parameter from z. Beyond such a place f is NaN.
   */
  readonly isSingularNear?: ((z: Float64Array, part: number) => boolean) | undefined;
}
