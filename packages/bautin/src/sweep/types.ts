import type {
  Connection,
  ConnectOptions,
  Curves,
  CurvesOptions,
  Diagram,
  DiagramOptions,
  ModelOrResult,
  ResultOptions,
} from '@bautin/diagrams';
import type { TotalName } from '@bautin/equations';
import type { Narrowed } from '@bautin/results';

export interface SweepProgress {
  /** The values that have ended, well or not, in this run or an earlier one. */
  done: number;
  total: number;
  /** Of the value that has just ended. */
  label: string;
}

export interface SweepSettings<P extends string = string> {
  /** The values of a parameter, a conserved total or `t`. Several names give a grid, in which the last varies fastest. */
  over: Readonly<Partial<Record<P | 't' | TotalName, readonly number[]>>>;
  /** Default: one for each core. A plain function, or a browser, has only the calling thread. */
  threads?: number;
  /** Keeps a file for each value there, and a summary, and computes only what it lacks. Not in a browser. */
  folder?: string;
  /** `[k, n]` does the k-th of every n values, counting from 1. */
  shard?: readonly [k: number, n: number];
  progress?: (progress: SweepProgress) => void;
}

/** One value of a sweep. It has either a `result` or an `error`. */
export type SweepRun<R = Diagram | Curves> = {
  values: Record<string, number>;
  /** Such as `alpha=2`. */
  label: string;
} & ({ result: R; error?: undefined } | { result?: undefined; error: string });

export type SweepOptions = SweepSettings &
  (
    | ({ kind?: 'diagram' } & Omit<DiagramOptions, 'progress'>)
    | ({ kind: 'curves' } & Omit<CurvesOptions, 'progress'>)
    | ({ kind: 'connect' } & Omit<ConnectOptions, 'progress'>)
  );

export interface Sweep {
  /** A diagram for each value, in the order of the values. */
  <V extends string, P extends string, C extends P | V | TotalName>(
    model: ModelOrResult<V, P>,
    options: { kind?: 'diagram' } & SweepSettings<NoInfer<P>> &
      Pick<ResultOptions, 'model'> &
      Omit<DiagramOptions<NoInfer<V>, NoInfer<P>, C>, 'progress'>,
  ): Promise<SweepRun<Narrowed<Diagram<V, C>>>[]>;
  /** A connection for each value, in the order of the values. */
  <V extends string, P extends string, C extends P | V | TotalName, F extends P>(
    model: ModelOrResult<V, P>,
    options: { kind: 'connect' } & SweepSettings<NoInfer<P>> &
      Pick<ResultOptions, 'model'> &
      Omit<ConnectOptions<NoInfer<V>, NoInfer<P>, C, F>, 'progress'>,
  ): Promise<SweepRun<Narrowed<Connection<V, C | F>>>[]>;
  /** Curves for each value, in the order of the values. */
  <V extends string, P extends string, C extends P | V | TotalName>(
    model: ModelOrResult<V, P>,
    options: { kind: 'curves' } & SweepSettings<NoInfer<P>> &
      Pick<ResultOptions, 'model'> &
      Omit<CurvesOptions<NoInfer<V>, NoInfer<P>, C>, 'progress'>,
  ): Promise<SweepRun<Narrowed<Curves<V, C>>>[]>;
}
