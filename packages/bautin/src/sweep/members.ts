// What a thread does for the runs of a random model.
import { type Member, optionsOfRun, type SimulateOptions, simulateInSteps } from '@bautin/diagrams';
import { InputError, type Model } from '@bautin/equations';

export type RunsAnswer = { members: Member[] } | { refusal: string };

function memberOf(model: Model, options: SimulateOptions): Member {
  const steps = simulateInSteps(model, options);
  let next = steps.next();
  while (!next.done) next = steps.next();
  const { t, values, end, warnings, statistics, noise } = next.value;
  return { t, values, end, warnings, statistics, noise };
}

export function computeRuns(model: Model, shared: SimulateOptions, share: readonly number[]): RunsAnswer {
  try {
    return { members: share.map((k) => memberOf(model, optionsOfRun(shared, k))) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
