import { buildDynamics, defineModel } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { DormandPrince } from './dormand-prince.ts';
import { Allowance } from './method.ts';
import { Radau } from './radau.ts';
import { stageMatricesOf } from './stage-matrices.ts';

const dynamics = buildDynamics(
  defineModel({ name: 'test', parameters: {}, variables: { x: 1 }, equations: { x: 'x^2*cos(t)/2' } }),
);
const exact = (t) => 1 / (1 - Math.sin(t) / 2);

/** One step from the exact solution, with its errors at the end and at the middle. */
function errors(Method, h) {
  const method = new Method(dynamics, new Allowance(dynamics, 1e-13), stageMatricesOf(dynamics));
  const [z, next, f, middle] = [
    Float64Array.of(exact(0.3), 0.3),
    Float64Array.of(0, 0.3 + h),
    new Float64Array(1),
    new Float64Array(1),
  ];
  dynamics.rhs(z, f);
  const estimate = method.attempt(z, f, next);
  method.interpolate(z, 0.15, middle);
  return { end: next[0] - exact(0.3 + h), middle: middle[0] - exact(0.3 + 0.15 * h), estimate };
}

describe.each([
  ['Dormand-Prince', DormandPrince, { end: 6, middle: 5, estimate: 5 }],
  ['Radau', Radau, { end: 6, middle: 4, estimate: 4 }],
])('%s', (_, Method, orders) => {
  test.each(Object.entries(orders))('the error of one step (%s) falls as the power %i', (part, order) => {
    const observed = Math.log2(Math.abs(errors(Method, 0.04)[part] / errors(Method, 0.02)[part]));
    expect(Math.abs(observed - order)).toBeLessThan(0.35);
  });
});
