import { inspectModel, withValues } from '@bautin/equations';
import { expect, test } from 'vitest';
import { parseOde } from '../index.ts';

const ROW = `u[0..3]'=0
v[0..3]'=0
init u0=1,u1=10,u2=100,u3=1000,v0=1,v1=2,v2=3,v3=4
f(a,b)=a+b/2
table w % 8 0 7 t+1
table c % 8 0 7 mod(t*3,5)-1
`;
const outputs = (text) => Object.values(inspectModel(parseOde(ROW + text)).aux);

test.each([
  ['conv(even,4,2,w,u0)', [663, 5442, 4821, 3660]],
  ['conv(0,4,1,w,u0)', [32, 321, 3210, 2100]],
  ['conv(periodic,4,1,w,u0)', [1032, 321, 3210, 2103]],
  ['sparse(4,2,w,c,u0)', [200, 4003, 50, 708]],
  ['mmult(2,4,w,u0)', [21, 43, 65, 87]],
  ['fconv(0,4,1,w,u0,v0,f)', [10.5, 44, 320, 1511]],
  ['fsparse(4,2,w,c,u0,v0,f)', [7, 54, 260, 7529]],
  ['fmmult(2,4,w,u0,v0,f)', [6.5, 46, 567, 7523]],
])('special %s', (network, values) => {
  expect(outputs(`special k=${network}\naux a[0..3]=k([j])`)).toEqual(values);
});

test.each([
  ['fmmult(3,3,w,u0,v0,f)', 'z(0)', 6200],
  ['fmmult(3,3,w,u0,v0,f)', 'z(2)', 72680],
  ['conv(even,3,4,w,u0)', 'z(2)', 68],
])('special %s has the %s of XPPAUT 8.0', (network, output, value) => {
  const rows = "u[0..2]'=0\nv[0..2]'=0\ninit u0=1,u1=2,u2=3,v0=10,v1=20,v2=50";
  const text = `${rows}\ntable w % 9 0 8 t+1\nf(a,b)=a+1000*b\nspecial z=${network}\naux out=${output}`;
  expect(inspectModel(parseOde(text)).aux.out).toBe(value);
});

test('a parameter with the name of an initial value is skipped, and sets nothing', () => {
  const model = parseOde("param v(0)=-70, g=2\nv'=-g*v");
  expect([model.parameters, model.variables]).toEqual([{ g: 2 }, { v: 0 }]);
  expect(model.warnings).toEqual([expect.stringContaining('init v=-70')]);
});

test.each([
  ["sum(1,2)of(sum(1,3)of(i')*10+i')", 126],
  ["sum(1,2)of(i'*100+sum(1,i'+1)of(1))", 305],
  ["sum(1,3)of(g(2))\ng(s)=s*i'", 12],
  ["sum(-2,-1)of(i'^2)", 5],
  ['g(2.9)\ng(k)=shift(u0,k)', 100],
  ['shift(u0,v2+.5)+shift(u3,-v1-.5)', 1010],
  ['shift(u0,c(1))', 100],
  ['fib(50)\nfib(n)=if(n<2)then(n)else(fib(n-1)+fib(n-2))', 12586269025],
  ['g(3,v1)\ng(n,s)=if(n>0)then(h(n,s*s))else(s)\nh(n,s)=g(n-1,s)', 256],
])('%j is %d', (formula, value) => {
  expect(outputs(`aux a=${formula}`)).toEqual([value]);
});

test('only a parameter that shapes a formula stops being one', () => {
  const model = parseOde("par n=3, r=2\np(k,s)=if(k>0)then(s*p(k-1,s))else(1)\nx'=p(n,r)");
  expect(model.parameters).toEqual({ r: 2 });
  expect(model.warnings).toEqual([expect.stringContaining('"n"')]);
  expect(inspectModel(withValues(model, { set: { r: 5 } })).rhs.x).toBe(125);
});

test('a table of a formula follows its parameters', () => {
  const model = parseOde("par a=2\ntable f % 3 0 2 a*t^2\nx'=f(1.5)");
  expect(inspectModel(withValues(model, { set: { a: 4 } })).rhs.x).toBe(10);
});

test('a falling range declares its members in that order', () => {
  expect(Object.keys(parseOde("x[3..1]'=0").variables)).toEqual(['x3', 'x2', 'x1']);
});
