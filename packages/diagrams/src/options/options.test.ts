import { InputError } from '@bautin/equations';
import { small } from '@bautin/equations/test-models';
import { readResult, VERSION } from '@bautin/results';
import { describe, expect, test } from 'vitest';
import { connect, curves, diagram, followCurve, OPTIONS, phase, simulate, stepsFromStart } from '../index.ts';

const model = small({ x: 'p + q*x - x^3', y: 'x - y' }, { x: 1, y: 1 }, { q: 1 });
const [p, q] = [
  [-1, 1],
  [-1, 2],
];
const circle = { start: { x: 1, y: 0 }, equations: ({ x, y }) => [x * x + y * y - 1] };
const TASKS = {
  diagram: (options) => diagram(model, { param: { p }, ...options }),
  curves: (options) => curves(model, { param: { p, q }, follow: ['LP'], ...options }),
  connect: (options) => connect(model, { param: { p }, free: 'q', ...options }),
  steps: (options) => stepsFromStart(model, { param: { p }, ...options }),
  followCurve: (options) => followCurve({ ...circle, ...options }),
  simulate: (options) => simulate(model, options),
  phase: (options) => phase(model, options),
};

describe('a value of the wrong type is refused by name', () => {
  test.each(Object.keys(OPTIONS))('%s', (name) => {
    for (const task of OPTIONS[name].tasks ?? ['diagram', 'curves', 'connect', 'steps']) {
      for (const value of ['false', null, new Map([['p', 1]]), new Set([1]), new Date(0), 1n, [null]]) {
        expect(() => TASKS[task]({ [name]: value })).toThrow(InputError);
        const isMisspelt = ['choice', 'text'].includes(OPTIONS[name].kind) && typeof value === 'string';
        const message = isMisspelt
          ? new RegExp(`${name === 'free' ? 'parameter' : name},? "${value}"`)
          : `"${name}" must be`;
        expect(() => TASKS[task]({ [name]: value })).toThrow(message);
      }
    }
  });

  test.each([
    ['diagram', { search: 'false' }, '"search" must be true or false, not the text "false".'],
    ['diagram', { nodeFocus: 1 }, '"nodeFocus" must be true or false, not 1.'],
    ['diagram', { at: [0, '1'] }, '"at" must be a list of finite numbers, but it holds the text "1".'],
    ['diagram', { accuracy: 1 }, 'The accuracy must be between 1e-11 and 0.0001, not 1.'],
    ['curves', { verify: true }, 'Unknown option "verify"'],
    ['steps', { search: true }, 'Unknown option "search"'],
    ['diagram', { set: new Map([['q', 2]]) }, /"set" must be .* not an object of type Map/],
    ['simulate', { set: new Map() }, /"set" must be .* not an object of type Map/],
    ['simulate', { time: '5' }, '"time" must be'],
    ['simulate', { time: 1, transient: 2 }, 'between 0 and the time, 1, not 2'],
    ['phase', { from: [new Map()] }, '"from" must be'],
    ['phase', { xlim: [0, 1, 2] }, '"xlim" must be two finite numbers, not [0, 1, 2].'],
    ['followCurve', { bounds: new Map() }, '"bounds" must be'],
    ['followCurve', { events: { top: 1 } }, '"events" must be'],
  ])('%s with %o', (task, options, message) => expect(() => TASKS[task](options)).toThrow(message));

  test('and so are options that are no object', () => {
    for (const options of [null, [], new Map()]) expect(() => diagram(model, options)).toThrow('options must be');
  });
});

test('undefined, instances of classes and any name of a parameter are allowed', () => {
  class Values {
    q = 0.5;
  }
  const absent = { search: undefined, init: { x: undefined }, bounds: { x: undefined } };
  expect(TASKS.diagram({ ...absent, set: new Values() }).model.parameters.q).toBe(0.5);
  const odd = small({ x: 'prototype - x' }, {}, { prototype: 0 });
  expect(diagram(odd, { param: { prototype: p } }).options.param).toEqual({ prototype: p });
});

describe('a result records', () => {
  test('the options in effect, as the model spells them, and the version', () => {
    const given = { param: { P: [1, -1] }, at: [-0, 0], follow: ['hb'], bounds: { X: [5, -5] }, progress: () => true };
    const { options, version } = TASKS.diagram(given);
    expect(version).toBe(VERSION);
    expect(options).toMatchObject({ param: { p }, at: [0], follow: ['HB'], bounds: { x: [-5, 5] }, accuracy: 1e-6 });
    expect(options).toStrictEqual(JSON.parse(JSON.stringify(options)));
    for (const name of ['progress', 'maxPeriod', 'direction']) expect(options).not.toHaveProperty(name);
  });

  test.each([
    ['diagram', diagram, { set: { q: 0.7 }, at: [0.1], maxSteps: 20, nodeFocus: true }],
    ['curves', curves, { init: { x: -1 }, maxSteps: 30 }],
    ['simulate', simulate, { set: { p: 0.3 }, time: 2, dt: 0.5, transient: 1 }],
    ['phase', phase, { x: 'y', from: [{ x: 0.2 }], time: 1, xlim: [2, -2], ylim: [-2, 2] }],
  ])('enough to run %s again', (task, run, options) => {
    const saved = JSON.stringify(TASKS[task](options));
    const result = readResult(saved);
    expect(result.version).toBe(VERSION);
    expect(JSON.stringify(run(result.model, result.options))).toBe(saved);
  });
});

describe('a varied name that is in no equation', () => {
  const plain = (rhs) => ({ name: 'plain', parameters: { p: 0, q: 0 }, variables: { x: 1 }, rhs });
  const idle = ({ warnings }) => warnings.flatMap((text) => /^No equation depends on "(\w+)"/.exec(text)?.[1] ?? []);

  test.each([
    ['absent', small({ x: '1 - x' }), ['p']],
    ['switched off', small({ x: 'q*p - x' }, {}, { q: 0 }), ['p']],
    ['only in a running total', small({ x: '1 - x', y: 'p + x' }), ['p']],
    ['absent from a function', plain(({ x }) => ({ x: 1 - x })), ['p']],
    ['beyond a threshold of a function', plain(({ x }, { p }) => ({ x: Math.max(p, 0.9) - x })), []],
    ['0 at the start', small({ x: 'p*p - x' }, {}, { p: 0 }), []],
  ])('%s', (_, given, names) => expect(idle(diagram(given, { param: { p } }))).toEqual(names));

  test('frozen, or second', () => {
    expect(idle(diagram(model, { param: { y: p } }))).toEqual(['y']);
    expect(idle(curves(small({ x: 'p - x^2' }, { x: 1 }, { p: 1 }), { param: { p, q } }))).toEqual(['q']);
  });
});

test("a model's own range may be that of a variable, which is then frozen", () => {
  const ranged = { ...small({ x: 'y - x^2', y: '-y' }, { x: 1, y: 1 }), ranges: { y: [-1, 2] } };
  expect(diagram(ranged)).toMatchObject({
    param: { y: [-1, 2] },
    special: [{ type: 'LP', parameters: { y: expect.closeTo(0, 12) } }],
  });
});
