import { expect, test } from 'vitest';
import { parseOde } from '../ode/index.ts';
import { toAuto, toOde } from './index.ts';

test('an exported .ode file has the constraints, and Fortran is refused', () => {
  const model = parseOde("par p=1\nx'=p-y\n0=y^2-x-4\nsolve y=-1\n");
  const { algebraic, variables, equations } = parseOde(toOde(model).text);
  expect([algebraic, variables, equations]).toEqual([['y'], { x: 0, y: -1 }, model.equations]);
  expect(() => toAuto(model, 'p', [0, 1], {})).toThrow('algebraic constraints');
});
