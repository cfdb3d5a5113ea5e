// Deals the values of a sweep out to lanes. Nothing here needs Node.

import type { Result } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import type { Curves, Diagram } from '@bautin/results';
import { type Computed, computeValue, type Outcome } from './compute.ts';
import type { Plan, Task, Value } from './plan.ts';
import type { SweepProgress, SweepRun } from './types.ts';

/** Computes one value at a time. */
export interface Lane {
  compute(values: Value['values']): Promise<Outcome>;
  close?(): Promise<unknown>;
}

/** Where results are written, and the text that says which sweep they belong to. */
export interface Filing {
  folder: string;
  record: string;
}

export interface Store {
  /** Lets a thread write its own results. */
  filing?: Filing;
  load(value: Value): Result | undefined;
  /** As `load`, but quicker, and perhaps without the points of the branches. */
  outline(value: Value): Result | undefined;
  save(value: Value, computed: Computed): void;
}

/** Why values have no result, by label. */
export type Errors = ReadonlyMap<string, string>;

export function callingThread(task: Task): Lane {
  return {
    async compute(values: Value['values']): Promise<Outcome> {
      // Lets a page redraw, and timers fire, between values.
      await new Promise((resolve) => setTimeout(resolve));
      return computeValue(task, values);
    },
  };
}

export function memoryStore(): Store {
  const results = new Map<string, Result>();
  const load = ({ label }: Value): Result | undefined => results.get(label);
  return { load, outline: load, save: ({ label }, { result }) => void results.set(label, result) };
}

/** Computes what the store lacks of the plan's share. */
export async function runSweep(plan: Plan, lanes: readonly Lane[], store: Store): Promise<Errors> {
  const total = plan.share.length;
  const pending = plan.share.filter((value) => !store.outline(value)).reverse();
  let done = total - pending.length;
  const errors = new Map<string, string>();
  const refusals: string[] = [];
  const unreported: SweepProgress[] = [];
  let [hasReported, isOver] = [false, false];
  const work = async (lane: Lane): Promise<void> => {
    for (let value = pending.pop(); value; value = pending.pop()) {
      const outcome = await lane.compute(value.values);
      if (isOver) return;
      if ('result' in outcome) store.save(value, outcome);
      else {
        errors.set(value.label, outcome.error);
        if (outcome.isBadInput) refusals.push(outcome.error);
      }
      unreported.push({ done: ++done, total, label: value.label });
      // The same refusal of every value is a fault of the options, and gets one message with no progress before it.
      const isAllRefused = refusals.length === done && refusals[0] === refusals[done - 1] && !hasReported;
      if (isAllRefused && done < total) continue;
      if (isAllRefused && (total > 1 || plan.isWhole)) throw new InputError(refusals[0]);
      hasReported = true;
      for (const progress of unreported.splice(0)) plan.progress?.(progress);
    }
  };
  try {
    await Promise.all(lanes.map(work));
  } finally {
    isOver = true;
    await Promise.all(lanes.map((lane) => lane.close?.()));
  }
  return errors;
}

/** The share's runs in order, loaded one at a time, since a long sweep may not fit in memory. */
export function* runsOf({ share }: Plan, load: Store['load'], errors: Errors): Generator<SweepRun> {
  for (const value of share) {
    const result = load(value);
    yield result
      ? { ...value, result: result as Diagram | Curves }
      : { ...value, error: errors.get(value.label) ?? 'Its file has gone.' };
  }
}
