import { describe, expect, test } from 'vitest';
import { firstStart } from '../behaviour/first-start.ts';
import { curves } from '../curves.ts';
import { Exploration } from '../diagram.ts';
import { equilibria } from '../kinds/equilibria/kind.ts';
import { problemOf } from '../options/problem.ts';
import { DIAGRAM_FOLLOW } from '../options/table.ts';
import { polar, small } from '../test-models.ts';
import { assemble } from './assemble.ts';
import { runToEnd } from './computation.ts';
import { Planner } from './planner.ts';

const problemFor = (model, range = [-1, 1], options = {}) =>
  problemOf(model, { param: { p: range }, ...options }, 'diagram');

/** The first branch of a model, by a kind of equilibria with some of its methods replaced. */
function followWith(model, changes) {
  const problem = problemFor(model);
  const planner = new Planner(problem, { kinds: [{ ...equilibria, ...changes }], rank: () => 0 });
  planner.offer(firstStart(problem));
  runToEnd(planner.run());
  return { ...assemble(planner.branches), problem };
}

describe('branches that take turns give the same diagram', () => {
  const lorenz = small({ x: '10*(y - x)', y: 'p*x - y - x*z', z: 'x*y - 8*z/3' }, { x: 0.1 }, { p: 0.5 });
  test.each([
    ['a closed loop', small({ x: '0.25 - x^2 - p^2' }, { x: 0.4 }), [-1, 1]],
    ['a loop between two pitchforks', small({ x: 'x*(0.25 - p^2 - x^2)' }, { x: 0 }, { p: -0.9 }), [-1, 1]],
    ['cycles between two Hopf points', small(polar('0.25 - p^2 + 0.3*s - s^2'), {}, { p: -0.9 }), [-1, 1]],
    ['mirror branches that end at loops', lorenz, [0, 30]],
  ])('%s', (_, model, range) => {
    const outline = (turn) => {
      const exploration = new Exploration(problemFor(model, range, { at: [0.1] }), DIAGRAM_FOLLOW, { turn });
      runToEnd(exploration.run());
      const { branches, special } = exploration.findings().assembly;
      return {
        ends: branches.map(({ kind, ends }) => [kind, ...ends.map(({ reason }) => reason).sort()].join()).sort(),
        special: special.map(({ type, parameters }) => `${type} ${(Math.round(parameters.p * 1e5) + 0) / 1e5}`).sort(),
      };
    };
    const whole = outline(Infinity);
    expect(whole.special.length).toBeGreaterThan(2);
    for (const turn of [1, 1e6]) expect(outline(turn)).toEqual(whole);
  });
});

test('a branch that throws keeps its points, and says why it ends', () => {
  const record = (step, problem) => {
    if (step.point.u[1] > 0.5) throw new Error('Out of order.');
    return equilibria.record(step, problem);
  };
  const [{ points, ends }] = followWith(small({ x: 'p - x' }), { record }).branches;
  expect(ends.map(({ reason }) => reason)).toEqual(['range', 'failed']);
  expect(ends[1].message).toContain('Out of order.');
  expect(points.at(-1).parameters.p).toBeGreaterThan(0.2);
});

test('a branch on which many steps are not explained keeps its points, and gives five warnings', () => {
  // Without its test for folds, each change of stability on this branch is unexplained.
  const open = (origin, problem) => {
    const opening = equilibria.open(origin, problem);
    const toward = (direction) => {
      const departure = opening.toward(direction);
      departure.curve.events.length = 0;
      return departure;
    };
    return { ...opening, toward };
  };
  const { branches, problem } = followWith(small({ x: 'p - 0.02*x - 0.1*sin(x)' }, { x: -45 }, { p: -0.99 }), { open });
  expect(branches[0].ends.map(({ reason }) => reason)).toEqual(['range', 'range']);
  expect([...problem.warnings].map((warning) => warning.endsWith('are not listed.'))).toEqual([
    false,
    false,
    false,
    false,
    true,
  ]);
});

test('curves of cycles end at the limit on the period', () => {
  // The fold of cycles lies at p = -1/4 for every q, with the period 2π/q.
  const model = small(polar('p + s - s^2', 'q'), {}, { q: 1 });
  const { branches } = curves(model, { param: { p: [-1, 1], q: [0.1, 2] }, follow: ['LPC'], maxPeriod: 4 * Math.PI });
  expect(branches.map(({ ends }) => ends.map(({ reason }) => reason))).toEqual([['period-limit', 'range']]);
  expect(branches[0].points[0].parameters.q).toBeCloseTo(0.5, 8);
});
