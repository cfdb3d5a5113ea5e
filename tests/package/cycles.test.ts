// Doubled branches and curves of cycles, through the command and into every kind of file.
import { beforeEach, expect, test } from 'vitest';
import { scratchFolder } from './scratch-folder.ts';

/** The unit circle, of period 2π. The plane (u, v) makes half a turn with it, so the cycle doubles at p = q. */
const TWISTED = `par p=-0.5, q=0
init x=1, y=0, u=0.01, v=0
x' = (1 - x^2 - y^2)*x - y
y' = (1 - x^2 - y^2)*y + x
u' = (p - q - 1 - u^2 - v^2)*u + x*u + y*v - v/2
v' = (p - q - 1 - u^2 - v^2)*v + y*u - x*v + u/2
`;
const DOUBLING = 'twisted.ode --from-cycle --param p=-1:1';

/** Cycles of radius r where p + qr² - r⁴ = 0, with period 2π. They fold on p = -q²/4, at r² = q/2. */
const BAUTIN = `par p=-1, q=1
s = x^2 + y^2
x' = (p + q*s - s^2)*x - y
y' = (p + q*s - s^2)*y + x
`;

/** At p = 0 the level H = 0 is a loop on the origin, whose eigenvalues are ±√q. */
const LOOP = `par p=-0.1, q=1
init x=1, y=0
h = y^2/2 - q*x^2/2 + q*x^3/3
x' = y
y' = q*(x - x^2) - y*(h - p)
`;

const { save, read, bautin } = scratchFolder();
beforeEach(() => {
  save('twisted.ode', TWISTED);
  save('bautin.ode', BAUTIN);
  save('loop.ode', LOOP);
});

const text = (file) => String(read(file));
const numbers = (file) =>
  text(file)
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ +/).map(Number));
function records(file) {
  const [headings, ...lines] = text(file)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(cells.map((cell, k) => [headings[k], cell])));
}

test('a doubled branch is named in the table and the legend, unless --max-doublings forbids it', () => {
  const { status, stdout } = bautin(`diagram ${DOUBLING} --y u -o run.svg`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^\d +cycles, period ×2 +PD \d +p = 1 +stable$/m);
  expect(text('run.svg')).toContain('>stable cycles, period ×2<');
  expect(bautin(`diagram ${DOUBLING} --max-doublings 0`).stdout).not.toContain('×2');
});

test('a curve of doublings has its code in the files of XPPAUT and AUTO', () => {
  expect(bautin(`curves ${DOUBLING} --param q=-0.5:0.5 --follow PD -o run.dat -o b.run`).status).toBe(0);
  for (const [p, q, , type, , curve] of numbers('run.dat'))
    expect([p, type, curve]).toEqual([expect.closeTo(q, 6), 4, 6]);
  expect(numbers('b.run').at(-1)[2]).toBe(79);
});

test('a saved curve of folds of cycles is read again, with its extrema and periods', () => {
  const { stdout } = bautin('curves bautin.ode --param p=-1:1 --param q=-1:1.5 -o run.json');
  expect(stdout).toMatch(/^\d +folds of cycles .*GH \d/m);
  expect(bautin('plot run.json --y x -o run.csv -o run.svg').status).toBe(0);
  expect(text('run.svg')).toContain('>fold of cycles<');
  const folds = records('run.csv').filter(({ kind }) => kind === 'LPC');
  expect(folds.length).toBeGreaterThan(3);
  for (const row of folds) {
    expect(Number(row['param.p'])).toBeCloseTo(-(row['param.q'] ** 2) / 4, 6);
    expect(row['max.x'] ** 2).toBeCloseTo(row['param.q'] / 2, 4);
    expect(Number(row.period)).toBeCloseTo(2 * Math.PI, 5);
  }
});

test('a homoclinic curve gives its saddle, and no period', () => {
  const { stdout } = bautin('curves loop.ode --param p=-0.3:0.1 --param q=0.8:1.5 --follow HOM --at 1.44 -o run.json');
  expect(stdout).toMatch(/^UZ \d +1 .* 1.44 +exact +infinite /m);
  expect(stdout).toMatch(/^UZ \d +0 +0 +1.2 +-1.2 /m);
  expect(bautin('plot run.json -o run.csv').status).toBe(0);
  for (const row of records('run.csv')) expect(row['saddle.unstable.re'] ** 2).toBeCloseTo(Number(row['param.q']), 5);
  expect(bautin('plot run.json --y period')).toMatchObject({ status: 2, stderr: expect.stringContaining('infinite') });
});
