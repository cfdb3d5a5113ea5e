// Measures the case and the factor named in the arguments, and prints a `Measurement`.
import { CASES, type Outcome } from './cases.ts';

export interface Measurement extends Outcome {
  readonly seconds: number;
  readonly megabytes: number;
}

const LEAST_RUNS = 2;
const LEAST_SECONDS = 2;

function timed(): Measurement {
  const start = performance.now();
  const outcome = CASES[process.argv[2]].run(Number(process.argv[3]));
  const seconds = (performance.now() - start) / 1000;
  return { ...outcome, seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 };
}

// The memory is that of one run. The time is the least of several, so that compiling does not flatter the growth.
const runs: Measurement[] = [];
while (runs.length < LEAST_RUNS || runs.reduce((sum, { seconds }) => sum + seconds, 0) < LEAST_SECONDS)
  runs.push(timed());
console.log(JSON.stringify({ ...runs[0], seconds: Math.min(...runs.map(({ seconds }) => seconds)) }));
