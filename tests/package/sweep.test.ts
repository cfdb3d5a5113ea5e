import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { defineModel, diagram, InputError, parseOde, sweep } from 'bautin';
import { buildSync } from 'esbuild';
import { beforeEach, expect, test } from 'vitest';
import { LAUNCHER, ROOT } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

/** A Hopf point at p = a + √b, so a negative b cannot be computed. */
const HOPF = `par p=-1, a=0, b=0
init x=0.1, y=0
x' = (p - a - sqrt(b) - x^2 - y^2)*x - y
y' = (p - a - sqrt(b) - x^2 - y^2)*y + x
`;
const DIAGRAM = 'diagram hopf.ode --param p=-1:2';
const FOUR = `${DIAGRAM} --over a=0:0.3:4 --folder out`;

const { path, save, read, bautin } = scratchFolder();
beforeEach(() => save('hopf.ode', HOPF));

const results = (folder = 'out') => readdirSync(path(folder)).filter((name) => name.includes('='));
const inodes = (names) => names.map((name) => statSync(path(`out/${name}`)).ino);
const contents = (folder) => readdirSync(path(folder)).map((name) => [name, `${read(`${folder}/${name}`)}`]);
const computed = (stderr) => stderr.match(/^\[\d+\/\d+\]/gm)?.length ?? 0;
function summary(folder = 'out') {
  const [headings, ...rows] = `${read(`${folder}/summary.csv`)}`
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  return rows.map((row) => Object.fromEntries(headings.map((heading, k) => [heading, row[k]])));
}
const inArray = (line, task) =>
  spawnSync(process.execPath, [LAUNCHER, ...line.split(' ')], {
    cwd: path('.'),
    encoding: 'utf8',
    env: { ...process.env, ...Object.fromEntries(Object.entries(task).map(([k, v]) => [`SLURM_ARRAY_TASK_${k}`, v])) },
  });

test('a grid has its closed form, and the bytes of single runs on any number of threads', () => {
  const line = `${DIAGRAM} --over a=0,0.5 --over b=0,0.25`;
  expect(bautin(`${line} --threads 1`).status).toBe(0);
  expect(computed(bautin(`${line} --threads 3 --folder out`).stderr)).toBe(4);
  expect(contents('out')).toEqual(contents('hopf-p-over-a-b'));
  expect(`${read('out/a=0.5,b=0.25.json')}`).toBe(bautin(`${DIAGRAM} --set a=0.5,b=0.25 --json`).stdout);
  expect(summary().map((row) => +row['param.p'])).toEqual([0, 0.5, 0.5, 1].map((p) => expect.closeTo(p, 9)));
  expect(`${read('out/overlay.svg')}`).toContain('a = 0.5, b = 0.25');
});

test('curves are swept too', () => {
  const { stdout } = bautin('curves hopf.ode --param p=-1:3 --param a=-0.5:1 --follow HB --at 0.5 --over b=0,1 --json');
  const crossings = JSON.parse(stdout).map(({ result }) => result.special.find(({ type }) => type === 'UZ'));
  expect(crossings.map(({ parameters }) => parameters.p)).toEqual([expect.closeTo(0.5, 8), expect.closeTo(1.5, 8)]);
});

test('a failed value stops no other', () => {
  const { status, stderr } = bautin(`${DIAGRAM} --over b=-1,0,1 --folder out --threads 1`);
  expect([status, computed(stderr)]).toEqual([1, 3]);
  expect(stderr).toContain('bautin: b=-1: ');
  expect(summary().map((row) => row.status)).toEqual(['failed', 'done', 'done']);
});

test('a killed sweep resumes, and draws nine of its results', async () => {
  const line = `${DIAGRAM} --over a=-0.5:1.5:41 --folder out`;
  const child = spawn(process.execPath, [LAUNCHER, ...line.split(' ')], { cwd: path('.') });
  await once(child.stderr, 'data');
  child.kill('SIGKILL');
  await once(child, 'close');
  const kept = results();
  const before = inodes(kept);
  expect(kept.length).toBeGreaterThan(0);
  const { status, stdout, stderr } = bautin(line);
  expect([status, computed(stderr)]).toEqual([0, 41 - kept.length]);
  expect(inodes(kept)).toEqual(before);
  expect(summary().map((row) => +row['over.a'])).toEqual(Array.from({ length: 41 }, (_, k) => (k - 10) / 20));
  expect(stdout).toContain('shows 9 of the 41');
});

test('a damaged result is computed again, and another sweep is refused', () => {
  bautin(FOUR);
  const before = contents('out');
  save('out/a=0.1.json', '');
  expect(computed(bautin(FOUR).stderr)).toBe(1);
  const others = [bautin(`${FOUR} --set b=1`), bautin(FOUR.replace(':4', ':5'))];
  save('hopf.ode', HOPF.replace('- y\n', '- 2*y\n'));
  for (const { status, stderr } of [...others, bautin(FOUR)]) {
    expect([status, stderr]).toEqual([2, expect.stringContaining('out holds another sweep')]);
  }
  expect(contents('out')).toEqual(before);
});

test("Slurm's tasks each do a part, and a plain run merges", () => {
  const array = { MIN: '4', MAX: '6', STEP: '2', COUNT: '2' };
  inArray(FOUR, { ...array, ID: '6' });
  expect(readdirSync(path('out'))).toEqual(['a=0.1.json', 'a=0.3.json', 'sweep.json']);
  inArray(FOUR, { ...array, ID: '4' });
  expect(bautin(FOUR)).toMatchObject({ status: 0, stderr: '' });
  expect(summary()).toHaveLength(4);
  expect(inArray(FOUR, { MIN: '1', MAX: '7', STEP: '1', COUNT: '3', ID: '2' }).status).toBe(2);
});

test('a Slurm array may be an evenly spaced list, or one task', () => {
  inArray(FOUR, { MIN: '1', MAX: '7', STEP: '1', COUNT: '4', ID: '5' });
  expect(results()).toEqual(['a=0.2.json']);
  inArray(FOUR, { MIN: '3', MAX: '3', STEP: '1', COUNT: '1', ID: '3' });
  expect(results()).toHaveLength(4);
});

test('a plain function is known by its file and the files that it imports', () => {
  const plugin = (limit) => `import { floor } from './parts/floor.mjs';
    const limit = ${limit};
    export default { name: 'm', parameters: { p: 0, a: 0 }, variables: { x: 0 },
      rhs: ({ x }, { p, a }) => ({ x: Math.max(floor, Math.min(limit, p)) + a - x }) };`;
  const line = 'diagram m.mjs --param p=-1:1 --over a=0,1 --folder out';
  save('parts/floor.mjs', "export { floor } from '../value.mjs';");
  const runWith = (limit, floor) => {
    save('m.mjs', plugin(limit));
    save('value.mjs', `import './parts/floor.mjs'; export const floor = ${floor};`);
    return bautin(line);
  };
  expect(runWith(5, -5).status).toBe(0);
  for (const { status, stderr } of [runWith(0.5, -5), runWith(5, -0.5)])
    expect([status, stderr]).toEqual([2, expect.stringContaining('out holds another sweep')]);
  expect(runWith(5, -5)).toMatchObject({ status: 0, stderr: '' });
});

const hasParallel = /^GNU/.test(`${spawnSync('parallel', ['--version']).stdout}`);
test.skipIf(!hasParallel)('shards run at once under GNU parallel', () => {
  const words = ['-q', '-j3', process.execPath, LAUNCHER, ...`${FOUR} --shard {}/3 ::: 1 2 3`.split(' ')];
  expect(spawnSync('parallel', words, { cwd: path('.') }).status).toBe(0);
  expect(bautin(FOUR)).toMatchObject({ status: 0, stderr: '' });
  bautin(FOUR.replace('out', 'whole'));
  expect(contents('out')).toEqual(contents('whole'));
});

test.each([
  ['--over c=1', 'Unknown parameter "c"'],
  ['--over p=1', 'already varies'],
  ['--over a=1 --set a=2', 'also set'],
  ['--over a=1,1', 'a=1 twice'],
  ['--over a=0:1', 'first:last:count'],
  ['--over a=0:1:1e9', 'at most'],
  ['--over a=0,1 --shard 0/2', 'k from 1 to n'],
  ['--over a=0,1 --threads 0', 'threads'],
  ['--over a=0,1 --accuracy 5', 'accuracy'],
  ['--over a=0,1 --folder hopf.ode', 'not a folder'],
  ['--shard 1/2', 'give --over'],
])('%s is bad input', (flags, cause) => {
  const { status, stderr } = bautin(`${DIAGRAM} ${flags}`);
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(cause)]]);
});

test('the library gives what diagram gives, keeps a folder, and rejects bad input', async () => {
  const [model, param, seen] = [parseOde(HOPF), { p: [-1, 2] }, []];
  const options = { param, over: { b: [1, -1] }, folder: path('out'), progress: ({ done }) => seen.push(done) };
  const [good, bad] = await sweep(model, options);
  expect(JSON.stringify(good.result)).toBe(JSON.stringify(diagram(model, { param, set: { b: 1 } })));
  expect(bad).toEqual({ values: { b: -1 }, label: 'b=-1', error: expect.any(String) });
  expect([seen, results()]).toEqual([[1, 2], ['b=1.json']]);
  await expect(sweep(model, { param, over: { b: [0, 1] }, typo: 1 })).rejects.toThrow(InputError);
});

test('a plain function runs on the calling thread, with what it refers to', async () => {
  const scale = 2;
  const rhs = ({ x }, { p, a }) => ({ x: p - scale * a - x * x });
  const model = defineModel({ name: 'fold', parameters: { p: 5, a: 0 }, variables: { x: 2 }, rhs });
  const runs = await sweep(model, { param: { p: [-1, 5] }, over: { a: [0, 1] }, threads: 2, folder: path('out') });
  expect(runs.map(({ result }) => result.special[0].parameters.p)).toEqual([
    expect.closeTo(0, 6),
    expect.closeTo(2, 6),
  ]);
});

test('a sweep runs in a browser', async () => {
  const contents = `import { parseOde, sweep } from 'bautin';
    globalThis.runs = sweep(parseOde(text), { param: { p: [-1, 2] }, over: { a: [1] }, follow: [] });`;
  const options = { stdin: { contents, resolveDir: ROOT }, bundle: true, write: false, tsconfigRaw: {} };
  const page = { text: HOPF, setTimeout };
  runInNewContext(buildSync(options).outputFiles[0].text, page);
  expect((await page.runs)[0].result.special[0].parameters.p).toBeCloseTo(1, 9);
});

test.each(['cjs', 'esm'])("a sweep runs in a user's %s bundle for Node, and keeps a folder", (format) => {
  const contents = `import { parseOde, sweep } from 'bautin';
    sweep(parseOde(${JSON.stringify(HOPF)}), { param: { p: [-1, 2] }, over: { a: [1] }, follow: [], folder: 'out' })
      .then(([{ result }]) => console.log(result.special[0].parameters.p));`;
  const outfile = path(format === 'cjs' ? 'program.cjs' : 'program.mjs');
  const stdin = { contents, resolveDir: ROOT };
  buildSync({ stdin, bundle: true, platform: 'node', format, outfile, tsconfigRaw: {}, logLevel: 'error' });
  const { stdout, stderr } = spawnSync(process.execPath, [outfile], { cwd: path('.'), encoding: 'utf8' });
  expect([stderr, Number(stdout), results()]).toEqual(['', expect.closeTo(1, 9), ['a=1.json']]);
});
