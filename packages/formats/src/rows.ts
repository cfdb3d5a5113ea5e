// Long lists of numbers as text, a piece at a time, so that the whole text is never in memory.

/** About 20 kB of text. V8 enlarges its young generation by what is alive at each collection, which is one piece. */
export const NUMBERS_PER_PIECE = 1024;

/** Lines with a number from each column, at full precision. `missing` stands for what is `null` or not finite. */
export function* rowsInPieces(
  columns: readonly ArrayLike<number | null>[],
  separator: string,
  missing: string,
): Generator<string, void, void> {
  const { length } = columns[0];
  const height = Math.ceil(NUMBERS_PER_PIECE / columns.length);
  for (let first = 0; first < length; first += height) {
    const rows: (number | null)[][] = [];
    for (let k = first; k < Math.min(first + height, length); k++) rows.push(columns.map((column) => column[k]));
    // The same digits as `String` gives, whose results V8 caches and so keeps until a full collection.
    const lines = JSON.stringify(rows).slice(2, -2).replaceAll('],[', '\n').replaceAll('null', missing);
    yield `${separator === ',' ? lines : lines.replaceAll(',', separator)}\n`;
  }
}
