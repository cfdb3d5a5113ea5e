import { encloses, type Place, signedArea } from '@bautin/results';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { facesOf, joined, outlinesOf, spansOf } from './arrangement.ts';
import { GRID } from './snap.ts';

const chain = (places: Place[]) => places.slice(1).map((to, k) => ({ from: places[k], to }));
const circle = (radius: number) =>
  chain(
    Array.from({ length: 65 }, (_, k) => [
      0.5 + radius * Math.cos((k * Math.PI) / 32),
      0.5 + radius * Math.sin((k * Math.PI) / 32),
    ]),
  );
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

// Eighths give overlaps and shared points. A few cells beside them give crossings that rounding must keep in order.
const nudged = fc.tuple(fc.nat(8), fc.integer({ min: -3, max: 3 })).map(([k, cells]) => k / 8 + cells / GRID);
const coordinates = [
  fc.nat(8).map((k) => k / 8),
  nudged,
  fc.nat(9).map((k) => 0.5 + k / GRID),
  fc.nat(GRID).map((k) => k / GRID),
];
const drawings = fc
  .oneof(
    ...[...coordinates, fc.oneof(...coordinates)].map((value) =>
      fc.array(fc.array(fc.tuple(value, value), { maxLength: 5 }), { maxLength: 6 }),
    ),
  )
  .map((lines) => lines.flatMap(chain));
const inside = fc.nat(GRID - 1).map((k) => (k + 0.5) / GRID);

describe('the faces of segments', () => {
  it('cover the square once, however they are joined', () => {
    fc.assert(
      fc.property(drawings, fc.integer({ min: 1, max: 4 }), inside, inside, (segments, kinds, x, y) => {
        const faces = facesOf(segments);
        expect(sum(faces.map(({ area }) => area))).toBe(1);
        const groups = joined(faces, (face) => faces.indexOf(face) % kinds);
        const outlines = groups.map(outlinesOf);
        expect(outlines.map((rings) => sum(rings.map(signedArea)))).toEqual(
          groups.map((group) => sum(group.map(({ area }) => area))),
        );
        expect(outlines.every((rings) => rings.every((ring, k) => signedArea(ring) > 0 === (k === 0)))).toBe(true);
        const along = x + 0.1234 / GRID;
        const holders = groups.filter((_, k) => encloses(outlines[k], [along, y]));
        const spans = faces.flatMap((face) => spansOf(face, { axis: 0, level: y - 0.25 / GRID }));
        expect(sum(spans.map(({ from, to }) => to - from))).toBeCloseTo(1, 12);
        expect(holders).toHaveLength(1);
        expect(holders[0].includes(spans.find(({ from, to }) => from < along && along < to)?.face)).toBe(true);
      }),
      { seed: 20, numRuns: 200 },
    );
  });

  it('nest as holes, and are not cut by a loose end or a second copy', () => {
    const loose = chain([
      [0, 0.02],
      [0.1, 0.03],
    ]);
    const faces = facesOf([...circle(0.4), ...circle(0.2), ...circle(0.2), ...loose]);
    const disc = (radius: number) => 32 * radius ** 2 * Math.sin(Math.PI / 32);
    expect(faces.map((face) => outlinesOf([face]).length)).toEqual([1, 2, 2]);
    for (const [k, area] of [disc(0.2), disc(0.4) - disc(0.2), 1 - disc(0.4)].entries())
      expect(faces[k].area).toBeCloseTo(area, 6);
  });

  it('keep the wedge between a parabola and its tangent', () => {
    const parabola = chain(Array.from({ length: 201 }, (_, k) => [0.5 + (k / 200) ** 2 / 4, 0.5 + k / 400]));
    const faces = facesOf([...parabola, { from: [0.5, 0], to: [0.5, 1] }]);
    expect(faces).toHaveLength(3);
    expect(faces[0].area).toBeCloseTo(1 / 24, 5);
  });
});
