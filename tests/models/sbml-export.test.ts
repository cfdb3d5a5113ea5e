// Models written as SBML, and read again.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inspectModel, withValues } from '../../packages/equations/src/index.ts';
import { models as randomModels } from '../../packages/formats/src/export/random-models.ts';
import { parseSbml, toSbml } from '../../packages/formats/src/index.ts';
import { models } from '../../packages/models/src/index.ts';
import { simulate } from '../../packages/simulation/src/index.ts';

const plain = { name: 'plain', parameters: { a: 2, b: 3 }, variables: { x: 0.5 }, equations: { x: '-x' } };
const readBack = (model) => parseSbml(toSbml(model).text);

function expectNear(actual, expected, tolerance) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(expected)));
}

function expectSameRates(model, states) {
  const { text, names } = toSbml(model);
  const again = parseSbml(text);
  for (const state of states) {
    const renamed = Object.fromEntries(Object.entries(state).map(([name, value]) => [names.get(name), value]));
    const before = inspectModel(withValues(model, { init: state })).rhs;
    const after = inspectModel(withValues(again, { init: renamed })).rhs;
    for (const [name, rate] of Object.entries(before))
      if (Number.isFinite(rate)) expectNear(after[names.get(name)], rate, 1e-9);
  }
}

function expectSameRun(model, time = 2) {
  const [before, after] = [model, readBack(model)].map((each) => simulate(each, { time, dt: time / 7 }));
  for (const name of Object.keys(model.variables))
    for (const [i, value] of before.values[name].entries()) expectNear(after.values[name][i], value, 1e-6);
}

test('the built-in models keep their rates', () => {
  for (const model of Object.values(models).filter(({ rhs, discrete }) => !rhs && !discrete)) {
    const state = Object.entries(model.variables).map(([name, value], i) => [
      name,
      1.1 * value + 0.1 * Math.sin(i + 1),
    ]);
    expectSameRates(model, [Object.fromEntries(state)]);
  }
});

test('random formulas keep their values', () => {
  const withoutErf = (model) => JSON.parse(JSON.stringify(model).replaceAll('erf(', 'tanh('));
  fc.assert(
    fc.property(randomModels, (model) => expectSameRates(withoutErf(model), [{}])),
    { seed: 7, numRuns: 40 },
  );
});

test('each built-in function keeps its value, on both sides of 0 and at it', () => {
  const ofOne =
    'sqrt exp log ln log10 abs sign floor flr ceil heav not sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh';
  const formulas = [
    ...ofOne.split(' ').map((name) => `${name}(x)`),
    ...'pow atan2 max min mod'.split(' ').map((name) => `${name}(x, y)`),
    ...'< <= > >= == != & |'.split(' ').map((symbol) => `1e-7 + (x ${symbol} y)`),
    'if(x, y, 2.5e21)',
  ];
  const equations = { x: '0', y: '0', ...Object.fromEntries(formulas.map((formula, i) => [`v${i}`, formula])) };
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, 0]));
  const states = [-2.3, -0.7, 0, 0.7, 2.3].flatMap((x) => [-0.7, 0, 2].map((y) => ({ x, y })));
  expectSameRates({ ...plain, variables, equations }, states);
});

test.each(['linear', 'step', 'cubic'])('a %s table keeps its values, also beyond its ends', (interpolation) => {
  const tables = { gate: { from: 1, to: 3, values: [1, 5, 2, -1, 4], interpolation } };
  const states = [0.2, 0.7, 1, 1.2, 1.5, 1.9, 2.2, 2.8, 3, 3.7].map((x) => ({ x }));
  expectSameRates({ ...plain, tables, equations: { x: 'gate(x)' } }, states);
});

test('a function takes the values that it reads as arguments', () => {
  const functions = { 'f(u)': 'u*x + a + t', 'g(x, a)': 'f(x) - a' };
  const model = { ...plain, functions, equations: { x: '-g(b, 7)' } };
  expect(toSbml(model).text.match(/(?<=<bvar><ci>)\w+/g)).toEqual('u a t x x a a_1 t x_1'.split(' '));
  expectSameRun(model);
});

test('a long sum is not nested deeply', () => {
  const x = Array.from({ length: 600 }, (_, k) => `${k % 2 ? '-' : '+'}${k}*x`).join('');
  expectSameRates({ ...plain, equations: { x } }, [{}]);
});

const clocked = { ...plain, variables: { x: 0.5, y: 0 }, definitions: { q: 'a*x' }, equations: { x: '1', y: 'q' } };

test.each([
  ...['all', 'variables', 'none'].map((sees) => [
    `an event that sees ${sees}`,
    { events: [{ when: 'x - 1', set: { x: 'x - 0.61', a: 'q + x', y: 'q + a' }, sees }] },
  ]),
  ['a fall, not counted at the start', { events: [{ when: 'sin(5*t)', direction: -1, set: { y: 'y + 1' } }] }],
  ['an event of the start', { events: [{ when: 't', direction: 0, set: { y: '4' } }] }],
  ['events of one moment', { events: ['y + 1', '3*y'].map((y) => ({ when: 't - 1', set: { y } })) }],
  [
    'a condition of the start',
    { events: [{ when: 'x < 1 | t > 1.5', isCondition: true, atStart: true, set: { y: 'y + 1' } }] },
  ],
  ['a remembered value', { events: [{ when: 'x - 1', delay: 'a/4', remember: { old: 'q' }, set: { y: 'b*old' } }] }],
  [
    'a cancelled event',
    { events: [{ when: 'x > 1 & x < 1.2', isCondition: true, delay: '0.5', cancellable: true, set: { y: '9' } }] },
  ],
  ['a priority', { events: ['y + 1', '3*y'].map((y, i) => ({ when: 't - 1', priority: `${i}`, set: { y } })) }],
  ['a definition fixed at the start', { events: [{ when: 't - 1', set: { a: '9' } }], fixedAtStart: ['q'] }],
  ['a delay within a function', { functions: { 'f(u)': 'delay(u*x, 0.4)' }, equations: { x: '1', y: 'f(q)' } }],
  ['a history', { equations: { x: '-delay(x, 1)', y: 'q' }, history: { x: 'a + t' } }],
  ['a constraint', { equations: { x: 'y', y: 'y^3 + y + q' }, algebraic: ['y'] }],
])('%s keeps its trajectory', (_, fields) => expectSameRun({ ...clocked, ...fields }));

test('an initial value still follows its parameter', () => {
  const again = readBack({ ...plain, initial: { x: 'a*b' } });
  expect(withValues(again, { set: { a: 5 } }).variables.x).toBe(15);
});

test('a later start becomes the time 0', () => {
  const model = { ...plain, equations: { x: 't' }, simulation: { start: 3 } };
  expect(inspectModel(readBack(model)).rhs.x).toBe(3);
  expect(toSbml(model).warnings).toEqual([expect.stringContaining('t = 3')]);
});

test('names become ids, and text stays text', () => {
  const words = '</p><b a="1">&amp; ]]> μ';
  const { text, warnings } = toSbml({
    name: words,
    description: `${words}\u0000\ud800`,
    parameters: { '2b': 1, é: 2, e: 3, time: 4 },
    variables: { x: 0 },
    equations: { x: '2b + é + e + time' },
    aux: { x: '2*x' },
    descriptions: { e: words },
  });
  expect(warnings).toEqual(['The SBML has the id x2b for "2b", e_1 for "é", time_1 for "time", x_1 for "x".']);
  const again = parseSbml(text);
  expect(again.parameters).toEqual({ x2b: 1, e_1: 2, e: 3, time_1: 4 });
  expect(again.descriptions).toMatchObject({ e: words, e_1: 'é' });
  expect(again.description).toContain(words);
});

test.each([
  [{ discrete: true }, /The map plain/],
  [{ equations: undefined, rhs: ({ x }) => ({ x }) }, /plain function/],
  [{ equations: { x: 'w' }, noise: { wiener: ['w'] } }, /noise of "w"/],
  [{ equations: { x: 'ran(1)' } }, /noise of "x"/],
  [{ equations: { x: 'erf(x)' } }, /equations\.x .* "erf"/],
  [{ equations: { x: `${'sin('.repeat(130)}x${')'.repeat(130)}` } }, /equations\.x .* nested/],
  [{ events: [{ when: 'x', delay: '1', remember: { old: 'x' }, set: { x: 'x + old' } }] }, /events\.0\.set\.x/],
  [{ angles: { x: 1 }, events: [{ when: 'x', set: { a: '1' } }] }, /events\.0 .* angle "x"/],
  [{ events: [1, 0].map((direction) => ({ when: 'x', direction, set: { x: '1' } })) }, /events\.1 .* jump of "x"/],
])('what SBML cannot say is refused by name: %#', (fields, message) => {
  expect(() => toSbml({ ...plain, ...fields })).toThrow(message);
});
