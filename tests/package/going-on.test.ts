// A saved result in place of the model, through the command and the public library.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readResult, simulate, solutionOf, sweep } from 'bautin';
import { followCycles, followFrom } from 'bautin/core';
import { beforeEach, expect, test } from 'vitest';
import { ROOT } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

/** Cycles of radius √p, which turn at ω = w + b·p. */
const SHEAR = `par p=-0.5, w=2, b=1
s = x^2 + y^2
x' = (p - s)*x - (w + b*s)*y
y' = (p - s)*y + (w + b*s)*x
`;

const { save, read, bautin } = scratchFolder();
const fixture = (name) => readFileSync(join(ROOT, 'packages/formats/src/fixtures', name), 'utf8');
const json = (line) => {
  const { status, stdout, stderr } = bautin(`${line} --json`);
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
};
const find = ({ special }, type) => special.find((point) => point.type === type);

/** Saves the diagram as run.json, and gives the id of its cycle at p = 1/4. */
function saveRun() {
  const result = json('diagram shear.ode --param p=-1:0.5 --at 0.25 --set b=2');
  save('run.json', JSON.stringify(result));
  return result.special.find(({ type, max }) => type === 'UZ' && max).id;
}

beforeEach(() => {
  save('shear.ode', SHEAR);
  save('old.json', fixture('format-1.json'));
});

test('a result is widened, and gives a point to a diagram, to curves and to a simulation', () => {
  const id = saveRun();
  expect(json('diagram run.json --param p=-1:2').branches[1].points.at(-1).period).toBeCloseTo(Math.PI / 3, 8);
  const other = json(`diagram run.json --point ${id} --param w=1:3 --at 1.5 --set b=4 --follow none`);
  expect(other.special).toMatchObject([{ period: expect.closeTo((2 * Math.PI) / 2.5, 8) }]);
  const plane = json(`curves run.json --point ${id} --param p=-1:1 --param w=1:3 --at 1.5`);
  expect(find(plane, 'UZ').parameters.p).toBeCloseTo(0.5, 8);
  const { values } = json(`simulate run.json --point ${id} --time 3`);
  expect(Math.hypot(values.x.at(-1), values.y.at(-1))).toBeCloseTo(0.5, 5);
});

test('every other command takes a result for its model', () => {
  saveRun();
  expect(json('check run.json --set w=5').parameters).toEqual({ p: -0.5, w: 5, b: 2 });
  expect(json('phase run.json').equilibria).toHaveLength(1);
  expect(bautin('export run.json').stdout).toMatch(/b=2/);
  expect(bautin('explore run.json --param w=1:3').status).toBe(0);
  const runs = JSON.parse(bautin('diagram run.json --over w=1,3 --json').stdout);
  expect(runs.map(({ result }) => find(result, 'HB').omega)).toEqual([1, 3].map((w) => expect.closeTo(w, 10)));
});

test('curves of fixed period are named in the table, and have their stability in the CSV', () => {
  const { stdout } = bautin('curves shear.ode --param p=-1:1 --param w=1:3 --iso-period 2.5,4 --out a.csv --out a.svg');
  for (const text of [stdout, `${read('a.svg')}`]) expect(text).toMatch(/cycles of period 2\.5.*cycles of period 4/s);
  const [headings, ...rows] = `${read('a.csv')}`.split('\n').map((row) => row.split(','));
  const row = rows.find(([, kind]) => kind === 'iso-period');
  expect(['stability', 'period'].map((name) => row[headings.indexOf(name)])).toEqual(['stable', '2.5']);
});

test('a plain function is named again with --model', () => {
  save(
    'own.mjs',
    "export default { name: 'own', parameters: { p: 1, q: 0 }, variables: { x: 1 }, rhs: ({ x }, { p, q }) => ({ x: p + q - x * x }) };",
  );
  save('run.json', JSON.stringify(json('diagram own.mjs --param p=-1:1 --set q=0.5')));
  expect(bautin('diagram run.json')).toMatchObject({ status: 2, stderr: expect.stringContaining('plain function') });
  expect(find(json('diagram run.json --model own.mjs --param p=-2:2'), 'LP').parameters.p).toBeCloseTo(-0.5, 7);
});

test('results of the first release go on', () => {
  const old = JSON.parse(fixture('format-1.json'));
  const wider = json('diagram old.json --param p=-1:1');
  expect(wider.branches.map(({ kind }) => kind)).toEqual(old.branches.map(({ kind }) => kind));
  expect(wider.special.map(({ type }) => type).sort()).toEqual(old.special.map(({ type }) => type).sort());
  const cycle = old.special.find(({ type, max }) => type === 'UZ' && max);
  const again = json(`diagram old.json --point ${cycle.id} --follow none`);
  expect(find(again, 'HOM').parameters.p).toBeCloseTo(find(old, 'HOM').parameters.p, 6);
  save('plane.json', fixture('format-1-curves.json'));
  expect(json('curves plane.json --point 4').special.map(({ type }) => type)).toContain('CP');
});

test.each([
  ['diagram shear.ode --point 1 --param p=0:1', /--point goes with a saved result/],
  ['diagram old.json --point 99', /no point 99/],
  ['diagram old.json --point 2 --over t=1,2', /not from a point/],
  ['curves old.json --point 2 --param p=0:1', /two parameters/],
  ['curves shear.ode --param p=0:1 --param w=1:2 --iso-period -3', /above 0/],
])('%s is refused', (line, message) => {
  expect(bautin(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test('the library takes a result that was read, and its points', async () => {
  const old = readResult(fixture('format-1.json'));
  const cycle = old.special.find(({ type, max }) => type === 'UZ' && max);
  const [, first] = followFrom(find(old, 'HB'));
  expect(first.point.period).toBeCloseTo(find(old, 'HB').period, 1);
  expect(followCycles(old, cycle).next().value.point.period).toBeCloseTo(cycle.period, 5);
  const [name] = old.variables;
  expect(simulate(old, { point: cycle, time: 1 }).values[name][0]).toBe(solutionOf(old, cycle).orbit.values[name][0]);
  const [{ result }] = await sweep(old, { over: { t: [0] }, threads: 1 });
  expect(result.param).toEqual(old.param);
});
