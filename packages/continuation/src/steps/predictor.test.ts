import { expect, test } from 'vitest';
import { circle, curveOf, pointOn } from '../test-curves.ts';
import { Arc } from './arc.ts';
import { predict, secondDerivative } from './predictor.ts';

const curve = curveOf(circle);
const at = (angle) => pointOn(curve, [Math.cos(angle), Math.sin(angle)], [-Math.sin(angle), Math.cos(angle)]);
const distance = (u, v) => Math.hypot(u[0] - v[0], u[1] - v[1]);
const orderOf = (error) => Math.log2(error(0.04) / error(0.02));

test("Euler's predictor has an error of order 2", () => {
  expect(orderOf((h) => distance(predict(curve.weights, at(0), undefined, h), at(h).u))).toBeCloseTo(2, 1);
});

test('with u″ from the last step, the error is of order 3', () => {
  const error = (h) => {
    const curvature = secondDerivative(at(-h), at(0), distance(at(-h).u, at(0).u));
    return distance(predict(curve.weights, at(0), curvature, h), at(h).u);
  };
  expect(orderOf(error)).toBeCloseTo(3, 1);
});

test('a second derivative that predicts too sharp a turn is left out', () => {
  expect([...predict(curve.weights, at(0), Float64Array.of(-100, 0), 0.1)]).toEqual([1, 0.1]);
});

test('interpolation on an arc has an error of order 4', () => {
  const error = (h) => {
    const arc = new Arc(curve, at(0));
    const last = arc.add(at(h));
    return Math.abs(Math.hypot(...arc.interpolate(arc.first, last, last.s / 2)) - 1);
  };
  expect(orderOf(error)).toBeCloseTo(4, 1);
});
