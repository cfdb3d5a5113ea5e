import { diagram, plot } from 'bautin';
import { expect, test } from 'vitest';
import { toTable } from '../../packages/formats/src/index.ts';

const rate = (x) => `p + ${x} - ${x}^3 + 0.1*((x1 + x2 + x3)/3 - ${x})`;
const equations = { x1: rate('x1'), x2: rate('x2'), x3: rate('x3') };
const model = { name: 'cells', variables: { x1: -1, x2: -1, x3: -1 }, parameters: { p: -1 }, equations };

test('the table and the picture have one image of each branch, unless all are asked for', () => {
  const result = diagram(model, { param: { p: [-1, 1] } });
  const computed = {
    ...result,
    branches: result.branches.slice(0, 3),
    special: result.special.filter(({ branch }) => branch <= 3),
  };
  expect(toTable(result)).toContain('x2 = x3 (3 images)');
  expect(toTable(result)).not.toContain('image of');
  expect(toTable(result, { allPoints: true })).toContain('x1 = x2 (image of 2)');
  expect(plot(result)).toBe(plot(computed));
  expect(plot(result, { allPoints: true })).not.toBe(plot(computed, { allPoints: true }));
});
