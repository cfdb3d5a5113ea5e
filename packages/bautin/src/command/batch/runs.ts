// The runs of a random model, on every core.
import { Ensemble, type Member, optionsOfRun, type SimulateOptions, simulateInSteps } from '@bautin/diagrams';
import { InputError, type Model, saveModel } from '@bautin/equations';
import type { PackedSimulation } from '@bautin/results';
import type { RunsAnswer } from '../../sweep/members.ts';
import { coresFor, type Thread, threadsFor } from '../../sweep/threads.ts';
import { runInterruptibly, wasInterrupted, whileListening } from '../terminal/interrupt.ts';

/** A thread takes about this long to start and to compile the model, so runs are made here until that much has passed. */
const THREAD_START_MS = 300;
/** Runs are dealt in batches that take about this long, which is how soon Ctrl-C is heard. */
const BATCH_MS = 100;

type Report = (progress: { t: number; run: number }) => unknown;

export async function simulateRuns(
  model: Model,
  options: SimulateOptions,
  threads: number | undefined,
  report: Report,
): Promise<PackedSimulation> {
  const ensemble = new Ensemble(model, options);
  const { runs, shared } = ensemble;
  const cores = coresFor(threads);
  const began = Date.now();
  let next = 0;
  const elapsed = (): number => Date.now() - began;
  const isWorthThreads = (): boolean =>
    cores > 1 && runs - next > 1 && Math.min(1, (runs - next) / next) * elapsed() > THREAD_START_MS;
  function* here(until: () => boolean): Generator<void, void, void> {
    while (next < runs && ensemble.goesOn && !until()) {
      const progress = ({ t }: { t: number }): unknown => report({ t, run: next + 1 });
      const run = yield* simulateInSteps(model, { ...optionsOfRun(shared, next), progress });
      if (next === 0) ensemble.begin(run);
      else if (run.end.reason !== 'stopped') ensemble.add(next, run);
      next++;
      yield;
    }
  }
  await runInterruptibly(here(() => next > 0 && (wasInterrupted() || isWorthThreads())));

  const batch = Math.ceil((BATCH_MS * next) / Math.max(1, elapsed()));
  const goesOn = (): boolean => next < runs && ensemble.goesOn && !wasInterrupted();
  const work = async (thread: Thread<number[], RunsAnswer>): Promise<void> => {
    while (goesOn()) {
      const share = Array.from({ length: Math.min(batch, runs - next) }, () => next++);
      const answer = await thread.ask(share);
      if ('refusal' in answer) throw new InputError(answer.refusal);
      answer.members.forEach((member: Member, i) => {
        ensemble.add(share[i], member);
      });
      report({ t: answer.members[0].t.at(-1) ?? 0, run: next });
    }
  };
  const data = { model: saveModel(model), shared };
  const pool = threadsFor<number[], RunsAnswer>(goesOn() ? Math.min(cores, runs - next) : 0, data);
  try {
    await whileListening(Promise.all(pool.map(work)));
  } finally {
    await Promise.all(pool.map((thread) => thread.close()));
  }
  // Where threads cannot be had.
  await runInterruptibly(here(wasInterrupted));
  return ensemble.result((columns, column) => columns.typed(column));
}
