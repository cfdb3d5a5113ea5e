import {
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@bautin/equations';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { checkWritable, writeWhole } from './files.ts';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

let [folder, path] = ['', ''];
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'bautin-files-'));
  path = join(folder, 'out.csv');
  writeFileSync(path, 'old');
  renameSync.mockReset();
});
afterEach(() => rmSync(folder, { recursive: true }));

const held = () => [readdirSync(folder), readFileSync(path, 'utf8')];
const failing = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

test.skipIf(process.platform === 'win32').each([0o600, 0o666, 0o755])('a file keeps the mode %d', (mode) => {
  chmodSync(path, mode);
  writeWhole(path, 'new');
  expect([statSync(path).mode & 0o777, ...held()]).toEqual([mode, ['out.csv'], 'new']);
});

test('a read-only file is refused, before the work and after it', () => {
  chmodSync(path, 0o444);
  expect(() => checkWritable(path)).toThrow(new InputError(`Cannot write ${path}: it is read-only.`));
  expect(() => writeWhole(path, 'new')).toThrow('it is read-only');
  expect(held()).toEqual([['out.csv'], 'old']);
});

test('a lock is waited for', () => {
  for (const code of ['EPERM', 'EBUSY', 'EACCES']) renameSync.mockImplementationOnce(failing(code));
  writeWhole(path, 'new');
  expect(held()).toEqual([['out.csv'], 'new']);
});

test.each([
  ['EBUSY', 'another program is using it', 8],
  ['ENOSPC', 'the disk is full', 1],
])('%s that lasts leaves the old file and no draft', (code, reason, tries) => {
  renameSync.mockImplementation(failing(code));
  expect(() => writeWhole(path, 'new')).toThrow(reason);
  expect([renameSync.mock.calls.length, ...held()]).toEqual([tries, ['out.csv'], 'old']);
});
