import { toTable } from '@bautin/formats';
import { encloses, signedArea } from '@bautin/results';
import { expect, test } from 'vitest';
import { figureOf } from '../figure-of.ts';
import { sceneOf } from '../page/scene.ts';
import { plot } from '../plot.ts';
import { saved, textsOf } from '../test-models.ts';

const curves = saved('-curves');
const [first, second] = Object.keys(curves.param);
const [[x0, x1], [y0, y1]] = Object.values(curves.param);
const rectangle = (left, right, bottom, top) =>
  [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ].map(([u, v]) => [x0 + u * (x1 - x0), y0 + v * (y1 - y0)]);
const [island, speck] = [rectangle(0.1, 0.5, 0.25, 0.75), rectangle(0.8, 0.82, 0.5, 0.55)];
const plane = {
  ...curves,
  branches: [],
  special: [],
  regions: [
    { equilibria: 1, cycles: 0, outlines: [rectangle(0, 1, 0, 1), island, speck] },
    { equilibria: 1, cycles: 1, outlines: [island] },
    { equilibria: 0, cycles: 3, outlines: [speck], others: ['chaotic'], doubtful: true },
  ],
  slivers: [{ outlines: [rectangle(0, 1e-6, 0, 1)] }],
};
const FRAME = { left: 0, top: 0, right: 600, bottom: 400 };

test('a region is named where there is room, and in the legend always', () => {
  const texts = textsOf(plot(plane));
  expect(texts).toEqual(expect.arrayContaining(['rest', 'bistable', 'bistable: 1 equilibrium, 1 cycle']));
  expect(texts).toContain('tristable?: 3 cycles, chaos in places');
  expect(texts).not.toContain('tristable?');
});

test('a hole stays unfilled, whichever way it was given', () => {
  const [{ outlines }] = sceneOf(figureOf(plane, {}), FRAME).shadings;
  expect(outlines.map((outline) => Math.sign(signedArea(outline)) * Math.sign(signedArea(outlines[0])))).toEqual([
    1, -1, -1,
  ]);
  expect([encloses(outlines, [180, 200]), encloses(outlines, [400, 200])]).toEqual([false, true]);
});

test('regions follow the axes, and the legend lists those in view', () => {
  expect(figureOf(plane, { x: second, y: first }).bands[1].outline).toEqual(
    island.map((corner) => corner.toReversed()),
  );
  expect(figureOf({ ...curves, regions: plane.regions }, { y: curves.variables[0] }).bands).toEqual([]);
  const inside = { xlim: [0.2, 0.4].map((u) => x0 + u * (x1 - x0)), ylim: [0.4, 0.6].map((v) => y0 + v * (y1 - y0)) };
  expect(textsOf(plot(plane, inside)).filter((text) => text.includes(':'))).toEqual([
    'bistable: 1 equilibrium, 1 cycle',
  ]);
});

test('a region takes a colour by its name', () => {
  expect(plot(plane, { colours: { bistable: 'red' } }).match(/fill="#ff0000"/g)).toHaveLength(2);
});

test('the table gives each region its share of the box, and owns to slivers', () => {
  const table = toTable(plane);
  expect(table).toMatch(/rest +1 equilibrium +80%/);
  expect(table).toMatch(/bistable +1 equilibrium, 1 cycle +20%/);
  expect(table).toMatch(/tristable\? +3 cycles, chaos in places +0.1%/);
  expect(table).toContain('1 sliver is too thin to resolve');
  expect(table).toContain('windows of stable cycles, and most are not counted');
  expect(table).toContain('--search looks further');
});
