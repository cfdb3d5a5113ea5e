// What is computed from one point of a result. V stands for the names of the variables.
import type { SavedModel } from '@bautin/equations';
import type { Eigenvalue, Multiplier, Stability } from './points.ts';
import type { Provenance } from './provenance.ts';
import type { Winding } from './quantities/fields.ts';
import type { Simulation } from './simulation.ts';
import type { SpecialType } from './tables/special-types.ts';

interface OfPoint extends Provenance {
  /** The model at the point, started on its solution. */
  model: SavedModel;
  /** Its place in the result. A special point has `id` and `type` too. */
  point: { id?: number; type?: SpecialType; branch: number; index: number };
  /** The result's continued parameters. */
  parameters: Record<string, number>;
  warnings: string[];
}

/** A lead of one copy over the other that weak coupling keeps. */
export interface LockedPhase {
  phase: number;
  /** For a coupling of positive strength. */
  stable: Stability;
  /** The slope of the drift: the rate at which a small departure grows, per unit of strength. */
  rate: number;
  /** Both copies have the period T / (1 + strength·H). */
  H: number;
}

/** The phase model of two copies, each of which gains strength × `coupling` in its rates. */
export interface Interaction {
  coupling: Record<string, string>;
  /** By how much the other copy leads, as a part of the period, from 0 to 1. */
  phase: number[];
  /** The averaged interaction function: the time gained per unit of time and of strength. */
  H: number[];
  /** The rate of change of `phase` per unit of strength: (H(−phase) − H(phase)) / period. */
  drift: number[];
  /** An estimate of the absolute error in `H`. */
  error: number;
  locked: LockedPhase[];
}

/** An equilibrium, one turn of a cycle, or a profile. */
export interface Solution<V extends string = string> extends OfPoint {
  kind: 'solution';
  variables: V[];
  /** From 0, where the first variable is greatest, to the period. An equilibrium has the time 0 alone, and a profile its own interval. */
  t: number[];
  values: Simulation<V>['values'];
  /** Extrema of the variables, between the samples too. */
  max: Record<V, number>;
  min: Record<V, number>;
  /** Absent on a curve of bifurcations. */
  stable?: Stability;
  /** Of an equilibrium. */
  eigenvalues?: Eigenvalue[];
  /** Of a cycle. */
  period?: number;
  /** The orbit is a homoclinic loop, and `period` is only the time over which it was computed. */
  cutOff?: true;
  winding?: Winding;
  multipliers?: Multiplier[];
  /** The infinitesimal phase response at each of `t`, in time gained per unit of the variable. */
  response?: Record<V, number[]>;
  /** An estimate of its error, as a part of its mean size. */
  responseError?: number;
  interaction?: Interaction;
}

/** How one number that belongs to a point changes with each parameter. */
export interface Sensitivity extends OfPoint {
  kind: 'sensitivity';
  /** A continued parameter, a variable, or `period`. */
  of: string;
  value: number;
  /** The derivative with respect to each name, with the others held. `null` if there is none; a warning says why. */
  sensitivity: Record<string, number | null>;
  /** Estimates of their absolute errors. */
  error: Record<string, number | null>;
  /** Each derivative times the parameter, over `value`: per cent for per cent. `null` too if `value` is 0. */
  scaled: Record<string, number | null>;
  /** The value of each of those parameters. */
  at: Record<string, number>;
}
