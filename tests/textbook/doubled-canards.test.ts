// The doubled canards of the Hodgkin-Huxley model: a multiplier goes from 1 to -1 within rounding of the parameter, and
// neighbouring branches lie closer than that.
import { diagram, models } from 'bautin';
import { expect, test } from 'vitest';

const result = diagram(models.hodgkinHuxley);
const points = result.special.filter(({ type }) => type === 'LPC' || type === 'PD');

test('each fold and doubling has its critical multiplier, beside others of up to 1e14', () => {
  const lists = points.map(({ branch, index }) => result.branches[branch - 1].points[index].multipliers);
  expect(Math.max(...lists.map(([{ logModulus }]) => logModulus))).toBeGreaterThan(30);
  points.forEach(({ type }, k) => {
    const angle = type === 'PD' ? Math.PI : 0;
    expect(lists[k].some((each) => Math.abs(each.logModulus) < 0.05 && each.angle === angle)).toBe(true);
  });
});

test('a branch that turns back on itself lists no point twice, and ends where it turned', () => {
  const keys = points.map(({ type, parameters, period }) =>
    [type, ...Object.values(parameters), period].map((each) => each.toPrecision?.(7) ?? each).join(),
  );
  expect(new Set(keys).size).toBe(keys.length);
  const turned = result.branches.filter(({ ends }) => ends[1].reason === 'known');
  expect(turned).toHaveLength(1);
  const [{ id, points: cycles }] = turned;
  expect(points.findLast(({ branch }) => branch === id)).toMatchObject({ type: 'LPC', index: cycles.length - 1 });
});
