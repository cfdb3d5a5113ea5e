/** One line of a file. */
export interface Row {
  readonly file: string | undefined;
  /** Counted from 1. */
  readonly number: number;
  readonly text: string;
  /** The file may be anything at all, so messages must not quote it. */
  readonly isPrivate: boolean;
}

export interface Position {
  readonly row: Row;
  /** Counted from 0. */
  readonly column: number;
}

/** Text that, however it was cut and rewritten, can say where in a file each of its characters came from. */
export class Passage {
  readonly text: string;
  /** The line on which its statement starts. */
  readonly row: Row;
  readonly locate: (offset: number) => Position;

  constructor(text: string, row: Row, locate: (offset: number) => Position) {
    this.text = text;
    this.row = row;
    this.locate = locate;
  }

  slice(start: number, end?: number): Passage {
    return new Passage(this.text.slice(start, end), this.row, (offset) => this.locate(start + offset));
  }

  trim(): Passage {
    const start = this.text.length - this.text.trimStart().length;
    return this.slice(start, start + this.text.trim().length);
  }

  /** Other text, which stands for this as a whole. */
  standIn(text: string): Passage {
    return new Passage(text, this.row, () => this.locate(0));
  }

  prefixed(text: string): Passage {
    return new Passage(text + this.text, this.row, (offset) => this.locate(Math.max(0, offset - text.length)));
  }

  /** `pattern` is global and has no groups. `replacement` is called again to locate a fault. */
  replace(pattern: RegExp, replacement: (match: string, offset: number) => string): Passage {
    return new Passage(this.text.replace(pattern, replacement), this.row, (offset) => {
      let growth = 0;
      for (const { 0: match, index } of this.text.matchAll(pattern)) {
        if (offset < index + growth) break;
        const { length } = replacement(match, index);
        if (offset < index + growth + length) return this.locate(index);
        growth += length - match.length;
      }
      return this.locate(offset - growth);
    });
  }
}
