import { bandOf } from '@bautin/linalg';
import { expect, test } from 'vitest';
import { sharePeaks } from './fields.ts';

test.each([
  ['diffusion joins cells', [-2, 1, 0, 1, -2, 1, 0, 1, -2], [5, 5, 5]],
  ['a drive one way does not', [-2, 1, 0, 1, -2, 0, 0, 1, -2], [5, 5, 1e-9]],
  ['nor does an uneven equilibrium', [-1e-6, 1, 0, 1e-6, -1, 0, 0, 0, -1], [5, 0, 1e-9]],
  ['nor an oscillation', [-1, 1, 0, -1, -1, 0, 0, 0, -1], [5, 0, 1e-9]],
])('%s', (_, entries, expected) => {
  const band = bandOf({
    n: 3,
    width: 3,
    starts: Int32Array.of(0, 3, 6, 9),
    columns: Int32Array.from(entries, (_, e) => e % 3),
  });
  const peaks = Float64Array.of(5, 0, 1e-9);
  sharePeaks(band, Float64Array.from(entries), peaks);
  expect([...peaks]).toEqual(expected);
});
