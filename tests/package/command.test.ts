import { spawnSync } from 'node:child_process';
import { mkdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { LAUNCHER } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

/** Cycles of radius √(p - onset) and period 2π. */
const HOPF = `par p=-1, onset=0
init x=0.1, y=0
x' = (p - onset - x^2 - y^2)*x - y
y' = (p - onset - x^2 - y^2)*y + x
`;
const DIAGRAM = 'diagram hopf.ode --param p=-1:1';

/** Folds on 4q³ = 27p², with a cusp at 0; Hopf points on p = ±(1 - q), up to BT points at q = 3. */
const OSCILLATOR = `par p=-5, q=2
init x=-2, y=0
x' = y
y' = p + q*x - x^3 + (1 - x^2)*y
`;
const CURVES = 'curves oscillator.ode --param p=-5:5 --param q=-3.5:4';
const OF_EQUILIBRIA = `${CURVES} --follow LP,HB`;

const { path, save, read, written, bautin } = scratchFolder();
beforeEach(() => {
  save('hopf.ode', HOPF);
  save('oscillator.ode', OSCILLATOR);
});

const shell = (line) =>
  spawnSync('sh', ['-c', `"${process.execPath}" "${LAUNCHER}" ${line}`], { cwd: path('.'), encoding: 'utf8' });

describe('diagram', () => {
  test('prints a table, and draws an SVG and says where', () => {
    const { status, stdout, stderr } = bautin(DIAGRAM);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/HB 1 +1 +0 .* 6\.28319 .* supercritical/);
    expect(stdout).toContain('Wrote hopf-p.svg');
    expect(written()).toEqual(['hopf-p.svg']);
  });

  test('--json writes no file; values may be negative, repeated and joined', () => {
    const { stdout } = bautin(`${DIAGRAM} --set onset=-0.75,p=-1 --init x=-0.2 --init y=0 --at -0.5 --json`);
    const { special, model } = JSON.parse(stdout);
    expect(model.variables).toEqual({ x: -0.2, y: 0 });
    expect(special.find(({ type }) => type === 'HB').parameters.p).toBeCloseTo(-0.75, 8);
    expect(special.find(({ max }) => max).max.x).toBeCloseTo(0.5, 5);
    expect(written()).toEqual([]);
  });

  test('passes on the options of the library', () => {
    const branches = (flags) => JSON.parse(bautin(`${DIAGRAM} ${flags} --json`).stdout).branches;
    const reasons = (flags) => branches(flags).flatMap(({ ends }) => ends.map(({ reason }) => reason));
    expect(branches('--follow none')).toHaveLength(1);
    expect(branches('--follow hb --accuracy 1e-8')).toHaveLength(2);
    expect(reasons('--max-steps 2')).toContain('step-limit');
    expect(reasons('--max-period 1')).toContain('period-limit');
  });

  test('a saved result is drawn and converted just as the fresh one', () => {
    expect(bautin(`${DIAGRAM} --y y -o a.svg -o a.csv -o a.PNG -o run.json`).status).toBe(0);
    expect(bautin('plot run.json --y y -o b.csv -o b.png').status).toBe(0);
    expect(bautin('plot run.json --y y').stdout).toBe('Wrote run.svg\n');
    expect(read('run.svg').equals(read('a.svg'))).toBe(true);
    expect(read('b.csv').equals(read('a.csv'))).toBe(true);
    expect(read('b.png').equals(read('a.PNG'))).toBe(true);
    expect(written()).toHaveLength(7);
  });

  test('a PNG has its text', () => {
    bautin(`${DIAGRAM} --title one -o one.png -o run.json`);
    bautin('plot run.json --title two -o two.png');
    expect(read('one.png').toString('latin1', 1, 4)).toBe('PNG');
    expect(read('one.png').equals(read('two.png'))).toBe(false);
  });

  test('a picture that cannot be drawn loses no result', () => {
    const { status, stderr } = bautin(`${DIAGRAM} --follow none --xlim 5:6 -o a.svg -o run.json`);
    expect([status, written()]).toEqual([2, ['run.json']]);
    expect(stderr).toContain('no x to draw');
  });

  test('a link is written through', () => {
    save('real.svg', '');
    symlinkSync('real.svg', path('link.svg'));
    bautin(`${DIAGRAM} -o link.svg`);
    expect(readlinkSync(path('link.svg'))).toBe('real.svg');
    expect(read('real.svg').toString()).toMatch(/^<svg/);
  });

  test('a branch that fails is kept, reported, and gives status 1', () => {
    save('wall.ode', "par p=0\nx' = p - x + 1e-30*sqrt(0.5 - p)\n");
    const { status, stdout, stderr } = bautin('diagram wall.ode --param p=0:1 --json');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bautin: Branch 1: /);
    expect(JSON.parse(stdout).branches[0].points.length).toBeGreaterThan(2);
  });

  test('a slow reader gets the whole of a long document, and one that leaves causes no complaint', () => {
    const atri = 'diagram atri --param mu=0:0.6 --json';
    expect(shell(`${atri} | (sleep 2; cat) > run.json`).stderr).toBe('');
    expect(read('run.json').length).toBeGreaterThan(2 ** 17);
    expect(JSON.parse(read('run.json')).format).toBe(1);
    expect(shell(`${atri} | head -c 1`)).toMatchObject({ stdout: '{', stderr: '' });
  });
});

describe('curves', () => {
  test('prints a table, and a saved result is drawn and converted just as the fresh one', () => {
    const { status, stdout, stderr } = bautin(OF_EQUILIBRIA);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^BT \d+ +\d +-2.0000+ +\S+ +3.0000+ /m);
    expect(written()).toEqual(['oscillator-p-q.svg']);
    bautin(`${OF_EQUILIBRIA} -o run.json -o a.csv`);
    expect(bautin('plot run.json -o b.svg -o b.csv').status).toBe(0);
    expect(read('b.svg').equals(read('oscillator-p-q.svg'))).toBe(true);
    expect(read('b.csv').equals(read('a.csv'))).toBe(true);
  });

  test.each([
    ['--follow LP,HB --node-focus', ['HB', 'LP']],
    ['--follow nf', ['NF']],
    ['--follow HB --neutral-saddles', ['HB', 'neutral-saddle']],
    ['--follow LP,HB --set q=-1', ['HB']],
    ['--follow LP,HB --set q=-1 --switch-curves', ['HB', 'LP']],
  ])('%s gives curves of %j', (flags, kinds) => {
    const { branches } = JSON.parse(bautin(`${CURVES} ${flags} --json`).stdout);
    expect([...new Set(branches.map(({ kind }) => kind))].sort()).toEqual(kinds);
  });
});

describe('simulate', () => {
  test('passes on the options of the library', () => {
    save('forced.ode', "par k=1\nx' = k*t\naux twice=2*x\n");
    const flags = '--start -1 --time 4 --transient 2 --dt 0.5 --set k=2 --init x=1 --accuracy 1e-10 --json';
    const { t, values } = JSON.parse(bautin(`simulate forced.ode ${flags}`).stdout);
    expect(t).toEqual([1, 1.5, 2, 2.5, 3]);
    expect(values.twice).toEqual(t.map((time) => expect.closeTo(2 * time ** 2, 8)));
    expect(written()).toEqual([]);
    const { status, stdout } = bautin('simulate hopf.ode --max-steps 3 --json');
    expect([status, JSON.parse(stdout).end.reason]).toEqual([1, 'step-limit']);
  });

  test('a section that is never crossed is no error, and has no picture', () => {
    const { status, stdout } = bautin('simulate hopf.ode --section x=5');
    expect([status, written()]).toEqual([0, []]);
    expect(stdout).toContain('no point to draw');
  });

  test('prints a summary and draws', () => {
    const { status, stdout, stderr } = bautin('simulate hopf.ode --set p=4 --init x=2 --time 10');
    expect([status, stderr, written()]).toEqual([0, '', ['hopf-simulation.svg']]);
    expect(stdout).toMatch(/^x +2 +-1.67814 +-(2|1.99\d) +2$/m);
  });

  test('a blow-up keeps the output, says so, and gives status 1', () => {
    save('blow.ode', "init x=1\nx' = x^2\n");
    const { status, stderr } = bautin('simulate blow.ode --time 2 -o run.json -o run.svg');
    expect([status, written()]).toEqual([1, ['run.json', 'run.svg']]);
    expect(stderr).toMatch(/^bautin: .*blows up/);
    expect(JSON.parse(read('run.json')).t.at(-1)).toBeCloseTo(1, 4);
    expect(bautin('simulate blow.ode --time 3 --transient 2').status).toBe(1);
  });
});

test('phase takes its axes, its box and a start from each --from', () => {
  const flags = '--set q=1,p=0 --x y --y x --xlim -3:3 --ylim -2:2 --from x=0.5,y=1 --from y=-1 --time 1 --json';
  const plane = JSON.parse(bautin(`phase oscillator.ode ${flags}`).stdout);
  expect(plane).toMatchObject({ x: 'y', y: 'x', xlim: [-3, 3], ylim: [-2, 2] });
  expect(plane.trajectories.flatMap(({ x, y }) => [x[0], y[0]])).toEqual([1, 0.5, -1, -2]);
  expect(plane.equilibria.map(({ y }) => y).sort((a, b) => a - b)).toEqual([-1, 0, 1].map((x) => expect.closeTo(x, 6)));
});

describe('plot', () => {
  test.each([
    ['simulate hopf.ode --time 5', ' --y y,x'],
    ['phase oscillator.ode', ''],
  ])('what %s saves is drawn and converted just as the fresh result', (line, picture) => {
    expect(bautin(`${line}${picture} -o a.svg -o a.csv -o run.json`).status).toBe(0);
    expect(bautin(`plot run.json${picture} -o b.svg -o b.csv`).status).toBe(0);
    expect(read('b.svg').equals(read('a.svg'))).toBe(true);
    expect(read('b.csv').equals(read('a.csv'))).toBe(true);
  });

  test('overlays results under the names of their files, if their axes match', () => {
    bautin(`${DIAGRAM} -o early.json`);
    bautin(`${DIAGRAM} --set onset=0.5 -o late.json`);
    expect(bautin('plot early.json late.json').stdout).toBe('Wrote early-overlay.svg\n');
    expect(read('early-overlay.svg').toString()).toMatch(/>early<.*>late</s);
    bautin('simulate hopf.ode -o run.json');
    expect(bautin('plot early.json run.json')).toMatchObject({ status: 2, stderr: expect.stringContaining('axes') });
  });
});

test.each([
  ['diagram atri', ['mu']],
  ['curves mechanochemical', ['mu', 'lambda']],
])('%s needs no flag', (line, names) => {
  expect(Object.keys(JSON.parse(bautin(`${line} --json`).stdout).param)).toEqual(names);
});

test('check gives the rates at the initial state', () => {
  expect(JSON.parse(bautin('check hopf.ode --init x=2 --set p=5 --json').stdout)).toEqual({
    variables: { x: 2, y: 0 },
    parameters: { p: 5, onset: 0 },
    rhs: { x: 2, y: 2 },
    aux: {},
    conserved: [],
    warnings: [],
  });
  save('swap.ode', "init a=1, b=2\na' = b - a\nb' = a - b\n");
  expect(bautin('check swap.ode').stdout).toContain('Conserved: total_a = a + b = 3');
  expect(bautin('check hopf.ode --init x=2').stdout).toMatch(/^x +2 +-10$/m);
});

test('a built-in model answers to its own name, and to that in the library', () => {
  const { name } = JSON.parse(bautin('models --json').stdout).morrisLecar;
  expect(bautin(`check ${name}`)).toMatchObject({ status: 0, stdout: bautin('check morrisLecar').stdout });
});

test('models lists what can be named, and help has examples', () => {
  expect(bautin('models').stdout).toMatch(/^atri .*^mechanochemical /ms);
  expect(bautin('diagram --help')).toMatchObject({ status: 0, stdout: expect.stringContaining('bautin diagram atri') });
});

test.each([
  ['diagram atr --param mu=0:1', /Did you mean "atri"/],
  ['diagram constructor --param mu=0:1', /Unknown model/],
  ['diagram atri --param nu=0:1', /Did you mean "mu"/],
  ['diagram hopf.ode', /--param p=0:1: hopf has no default ranges/],
  ['diagram atri --param mu', /name=low:high/],
  ['diagram atri --param mu=1:1', /empty/],
  ['diagram atri --param mu=0:x', /'x' is not a finite number/],
  ['diagram atri --param mu=0:1 --param mu=0:2', /one parameter/],
  ['diagram atri --param h=0:1 --y h', /"h" is already across/],
  ['curves oscillator.ode', /two parameters.*--param p=0:1 --param q=0:1/],
  ['curves oscillator.ode --param p=0:1', /two parameters, and --param gives 1/],
  [`${CURVES} --param x=0:1`, /two parameters, and --param gives 3/],
  ['curves oscillator.ode --param p=0:1 --param p=0:2', /"p" twice/],
  ['curves oscillator.ode --param p=0:1,P=0:2', /"p" twice/],
  [`${CURVES} --follow UZ`, /"UZ"/],
  [`${CURVES} --at 4.5`, /outside the range of "q"/],
  ['diagram missing.ode --param p=0:1', /missing.ode: there is no such file/],
  ['diagram broken.ode --param p=0:1', /broken.ode.*2/],
  ['diagram drift.ode --param p=1:2', /equilibrium/],
  ['simulate pole.ode', /not finite/],
  [`${DIAGRAM} --set __proto__=1`, /Unknown parameter "__proto__"/],
  [`${DIAGRAM} --at 0,,1`, /not a finite number/],
  [`${DIAGRAM} --y perid`, /Did you mean "period"/],
  [`${DIAGRAM} --out a.eps`, /must end in/],
  [`${DIAGRAM} --out none/a.svg`, /no folder none/],
  [`${DIAGRAM} --out folder.svg`, /it is a folder/],
  [`${DIAGRAM} --out a.svg --json`, /cannot be used with/],
  [`${DIAGRAM} --folow HB`, /--follow/],
  ['simulate hopf.ode --time 0', /time must be/],
  ['simulate hopf.ode --dt -1', /dt must be/],
  ['simulate hopf.ode --y x,z', /Unknown variable or output "z"/],
  ['simulate hopf.ode --y x,', /joined by commas/],
  ['phase hopf.ode --x z', /Unknown variable "z"/],
  ['phase hopf.ode --from x', /name=value/],
  ['phase hopf.ode --from z=1', /"z"/],
  ['phase drift.ode', /two/],
  [`${DIAGRAM} --y x,y`, /one quantity/],
  ['plot a.json b.json -o both.csv', /several results can only be drawn/],
  ['plot hopf.ode', /not a saved result/],
])('%s is refused', (line, message) => {
  save('broken.ode', "par p=0\nx' = (p - x\n");
  save('drift.ode', "par p=1\nx' = p + x^2\n");
  save('pole.ode', "x' = 1/x\n");
  mkdirSync(path('folder.svg'));
  const { status, stdout, stderr } = bautin(line);
  expect([status, stdout, written()]).toEqual([2, '', ['folder.svg']]);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^bautin: /);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('check describes a model that is not finite at its start, with a warning', () => {
  save('pole.ode', "x' = 1/t\ny' = 2\n");
  const { status, stdout } = bautin('check pole.ode --json');
  const { rhs, warnings } = JSON.parse(stdout);
  expect([status, rhs]).toEqual([0, { x: null, y: 2 }]);
  expect(warnings).toContainEqual(expect.stringMatching(/"x" is not finite.*1 ?\/ ?t/));
});
