import { buildDynamics, defineModel, inspectModel } from '@bautin/equations';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseOde } from '../../ode/index.ts';
import { models } from '../random-models.ts';
import { toOde } from './ode-model.ts';

test('printing and reading again keeps the values of any model', () => {
  fc.assert(
    fc.property(models, (model) => {
      const { text } = toOde(model);
      const [before, after] = [model, parseOde(text)].map((each) => inspectModel(each));
      expect(after.warnings.filter((warning) => /line/i.test(warning))).toEqual([]);
      expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThan(250);
      for (const field of ['variables', 'parameters'] as const) {
        expect(Object.values(after[field])).toEqual(Object.values(before[field]));
        for (const name of Object.keys(after[field])) expect(name).toMatch(/^[a-z]\w{0,9}$/i);
      }
      const [expected, actual] = [before, after].map(({ rhs, aux }) => [...Object.values(rhs), ...Object.values(aux)]);
      expected.forEach((each, i) => {
        if (Number.isFinite(each)) expect(Math.abs(actual[i] - each)).toBeLessThan(1e-9 * (1 + Math.abs(each)));
      });
    }),
    { seed: 5, numRuns: 300 },
  );
});

const plain = { name: 'plain', parameters: { a: 2, b: 3 }, variables: { x: 0.5 }, equations: { x: '-x' } };

test.each([
  ['a*-b', 'a*(-b)'],
  ['a^b^x', 'a^(b^x)'],
  ['x^-1', 'x^(-1)'],
  ['a + 1 > -b', '((a+1)>(-b))'],
  ['a - (b - x)', 'a-(b-x)'],
])("%s is written by XPPAUT's rules", (formula, written) => {
  expect(toOde({ ...plain, equations: { x: formula } }).text).toContain(`\nx'=${written}\n`);
});

test('a sum of 3000 terms is cut into short lines', () => {
  const { text } = toOde({ ...plain, equations: { x: Array.from({ length: 3000 }, (_, k) => `${k}*x`).join('+') } });
  expect(text.split('\n').every((line) => line.length < 200)).toBe(true);
  expect(inspectModel(parseOde(text)).rhs.x).toBe((0.5 * 2999 * 3000) / 2);
});

function afterEvent(model) {
  const { start, jumps } = buildDynamics(model);
  jumps[0].apply(start, start.slice());
  return [...start];
}

test('an event has its definitions written out, and keeps its effect', () => {
  const events = [{ when: 'q - 1', direction: -1 as const, set: { x: 'q + 1', a: 'q' } }];
  const { text } = toOde({ ...plain, definitions: { q: 'b*x' }, events });
  expect(text).toContain('global -1 {b*x-1} {x=b*x+1;a=b*x}');
  expect(afterEvent(parseOde(text))).toEqual([2.5, 7.5, 0]);
});

test.each(['all', 'variables', 'none'] as const)('an event that sees %s keeps its effect', (sees) => {
  const model = {
    ...plain,
    definitions: { q: 'b*x' },
    events: [{ when: 'x', set: { x: 'q + 1', a: 'q + 10*x' }, sees }],
  };
  expect(afterEvent(model)).toEqual([2.5, { all: 32.5, variables: 26.5, none: 6.5 }[sees], 0]);
  expect(afterEvent(parseOde(toOde(model).text))).toEqual(afterEvent(model));
});

test('an event that reads a parameter which it has set is refused', () => {
  expect(() => toOde({ ...plain, events: [{ when: 'x', set: { a: '1', x: 'a' } }] })).toThrow(/"a" would see its old/);
});

test('the options are kept, and the parameter with a range comes first', () => {
  const simulation = { time: 7, dt: 0.25, start: 2, transient: 1, accuracy: 1e-9 };
  const again = parseOde(toOde({ ...plain, simulation, ranges: { b: [-1, 4] } }).text);
  expect(again.simulation).toEqual(simulation);
  expect(again.ranges).toEqual({ b: [-1, 4] });
});

test('a table gets a file', () => {
  const tables = { gate: { from: 0, to: 2, values: [1, 5, 2], interpolation: 'step' as const } };
  const written = toOde({ ...plain, tables, equations: { x: 'gate(x)' } });
  expect(written.text).toContain('table gate plain-gate.tab\n');
  expect(written.tables.get('plain-gate.tab')).toBe('i3\n0\n2\n1\n5\n2\n');
});

test('what cannot be written is refused by name', () => {
  const { equations: _, ...values } = plain;
  expect(() => toOde(defineModel({ ...values, rhs: ({ x }) => ({ x: -x }) }))).toThrow(/plain function/);
  const when = Array(600).fill('x').join('+');
  expect(() => toOde({ ...plain, events: [{ when, set: { x: '0' } }] })).toThrow(/events\.0/);
});

test('what is fixed at the start reads a copy of a parameter that an event sets', () => {
  const model = {
    ...plain,
    definitions: { q: '2*a', held: 'q + f(1)' },
    functions: { 'f(u)': 'a*u', 'g(a)': 'a*q' },
    equations: { x: 'held + 100*g(1) + 10000*q' },
    events: [{ when: 'x', set: { a: '5' } }],
    fixedAtStart: ['held', 'g'],
  };
  const { text, warnings } = toOde(model);
  const { start, jumps, rhs } = buildDynamics(parseOde(text));
  const rate = new Float64Array(1);
  jumps[0].apply(start, start.slice());
  rhs(start, rate);
  expect(rate[0]).toBe(6 + 400 + 100000);
  expect(warnings).toEqual(['a_0 is the first value of a: change both together.']);
});

test('parameters for which XPPAUT has no room become fixed variables, unless they are varied or set', () => {
  const parameters = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`k${i}`, -i]));
  const events = [{ when: 'x - k297', set: { k298: 'k297^2' } }];
  const model = { ...plain, parameters, equations: { x: Object.keys(parameters).join('+') }, events };
  const again = parseOde(toOde(model, { param: ['k299', [0, 1]], fitsXppaut: true }).text);
  expect(Object.keys(again.parameters)).toHaveLength(294);
  expect(again.parameters).toMatchObject({ k298: -298, k299: -299 });
  expect(inspectModel(again).rhs.x).toBe(-(299 * 300) / 2);
  expect(afterEvent(again)).toEqual([0.5, 297 ** 2, 0]);
  expect(() => toOde({ ...model, events: Array(501).fill(events[0]) }, { fitsXppaut: true })).toThrow(/501 events/);
});

test.each(['x > 1', 'x >= 1', 'not(x <= a) | low', '(x < b & not(low)) != 0', 'a == 2 & x > 1', 'a == 3 | x < 1'])(
  'the condition %s becomes a formula that is at most 0 just where it holds',
  (when) => {
    const model = { ...plain, definitions: { low: 'x < 1' }, aux: { holds: when } };
    const [event] = parseOde(toOde({ ...model, events: [{ when, isCondition: true, set: { x: '0' } }] }).text).events;
    expect(event.direction).toBe(-1);
    for (const x of [0, 1, 1.5, 2, 3, 4]) {
      const { aux } = inspectModel({ ...model, variables: { x }, aux: { holds: when, margin: event.when } });
      expect(aux.margin <= 0).toBe(aux.holds === 1);
    }
  },
);

test('a queued event keeps what it remembers and its start, or is refused by name', () => {
  const event = { when: 'x < 1', isCondition: true, remember: { u: 'x + a', v: 'x' }, set: { x: '2*u', a: 'v' } };
  const written = (fields) => parseOde(toOde({ ...plain, events: [{ ...event, ...fields }] }).text);
  expect(afterEvent(written({}))).toEqual([5, 0.5, 0]);
  expect(written({ atStart: true }).events).toHaveLength(2);
  expect(written({ atStart: true, when: 'x > 1' }).events).toHaveLength(1);
  expect(() => written({ delay: '1' })).toThrow(/events\.0\.delay/);
  expect(() => written({ when: 'x == 1' })).toThrow(/events\.0\.when/);
});

test('an output does not share its name with a parameter that an event sets', () => {
  const { text } = toOde({ ...plain, aux: { a: 'a', b: 'b' }, events: [{ when: 'x', set: { a: '1' } }] });
  expect(text).toContain('aux a_1=a\naux b=b\n');
});

test('for XPPAUT a round time falls inside a step, and the absolute tolerance follows small values', () => {
  const events = [{ when: 't >= 1', isCondition: true, set: { x: '0' } }];
  expect(toOde({ ...plain, events }).text).toContain('global -1 {1-(t*1.000000001)} {x=0}');
  expect(toOde({ ...plain, variables: { x: 3e-7 } }, { fitsXppaut: true }).text).toContain('tol=1e-16, atol=1e-10');
});
