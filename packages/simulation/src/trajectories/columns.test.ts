import { expect, test } from 'vitest';
import { Columns } from './columns.ts';

test.each([0, 1, 5, 6, 10, 11, 300])('%i rows come back, from however many blocks', (length) => {
  const width = 2000;
  const columns = new Columns(width, 5);
  for (let k = 0; k < length; k++) columns.add(new Float64Array(width).map((_, i) => (k === 3 ? NaN : k + i / width)));
  for (const i of [0, 7, width - 1]) {
    const expected = Array.from({ length }, (_, k) => (k === 3 ? null : k + i / width));
    expect(columns.plain(i)).toStrictEqual(expected);
    expect([...columns.typed(i)]).toEqual(expected.map((value) => value ?? NaN));
  }
});
