import { defineModel } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { diagram } from './diagram.ts';
import { expectPoints, reasons, run } from './test-diagrams.ts';
import { polar, small } from './test-models.ts';

describe('options', () => {
  const model = small(polar('p - s', '0.5 - y'));

  test('limits end a branch and say so', () => {
    const { branches } = run(model, [-1, 1], { maxPeriod: 20 });
    expect(branches[1].ends[1].reason).toBe('period-limit');
    expect(branches[1].points.at(-1).parameters.p).toBeCloseTo(0.25 - (Math.PI / 10) ** 2, 7);
    expect(reasons(run(model, [-1, 1], { maxSteps: 2, follow: [] }))).toEqual(['step-limit step-limit']);
  });

  test('the progress callback can stop the run, which keeps what it has', () => {
    const result = run(model, [-1, 1], { progress: ({ kind }) => kind !== 'cycle' });
    expect(reasons(result)).toEqual(['range range', 'hopf stopped']);
    expect([result.stopped, result.warnings[0]]).toEqual([true, expect.stringContaining('stopped before its end')]);
  });

  test('a finer accuracy gives a smaller error', () => {
    const [coarse, fine] = [1e-4, 1e-9].map((accuracy) =>
      run(model, [-1, 1], { accuracy }).branches[1].points.find(({ period }) => period > 20),
    );
    const error = ({ max, parameters }) => Math.abs(max.x - Math.sqrt(parameters.p));
    expect(error(coarse)).toBeLessThan(1e-4);
    expect(error(fine)).toBeLessThan(1e-9);
  });

  test('the same input gives the same result, which JSON keeps', () => {
    expect(JSON.parse(JSON.stringify(run(model)))).toEqual(run(model));
  });

  test('a function that throws costs only the rest of its branch', () => {
    const rhs = ({ x, y }, { p }) => {
      if (Math.abs(x) > 0.7) throw new Error('out of the table');
      return { x: (p - x * x - y * y) * x - y, y: (p - x * x - y * y) * y + x };
    };
    const result = run(defineModel({ name: 'f', parameters: { p: -0.5 }, variables: { x: 0.1, y: 0.1 }, rhs }));
    expectPoints(result, [['HB', 0]], 1e-6);
    expect(result.branches[1].ends[1]).toEqual({
      reason: 'failed',
      message: expect.stringContaining('out of the table'),
    });
  });

  test.each([
    [{ param: { pp: [0, 1] } }, 'Did you mean "p"'],
    [{ param: { p: [1, 1] } }, 'empty'],
    [{ param: {} }, 'none was given'],
    [{ param: { p: [0, 1] }, at: [2] }, 'outside the range'],
    [{ param: { p: [0, 1] }, acuracy: 1e-6 }, 'Did you mean "accuracy"'],
    [{ param: { p: [0, 1] }, maxSteps: 0 }, 'whole number'],
  ])('%j is refused', (options, message) => expect(() => diagram(model, options)).toThrow(message));

  test('a model with no equilibrium is refused', () => {
    expect(() => run(small({ x: '2 + p + x^2' }))).toThrow('No isolated equilibrium');
  });
});
