import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf, saveModel } from '@bautin/equations';
import type { Outcome } from './compute.ts';
import type { Plan, Value } from './plan.ts';
import { callingThread, type Lane, type Store } from './run.ts';

/** The build puts it beside the command and every chunk. A user's own bundle leaves it behind, and as CommonJS has no URL. */
function workerScript(): URL | undefined {
  const script = import.meta.url ? new URL('sweep-worker.js', import.meta.url) : undefined;
  return script && existsSync(script) ? script : undefined;
}

/** Answers one question at a time. */
export interface Thread<Question, Answer> {
  ask(question: Question): Promise<Answer>;
  close(): Promise<unknown>;
}

/** The thread starts when it is first needed, and again after a question that ends it by using up its memory. */
function workerThread<Question, Answer>(script: URL, workerData: object): Thread<Question, Answer> {
  let worker: Worker | undefined;
  return {
    async ask(question: Question): Promise<Answer> {
      try {
        // The caller's flags, such as --input-type, may not be allowed in a thread.
        worker ??= new Worker(script, { workerData, execArgv: [] });
        worker.postMessage(question);
        return (await once(worker, 'message'))[0];
      } catch (error) {
        await worker?.terminate();
        worker = undefined;
        throw error;
      }
    },
    close: async () => worker?.terminate(),
  };
}

/** None if their script is missing. */
export function threadsFor<Question, Answer>(length: number, workerData: object): Thread<Question, Answer>[] {
  const script = workerScript();
  return script ? Array.from({ length }, () => workerThread<Question, Answer>(script, workerData)) : [];
}

export function coresFor(threads: number | undefined): number {
  // Slurm does not always hide the cores that belong to other jobs.
  const granted = Math.max(0, Number(process.env.SLURM_CPUS_PER_TASK)) || Infinity;
  return threads ?? Math.min(availableParallelism(), Math.ceil(granted));
}

export function lanesFor({ task, share, threads }: Plan, { filing }: Store): Lane[] {
  // A function cannot be sent to a thread with what it refers to.
  const length = task.model.rhs ? 0 : Math.min(share.length, coresFor(threads));
  const pool = threadsFor<Value['values'], Outcome>(length, { ...task, filing, model: saveModel(task.model) });
  if (pool.length === 0) return [callingThread(task)];
  return pool.map(({ ask, close }) => ({
    compute: (values) => ask(values).catch((error) => ({ error: messageOf(error), isBadInput: false })),
    close,
  }));
}
