import {
  accessSync,
  constants,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '@bautin/equations';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  EEXIST: 'it is not a folder',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'its name is too long',
};

function reasonOf(error: unknown): string {
  return REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

/** Runs `action`, and puts any failure down to the user's path. */
function withPath<T>(verb: 'read' | 'write', path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(`Cannot ${verb} ${path}: ${reasonOf(error)}.`);
  }
}

export function checkReadable(path: string): void {
  withPath('read', path, () => {
    if (statSync(path).isDirectory()) throw new Error('it is a folder');
    accessSync(path, constants.R_OK);
  });
}

/** UTF-8, or UTF-16 with a byte-order mark, which is what `>` writes in Windows PowerShell. */
export function readText(path: string): string {
  checkReadable(path);
  return withPath('read', path, () => {
    const bytes = readFileSync(path);
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  });
}

/** Where the bytes for `path` belong: a link is written through, not replaced. */
function destinationOf(path: string): string {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return path;
  if (!existing.isFile()) throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
  return realpathSync(path);
}

export function checkWritable(path: string): void {
  withPath('write', path, () => {
    const folder = dirname(destinationOf(path));
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`there is no folder ${folder}`);
    accessSync(folder, constants.W_OK);
  });
}

export function makeFolder(path: string): void {
  withPath('write', path, () => mkdirSync(path, { recursive: true }));
}

/** Writes beside the file and renames, so that the path holds the old content or the new, and never a part. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const destination = withPath('write', path, () => destinationOf(path));
  const draft = join(dirname(destination), `.bautin-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeFileSync(draft, content, { flag: 'wx' });
    renameSync(draft, destination);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new Error(`Cannot write ${path}: ${reasonOf(error)}.`);
  }
}
