import { beforeEach, expect, test } from 'vitest';
import { scratchFolder } from './scratch-folder.ts';

const { bautin, save, read } = scratchFolder();

beforeEach(() => {
  save('cell.ode', "par a=0, b=1, c=0\nx'=a+c-b*x\ny'=x-y\n");
  save(
    'cell.set',
    '## Set file for cell.ode\n2   Number of equations and auxiliaries\n3   Number of parameters\n' +
      '# Old ICs\n0.25  X\n0.75  Y\n# Ending  ICs\n9  X\n9  Y\n# Parameters\n0.5  a\n4.125  b\n2  c\n',
  );
});

const FLAGS = 'cell.ode --set c=3 --init y=5 --set-file cell.set';
const VALUES = { parameters: { a: 0.5, b: 4.125, c: 3 }, variables: { x: 0.25, y: 5 } };

test.each([
  ['check', (printed) => printed],
  ['diagram --param a=0:1', ({ model }) => model],
  ['diagram --param a=0:1 --over b=4.125 --threads 1', ([{ result }]) => result.model],
  ['curves --param a=0:1 --param b=1:5', ({ model }) => model],
  ['simulate', ({ model }) => model],
  ['phase', ({ model }) => model],
])('%s takes a set file, under --set and --init', (command, modelIn) => {
  expect(modelIn(JSON.parse(bautin(`${command} ${FLAGS} --json`).stdout))).toMatchObject(VALUES);
});

test('so do export and explore', () => {
  expect(bautin(`export ${FLAGS}`).stdout).toContain('b=4.125');
  expect(bautin(`explore ${FLAGS} --no-open`).status).toBe(0);
  expect(read('cell.html').toString()).toContain('"b":4.125');
});

test('a file that is missing or damaged is bad input', () => {
  expect(bautin('check cell.ode --set-file none.set')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file'),
  });
  save('cell.set', read('cell.set').toString().replace('4.125', '4.1.25'));
  const { status, stderr } = bautin('simulate cell.ode --set-file cell.set');
  expect(status).toBe(2);
  expect(stderr).toContain('cell.set, line 12, column 1: The value of "b"');
});
