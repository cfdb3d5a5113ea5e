// A solution as a polynomial for each step. Degree 4 holds the dense output of either method exactly.

/** The parts of a step at which a piece is given. Newton's form on them is exact at both ends. */
export const NODES: readonly number[] = [0, 1, 0.5, 0.25, 0.75];
/** The most numbers that are kept: 134 MB. */
export const MOST_NUMBERS: number = 2 ** 24;
const FIRST_CAPACITY = 64;
/** The numbers before a piece's coefficients. */
const HEAD = 3;

/** A piece serves from its start to that of the next, which may come before its end. After the last is room for a draft. */
export class Pieces {
  count: number = 0;
  /** The entries of z that are kept. */
  readonly entries: Int32Array;
  /** For each piece its start, its length and the effort before it, then five coefficients for each entry. */
  private data: Float64Array;
  private readonly stride: number;
  private effort: number = 0;

  constructor(entries: Int32Array) {
    this.entries = entries;
    this.stride = HEAD + NODES.length * entries.length;
    this.data = new Float64Array(FIRST_CAPACITY * this.stride);
  }

  get capacity(): number {
    return this.data.length / this.stride;
  }

  startOf(piece: number): number {
    return this.data[piece * this.stride];
  }

  lengthOf(piece: number): number {
    return this.data[piece * this.stride + 1];
  }

  /** The last piece that starts at or before a time, or −1. `guess` is tried first. */
  find(time: number, guess: number): number {
    let low = -1;
    let high = this.count;
    if (guess >= 0 && guess < high && this.startOf(guess) <= time) {
      low = guess;
      if (guess + 2 < high && time < this.startOf(guess + 2)) high = guess + 2;
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.startOf(middle) <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The nearest start that is `effort` on from the end of a piece, or back from its start if that is negative. NaN if none is. */
  startBeyond(piece: number, effort: number): number {
    const { data, stride, count } = this;
    const from = effort > 0 ? piece + 1 : piece;
    if (from < 0 || from >= count) return Number.NaN;
    const goal = data[from * stride + 2] + effort;
    let low = -1;
    let high = count;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (data[middle * stride + 2] < goal) low = middle;
      else high = middle;
    }
    const found = effort > 0 ? high : low;
    return found >= 0 && found < count ? this.startOf(found) : Number.NaN;
  }

  /** The polynomial of the entry `column`, also beyond the ends of the piece. */
  value(piece: number, column: number, time: number): number {
    const { data } = this;
    const head = piece * this.stride;
    const theta = (time - data[head]) / data[head + 1];
    const at = head + HEAD + 5 * column;
    const bend = data[at + 2] + (theta - 0.5) * (data[at + 3] + (theta - 0.25) * data[at + 4]);
    return data[at] + theta * (data[at + 1] + (theta - 1) * bend);
  }

  /** Writes the draft, from z at each of `NODES`. */
  draft(start: number, length: number, samples: readonly Float64Array[]): void {
    const { data, entries } = this;
    const head = this.count * this.stride;
    data[head] = start;
    data[head + 1] = length;
    data[head + 2] = this.effort;
    for (let column = 0; column < entries.length; column++) {
      const at = head + HEAD + 5 * column;
      for (let j = 0; j < 5; j++) data[at + j] = samples[j][entries[column]];
      for (let order = 1; order < 5; order++)
        for (let j = 4; j >= order; j--)
          data[at + j] = (data[at + j] - data[at + j - 1]) / (NODES[j] - NODES[j - order]);
    }
  }

  /**
   * Keeps the draft, whose `effort` is its length over the longest that its error allowed. Nothing before `needed` will
   * be asked for. False if later pieces had to be dropped too.
   */
  keep(needed: number, effort: number = 0): boolean {
    this.effort += effort;
    if (++this.count < this.capacity) return true;
    this.drop(Math.max(0, this.find(needed, -1)));
    if (2 * this.count <= this.capacity) return true;
    const capacity = Math.min(2 * this.capacity, Math.floor(MOST_NUMBERS / this.stride));
    if (capacity > this.capacity) {
      const larger = new Float64Array(capacity * this.stride);
      larger.set(this.data);
      this.data = larger;
    }
    // Room is made an eighth at a time, so that moving the pieces costs little for each step.
    const excess = Math.ceil(this.count - (7 / 8) * this.capacity);
    if (excess > 0) this.drop(excess);
    return excess <= 0;
  }

  private drop(count: number): void {
    this.data.copyWithin(0, count * this.stride, this.count * this.stride);
    this.count -= count;
  }
}
