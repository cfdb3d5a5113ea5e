import { InputError } from '@bautin/equations';
import { models } from '@bautin/models';
import { expect, test } from 'vitest';
import { planSweep } from './plan.ts';

const plan = (options) => planSweep(models.atri, { over: { b: [0.1, 0.2] }, ...options });

test.each([
  [{ search: 'false' }, '"search" must be true or false'],
  [{ nodeFocus: 1 }, '"nodeFocus" must be true or false'],
  [{ set: new Map([['mu', 1]]) }, '"set" must be'],
  [{ over: new Map([['b', [1]]]) }, '"over" must be'],
  [{ thread: 2 }, '"threads"'],
  [{ kind: 'curves', verify: true }, 'Unknown option "verify"'],
  [{ shard: [3, 2] }, 'k from 1 to n, not [3, 2]'],
])('%o is refused before any value is computed', (options, message) => {
  expect(() => plan(options)).toThrow(InputError);
  expect(() => plan(options)).toThrow(message);
});

test("each value gets the options that were given, and none of the sweep's own", () => {
  const { task } = plan({ kind: 'curves', switchCurves: true, threads: 1, progress: () => {} });
  expect(task.options).toStrictEqual({ switchCurves: true });
});
