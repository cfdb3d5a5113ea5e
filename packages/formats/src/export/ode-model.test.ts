import { buildDynamics, defineModel, inspectModel } from '@bautin/equations';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseOde } from '../ode/index.ts';
import { toOde } from './ode-model.ts';

const NAMES = [
  ...['x', 'X', 'v', 'p', 'd', 'e', 'init', 'par', 'done', 'sum', 'Exp', 'T', 'PI', 'arg1', 'part', 'set', '2b'],
  ...['μ', 'λ', 'é', '_', 'constructor', '__proto__', 'a_very_long_name', 'a_very_long_name_too'],
];
const UNARY = 'sin cos atan tanh abs sign floor ceil heav not asinh erf - +'.split(' ');

function formulas(leaves: string[], functions: string[] = []) {
  return fc.letrec<{ any: string }>((tie) => {
    const any = tie('any');
    return {
      any: fc.oneof(
        { maxDepth: 5, depthSize: 'large' },
        fc.constantFrom(...leaves, ...leaves, 't', 'pi', '2', '0.5', '1e-3'),
        fc.tuple(fc.constantFrom(...UNARY), any).map(([f, a]) => `${f}(${a})`),
        fc.tuple(any, fc.constantFrom(...'+-*/'), any).map((parts) => parts.join(' ')),
        fc
          .tuple(any, fc.constantFrom(...'+ - * / ^ < <= > >= == != & |'.split(' ')), any)
          .map(([a, op, b]) => `((${a}) ${op} (${b}))`),
        fc
          .tuple(fc.constantFrom('max', 'min', 'pow', 'atan2', ...functions), any, any)
          .map(([f, a, b]) => `${f}(${a}, ${b})`),
        fc.tuple(any, any, any).map((args) => `if(${args})`),
      ),
    };
  }).any;
}

const value = fc.integer({ min: -3000, max: 3000 }).map((n) => (n + 0.5) / 977);

const models = fc.shuffledSubarray(NAMES, { minLength: 8, maxLength: 8 }).chain(([x, y, a, b, q, f, g, local]) => {
  const inputs = [x, y, a, b];
  const top = formulas([...inputs, q], [f, g]);
  return fc
    .tuple(
      fc.array(value, { minLength: 4, maxLength: 4 }),
      fc.string({ unit: fc.constantFrom(...'ab[1.2]\\\n\r=#μ') }),
      formulas(inputs),
      formulas([...inputs, q, local]),
      formulas([...inputs, local], [f]),
      fc.array(top, { minLength: 3, maxLength: 3 }),
    )
    .map(([values, description, definition, inner, outer, [dx, dy, output]]) => ({
      name: 'random',
      description,
      variables: { [x]: values[0], [y]: values[1] },
      parameters: { [a]: values[2], [b]: values[3] },
      definitions: { [q]: definition },
      functions: { [`${f}(${x}, ${local})`]: inner, [`${g}(${local}, ${a})`]: outer },
      equations: { [x]: dx, [y]: dy },
      aux: { [local]: output },
    }));
});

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
