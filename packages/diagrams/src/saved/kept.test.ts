import { describe, expect, test } from 'vitest';
import { curves } from '../curves.ts';
import { diagram } from '../diagram.ts';
import { expectPoints, kindsAndReasons, of, run } from '../test-diagrams.ts';
import { polar, small } from '../test-models.ts';

/** Without its options, as the first release saved it, so that no search is repeated. */
const bare = ({ options, ...result }) => JSON.parse(JSON.stringify(result));

describe('an isola of equilibria, (x − 2)² + p² = 1/4 + q, that a search found', () => {
  const model = small({ x: '-x*((x - 2)^2 + p^2 - 0.25 - q)' });
  const saved = bare(run(model, [-0.2, 0.2], { search: true, bounds: { x: [-1, 3] } }));

  test('is kept in a wider range, where its two arcs are one loop', () => {
    expect(saved.branches).toHaveLength(3);
    const result = run(saved);
    expect(kindsAndReasons(result)).toEqual(['equilibrium: range range', 'equilibrium: closed closed']);
    expectPoints(result, [
      ['LP', -0.5],
      ['LP', 0.5],
    ]);
    expect(result.warnings).toEqual([]);
  });

  test.each([[[0.1, 0.4]], [[0.2, 0.4]], [[0.10001, 0.10002]]])('is kept in %o', (range) => {
    const heights = of(run(saved, range, { at: [range[1]] }), 'UZ').map(({ state }) => state.x);
    const half = Math.sqrt(0.25 - range[1] ** 2);
    expect(heights.sort()).toEqual([0, 2 - half, 2 + half].map((x) => expect.closeTo(x, 10)));
  });

  test('gives its folds to curves', () => {
    const result = curves(saved, { param: { p: [-1, 1], q: [-0.5, 0.5] } });
    expect(of(result, 'TP')).toMatchObject([{ parameters: { q: expect.closeTo(-0.25, 10) } }]);
    // The curve in turn is kept, though the model's own diagram does not cross it.
    const wider = curves(bare(result), { param: { p: [-2, 2], q: [-0.5, 2] }, at: [2] });
    expect(of(wider, 'UZ').map(({ parameters }) => Math.abs(parameters.p))).toEqual(
      [1.5, 1.5].map((p) => expect.closeTo(p, 10)),
    );
    expect(wider.warnings).toEqual([]);
  });

  test('is not kept for other equations', () => {
    expect(run(saved, [-1, 1], { set: { q: 0.1 } })).toEqual(run(model, [-1, 1], { set: { q: 0.1 } }));
  });
});

test.each(['all', 'special'])('an isola of cycles that integration found is kept, with %s orbits', (orbits) => {
  // The cycles have (r² − 1)² + p² = 1/4.
  const model = small(polar('0.25 - p^2 - (s - 1)^2', '1 + s'), { x: 1.2 });
  const saved = bare(run(model, [-0.2, 0.2], { orbits }));
  const result = run(saved, [-1, 1], { init: { x: 0 } });
  expect(kindsAndReasons(result)).toEqual(['equilibrium: range range', 'cycle: closed closed']);
  expectPoints(
    result,
    [
      ['LPC', -0.5],
      ['LPC', 0.5],
    ],
    1e-6,
  );
  expect(result.warnings).toEqual([]);
});

describe('what the computation finds anyway', () => {
  const model = small({ ...polar('p + q*s - s^2', '2 + s'), u: '(x^2 + y^2 - 0.8)*u - u^3' }, {}, { p: -0.5, q: 1 });
  const outline = (result) => [
    kindsAndReasons(result).sort(),
    result.special.map(({ type }) => type).sort(),
    result.warnings,
  ];

  test('is not doubled in a diagram', () => {
    expect(outline(run(run(model, [-0.6, 0.3])))).toEqual(outline(run(model)));
  });

  test('nor among curves', () => {
    const plane = small(polar('p + q*s - s^2', '2 + s'), {}, { p: -0.5, q: 1 });
    const options = { isoPeriod: [2.5], at: [0.9] };
    const saved = curves(plane, { param: { p: [-0.5, 0.5], q: [0.5, 1.2] }, ...options });
    const param = { p: [-1, 1], q: [-1, 1.5] };
    expect(outline(curves(saved, { param }))).toEqual(outline(curves(plane, { param, ...options })));
  });
});

test('the recorded options hold, unless they are given or have lost their meaning', () => {
  const saved = run(small({ x: 'p + q - x' }), [-1, 1], {
    at: [-0.5, 0.5],
    accuracy: 1e-8,
    maxSteps: 500,
    follow: ['BP'],
  });
  expect(diagram(saved).options).toEqual(saved.options);
  expect(run(saved, [0, 2], { maxSteps: 600 }).options).toMatchObject({ at: [0.5], accuracy: 1e-8, maxSteps: 600 });
  expect(diagram(saved, { param: { q: [-1, 1] } }).options).toMatchObject({ at: [], accuracy: 1e-8 });
  expect(curves(saved, { param: { p: [-1, 1], q: [-1, 1] } }).options.follow).toBeUndefined();
});

test('branches are not kept for another conserved total', () => {
  const saved = run(small({ a: 'c - p*a', c: 'p*a - c' }, { a: 1 }, { p: 1 }), [0.5, 2]);
  const result = run(saved, [0.5, 3], { set: { total_a: 4 }, at: [3] });
  expect(result.special).toMatchObject([{ state: { a: expect.closeTo(1, 12) } }]);
  expect(result.warnings).toEqual([]);
});
