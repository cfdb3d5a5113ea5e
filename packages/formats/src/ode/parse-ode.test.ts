import { inspectModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { parseOde } from './index.ts';

const read = (...lines) => inspectModel(parseOde(lines.join('\n'), { file: 'cell.ode' }));

const SAMPLE = [
  '\uFEFF# a comment',
  '% another, and the next is a button',
  '" {Gain=9} more',
  'PAR Gain = 2, tau=4 zero,',
  'n\thalf=.5',
  'DV/DT=(gain*Sig(v)-\\',
  '  W)/Tau',
  "w' = IF(v>0)THEN(2b)ELSE(0) - area",
  'sig(V)=v*HALF+1',
  '2b=later + 1 000',
  'later=w',
  '!area=tau^2',
  'init v=1, W=7',
  'w(0)=-3',
  'aux later=2*later',
  '@ total=10, meth=cvode',
  'set fast {tau=1}',
  'done',
  'anything [at all',
];

test.each(['\n', '\r\n', '\r'])('the common statements are read, with line ends %j', (end) => {
  const model = parseOde(SAMPLE.join(end), { file: 'models/cell.ode' });
  expect(model.name).toBe('cell');
  expect(inspectModel(model)).toEqual({
    parameters: { Gain: 2, tau: 4, zero: 0 },
    variables: { V: 1, w: -3 },
    rhs: { V: 1.5, w: 981 },
    aux: { later: -6 },
    conserved: [],
    warnings: [],
  });
});

test.each([
  ['2^3^2', 64, true],
  ['2*3>4', 0, true],
  ['-1<0', 0, true],
  ['1|0+1', 2, true],
  ['1&1*2', 2, true],
  ['not(2)>5', 1, true],
  ['-2**2', -4, false],
  ['8/2/2-(1-3)', 4, false],
  ['2*-3', -6, false],
  ['1<2&2<3', 1, false],
  ['if(1)then(1)else(2)+10', 11, false],
  ['flr(-1.5)+LN(1)+mod(1,-3)', -1, false],
])("%s is %d by XPPAUT's ranks", (formula, value, warns) => {
  const { rhs, warnings } = read(`x'=${formula}`);
  expect([rhs.x + 0, warnings.length > 0]).toEqual([value, warns]);
});

test.each([
  ['init x=1/4', 1],
  ['x(0)=pi', 0],
  ['x(0)=+1', 0],
  ['x(0) = -60', -60],
  ['# in \\mu M\ninit x=5', 0],
  ['init x=1 # x=2', 2],
  ['const x=1', 0],
  ['Define things\ninit x=1', 0],
  ['init x=[2*j]', 2],
  ['@total=5', 0],
  ['@ total = 5', 0],
])('%j gives %d, with a warning', (text, x) => {
  const { variables, warnings } = read("x'=-x", text);
  expect([variables.x, warnings]).toEqual([x, [expect.stringMatching(/^cell\.ode, line 2: /)]]);
});

test.each([
  ["y'=-gleek", 'Unknown name "gleek". Did you mean "gLeak"?'],
  ['init xx=1', 'Did you mean "x"?'],
  ['par GLEAK=2', 'already declared'],
  ['par T=300', 'built-in name'],
  ['par a.b=1', 'cannot be a name'],
  ['q=(1+x', 'never closed'],
  ['q=q+1', 'in terms of itself'],
  ['f(u)=exp(u,1)', 'takes 1 argument'],
  ['!a=q\nq=2*x', 'changes in time'],
  ["y[1..n]'=1", 'whole numbers'],
  ['%[1..3]', 'never closed'],
  ['q=[j]', 'outside any array'],
  ['table f % 1 0 2 t', 'at least 2'],
  ['table f % 3 0 2 t*x', 'changes in time'],
  ['#include more.ode', 'readFile'],
  ["q=sum(0,x)of(i')", 'constant in time'],
  ['q=shift(x,5)', 'beyond'],
  ['q=f(x)\nf(u)=if(u>0)then(f(u-1))else(0)', 'must end on constants'],
  ['special k=conv(even,3,1,w,x)', 'Unknown table "w"'],
  ['global 1 x {y=0}', 'Unknown variable or parameter "y"'],
  ["y[1..99999999999]'=1", 'members in an array'],
  [`q=${'('.repeat(501)}x${')'.repeat(501)}`, 'nested brackets'],
  ['q=f(1)\nf(u)=f(u+1)', 'levels of recursion'],
  ['q=sum(1,1e15)of(x)', 'terms'],
  ['markov z 1', 'number of states'],
])('%j is refused with its file and line', (text, message) => {
  const action = () => read('par gLeak=1', "x'=-x", text);
  expect(action).toThrow(/^cell\.ode, line 3, column \d+: /);
  expect(action).toThrow(message);
});

test('an error points into the line as it was written, through continuations, arrays and blanks', () => {
  expect(() => read('par gain=1', "u[9..10]' = u[j] \\", '  + [j*100] * gian')).toThrow(
    'cell.ode, line 3, column 15: Unknown name "gian". Did you mean "gain"?\n    + [j*100] * gian\n                ^',
  );
});

const CLEAN = "# µM\npar a=-2, b=3\nx'=a-b";
test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${CLEAN}`)],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(CLEAN.replace('par ', 'par\u00a0'), 'latin1')],
  ['typeset signs', CLEAN.replaceAll('-', '\u2212').replace("'", '\u2032')],
])('%s reads like plain text', (_, content) => {
  expect(parseOde(content)).toEqual(parseOde(CLEAN));
});

test('options become the defaults of the model', () => {
  const model = (options) => parseOde(`par b=1, a=2\nx'=a\n@ ${options}`);
  expect(model('tol=1e-3, dtmin=1').simulation).toEqual({ time: 20, dt: 0.05 });
  expect(model('total=3 dt=.5 njmp=2 t0=5 trans=7 toler=1e-10 parmax=9')).toMatchObject({
    simulation: { time: 3, dt: 1, start: 5, transient: 2, accuracy: 1e-10 },
    ranges: { b: [0, 9] },
  });
});

test('global statements become events', () => {
  expect(parseOde("par a=1\nV'=a\nglobal -1 {v - 1} {v=0; A=a+v;}\ng 0 t {v=2}").events).toEqual([
    { when: 'V - 1', direction: -1, set: { V: '0', a: 'a + V' }, sees: 'variables' },
    { when: 't', direction: 0, set: { V: '2' }, sees: 'variables' },
  ]);
});

test('the numbered format gives formulas to variables, fixed variables and outputs, in that order', () => {
  const heads = ['3', 'variables x=1,y=2', 'aux e', 'fixed q', 'parameters a=3', 'user f 2 arg1*arg2'];
  expect(read(...heads, 'o f(a,y)', 'o q', 'o 5', 'o x+y', 'd')).toMatchObject({ rhs: { x: 6, y: 5 }, aux: { e: 3 } });
});

test('names of JavaScript are only names', () => {
  const { rhs } = read('par __proto__=2', 'toString(u)=u*__proto__', "constructor'=toString(3)");
  expect(Object.entries(rhs)).toEqual([['constructor', 6]]);
});

test.each(["x'=y\ny(t+1)=x", "x'=y\ny'=x\n@ meth=d, dt=0.1"])('%j is a map, whose time counts iterations', (text) => {
  expect(parseOde(text)).toMatchObject({ discrete: true, equations: { x: 'y', y: 'x' }, simulation: { dt: 1 } });
});

test('folded variables are angles, with the one period', () => {
  const text = "x'=1\nY'=1\nz'=1\n@ fold=x,fold=y,fold=w";
  expect(parseOde(text).angles).toEqual({ x: 2 * Math.PI, Y: 2 * Math.PI });
  expect(parseOde(`${text},tor_per=1`).angles).toEqual({ x: 1, Y: 1 });
  expect(parseOde(text).warnings).toEqual([expect.stringContaining('"w" is not a variable')]);
});

const withFiles = (text, files) => inspectModel(parseOde(text, { readFile: (name) => new Map(files).get(name) }));

test('included files and tables come through readFile', () => {
  const files = [
    ['a.inc', 'par a=2\n#done\npar a=3'],
    ['f.tab', '3\n0\n2\n1\n5\n6'],
    ['g.tab', 'i3\n0\n2\n1\n5\n6'],
  ];
  const text = "#include a.inc\n#include none\ntable f f.tab\ntable g g.tab\nx'=a*f(.5)\ny'=g(.7)\nz'=f(3)";
  expect(withFiles(text, files)).toMatchObject({
    rhs: { x: 6, y: 1, z: 7 },
    warnings: [expect.stringContaining('no file none')],
  });
  expect(() => withFiles('#include a.inc', [['a.inc', '#include a.inc']])).toThrow('levels of #include');
});

test.each(['#include notes', 'table f notes'])('%s does not quote an unrelated file', (line) => {
  const action = () => withFiles(`x'=1\n${line}`, [['notes', 'secret=hidden!']]);
  expect(action).toThrow(/notes/);
  expect(action).not.toThrow(/secret|hidden/);
});

test('an unknown name comes with the warning that may explain it', () => {
  expect(() => read('# in \\mu M', 'par k=1', "x'=k")).toThrow('See also cell.ode, line 1: The backslash');
});
