import { InputError } from '@bautin/equations';

/** The part that this task of a Slurm job array should do, if it is one. */
export function slurmShard(env: NodeJS.ProcessEnv): [k: number, n: number] | undefined {
  if (!env.SLURM_ARRAY_TASK_ID) return undefined;
  const read = (name: string): number => Number(env[`SLURM_ARRAY_TASK_${name}`] || Number.NaN);
  const [id, min, max, count] = ['ID', 'MIN', 'MAX', 'COUNT'].map(read);
  // For a list such as 1,3,5,7 Slurm gives the step as 1, and only the count tells the spacing.
  const step = read('STEP') > 1 ? read('STEP') : (max - min) / (count - 1) || 1;
  const [k, n] = [(id - min) / step + 1, (max - min) / step + 1];
  // The tasks of a list such as 1,2,7 cannot tell their places in it.
  if (![step, k, n].every(Number.isInteger) || k < 1 || k > n || (count || n) !== n) {
    throw new InputError(
      "Slurm's SLURM_ARRAY_TASK_ID, _MIN, _MAX, _STEP and _COUNT do not describe an evenly spaced array. Give --shard k/n.",
    );
  }
  return [k, n];
}
