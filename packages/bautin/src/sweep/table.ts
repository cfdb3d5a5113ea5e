// The options that a sweep has beside those of `diagram` or `curves`.
import { COUNT, callback, recordOf, type TableOf, text, valueWhere } from '@bautin/options';
import type { SweepProgress, SweepSettings } from './types.ts';

function isShard(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.length === 2 &&
    [...value].every(Number.isInteger) &&
    value[0] >= 1 &&
    value[0] <= value[1]
  );
}

export const SWEEP_OPTIONS = {
  over: {
    ...recordOf<readonly number[]>('other', 'an object of lists, such as { alpha: [1, 2, 10] }'),
    argument: 'name=values',
    help: 'repeat for a=1,2,10, or for 50 values with a=1:100:50; again for a grid',
  },
  threads: {
    ...COUNT,
    wanted: 'a whole number from 1',
    subject: 'The number of threads',
    argument: 'count',
    help: 'how many values to compute at once (default: one for each core)',
  },
  folder: {
    ...text('a path'),
    argument: 'path',
    help: 'where results are kept and resumed from (default: MODEL-PARAM-over-NAME)',
  },
  shard: {
    ...valueWhere<readonly [k: number, n: number]>('other', 'part k of n, whole numbers with k from 1 to n', isShard),
    default: [1, 1] as const,
    argument: 'k/n',
    help: "do only the k-th of every n values (default: all, or a Slurm array task's part)",
  },
  progress: callback<(progress: SweepProgress) => void>(),
} satisfies TableOf<SweepSettings>;
