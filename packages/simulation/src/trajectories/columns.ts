// A table of numbers that grows by rows and is read by columns.

/** A further block holds as many rows as all before it, up to this many numbers: a megabyte. */
const LARGEST_BLOCK = 2 ** 17;

/** Rows lie in blocks that are never copied as the table grows, so it leaves nothing for the collector. */
export class Columns {
  length: number = 0;
  private readonly width: number;
  /** Each holds its part of the first column, then of the second, and so on. */
  private readonly blocks: Float64Array[];
  /** The rows that are filled in the last block. */
  private filled: number = 0;

  /** `expected` rows fit in the first block. */
  constructor(width: number, expected: number) {
    this.width = width;
    this.blocks = [new Float64Array(width * expected)];
  }

  add(row: Float64Array): void {
    const { width, blocks } = this;
    if (this.filled * width === blocks[blocks.length - 1].length) {
      blocks.push(new Float64Array(width * Math.min(this.length, Math.ceil(LARGEST_BLOCK / width))));
      this.filled = 0;
    }
    const block = blocks[blocks.length - 1];
    const rows = block.length / width;
    for (let i = 0, at = this.filled; i < width; i++, at += rows) block[at] = row[i];
    this.filled++;
    this.length++;
  }

  /** Not a copy, if the first block has sufficed. */
  typed(column: number): Float64Array {
    const parts = this.partsOf(column);
    if (parts.length === 1) return parts[0];
    const whole = new Float64Array(this.length);
    let at = 0;
    for (const part of parts) {
      whole.set(part, at);
      at += part.length;
    }
    return whole;
  }

  /** With `null` for NaN. */
  plain(column: number): (number | null)[] {
    // V8 gives an array that begins with a fraction eight bytes for each number from the start, and never copies it.
    const whole: (number | null)[] = Array.of(0.5);
    whole.length = this.length;
    const gaps: number[] = [];
    let at = 0;
    for (const part of this.partsOf(column)) {
      for (let k = 0; k < part.length; k++, at++) {
        whole[at] = part[k];
        if (Number.isNaN(part[k])) gaps.push(at);
      }
    }
    // Apart, since a store that has met `null` makes V8 box every number that it stores later.
    for (const gap of gaps) whole[gap] = null;
    return whole;
  }

  private partsOf(column: number): Float64Array[] {
    return this.blocks.map((block, k) => {
      const rows = block.length / this.width;
      return block.subarray(column * rows, column * rows + (k === this.blocks.length - 1 ? this.filled : rows));
    });
  }
}
