import { endAt } from '@bautin/results';
import { expect, test } from 'vitest';
import { failuresOf } from './job.ts';

test('mirror images that fail at one place give one message', () => {
  const ends = (...values) => values.map((p) => endAt('failed', { p }));
  const branches = [ends(1, 1), ends(1, 2)].map((pair, k) => ({ id: k + 1, ends: pair }));
  expect(failuresOf({ branches }).map((message) => message.slice(0, 8))).toEqual(['Branch 1', 'Branch 2', 'Branch 2']);
});
