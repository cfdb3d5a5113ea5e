// pnpm race [NAME...]: bautin with its defaults against tuned AUTO-07p, on the cases whose names start with a NAME.
import { availableParallelism, cpus } from 'node:os';
import { type Case, readCases } from '../../tests/conformance/cases.ts';
import { inScratchProject } from '../../tests/manual/examples.ts';
import { hasAuto } from '../peers/auto.ts';
import { enterAuto } from './auto-side.ts';
import { enterBautin } from './bautin-side.ts';
import type { Performance } from './entrant.ts';
import { PLANS } from './plans.ts';
import { geometricMean, repeatFor } from './sampling.ts';

const MEDIUM_CASE = 'circadian';
const LARGE_CASE = 'brusselator-1d';
const SECONDS_OF_TURNS = 8;

type Clock = 'warm' | 'cold';

/** The ratios of bautin's time to AUTO's, each a geometric mean over its cases. */
const TARGETS: readonly {
  name: string;
  clock: Clock;
  covers: (name: string) => boolean;
  limit: number;
  goal: number;
}[] = [
  { name: 'warm', clock: 'warm', covers: (name) => name !== MEDIUM_CASE && name !== LARGE_CASE, limit: 0.6, goal: 0.3 },
  { name: 'medium', clock: 'warm', covers: (name) => name === MEDIUM_CASE, limit: 0.5, goal: 0.2 },
  { name: 'large', clock: 'warm', covers: (name) => name === LARGE_CASE, limit: 0.2, goal: 0.05 },
  { name: 'cold', clock: 'cold', covers: () => true, limit: 1.5, goal: 1 },
];

const LEGEND = `
Pairs are bautin / AUTO. Times are medians of wall time.
Warm: a diagram() call in a warm process / AUTO's runs, less as many runs of two steps.
Cold: the whole command with --json / compiling, linking and the runs.
Factorisations: for AUTO, the Newton iterations in its diagnostics. Intervals: the largest mesh.
Memory: peak resident, of the command / of AUTO's largest run, which needs GNU time.
Answers: bautin must pass the whole case; AUTO must find each point, with its parameter and period.`;

const WIDTHS: readonly number[] = [17, 7, 15, 7, 12, 16, 11, 13, 9];

function printRow(name: string, ...cells: string[]): void {
  console.log(name.padEnd(18) + cells.map((cell, index) => cell.padStart(WIDTHS[index])).join(''));
}

function shown(value: number, digits: number): string {
  return Number.isNaN(value) ? '-' : value.toFixed(digits);
}

function compete(problem: Case): Performance[] {
  return inScratchProject((folder) => {
    const entrants = [enterBautin(problem), enterAuto(problem, PLANS.get(problem.name) ?? [], folder)];
    repeatFor(SECONDS_OF_TURNS, () => {
      for (const entrant of entrants) entrant.takeTurn();
    });
    return entrants.map((entrant) => entrant.finish());
  });
}

/** Prints the row of a case, and gives its ratios. They are NaN unless both answers are right. */
function race(problem: Case): Record<Clock, number> {
  try {
    const [bautin, auto] = compete(problem);
    const faults = [
      ...bautin.faults.map((fault) => `bautin: ${fault}`),
      ...auto.faults.map((fault) => `AUTO: ${fault}`),
    ];
    const ratio = (clock: Clock): number => (faults.length ? Number.NaN : bautin[clock] / auto[clock]);
    const pair = (field: Exclude<keyof Performance, 'faults'>, scale: number = 1, digits: number = 0): string =>
      [bautin, auto].map((side) => shown(scale * side[field], digits)).join(' / ');
    printRow(
      problem.name,
      pair('warm', 1000, 1),
      shown(ratio('warm'), 2),
      pair('cold', 1000),
      shown(ratio('cold'), 2),
      pair('steps'),
      pair('factorisations'),
      pair('intervals'),
      pair('megabytes'),
      faults.length ? 'FAIL' : 'pass',
    );
    for (const fault of faults) console.log(`    ${fault}`);
    return { warm: ratio('warm'), cold: ratio('cold') };
  } catch (error) {
    console.log(`${problem.name}: FAIL: ${(error as Error).message}`);
    return { warm: Number.NaN, cold: Number.NaN };
  }
}

/** Gives the exit status: 1 if an answer is wrong. A slow time is no failure, since the machine may be busy. */
function main(prefixes: readonly string[]): number {
  const names = [...PLANS.keys()];
  const unknown = prefixes.find((prefix) => !names.some((name) => name.startsWith(prefix)));
  if (unknown !== undefined) {
    console.error(`No case of the race starts with ${unknown}. The cases are ${names.join(', ')}.`);
    return 2;
  }
  if (!hasAuto()) {
    console.error('The race needs AUTO-07p and gfortran. On Debian or Ubuntu:');
    console.error('  sudo apt-get install auto-07p gfortran time');
    console.error('For AUTO built from source, set AUTO_DIR to its folder.');
    return 2;
  }
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
  printRow(
    'case',
    'warm (ms)',
    'ratio',
    'cold (ms)',
    'ratio',
    'steps',
    'factorisations',
    'intervals',
    'memory (MB)',
    'answers',
  );
  const results = readCases()
    .filter(({ name }) => PLANS.has(name) && (prefixes.length === 0 || prefixes.some((each) => name.startsWith(each))))
    .map((problem) => ({ name: problem.name, ...race(problem) }));

  console.log();
  for (const { name, clock, covers, limit, goal } of TARGETS) {
    const ratios = results.filter((result) => covers(result.name)).map((result) => result[clock]);
    if (ratios.length === 0) continue;
    const mean = geometricMean(ratios);
    const verdict = mean <= goal ? 'goal met' : mean <= limit ? 'limit met' : 'not met';
    const extent = `${ratios.length} of ${names.filter(covers).length} cases`;
    console.log(`${name.padEnd(7)}${shown(mean, 2).padStart(6)}  ${verdict} (limit ${limit}, goal ${goal}; ${extent})`);
  }
  console.log(LEGEND);
  return results.some(({ warm }) => Number.isNaN(warm)) ? 1 : 0;
}

process.exitCode = main(process.argv.slice(2));
