import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf, saveModel } from '@bautin/equations';
import type { Outcome } from './compute.ts';
import type { Plan, Task, Value } from './plan.ts';
import { callingThread, type Lane, type Store } from './run.ts';

/** The build puts it beside the command and every chunk. A user's own bundle leaves it behind, and as CommonJS has no URL. */
function workerScript(): URL | undefined {
  const script = import.meta.url ? new URL('sweep-worker.js', import.meta.url) : undefined;
  return script && existsSync(script) ? script : undefined;
}

/** The thread starts when it is first needed, and again after a value that ends it by using up its memory. */
function workerThread(script: URL, task: Task, filing: Store['filing']): Lane {
  let worker: Worker | undefined;
  return {
    async compute(values: Value['values']): Promise<Outcome> {
      try {
        // The caller's flags, such as --input-type, may not be allowed in a thread.
        worker ??= new Worker(script, { workerData: { ...task, filing, model: saveModel(task.model) }, execArgv: [] });
        worker.postMessage(values);
        return (await once(worker, 'message'))[0];
      } catch (error) {
        await worker?.terminate();
        worker = undefined;
        return { error: messageOf(error), isBadInput: false };
      }
    },
    close: async () => worker?.terminate(),
  };
}

export function lanesFor({ task, share, threads }: Plan, { filing }: Store): Lane[] {
  const script = workerScript();
  // A function cannot be sent to a thread with what it refers to.
  if (task.model.rhs || !script) return [callingThread(task)];
  // Slurm does not always hide the cores that belong to other jobs.
  const granted = Math.max(0, Number(process.env.SLURM_CPUS_PER_TASK)) || Infinity;
  const length = Math.min(share.length, threads ?? Math.min(availableParallelism(), Math.ceil(granted)));
  return Array.from({ length }, () => workerThread(script, task, filing));
}
