import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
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
  EPERM: 'it is locked or protected',
  EBUSY: 'another program is using it',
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

const PERMISSIONS = 0o777;
const WRITE_PERMISSIONS = 0o222;

/** Where the bytes for `path` belong, and the mode of the file that is there. A link is written through, not replaced. */
function destinationOf(path: string): { file: string; mode?: number } {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return { file: path };
  if (!existing.isFile()) throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
  // A rename needs only the folder's permission, and would replace the file whatever its own.
  if (!(existing.mode & WRITE_PERMISSIONS)) throw new Error('it is read-only');
  accessSync(path, constants.W_OK);
  return { file: realpathSync(path), mode: existing.mode & PERMISSIONS };
}

export function checkWritable(path: string): void {
  withPath('write', path, () => {
    const folder = dirname(destinationOf(path).file);
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`there is no folder ${folder}`);
    accessSync(folder, constants.W_OK);
  });
}

export function makeFolder(path: string): void {
  withPath('write', path, () => mkdirSync(path, { recursive: true }));
}

/** Windows refuses a rename with these codes while a viewer, an indexer or a virus scanner has either file open. */
const LOCKED: readonly unknown[] = ['EPERM', 'EACCES', 'EBUSY'];
/** In milliseconds, and 1.3 s in all. A scanner lets go within that, and a viewer may never. */
const PAUSES: readonly number[] = [10, 20, 40, 80, 160, 320, 640];

function renameWhenFree(from: string, to: string): void {
  for (const pause of PAUSES) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!LOCKED.includes((error as NodeJS.ErrnoException).code)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}

/** Some file systems, such as FAT and many network shares, have no modes and refuse to set one. */
function tryToSetMode(path: string, mode: number): void {
  try {
    chmodSync(path, mode);
  } catch {}
}

/** Text that comes in pieces is written as it comes. */
export type FileContent = string | Uint8Array | Iterable<string>;

function writeNew(path: string, content: FileContent, mode: number | undefined): void {
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  const descriptor = openSync(path, 'wx', mode);
  try {
    for (const piece of pieces) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes beside the file and renames, so that the path holds the old content or the new, and never a part. */
export function writeWhole(path: string, content: FileContent): void {
  const { file, mode } = withPath('write', path, () => destinationOf(path));
  const draft = join(dirname(file), `.bautin-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeNew(draft, content, mode);
    // The umask may have taken some of it away.
    if (mode !== undefined) tryToSetMode(draft, mode);
    renameWhenFree(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new Error(`Cannot write ${path}: ${reasonOf(error)}.`);
  }
}
