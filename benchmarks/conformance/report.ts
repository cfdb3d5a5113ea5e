// pnpm conformance [--tier 1,2] [--runs 3] [NAME...]: the cases whose names start with one of the NAMEs. A line for
// each bifurcation, with its value and its reference, then a line for each case, then how well the stated errors hold.
import { parseArgs } from 'node:util';
import { readCases, runCase } from '../../tests/conformance/cases.ts';
import { describeEstimates } from './estimates.ts';

const { values, positionals: prefixes } = parseArgs({
  allowPositionals: true,
  options: { tier: { type: 'string' }, runs: { type: 'string', default: '3' } },
});

/** Prints a name, then cells aligned to the right in columns of these widths. */
function printer(...widths: number[]): (name: string, ...cells: string[]) => void {
  return (name, ...cells) =>
    console.log((name.padEnd(26) + cells.map((cell, index) => cell.padStart(widths[index])).join('')).trimEnd());
}

function rounded(value: number): string {
  return String(Number(value.toPrecision(10)));
}

const printPoint = printer(5, 11, 18, 18, 9, 10);
const printCase = printer(7, 13, 13, 13);

const tiers = values.tier?.split(',').map(Number);
const cases = readCases()
  .filter(({ tier }) => tiers?.includes(tier) ?? true)
  .filter(({ name }) => prefixes.length === 0 || prefixes.some((prefix) => name.startsWith(prefix)));

printPoint('case', 'point', 'parameter', 'value', 'reference', 'error', 'time (s)');
const outcomes = cases.map((problem) => {
  const runs = Array.from({ length: Math.max(1, Number(values.runs) || 1) }, () => runCase(problem));
  const median = runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
  // A UZ point lies at a value that was asked for, so its parameter says nothing.
  const lines = (median.comparisons ?? []).filter(({ type, error }) => type !== 'UZ' || error !== 0);
  for (const [index, { type, parameter, value, reference, error }] of lines.entries()) {
    const [shown, off] = Number.isNaN(value) ? ['no match', ''] : [rounded(value), error.toExponential(1)];
    const [name, time] = index === 0 ? [problem.name, median.seconds.toFixed(2)] : ['', ''];
    printPoint(name, type, parameter, shown, rounded(reference), off, time);
  }
  return { ...median, name: problem.name, megabytes: Math.max(...runs.map((run) => run.megabytes)) };
});

console.log();
printCase('case', 'verdict', 'worst error', 'time (s)', 'memory (MB)');
for (const { name, faults, worstError, seconds, megabytes } of outcomes) {
  printCase(
    name,
    faults.length ? 'FAIL' : 'pass',
    worstError.toExponential(1),
    seconds.toFixed(2),
    megabytes.toFixed(0),
  );
  for (const fault of faults) console.log(`    ${fault}`);
}
const failed = outcomes.filter(({ faults }) => faults.length).length;
console.log(
  '\nError: in a parameter, relative to max(1, |expected|). Time: whole command, median. Memory: peak resident.',
);
console.log(`\n${describeEstimates(outcomes)}\n`);
console.log(`${cases.length - failed} passed, ${failed} failed`);
process.exitCode = failed || cases.length === 0 ? 1 : 0;
