import { expect, test } from 'vitest';
import { progressLine } from './progress-line.ts';

function writtenAt(times, isTTY, columns = 80) {
  const written = [];
  let now = 0;
  const line = progressLine({ isTTY, columns, write: (text) => written.push(text) }, () => now);
  for (now of times) line.update({ branch: 2, kind: 'cycle', parameters: { mu: 0.5 }, statistics: { steps: 7 } });
  line.clear();
  return written;
}

test('a quick run shows nothing, nor does one whose errors go to a file', () => {
  expect(writtenAt([10, 999], true)).toEqual([]);
  expect(writtenAt([10, 5000], false)).toEqual([]);
});

test('a long run rewrites one line, not too often, and erases it', () => {
  expect(writtenAt([10, 1000, 1001, 2000], true)).toEqual([
    '\r\x1b[K1 s, 7 steps: branch 2 (cycle) at mu = 0.500000',
    '\r\x1b[K2 s, 7 steps: branch 2 (cycle) at mu = 0.500000',
    '\r\x1b[K',
  ]);
});

test('the line does not wrap', () => {
  expect(writtenAt([1000], true, 13)[0]).toBe('\r\x1b[K1 s, 7 steps');
});
