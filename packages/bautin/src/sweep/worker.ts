// The entry point of a thread. It answers each set of values with its outcome, or each list of runs with their output.

import { parentPort, workerData } from 'node:worker_threads';
import { defineModel } from '@bautin/equations';
import { computeValue, type Outcome, outlineOf } from './compute.ts';
import { fileResult } from './filing.ts';
import { computeRuns } from './members.ts';
import type { Task, Value } from './plan.ts';

const task: Task = { ...workerData, model: defineModel(workerData.model) };

/** Writing here keeps the calling thread idle, so that it takes no core from the workers. */
function outcomeOf(values: Value['values']): Outcome {
  const outcome = computeValue(task, values);
  if (!('result' in outcome && workerData.filing)) return outcome;
  try {
    fileResult(workerData.filing, values, outcome.result);
    return { result: outlineOf(outcome.result), isFiled: true };
  } catch {
    // The calling thread tries again, and ends the sweep with the reason.
    return outcome;
  }
}

parentPort?.on('message', (question) =>
  parentPort?.postMessage(
    workerData.shared ? computeRuns(task.model, workerData.shared, question) : outcomeOf(question),
  ),
);
