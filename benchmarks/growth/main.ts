// Time and memory at one and at ten times the size, each in a process of its own. Exits with 1 if a limit is missed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../../tests/run-command.ts';
import { CASES } from './cases.ts';
import type { Measurement } from './measure.ts';
import { reportOutput } from './output.ts';

const TIME_LIMIT_SECONDS = 300;

/** Prints a row for one case, and gives what it has missed. */
function report(script: string, name: string): string[] {
  const { unit, limit, mostSeconds = Infinity, tolerance } = CASES[name];
  const [small, large] = ['1', '10'].map((factor): Measurement => {
    const options = { encoding: 'utf8', timeout: 1000 * TIME_LIMIT_SECONDS } as const;
    // JSON writes an infinite error as null.
    return JSON.parse(execFileSync(process.execPath, [script, name, factor], options), (_, value) => value ?? Infinity);
  });
  const [size, time, memory] = (['size', 'seconds', 'megabytes'] as const).map((key) => large[key] / small[key]);
  const allowed = (limit * size) / 10;
  const error = Math.max(small.error, large.error);
  const cells = [
    `${small.size} → ${large.size} ${unit}`,
    `${small.seconds.toPrecision(2)} → ${large.seconds.toPrecision(2)} s`,
    `${time.toFixed(1)} (${allowed.toFixed(0)})`,
    `${small.megabytes.toFixed(0)} → ${large.megabytes.toFixed(0)} MB`,
    error.toExponential(0),
  ];
  console.log(`| ${name} | ${cells.join(' | ')} |`);
  return [
    size < 7 && `the size grew only ${size.toFixed(1)}-fold`,
    time > allowed && `the time grew ${time.toFixed(1)}-fold`,
    large.seconds > mostSeconds && `the larger size took more than ${mostSeconds} s`,
    memory > allowed && `the memory grew ${memory.toFixed(1)}-fold`,
    !(error <= tolerance) && `the answer is more than ${tolerance} from the closed form`,
  ].flatMap((miss) => (miss ? `${name}: ${miss}.` : []));
}

const folder: string = mkdtempSync(join(tmpdir(), 'bautin-growth-'));
try {
  // Bundled, so that no compiler counts toward the memory.
  const outfile = join(folder, 'measure.cjs');
  buildSync({ entryPoints: [join(ROOT, 'benchmarks/growth/measure.ts')], bundle: true, platform: 'node', outfile });
  console.log('| case | size | time | growth (limit) | peak memory | error |\n|---|---|---|---|---|---|');
  const misses = Object.keys(CASES).flatMap((name) => report(outfile, name));
  misses.push(...reportOutput(folder));
  for (const miss of misses) console.error(miss);
  if (misses.length > 0) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
