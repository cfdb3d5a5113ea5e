import type { ClassOptions, TotalName } from '@bautin/equations';
import type { Range, Statistics } from '@bautin/results';

/** What `diagram` can follow beyond the first branch of equilibria: the branches that start at these points. */
export type DiagramFollow = 'BP' | 'HB' | 'PD' | 'BPC';

export interface Progress {
  /** The `id` and kind of the branch being followed. */
  branch: number;
  kind: string;
  parameters: Record<string, number>;
  statistics: Readonly<Statistics>;
}

/** V stands for the names of the model's variables, P for those of its parameters, C for the continued one. */
export interface DiagramOptions<V extends string = string, P extends string = string, C extends string = P>
  extends ClassOptions<V> {
  /** The parameter to vary, and its range: `{ mu: [0, 0.6] }`. A variable named here is frozen, and acts as one.
   * Default: the first of the model's `ranges`. */
  param?: Readonly<Record<C, Range>>;
  /** Values of that parameter at which every solution is wanted, as `UZ` points. */
  at?: readonly number[];
  /** Other values for parameters, and under `t` the time at which the equations are held. Default 0. */
  set?: Readonly<Partial<Record<P | 't' | TotalName, number>>>;
  /** Another initial state. */
  init?: Readonly<Partial<Record<V, number>>>;
  /** The points at which new branches are started. Default: all. `[]` gives the first branch alone. */
  follow?: readonly DiagramFollow[];
  /** Also find the `NF` points, where two real eigenvalues meet and leave as a complex pair. */
  nodeFocus?: boolean;
  /** A branch ends where it leaves this box of states. It is also where a search looks. */
  bounds?: Readonly<Partial<Record<V, Range>>>;
  /** Also look for equilibria and stable cycles that are not connected to the start; in two parameters, for all curves in the box. */
  search?: boolean;
  /** Check the finished diagram by integration. */
  verify?: boolean;
  /** Start from the cycle that the initial state lies on, stable or not, or else the one that it settles on, as is done anyway if there is no equilibrium. */
  fromCycle?: boolean;
  /** Solve the model's boundary-value problem, in place of finding its equilibria and cycles. */
  bvp?: boolean;
  /** For a map or a forced system: start from an orbit that repeats after this many steps or periods, and no fewer. Default 1. */
  period?: number;
  /** A cascade is cut off after this many period doublings. Default 2: the branch of four times the first period. */
  maxDoublings?: number;
  /** The error allowed in the shape of a cycle, relative to its size. Default 1e-6. */
  accuracy?: number;
  /** A branch of cycles ends at this period. Default: none. */
  maxPeriod?: number;
  /** A branch ends after this many steps in one direction. */
  maxSteps?: number;
  /** Multiplies a diagram's allowance of work. Default 1, which is a few seconds' worth for a small model. */
  effort?: number;
  /** Stop after this many seconds, with what was found so far. Default: none. */
  timeLimit?: number;
  /** With `'special'`, the `orbit` of a cycle that is not a special point has only its first sample. Default `'all'`. */
  orbits?: 'all' | 'special';
  /** Called after every step. Return `false` to stop: the result then holds what was found so far. */
  progress?: (progress: Progress) => unknown;
}

/** The points of the one-parameter diagram from which `curves` can follow a curve. */
export type CurveFollow = 'LP' | 'HB' | 'BP' | 'NF' | 'LPC' | 'PD' | 'NS' | 'BPC' | 'HOM' | 'SNIC';

/** `param` holds two parameters. The diagram is in the first, and the values of `at` are those of the second. */
export interface CurvesOptions<V extends string = string, P extends string = string, C extends string = P>
  extends Omit<DiagramOptions<V, P, C>, 'follow' | 'verify'> {
  /** Default: all but `NF`. */
  follow?: readonly CurveFollow[];
  /** Also follow the curves on which cycles have these periods. */
  isoPeriod?: readonly number[];
  /** Cut the box along the curves, and count the stable equilibria and cycles in each region. It takes further slices. */
  regions?: boolean;
  /** Go on beyond a `BT` along the neutral saddles, as a curve of their own. */
  neutralSaddles?: boolean;
  /** At a `BT` or `ZH`, start the other curve through it too. */
  switchCurves?: boolean;
}

/** F is the name of the free parameter. `param` holds one other, and the values of `at` are its own. */
export interface ConnectOptions<
  V extends string = string,
  P extends string = string,
  C extends string = P,
  F extends string = P,
> extends Pick<
    DiagramOptions<V, P, C>,
    'param' | 'at' | 'set' | 'init' | 'bounds' | 'accuracy' | 'maxSteps' | 'timeLimit' | 'orbits' | 'progress' | 'angle'
  > {
  /** The orbit leaves the equilibrium nearest to this state. Variables that are not named have their initial values. */
  from?: Readonly<Partial<Record<V, number>>>;
  /** It arrives at the one nearest to this. Default: the same, for a pulse. */
  to?: Readonly<Partial<Record<V, number>>>;
  /** The parameter that adjusts, such as the speed of a wave. The model's value of it is a rough guess. */
  free?: F;
}

export interface Heading {
  /** 1, the default, or -1. From the model's start, 1 is toward larger values of the parameter. */
  direction?: 1 | -1;
}

export type SteppingOptions<V extends string = string, P extends string = string, C extends string = P> = Heading &
  Pick<
    DiagramOptions<V, P, C>,
    | 'param'
    | 'at'
    | 'set'
    | 'init'
    | 'accuracy'
    | 'maxPeriod'
    | 'maxSteps'
    | 'nodeFocus'
    | 'maxDoublings'
    | 'bounds'
    | 'angle'
    | 'forcing'
  >;
