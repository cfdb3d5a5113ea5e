import { curves, diagram } from '@bautin/diagrams';
import { figureOf, placesOfPoints, render } from '@bautin/plot';
import { shapedPoints } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { betweenJob, solveBetween, withPointAfter } from './between.ts';
import { spectrumOf } from './describe.ts';
import { betweenAt, pick } from './picking.ts';
import { placeOfSpecial, stepAlong } from './selection.ts';
import { extentAt } from './solution.ts';
import { boxed, pivotAt, unproject, zoomedAbout } from './viewport.ts';

// Circles whose radius r has p = r⁴ − q r². They fold at p = −q²/4.
const BAUTIN = {
  name: 'bautin',
  parameters: { p: -2, q: 2 },
  variables: { x: 0, y: 0 },
  definitions: { g: 'p + q*(x^2 + y^2) - (x^2 + y^2)^2' },
  equations: { x: 'g*x - y', y: 'x + g*y' },
};
const result = diagram(BAUTIN, { param: { p: [-2, 1] } });
const branch = result.branches.findIndex(({ kind }) => kind === 'cycle');
const { points } = result.branches[branch];
const fold = placeOfSpecial(
  result,
  result.special.find(({ type }) => type === 'LPC'),
);
const halfway = (of, place, name) => {
  const [a, b] = of.branches[place.branch].points.slice(place.index);
  return { ...place, name, value: (a.parameters[name] + b.parameters[name]) / 2 };
};

describe('between two points', () => {
  test('a cycle is solved for on its own sheet, beside a Hopf point and a fold too', () => {
    for (const index of [0, fold.index - 1, fold.index, points.length - 2]) {
      const between = halfway(result, { branch, index }, 'p');
      const { parameters, max, stable } = solveBetween(betweenJob(result, between));
      const isOuter = index >= fold.index;
      expect([parameters.p, stable]).toEqual([expect.closeTo(between.value, 12), isOuter]);
      expect(max.x).toBeCloseTo(Math.sqrt(1 + (isOuter ? 1 : -1) * Math.sqrt(1 + between.value)), 5);
    }
  });

  test.each(['p', 'q'])('a fold of cycles is solved for at a value of %s', (name) => {
    const plane = curves(BAUTIN, { param: { p: [-2, 1], q: [1, 2.5] }, follow: ['LPC'] });
    const between = halfway(plane, { branch: 0, index: 1 }, name);
    const { parameters } = solveBetween(betweenJob(plane, between));
    expect(Object.keys(parameters)).toEqual(['p', 'q']);
    expect(parameters[name]).toBeCloseTo(between.value, 10);
    expect(parameters.p).toBeCloseTo(-(parameters.q ** 2) / 4, 7);
  });

  test('a new point leaves each special point on its own solution', () => {
    const longer = withPointAfter(result, { branch, index: 0 }, points[1]);
    const solutions = (of) => of.special.map(({ branch: id, index }) => of.branches[id - 1].points[index]);
    expect(solutions(longer)).toEqual(solutions(result));
  });

  test('a click finds the line as it is drawn, far from its chord', () => {
    const [a, b] = points.slice(fold.index);
    const p = a.parameters.p + (b.parameters.p - a.parameters.p) / 4;
    const r = Math.sqrt(1 + Math.sqrt(1 + p));
    const [wide, high] = [(b.parameters.p - a.parameters.p) / 10, (b.max.x - a.max.x) / 10];
    const axes = { y: 'x', xlim: [p - wide, p + wide], ylim: [r - high, r + high] };
    const drawing = render(figureOf(result, axes));
    const picked = pick(drawing, placesOfPoints(result, axes), [], drawing.project([p, r]));
    const { value, ...step } = betweenAt(result, picked, drawing, ['p', 'x']);
    expect(step).toEqual({ ...fold, name: 'p' });
    expect(Math.abs(value - p)).toBeLessThan(wide / 20);
  });
});

test('Right moves right on both sheets, stops at a fold, and Left goes on round one', () => {
  const valueAt = ({ index }) => points[index].parameters.p;
  for (let index = 1; index < points.length - 1; index++) {
    if (index === fold.index) continue;
    for (const way of [1, -1])
      expect(Math.sign(valueAt(stepAlong(result, { branch, index }, way)) - valueAt({ index }))).toBe(way);
  }
  expect(stepAlong(result, fold, -1)).toBeUndefined();
  for (const side of [1, -1]) expect(stepAlong(result, fold, 1, fold.index + side).index).toBe(fold.index - side);
});

test('the arrows pass along an upright stretch, whatever its rounding', () => {
  const values = [0, 0.5, 0.5 + 1e-13, 0.5 - 1e-13, 0.5, 1];
  const upright = { param: { p: [0, 1] }, branches: [{ points: values.map((p) => ({ parameters: { p } })) }] };
  for (const index of [1, 2, 3, 4])
    for (const way of [1, -1]) expect(stepAlong(upright, { branch: 0, index }, way).index).toBe(index + way);
});

test('the pivot of the wheel stays under its pixel while the frame moves', () => {
  let drawing = render(figureOf(result, {}));
  const [pivot, { left }] = [pivotAt(drawing, [200, 150]), drawing.frame];
  for (const factor of [...Array(12).fill(0.3), 1])
    drawing = render(figureOf(result, zoomedAbout(drawing, pivot, factor)));
  expect(drawing.frame.left).toBeGreaterThan(left + 20);
  expect(drawing.project(pivot.value)).toEqual([expect.closeTo(200, 0), expect.closeTo(150, 0)]);
});

test('a box of no height zooms the other axis alone', () => {
  const drawing = render(figureOf(result, {}));
  const xlim = [200, 300].map((x) => expect.closeTo(unproject(drawing, [x, 0])[0], 3));
  expect(boxed(drawing, [200, 99], [300, 99])).toEqual({ xlim, ylim: drawing.y.limits });
});

test('a small loop fills its phase plane, though a large one surrounds it', () => {
  const small = shapedPoints(result.branches[branch]).find(({ max }) => max.x > 0.01);
  const [low, high] = extentAt(result, small, 'x');
  expect(small.max.x).toBeLessThan(0.3);
  expect((high - low) / (2 * small.max.x)).toBeCloseTo(1.4, 3);
});

test('a multiplier just under a power of ten is printed with one digit before the point', () => {
  const multipliers = [9.99e-55, 2.5e30].map((modulus) => ({ logModulus: Math.log(modulus), angle: 0 }));
  expect(spectrumOf({ shape: 'orbit', stable: false, multipliers })).toBe('1e-54, 2.5e30');
});
