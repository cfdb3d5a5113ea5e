import { expect, test } from 'vitest';
import { run } from '../test-diagrams.ts';
import { small } from '../test-models.ts';

// Nothing is stable above p = 0, where each sample says that the state leaves.
test.each([
  [0.05, 1],
  [0.2, 2],
  [0.36, 4],
  [0.9, 10],
])('a gap of %f of the range is cut evenly into twelfths or less, by %i samples', (width, count) => {
  const { attractors } = run(small({ x: 'p + x^2' }, { x: -1 }, { p: width - 1 }), [width - 1, width]);
  const even = Array.from({ length: count }, (_, k) => expect.closeTo((width * (k + 1)) / (count + 1), 2));
  expect(attractors.map(({ parameters }) => parameters.p)).toEqual(even);
});
