import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('..', import.meta.url));
export const LAUNCHER: string = fileURLToPath(new URL('../packages/bautin/bin/bautin.js', import.meta.url));
const MEMORY_PROBE: string = fileURLToPath(new URL('report-memory.cjs', import.meta.url));

const TIME_LIMIT_SECONDS = 120;

export interface Run {
  /** `null` if the command was killed. */
  status: number | null;
  stdout: string;
  stderr: string;
  /** Wall time of the whole process, Node's own start included. */
  seconds: number;
  /** Peak resident memory. */
  megabytes: number;
}

/** Runs the built command in a process of its own. */
export function runCommand(args: readonly string[], cwd: string = ROOT, timeLimit: number = TIME_LIMIT_SECONDS): Run {
  const start = performance.now();
  const { status, stdout, stderr, output, error } = spawnSync(
    process.execPath,
    ['--require', MEMORY_PROBE, LAUNCHER, ...args],
    {
      cwd,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      maxBuffer: 2 ** 29,
      timeout: 1000 * timeLimit,
    },
  );
  const seconds = (performance.now() - start) / 1000;
  return { status, stdout, stderr: error?.message ?? stderr, seconds, megabytes: (Number(output?.[3]) * 1024) / 1e6 };
}
