import { expect, test } from 'vitest';
import { readCases, runCase } from './cases.ts';

test.each(readCases())('$name', (problem) => {
  expect(runCase(problem).faults).toEqual([]);
});
