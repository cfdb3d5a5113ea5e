import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bytecodePath, scriptPath } from '../../packages/bautin/src/command/script.ts';
import { ROOT } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

const DIST = join(ROOT, 'dist');
const LINE = 'diagram atri --follow none --json';
const { path, bautin } = scratchFolder();

test('a new process accepts the bytecode that the build saved', () => {
  const probe = `const [text, cachedData] = process.argv.slice(1).map((file) => fs.readFileSync(file));
    new vm.Script(text.toString(), { cachedData }).cachedDataRejected`;
  const run = spawnSync(process.execPath, ['-p', probe, scriptPath(DIST), bytecodePath(DIST)], { encoding: 'utf8' });
  expect(run.stdout.trim()).toBe('false');
});

test.each([
  ['missing', 0],
  ['cut short', 0.5],
])('the result is the same when the bytecode is %s', (_, kept) => {
  cpSync(join(DIST, 'launch.cjs'), path('launch.cjs'));
  cpSync(scriptPath(DIST), scriptPath(path('.')));
  const bytecode = readFileSync(bytecodePath(DIST));
  if (kept) writeFileSync(bytecodePath(path('.')), bytecode.subarray(0, Math.floor(kept * bytecode.length)));
  const run = spawnSync(process.execPath, [path('launch.cjs'), ...LINE.split(' ')], { encoding: 'utf8' });
  expect([run.status, run.stderr]).toEqual([0, '']);
  expect(run.stdout).toBe(bautin(LINE).stdout);
});
