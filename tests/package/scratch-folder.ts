import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach } from 'vitest';
import { type Run, runCommand } from '../run-command.ts';

interface ScratchFolder {
  path(name: string): string;
  save(name: string, text: string): void;
  read(name: string): Buffer;
  /** What the folder holds beside models. */
  written(): string[];
  bautin(line: string, within?: string): Run;
}

/** Gives each test of a file an empty folder, in which bautin is not installed, to run the command in. */
export function scratchFolder(): ScratchFolder {
  let folder = '';
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'bautin-command-'));
  });
  afterEach(() => rmSync(folder, { recursive: true }));
  const path = (name: string): string => join(folder, name);
  return {
    path,
    save(name: string, text: string): void {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), text);
    },
    read: (name) => readFileSync(path(name)),
    written: () => readdirSync(folder).filter((name) => !/\.(ode|mjs|js|ts)$/.test(name)),
    bautin: (line, within = '.') => runCommand(line.split(' '), path(within)),
  };
}
