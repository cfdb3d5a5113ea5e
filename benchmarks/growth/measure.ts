// Measures the case and the factor named in the arguments, and prints a `Measurement`.
import { CASES, type Outcome } from './cases.ts';

export interface Measurement extends Outcome {
  /** Of the processor, on all threads: a busy host changes this least. */
  readonly seconds: number;
  readonly megabytes: number;
}

const LEAST_RUNS = 2;
const LEAST_SECONDS = 2;

function timed(): Measurement {
  const start = process.cpuUsage();
  const outcome = CASES[process.argv[2]].run(Number(process.argv[3]));
  const { user, system } = process.cpuUsage(start);
  const seconds = (user + system) / 1e6;
  return { ...outcome, seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 };
}

// The first run gives the memory, and is not timed, since compiling would flatter the growth. The time is a mean: the
// least of many short runs is one that happened to collect no garbage, which a long run never does.
const first: Measurement = timed();
let [runs, seconds] = [0, 0];
for (; runs < LEAST_RUNS || seconds < LEAST_SECONDS; runs++) seconds += timed().seconds;
console.log(JSON.stringify({ ...first, seconds: seconds / runs }));
