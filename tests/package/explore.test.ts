import { expect, test } from 'vitest';
import { scratchFolder } from './scratch-folder.ts';

const { bautin, save, read, written, path } = scratchFolder();
const workIn = (name) => JSON.parse(/id="setup"[^>]*>(.*?)<\/script>/.exec(`${read(name)}`)[1]).work;

test('writes one file, with the values given and the files that the model includes, and none of its folders', () => {
  save('deep/rates.inc', 'rate=k*x\n');
  save('deep/cell.ode', "par p=1,k=2\n#include rates.inc\nx'=p-rate\n");
  expect(bautin(`explore ${path('deep/cell.ode')} --param K=3:1 --set p=4 --init x=2`).stdout).toBe(
    'Wrote cell.html\n',
  );
  expect(workIn('cell.html')).toMatchObject({
    first: ['k', [1, 3]],
    values: { p: 4, x: 2 },
    source: { argument: 'cell.ode', files: { 'rates.inc': 'rate=k*x\n' } },
  });
  expect(`${read('cell.html')}`).not.toContain(path('.'));
});

test('a start that leads nowhere is left for the page to mend', () => {
  save('none.ode', "par p=1\nx'=p+x^2\n");
  expect(bautin('explore none.ode --param p=1:2').status).toBe(0);
});

test.each([
  ['own.mjs', /own is a plain function, which cannot be carried into a page/],
  ['fixed.ode', /fixed has no parameter to vary/],
  ['atri --out page.svg', /must end in \.html/],
  ['atri --out no/page.html', /no folder/],
  ['atri --param nu=0:1', /Unknown parameter "nu"/],
  ['atri --param mu=1:1', /range of "mu" is empty/],
  ['atri --param mu=0:1,b=0:1,K=0:1', /one parameter or two/],
  ['atri --accuracy 5', /accuracy/],
  ['atri --period 2', /needs a map or a forced system/],
  ['atri --bvp', /boundary conditions/],
  ['atri --from c=1', /--from is for a connection, which needs --free/],
  ['missing.json', /no such file/],
  ['missing.json --set p=1', /no such file/],
])('explore %s is refused', (line, message) => {
  save('own.mjs', "export default { name: 'own', parameters: { p: 1 }, variables: { x: 0 }, rhs: () => ({ x: 1 }) };");
  save('fixed.ode', "x'=1-x\n");
  const { status, stderr } = bautin(`explore ${line}`);
  expect([status, stderr, written()]).toEqual([2, expect.stringMatching(message), []]);
});
