// Five bursting models, simulated by `bautin` and by xppaut with CVODE at equal error. Exits with 1 if `bautin` is the slower.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseOde, simulate } from 'bautin';
import { ROOT } from '../../tests/run-command.ts';
import { isInstalled } from '../peers/programs.ts';
import { geometricMean, median, repeatFor } from '../race/sampling.ts';
import { type Task, type Tolerances, xppautRows, xppautSeconds } from './xppaut-side.ts';

const MODELS: string = join(ROOT, 'benchmarks/bursting/models');
const INTERVALS = 2000;
/** The largest error in any variable at any time of the output, as a part of that variable's range. */
const ERRORS: readonly number[] = [1e-2, 1e-4];
const LIMIT = 1;
/** From 1e-12 to 1e-3, four to a decade. */
const TOLERANCES: readonly number[] = Array.from({ length: 37 }, (_, k) => 10 ** (k / 4 - 12));
const REFERENCE_ACCURACY = 1e-13;
/** CVODE's absolute tolerance over its relative one. The faster is taken for each model. */
const ABSOLUTE_PARTS: readonly number[] = [1, 1e-3];
const WARMING_SECONDS = 1;
const TIMING_SECONDS = 2;

type Columns = readonly (readonly (number | null)[])[];

function errorOf(found: Columns, reference: Columns): number {
  const errors = (reference as number[][]).flatMap((column, i) => {
    const range = Math.max(...column) - Math.min(...column);
    return column.map((value, k) => Math.abs((found[i][k] ?? Infinity) - value) / range);
  });
  return errors.reduce((a, b) => Math.max(a, b));
}

/** For each of `ERRORS`, the loosest tolerance that meets it together with the two next tighter: one alone can be luck. */
function loosest(errorAt: (tolerance: number) => number): (number | undefined)[] {
  const errors = TOLERANCES.map(errorAt);
  return ERRORS.map((most) => TOLERANCES.findLast((_, k) => k > 1 && Math.max(...errors.slice(k - 2, k + 1)) <= most));
}

function processorSeconds(action: () => unknown): number {
  const start = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** Prints a row for each of `ERRORS`, and gives the ratios of the times. */
function race(folder: string, file: string): number[] {
  const text = readFileSync(join(MODELS, file), 'utf8');
  const model = parseOde(text);
  const task: Task = { text, time: model.simulation?.time as number, intervals: INTERVALS };
  const run = (accuracy: number): Columns =>
    Object.values(simulate(model, { accuracy, dt: task.time / INTERVALS }).values);
  const reference = run(REFERENCE_ACCURACY);
  const ours = loosest((accuracy) => errorOf(run(accuracy), reference));
  const theirs = ABSOLUTE_PARTS.map((part) => {
    const both = (relative: number): Tolerances => ({ relative, absolute: part * relative });
    return loosest((relative) => {
      const rows = xppautRows(folder, task, both(relative));
      const columns = reference.map((_, i) => rows.map((row) => row[i + 1]));
      return errorOf(columns, reference);
    }).map((relative) => (relative ? [both(relative)] : []));
  });
  return ERRORS.map((error, k) => {
    const [accuracy, choices] = [ours[k], theirs.flatMap((found) => found[k])];
    if (!accuracy || choices.length === 0)
      throw new Error(`${accuracy ? 'xppaut' : 'bautin'} does not reach an error of ${error} on ${file}.`);
    repeatFor(WARMING_SECONDS, () => run(accuracy));
    // In turns, so that a busy machine slows both alike.
    const turns = repeatFor(TIMING_SECONDS, () => [
      processorSeconds(() => run(accuracy)),
      ...choices.map((tolerances) => xppautSeconds(folder, task, tolerances)),
    ]);
    const [own, ...others] = turns[0].map((_, i) => median(turns.map((turn) => turn[i])));
    const best = Math.min(...others);
    const cells = [
      basename(file, '.ode'),
      error.toExponential(0),
      `${(1000 * own).toFixed(0)} ms at ${accuracy.toExponential(0)}`,
      `${(1000 * best).toFixed(0)} ms at ${choices[others.indexOf(best)].relative.toExponential(0)}`,
      (own / best).toFixed(2),
    ];
    console.log(`| ${cells.join(' | ')} |`);
    return own / best;
  });
}

if (!isInstalled('xppaut')) {
  console.error("This benchmark needs Debian's xppaut.");
  process.exit(1);
}
const folder: string = mkdtempSync(join(tmpdir(), 'bautin-bursting-'));
try {
  console.log('| model | error | `bautin` | xppaut | ratio |\n|---|---|---|---|---|');
  const ratios = readdirSync(MODELS).map((file) => race(folder, file));
  for (const [k, error] of ERRORS.entries()) {
    const mean = geometricMean(ratios.map((row) => row[k]));
    console.log(`Geometric mean at ${error.toExponential(0)}: ${mean.toFixed(2)} (limit ${LIMIT})`);
    if (!(mean <= LIMIT)) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
