// The speed-up of a sweep on two threads, as the wall time of the whole command. It needs two idle cores, a build,
// and 0.4 MB of temporary files for each value.
// Run with `npx jiti benchmarks/growth/sweep.ts [VALUES]`.
import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand } from '../../tests/run-command.ts';

const TARGET = 1.7;
const count: number = Number(process.argv[2] ?? 6000);
const line: string = `diagram mechanochemical --param mu=0:0.6 --over lambda=0:0.5:${count}`;

function measure(threads: number): { seconds: number; files: string } {
  const folder = mkdtempSync(join(tmpdir(), 'bautin-sweep-'));
  try {
    const { status, stderr, seconds } = runCommand(
      [...line.split(' '), '--threads', `${threads}`, '--folder', folder],
      folder,
      3600,
    );
    if (status !== 0) throw new Error(stderr);
    console.log(`--threads ${threads}: ${seconds.toFixed(2)} s`);
    const digest = createHash('sha256');
    for (const name of readdirSync(folder).sort()) digest.update(name).update(readFileSync(join(folder, name)));
    return { seconds, files: digest.digest('hex') };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

console.log(`bautin ${line}`);
const [one, two] = [1, 2].map(measure);
const speedUp: number = one.seconds / two.seconds;
console.log(
  `speed-up ${speedUp.toFixed(2)} (target ${TARGET}); files ${one.files === two.files ? 'identical' : 'DIFFER'}`,
);
if (speedUp < TARGET || one.files !== two.files) process.exitCode = 1;
