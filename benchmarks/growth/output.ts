// The peak memory of long simulations, each in a process of its own, against the size of their numbers.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runCommand } from '../../tests/run-command.ts';

const BASE_MEGABYTES = 100;
const COPIES = 2;

/** Twelve oscillators and a clock. */
const WIDE = "x[1..12]'=y[j]\ny[1..12]'=-x[j]*[j]/12\nz'=1\ninit x[1..12]=1\n@ total=3000,dt=0.01\n";
const ATRI = 'atri --set mu=0.3';

interface Usage {
  readonly rows: number;
  readonly megabytes: number;
}

function command(folder: string, args: string): Usage {
  const { status, stdout, stderr, megabytes } = runCommand(['simulate', ...args.split(' ')], folder);
  if (status !== 0) throw new Error(`simulate ${args} failed: ${stderr}`);
  for (const [, file] of stdout.matchAll(/^Wrote (.*)$/gm)) rmSync(join(folder, file));
  return { rows: Number(/^(\d+) times/m.exec(stdout)?.[1]), megabytes };
}

function library(text: string): Usage {
  const script = `import { parseOde, simulate } from 'bautin';
    const rows = simulate(parseOde(process.argv[1])).t.length;
    console.log(JSON.stringify({ rows, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));`;
  const args = ['--input-type=module', '--eval', script, text];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' }));
}

/** Prints a table, and gives what has been missed. */
export function reportOutput(folder: string): string[] {
  writeFileSync(join(folder, 'wide.ode'), WIDE);
  const cases: [name: string, columns: number, usage: Usage][] = [
    ['25 variables, to CSV, JSON and SVG', 26, command(folder, 'wide.ode -o s.csv -o s.json -o s.svg')],
    ['the same, from the library', 26, library(WIDE)],
    ['Atri with `--dt`, to CSV and SVG', 3, command(folder, `${ATRI} --time 6000 --dt 0.001 -o s.csv -o s.svg`)],
    ['Atri without, to JSON', 3, command(folder, `${ATRI} --time 60000 -o s.json`)],
  ];
  console.log('\n| simulation | rows | their numbers | peak memory (limit) |\n|---|---|---|---|');
  return cases.flatMap(([name, columns, { rows, megabytes }]) => {
    const own = (Float64Array.BYTES_PER_ELEMENT * columns * rows) / 1e6;
    const limit = BASE_MEGABYTES + COPIES * own;
    const cells = [
      rows.toLocaleString('en'),
      `${own.toFixed(0)} MB`,
      `${megabytes.toFixed(0)} MB (${limit.toFixed(0)})`,
    ];
    console.log(`| ${name} | ${cells.join(' | ')} |`);
    return megabytes <= limit ? [] : `${name}: the peak memory is over its limit.`;
  });
}
