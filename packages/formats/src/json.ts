import { NUMBERS_PER_PIECE } from './rows.ts';

/** One JSON document on one line. Numbers read back exactly. */
export function toJson(result: object): string {
  return [...jsonInPieces(result)].join('');
}

/** The same, a piece at a time. A `Float64Array` in a field is written as a list, with `null` for NaN. */
export function* jsonInPieces(result: object): Generator<string, void, void> {
  yield* piecesOf(result);
  yield '\n';
}

/** The only items of a list that hold columns. */
function isQuantile(item: unknown): boolean {
  return typeof item === 'object' && item !== null && 'level' in item && 'values' in item;
}

function* piecesOf(value: unknown): Generator<string, void, void> {
  if (Array.isArray(value) && value.length > 0 && value.every(isQuantile)) {
    for (const [index, item] of value.entries()) {
      yield index ? ',' : '[';
      yield* piecesOf(item);
    }
    yield ']';
  } else if (Array.isArray(value) || value instanceof Float64Array) {
    yield '[';
    for (let first = 0; first < value.length; first += NUMBERS_PER_PIECE) {
      const items = Array.from(value.slice(first, first + NUMBERS_PER_PIECE));
      yield (first ? ',' : '') + JSON.stringify(items).slice(1, -1);
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    yield '{';
    const fields = Object.entries(value).filter(([, field]) => field !== undefined && typeof field !== 'function');
    for (const [index, [name, field]] of fields.entries()) {
      yield `${index ? ',' : ''}${JSON.stringify(name)}:`;
      yield* piecesOf(field);
    }
    yield '}';
  } else yield JSON.stringify(value);
}
