// The delayed values of a `Dynamics`. Its kernels read a wider vector: the first entries of z, then those values.
import type { System } from '../system.ts';
import { lazy } from '../systems/kernels.ts';

/** Writes the variables at a time before the start. Those that it leaves keep their initial values. */
export type History = (time: number, x: Float64Array) => void;

/** What a run has stored. */
export interface Past {
  /** Writes the sources of lag k, as they were `length` before the time of z, to `out` from `at` on. */
  read(k: number, length: number, z: Float64Array, out: Float64Array, at: number): void;
  /** Whether the values at lag k now move with the present state, and so count in the Jacobian. */
  isTied(k: number): boolean;
  /** Why a value could not be given. */
  readonly fault?: string | undefined;
}

export interface Lag {
  /** The entries of z that are read at this lag. */
  readonly sources: Int32Array;
  /** 0, or one more than the level of a lag whose values it uses. */
  readonly level: number;
}

export interface MemoryLayout {
  /** How many entries of z the wider vector begins with. */
  readonly head: number;
  readonly lags: readonly Lag[];
  /** Writes the length of each lag, from the wider vector. */
  measure(wide: Float64Array, lengths: Float64Array): void;
  readonly areConstant: boolean;
  readonly history?: History | undefined;
}

export class Memory {
  readonly layout: MemoryLayout;
  /** Of the lags, at the z that was last widened. */
  readonly lengths: Float64Array;
  /** A run puts its own here. Until one does, all that lies back is history. */
  past: Past;
  private readonly wide: Float64Array;
  private readonly places: Int32Array;
  private readonly levels: number;
  private isMeasured: boolean = false;

  constructor(layout: MemoryLayout) {
    const { lags, head, history } = layout;
    this.layout = layout;
    this.lengths = new Float64Array(lags.length);
    this.places = new Int32Array(lags.length + 1).fill(head);
    for (const [k, { sources }] of lags.entries()) this.places[k + 1] = this.places[k] + sources.length;
    this.wide = new Float64Array(this.places[lags.length]);
    this.levels = lags.reduce((most, { level }) => Math.max(most, level + 1), 0);
    this.past = {
      read: (k, length, z, out, at) => {
        const earlier = z.slice();
        if (length > 0) history?.(z[z.length - 1] - length, earlier);
        for (const [i, source] of lags[k].sources.entries()) out[at + i] = earlier[source];
      },
      isTied: () => false,
    };
  }

  /** In an array that is used again. */
  widen(z: Float64Array): Float64Array {
    const { wide, lengths, places, past, layout } = this;
    const { lags } = layout;
    for (let i = 0; i < layout.head; i++) wide[i] = z[i];
    for (let level = 0; level < this.levels; level++) {
      if (!this.isMeasured) layout.measure(wide, lengths);
      this.isMeasured = layout.areConstant;
      for (let k = 0; k < lags.length; k++) if (lags[k].level === level) past.read(k, lengths[k], z, wide, places[k]);
    }
    return wide;
  }

  /** df/dx, n × n, from the derivatives by the wider vector. */
  jacobianOf(n: number, linearise: System['linearise']): (z: Float64Array, out: Float64Array) => void {
    const width = this.wide.length;
    const spaces = lazy(() => ({ f: new Float64Array(n), all: new Float64Array(n * width) }));
    return (z, out) => {
      const { f, all } = spaces();
      linearise(this.widen(z), f, all);
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = all[i * width + j];
      for (const [k, { sources }] of this.layout.lags.entries()) {
        if (!this.past.isTied(k)) continue;
        for (const [c, j] of sources.entries())
          for (let i = 0; i < n && j < n; i++) out[i * n + j] += all[i * width + this.places[k] + c];
      }
    };
  }
}
