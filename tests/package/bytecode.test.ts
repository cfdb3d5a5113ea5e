import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { bytecodePath, scriptPath } from '../../packages/bautin/src/command/script.ts';
import { ROOT, runCommand } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

const DIST = join(ROOT, 'dist');
const ARGS = 'diagram atri --follow none --json'.split(' ');
const { path, save } = scratchFolder();

/** Writes to descriptor 3 what became of the bytecode. Node leaves `cachedDataRejected` unset if it is given none. */
const PROBE = `const vm = require('node:vm');
const run = vm.Script.prototype.runInThisContext;
vm.Script.prototype.runInThisContext = function () {
  vm.Script.prototype.runInThisContext = run;
  require('node:fs').writeSync(3, { false: 'used', true: 'rejected', undefined: 'withheld' }[this.cachedDataRejected]);
  return run.call(this);
};`;

let expected: string;
beforeAll(() => {
  expected = runCommand(ARGS).stdout;
});
beforeEach(() => {
  cpSync(join(DIST, 'launch.cjs'), path('launch.cjs'));
  for (const file of [scriptPath, bytecodePath]) cpSync(file(DIST), file(path('.')));
});

/** Runs the copy of the command, checks its result, and says what became of the bytecode. */
function launch(preamble = '') {
  save('probe.cjs', PROBE + preamble);
  const run = spawnSync(process.execPath, ['--require', path('probe.cjs'), path('launch.cjs'), ...ARGS], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    timeout: 100_000,
  });
  expect([run.status, run.stderr]).toEqual([0, '']);
  expect(run.stdout).toBe(expected);
  return run.output[3];
}

const rewrite = (change) => (file) => writeFileSync(file, change(readFileSync(file)));
const flipBit = (share) => (bytes) => {
  bytes[Math.floor(share * (bytes.length - 1))] ^= 1;
  return bytes;
};

test('a new process accepts the bytecode that the build saved', () => {
  expect(launch()).toBe('used');
});

test.each([
  ['missing', rmSync],
  [
    'a folder',
    (file) => {
      rmSync(file);
      mkdirSync(file);
    },
  ],
  ['empty', rewrite(() => '')],
  ['cut short', rewrite((bytes) => bytes.subarray(0, bytes.length >> 1))],
  ['too long', rewrite((bytes) => Buffer.concat([bytes, Buffer.alloc(8)]))],
  ['zeroed for 4 KB in the middle', rewrite((bytes) => bytes.fill(0, bytes.length >> 1, (bytes.length >> 1) + 4096))],
  ['all zeros', rewrite((bytes) => bytes.fill(0))],
  ['wrong in one bit', rewrite(flipBit(0.3))],
  ['wrong in its checksum', rewrite(flipBit(1))],
])('the result is the same when the bytecode is %s', (_, damage) => {
  damage(bytecodePath(path('.')));
  expect(launch()).toBe('withheld');
});

test('the bytecode of another text of the same length is not used', () => {
  rewrite((text) => text.toString().replace('(function (', '( function('))(scriptPath(path('.')));
  expect(launch()).toBe('withheld');
});

test('a Node that cannot check the bytecode does not use it', () => {
  expect(launch("delete require('node:zlib').crc32;")).toBe('withheld');
});
