import { expect, test } from 'vitest';
import { recorded } from './legs.ts';
import { problemOf } from './options/problem.ts';

test('a branch on which no step is explained keeps its points, and gives five warnings', () => {
  const model = { name: 'line', parameters: { p: 0 }, variables: { x: 0 }, equations: { x: 'p - x' } };
  const problem = problemOf(model, { param: { p: [0, 100] } }, 'diagram');
  function* walk() {
    for (let p = 1; p <= 100; p++) yield { point: { u: Float64Array.of(p, p) }, detections: [], unexplained: true };
    return { reason: 'range' };
  }
  expect([...recorded(problem, { u: Float64Array.of(0, 0) }, walk(), { visit: (step) => step })]).toHaveLength(100);
  expect([...problem.warnings].map((warning) => warning.endsWith('are not listed.'))).toEqual([
    false,
    false,
    false,
    false,
    true,
  ]);
});
