// What the delays of a run read: the history, the steps that were taken, and the one under way.
import type { Memory, Past } from '@bautin/equations';
import { EPSILON } from '@bautin/linalg';
import { MOST_NUMBERS, NODES, Pieces } from './pieces.ts';

/** Two sums of the same lags, in another order, differ by no more than this. */
export function slackAt(time: number, lag: number): number {
  return 64 * EPSILON * Math.max(Math.abs(time), Math.min(Math.abs(lag), Number.MAX_VALUE));
}

/** A piece that is this many times shorter than the one before is not continued beyond its end. */
const SLIVER = 10;

const TOO_LONG = `A delay reaches back over more steps than can be kept (${MOST_NUMBERS} numbers, five for each step of each delayed variable). Shorten the delay, or ask for less accuracy.`;

/** A step that is being tried. */
export interface Trial {
  readonly start: Float64Array;
  /** For each lag, the smooth part of the solution that it reads, from `from` up to `to`, continued beyond both. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** 1 for a lag that is read as x(t) + P(t − τ) − P(t), where P is the stored solution and x is the stage. */
  readonly tied: Uint8Array;
  /** What stands for the solution within the step. */
  guess: 'constant' | 'continued' | 'draft';
  /** Whether that has been read. */
  overlaps: boolean;
}

export class RunPast implements Past {
  readonly pieces: Pieces;
  /** z at each of `NODES`, for the next draft. */
  readonly samples: readonly Float64Array[];
  fault: string | undefined = undefined;
  trial: Trial | undefined = undefined;
  private readonly memory: Memory;
  private readonly start: number;
  /** For each lag, the columns of its sources among the pieces, and the piece that it last read. */
  private readonly columns: readonly Int32Array[];
  private readonly lastRead: Int32Array;
  private readonly early: Float64Array;
  /** Where the last straight line ends, in a run that keeps those. */
  private lineEnd: number = Infinity;

  /** For a run from z. It becomes the past of `memory`. */
  constructor(memory: Memory, z: Float64Array) {
    const { lags } = memory.layout;
    const entries = [...new Set(lags.flatMap(({ sources }) => [...sources]))];
    const columnOf = new Map(entries.map((entry, column) => [entry, column]));
    this.memory = memory;
    this.start = z[z.length - 1];
    this.pieces = new Pieces(Int32Array.from(entries));
    this.samples = NODES.map(() => z.slice());
    this.columns = lags.map(({ sources }) => sources.map((entry) => columnOf.get(entry) as number));
    this.lastRead = new Int32Array(lags.length);
    this.early = z.slice();
    memory.past = this;
  }

  isTied(k: number): boolean {
    return this.trial?.tied[k] === 1;
  }

  read(k: number, length: number, z: Float64Array, out: Float64Array, at: number): void {
    const { trial, pieces } = this;
    const { sources } = this.memory.layout.lags[k];
    const columns = this.columns[k];
    const now = z[z.length - 1];
    const time = now - Math.max(length, 0);
    const to = trial ? trial.to[k] : Infinity;
    if (length <= 0 && to === Infinity) {
      for (let i = 0; i < sources.length; i++) out[at + i] = z[sources[i]];
      return;
    }
    const within = trial ? Math.min(Math.max(time, trial.from[k]), to) : time;
    if (Number.isNaN(time)) out.fill(Number.NaN, at, at + sources.length);
    else if (within < this.start || to === this.start) this.readHistory(sources, time, length, out, at);
    else if (trial && to === Infinity && within >= trial.start[z.length - 1]) {
      trial.overlaps ||= time > trial.start[z.length - 1];
      for (let i = 0; i < columns.length; i++) out[at + i] = this.guessed(columns[i], time);
    } else if (time > this.lineEnd) {
      // On the way to the present stage. The last line may be too short to be continued.
      const part = (time - this.lineEnd) / (now - this.lineEnd);
      for (let i = 0; i < columns.length; i++)
        out[at + i] = (1 - part) * pieces.value(pieces.count - 1, columns[i], this.lineEnd) + part * z[sources[i]];
    } else {
      const piece = this.pieceFor(k, within, time);
      if (piece < 0 && pieces.count > 0) this.fault = TOO_LONG;
      const missing = pieces.count > 0 ? undefined : z;
      for (let i = 0; i < columns.length; i++)
        out[at + i] = piece < 0 ? (missing?.[sources[i]] ?? Number.NaN) : pieces.value(piece, columns[i], time);
    }
    if (!trial?.tied[k]) return;
    trial.overlaps = true;
    for (let i = 0; i < columns.length; i++) out[at + i] += z[sources[i]] - this.guessed(columns[i], now);
  }

  /** The present guess of the solution within the step that is being tried. */
  guessed(column: number, time: number): number {
    const { pieces } = this;
    const { guess, start } = this.trial as Trial;
    if (guess === 'constant') return start[pieces.entries[column]];
    return pieces.value(guess === 'draft' ? pieces.count : pieces.count - 1, column, time);
  }

  /** As `Pieces.startBeyond`, from the piece that lag k reads at `time`. */
  startBeyond(k: number, time: number, effort: number): number {
    return this.pieces.startBeyond(this.pieces.find(time, this.lastRead[k]), effort);
  }

  /** Keeps the draft, which ends at `time`. */
  keep(time: number, effort?: number): void {
    const { lengths, layout } = this.memory;
    let longest = layout.areConstant ? 0 : Infinity;
    for (let k = 0; k < lengths.length; k++) longest = Math.max(longest, lengths[k]);
    // Outputs and events still read within the last step.
    const needed = Math.min(time, this.pieces.startOf(this.pieces.count)) - longest;
    // How far a varying lag will reach is known only when it does.
    if (!this.pieces.keep(needed - slackAt(time, longest), effort) && layout.areConstant) this.fault = TOO_LONG;
  }

  /** Keeps a straight line from one z to the next. */
  addLine(from: Float64Array, to: Float64Array): void {
    const { pieces, samples } = this;
    const clock = from.length - 1;
    for (const [j, theta] of NODES.entries())
      for (const i of pieces.entries) samples[j][i] = from[i] + theta * (to[i] - from[i]);
    pieces.draft(from[clock], to[clock] - from[clock], samples);
    this.keep(to[clock]);
    this.lineEnd = to[clock];
  }

  /** The piece at the time `within`, or the last of its smooth part, which is to be read at `time`. */
  private pieceFor(k: number, within: number, time: number): number {
    const { pieces, trial } = this;
    let piece = pieces.find(within, this.lastRead[k]);
    this.lastRead[k] = piece;
    if (!trial || within < trial.to[k]) return piece;
    while (piece > 0 && pieces.startOf(piece) >= within) piece--;
    const isSliver = (): boolean =>
      time - within > pieces.lengthOf(piece) && pieces.lengthOf(piece - 1) > SLIVER * pieces.lengthOf(piece);
    while (piece > 0 && pieces.startOf(piece) > trial.from[k] && isSliver()) piece--;
    return piece;
  }

  /** The history is continued past the start where it is finite. At the start itself, it has its value from before. */
  private readHistory(sources: Int32Array, time: number, length: number, out: Float64Array, at: number): void {
    const { early, start } = this;
    const { history } = this.memory.layout;
    if (history) {
      const slack = slackAt(start, length);
      history(Math.abs(time - start) < slack ? start - slack : time, early);
      if (time > start && sources.some((i) => !Number.isFinite(early[i]))) history(start - slack, early);
    }
    for (let i = 0; i < sources.length; i++) out[at + i] = early[sources[i]];
  }
}
