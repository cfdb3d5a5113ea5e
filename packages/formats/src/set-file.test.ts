import { InputError } from '@bautin/equations';
import { expect, test } from 'vitest';
import { parseOde } from './ode/index.ts';
import { withSetFile } from './set-file.ts';

const model = parseOde("par Gk=1, iapp=0\nv'=iapp-gk*v\nw'=v-w\naux ik=gk*v");

const TEXT = `## Set file for cell.ode on Sat Mar  9 15:39:07 2002
3   Number of equations and auxiliaries
2   Number of parameters
# Numerical stuff
1    nout
30  total
# Delays
0.0
0.0
# Bndry conds
0
0
# Old ICs
-60.5  V
1e-05  W
# Ending  ICs
nan  V
7  W
# Parameters
2.5  gk
-0.1  iapp
# Graphics
0.7071097251469876  rm
0
RHS etc ...
dV/dT=IAPP-GK*V
`;

const read = (text, subject = model) => withSetFile(subject, text, { file: 'cell.set' });

test.each([
  ['as XPPAUT writes it', TEXT],
  ['with the line ends of Windows and a mark', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['in UTF-16', Buffer.from(TEXT, 'utf16le')],
  ['with tabs and blank lines', TEXT.replaceAll('  ', '\t').replaceAll('\n', ' \n\n')],
  ['that ends with its parameters', TEXT.slice(0, TEXT.indexOf('\n# Graphics'))],
  ['in another order', TEXT.replace('2.5  gk\n-0.1  iapp', '-0.1  IAPP\n2.5  gk')],
])('a file %s gives the parameters, and the state at the start of its run', (_, text) => {
  const { parameters, variables, warnings = [] } = read(text);
  expect(parameters).toEqual({ Gk: 2.5, iapp: -0.1 });
  expect(variables).toEqual({ v: -60.5, w: 1e-5 });
  expect(warnings).toEqual([]);
});

test.each([
  ['2.5  gk', '2,5  gk', 'line 20, column 1: The value of "gk" must be a finite number, not "2,5". Write a decimal'],
  ['2.5  gk', '1e999  gk', 'line 20, column 1: The value of "gk" must be a finite number'],
  ['-60.5  V', 'nan  V', 'line 14, column 1: The value of "V" must be a finite number, not "nan".'],
  ['2.5  gk', 'gk=2.5', 'line 20, column 1: Expected a number and then a name'],
  ['2.5  gk', '2.5  gkk', 'line 20, column 6: Unknown parameter "gkk". Did you mean "Gk"?'],
  ['1e-05  W', '1e-05  N', 'line 15, column 8: Unknown variable "N".'],
  ['2.5  gk', '2.5  iapp', 'line 21, column 7: The parameter "iapp" is given twice.'],
  ['2.5  gk\n', '', 'line 19, column 1: Line 3 promises 2 parameters, and this list has 1.'],
  [/# Parameters[\s\S]*/, '', 'line 18, column 1: The file ends with no "# Parameters"'],
  [/$/, TEXT, 'line 39, column 1: "# Old ICs" is here a second time, after line 13.'],
])('%j changed to %j is refused with its line', (from, to, message) => {
  expect(() => read(TEXT.replace(from, to))).toThrow(`cell.set, ${message}`);
});

test('a file that is cut anywhere before the end of its parameters is refused', () => {
  for (let end = 0; end < TEXT.indexOf('\n# Graphics'); end++)
    expect(() => read(TEXT.slice(0, end))).toThrow(InputError);
});

test('another kind of file is not quoted', () => {
  expect(() => read('private text')).toThrow(/^cell.set: This is not a .set file[^\n]*$/);
  expect(() => withSetFile(TEXT, model)).toThrow('withSetFile takes a model');
});

test('what the model has gained since keeps its value, with a warning', () => {
  const { parameters, variables, warnings } = read(TEXT, parseOde("par gk=1,iapp=0,q=4\nv'=q\nw'=v\nn'=w\ninit n=3"));
  expect([parameters.q, variables.n, parameters.gk]).toEqual([4, 3, 2.5]);
  expect(warnings).toEqual([
    "cell.set, line 13: No value is given for n, so the model's own is kept.",
    "cell.set, line 19: No value is given for q, so the model's own is kept.",
  ]);
});

test('a parameter that ends a sum is accepted at the value that it has, and at no other', () => {
  const sum = parseOde("par gk=2, iapp=0\nv'=sum(0,gk)of(i'*v)\nw'=iapp");
  expect(read(TEXT.replace('2.5  gk', '2  gk'), sum).parameters).toEqual({ iapp: -0.1 });
  expect(() => read(TEXT, sum)).toThrow('line 20, column 6: "gk" is fixed in the model as 2: change it there.');
});
