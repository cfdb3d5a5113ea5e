// One point of a saved result, through the command and the public library.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diagram, parseOde, phase, plot, readResult, sensitivity, solution } from 'bautin';
import { beforeEach, expect, test } from 'vitest';
import { ROOT } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

/** Cycles of radius √(p − c), which turn at w + b·(p − c). At p = 5/4 that is 1, at the speed 4. */
const SHEAR = `par p=0, w=3, b=1, c=0.25
s = x^2 + y^2
x' = (p - c - s)*x - (w + b*s)*y
y' = (p - c - s)*y + (w + b*s)*x
aux power = s
`;
const run = diagram(parseOde(SHEAR), { param: { p: [0, 2] }, at: [1.25] });
const [hopf, cycle] = [run.special.find(({ type }) => type === 'HB'), run.special.find(({ max }) => max)];

const { save, read, written, bautin } = scratchFolder();
const fixture = (name) => readFileSync(join(ROOT, 'packages/formats/src/fixtures', name), 'utf8');
const json = (line) => {
  const { status, stdout, stderr } = bautin(`${line} --json`);
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
};

beforeEach(() => save('run.json', JSON.stringify(run)));

test('--json gives what the library does, and writes nothing', () => {
  const found = json(`solution run.json --point ${cycle.id} --response`);
  expect(found).toEqual(solution(run, cycle, { response: true }));
  expect([found.values.x[0], found.response.y[0]]).toEqual([expect.closeTo(1, 7), expect.closeTo(0.25, 7)]);
  const [zero, one] = [0, 1].map((value) => expect.closeTo(value, 12));
  expect(json(`sensitivity run.json --point ${hopf.id}`).sensitivity).toEqual({ w: zero, b: zero, c: one });
  expect(written()).toEqual(['run.json']);
});

test('a solution is a table, a CSV and a picture, and can be drawn again', () => {
  const { stdout } = bautin(`solution run.json --point ${cycle.id} --response --samples 5 -o a.csv -o a.json -o a.svg`);
  expect(stdout).toContain('A stable cycle of period 1.570796.');
  expect(stdout).toMatch(/^y +0 +-1 +1 /m);
  const [headings, , quarter] = `${read('a.csv')}`.split('\n');
  expect(headings).toBe('t,state.x,state.y,aux.power,response.x,response.y');
  expect(quarter.split(',').map(Number)).toEqual([Math.PI / 8, 0, 1, 1, -0.25, 0.25].map((x) => expect.closeTo(x, 7)));
  expect(`${read('a.svg')}`).toContain('response to x');
  expect(bautin('plot a.json --x phase --y response:y -o b.svg').status).toBe(0);
  expect(`${read('b.svg')}`).toBe(plot(readResult(`${read('a.json')}`), { x: 'phase', y: 'response:y' }));
  expect(bautin(`solution run.json --point ${hopf.id}`).stdout).toMatch(/Eigenvalues: .* ± 3i/);
  expect(`${read(`run-point-${hopf.id}.svg`)}`).toContain('imaginary part');
});

test('cycles share a picture with one another, and with a phase plane', () => {
  const found = solution(run, cycle, { response: true });
  const pair = plot([found, { result: found, label: 'again' }], { x: 'phase', y: 'y' });
  for (const text of ['>phase<', '>solution<', '>again<']) expect(pair).toContain(text);
  expect(plot([phase(found.model), found])).toContain('A cycle of model: y against x');
});

test('a coupling gives its locked phases', () => {
  const { stdout } = bautin(`solution run.json --point ${cycle.id} --coupling x=max(x_other,-9)-x -o h.csv -o h.svg`);
  expect(stdout).toMatch(/\n0 +stable +-1 +0\n0.5 +unstable +1 +-0.25\n/);
  expect(`${read('h.csv')}`).toMatch(/^phase,H,drift\n0,/);
  expect(`${read('h.svg')}`).toContain('phase difference');
});

test('sensitivities are ranked by the effect of a relative change', () => {
  const { stdout } = bautin(`sensitivity run.json --point ${cycle.id} -o s.csv`);
  const rows = stdout.match(/^\w +[\d.]+ .*/gm).map((row) => row.split(/ +/));
  expect(rows.map((row) => [row[0], Number(row[4])])).toEqual([
    ['w', -0.75],
    ['p', -0.3125],
    ['b', -0.25],
    ['c', 0.0625],
  ]);
  expect(`${read('s.csv')}`).toMatch(/^parameter,value,sensitivity,error,scaled\nw,3,-0.39269/);
});

test('a result of a plain function needs its model again', () => {
  const rhs = '({ x }, { p, a }) => ({ x: p + a * x - x * x })';
  save('plain.mjs', `export default { name: 'plain', parameters: { p: 0, a: 1 }, variables: { x: 1 }, rhs: ${rhs} };`);
  save('plain.json', JSON.stringify(json('diagram plain.mjs --param p=-1:1')));
  expect(bautin('sensitivity plain.json --point 1').stderr).toContain('is a plain function');
  expect(json('sensitivity plain.json --point 1 --model plain.mjs').sensitivity.a).toBeCloseTo(-0.5, 6);
});

test('results of the first release work with all of it', () => {
  const [old, plane] = ['format-1.json', 'format-1-curves.json'].map((name) => readResult(fixture(name)));
  const { period, interaction } = solution(old, 5, { coupling: { y: 'x_other - x' } });
  expect([period, interaction.locked[0].phase]).toEqual([expect.closeTo(old.special[4].period, 5), 0]);
  expect(solution(old, 5).multipliers).toHaveLength(1);
  // The loop's five samples lead to a shorter cycle than was saved, to which the saved multiplier does not belong.
  expect(solution(old, 6).multipliers).toEqual([]);
  // The equilibrium x² − x + p = 0 moves by 1 / (1 − 2x).
  expect(sensitivity(old, 1).sensitivity.p).toBeCloseTo(1 / (1 - 2 * old.special[0].state.x), 9);
  for (const result of [old, plane])
    for (const { id } of result.special) expect(sensitivity(result, id).point.id).toBe(id);
});

test.each([
  ['solution run.json', 'Name a point with --point'],
  ['solution run.json --point 99', 'There is no point 99'],
  ['solution run.json --point HB', "Write the point's number"],
  ['solution atri --point 1', 'is not a saved result'],
  [`solution run.json --point ${cycle.id} --coupling x`, 'Write it as name=formula'],
  [`solution run.json --point ${cycle.id} --y response:x`, 'has no response to draw'],
  [`solution run.json --point ${cycle.id} -o run.json`, 'it is the result that is read'],
  [`sensitivity run.json --point ${hopf.id} -o s.svg`, 'must end in .csv or .json'],
])('%s is refused', (line, message) => {
  const { status, stderr } = bautin(line);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(`${read('run.json')}`).toBe(JSON.stringify(run));
});
