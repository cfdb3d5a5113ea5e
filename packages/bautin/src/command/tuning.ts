// Settings of V8 for the command's own process. They were measured on the V8 of Node 20, and are for that alone.
// Each must spare a tenth of the whole command's time; docs/benchmarks.md has the figures.
import { setFlagsFromString } from 'node:v8';

function set(...flags: string[]): void {
  if (process.versions.v8.startsWith('11.')) for (const flag of flags) setFlagsFromString(flag);
}

/**
 * Most commands end before V8 has finished optimising, and each thread of a sweep optimises for itself. With less
 * inlining the code comes sooner: small diagrams gain, and long runs take up to a tenth more time.
 */
export function optimiseSooner(): void {
  set('--max-inlined-bytecode-size-cumulative=100', '--no-turbo-loop-peeling');
}

/** For threads that start after this. With a small heap, each would do a full collection every few diagrams. */
export function collectLessOften(): void {
  set('--initial-old-space-size=64');
}
