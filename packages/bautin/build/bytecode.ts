import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Saves the command's bytecode. The rehearsal has a process of its own, since the command prints and then ends it. */
export function writeBytecode(root: string, dist: string): void {
  const jiti = join(root, 'node_modules/jiti/lib/jiti-cli.mjs');
  const cwd = mkdtempSync(join(tmpdir(), 'bautin-build-'));
  const { status, stderr } = spawnSync(
    process.execPath,
    [jiti, join(root, 'packages/bautin/build/rehearsal.ts'), dist],
    {
      cwd,
      encoding: 'utf8',
    },
  );
  rmSync(cwd, { recursive: true });
  // The command works without bytecode, so this is no reason to refuse an install.
  if (status !== 0) console.warn(`The command failed on its trial diagram:\n${stderr}`);
}
