import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { LAUNCHER } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

const { path, save, read, written, bautin } = scratchFolder();
const saved = (name) => JSON.parse(read(name).toString());

/**
 * Cycles of radius √p, with evaluations slow enough that the run outlasts the wait for a signal. As soon as the command
 * listens, the model presses Ctrl-C `presses` times. With `hangs`, it never returns once the command has heard, nor does printing.
 */
const pressing = (presses, hangs) => `
let pressed = false;
const hang = () => { for (process.stderr.write('hanging'); ; ); };
if (${hangs}) process.stdout.write = hang;
export default {
  name: 'hopf', parameters: { p: -1 }, variables: { x: 0.1, y: 0 },
  rhs({ x, y }, { p }) {
    const listens = process.listenerCount('SIGINT') > 0;
    if (listens && !pressed) for (let k = 0; k < ${presses}; k++) setTimeout(() => process.kill(process.pid, 'SIGINT'), 5 * k);
    if (pressed && !listens && ${hangs}) hang();
    pressed ||= listens;
    if (!pressed) for (const until = performance.now() + 0.1; performance.now() < until; );
    return { x: (p - x * x - y * y) * x - y, y: (p - x * x - y * y) * y + x };
  },
};`;

async function interrupted(line, presses = 1, hangs = false) {
  save('hopf.mjs', pressing(presses, hangs));
  const child = spawn(process.execPath, [LAUNCHER, ...line.split(' ')], { cwd: path('.'), timeout: 30_000 });
  let stdout = '';
  child.stdout.on('data', (text) => {
    stdout += text;
  });
  child.stderr.on('data', (text) => `${text}` === 'hanging' && child.kill('SIGINT'));
  const [, signal] = await once(child, 'close');
  return { signal, stdout };
}

describe.skipIf(process.platform === 'win32')('Ctrl-C', () => {
  const DIAGRAM = 'diagram hopf.mjs --param p=-1:1 --search --verify -o run.json -o run.svg';

  test.each([1, 2])('prints and writes what was found, when the signal comes %d times at once', async (presses) => {
    const { signal, stdout } = await interrupted(DIAGRAM, presses);
    expect(signal).toBe('SIGINT');
    expect(stdout).toMatch(/Warning: The run was stopped before its end.*Wrote run.json\nWrote run.svg\n$/s);
    expect(saved('run.json')).toMatchObject({ stopped: true, branches: { 0: { kind: 'equilibrium' } } });
    expect(bautin('plot run.json').status).toBe(0);
  });

  test('ends the process at once the second time', async () => {
    expect(await interrupted(DIAGRAM, 1, true)).toEqual({ signal: 'SIGINT', stdout: '' });
    expect(written()).toEqual([]);
  });

  test('keeps a simulation as far as it has come', async () => {
    const { signal } = await interrupted('simulate hopf.mjs --set p=1 --time 1e7 -o run.json');
    const { end, t, values } = saved('run.json');
    expect([signal, end.reason]).toEqual(['SIGINT', 'stopped']);
    expect(Math.atan2(values.y.at(-1), values.x.at(-1))).toBeCloseTo(
      Math.atan2(Math.sin(t.at(-1)), Math.cos(t.at(-1))),
      1,
    );
  });
});

describe('--time-limit', () => {
  test.each([
    ['diagram atri', 'branches, special points and attractors may be missing'],
    ['curves mechanochemical', 'no curve was begun'],
  ])('stops %s, and is no failure', (line, loss) => {
    const { status, stdout } = bautin(`${line} --time-limit 0.001 -o run.json -o run.svg`);
    expect(status).toBe(0);
    expect(stdout).toContain(`Warning: The run was stopped at its time limit of 0.001 s, so ${loss}.`);
    expect([saved('run.json').stopped, written().sort()]).toEqual([true, ['run.json', 'run.svg']]);
  });

  test('leaves no mark on a run that ends in time', () => {
    expect(JSON.parse(bautin('diagram atri --time-limit 1000 --json').stdout)).not.toHaveProperty('stopped');
  });

  test('holds for each value of a sweep, which is then incomplete', () => {
    const { status, stdout } = bautin('diagram atri --over K1=40,46 --time-limit 0.001 --threads 1');
    expect([status, stdout.match(/incomplete/g).length]).toEqual([0, 2]);
  });
});

test("AUTO's file has the norm of an orbit that was not kept", () => {
  const { status, stderr } = bautin('diagram atri --orbits special -o b.atri -o run.svg');
  expect([status, stderr]).toEqual([0, '']);
  const cycles = read('b.atri')
    .toString()
    .split('\n')
    .map((row) => row.trim().split(/ +/))
    .filter(([branch]) => branch < 0);
  expect(cycles.filter((row) => row[2] === '0').every((row) => row[5] > 0)).toBe(true);
  expect(cycles.filter((row) => row[2] === '5').map((row) => row[5] > 0)).toEqual([true, true]);
});
