import { inspectModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { toOde } from '../../export/ode/ode-model.ts';
import { parseOde } from '../parse-ode.ts';

const read = (...lines: string[]) => inspectModel(parseOde(lines.join('\n')));

test.each([
  [[], 0, 0, undefined],
  [['init x=3'], 3, 0, /^Line 4: The history of x is 0/],
  [['x(0)=3'], 3, 3, undefined],
  [['x(0)=1-a*t'], 1, 5, undefined],
  [['x(0)=1/2'], 1, 0.5, /^Line 4: The history of x ends at 0.5, but x starts at 1/],
  [['x(0)=exp(t)', 'init x=7'], 7, Math.exp(-2), undefined],
])('the start and the history after %j', (lines, start, earlier, warning) => {
  const { variables, rhs, warnings } = read('par a=2', "x'=delay(x,a)", '@ delay=5', ...lines);
  expect([variables.x, rhs.x]).toEqual([start, earlier]);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('without "@ delay" every delay gives the present value, with a warning', () => {
  const { rhs, delays, warnings } = read('init x=3', "x'=1+2*delay(x,max(1,2)+1)");
  expect([rhs.x, delays]).toEqual([7, undefined]);
  expect(warnings).toEqual([expect.stringMatching(/^Line 2: The delays are ignored/)]);
});

test('shifted and delayed networks', () => {
  const { aux } = read(
    ...["u[0..1]'=0", 'u0(0)=5+t', 'u1(0)=50+t', '@ delay=5'],
    ...['table w % 4 0 3 10^t', 'table d % 4 0 3 t+1', 'table c % 4 0 3 mod(t+1,2)'],
    ...['special k=delmmult(2,2,w,d,u0)', 'special s=delsparse(2,2,w,c,d,u0)'],
    ...['aux p=del_shft(u0,1,2)', 'aux q=k(1)', 'aux r=s(0)'],
  );
  expect(aux).toEqual({ p: 48, q: expect.closeTo(100 * 2 + 1000 * 46, 8), r: expect.closeTo(49 + 10 * 3, 8) });
});

test('a history that uses a variable is refused at its line', () => {
  expect(() => read("x'=delay(x,1)", 'x(0)=x', '@ delay=1')).toThrow(/^Line 2.*no variable/);
});

test('an exported file has the same delays and history, with only variables delayed', () => {
  const model = {
    name: 'delayed',
    parameters: { a: 2, tau: 3 },
    variables: { x: 1, y: 4 },
    definitions: { q: 'x*y + t', b: 'a + 1' },
    functions: { 'late(u)': '2*delay(u, tau)' },
    equations: { x: 'late(q - b)', y: 'delay(x, y/8)' },
    history: { x: 'b*cos(t)' },
  };
  const { text } = toOde(model);
  const again = read(text);
  expect(again.variables).toEqual(model.variables);
  expect(again.rhs).toEqual({ x: expect.closeTo(2 * (12 * Math.cos(3) - 6), 12), y: 3 * Math.cos(0.5) });
  expect(again.warnings.filter((warning) => /^Line/.test(warning))).toEqual([]);
  expect(() => toOde({ ...model, equations: { x: 'delay(late(x), 1)', y: '0' } })).toThrow('A delay within');
});
