import type { Result } from '@bautin/results';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { type Between, betweenJob, withPointAfter } from '../between.ts';
import type { Place, Selection } from '../selection.ts';
import { Lane } from './lane.ts';
import type { Outcome } from './use-task.ts';

export interface Refined extends Outcome<Result> {
  /** Solves between two points. `onDone` gets the result with the new point, or as it was if there is none. */
  refine(between: Between, onDone: (result: Result, added: Place | undefined) => void): void;
}

/** A result with the points that clicks have added to it. Another result or another choice ends the work on one. */
export function useRefined(outcome: Outcome<Result>, selection: Selection | undefined): Refined {
  const lane = useMemo(() => new Lane('between'), []);
  const [latest, setLatest] = useState<{ of?: Result; value?: Result }>({});
  const [isSolving, setIsSolving] = useState(false);
  const of = outcome.value;
  useLayoutEffect(() => {
    setIsSolving(false);
    return () => lane.cancel();
  }, [of, selection]);
  const value = latest.of === of ? latest.value : of;
  const refine: Refined['refine'] = (between, onDone) => {
    if (!value) return;
    setIsSolving(true);
    lane.cancel();
    lane.ask(betweenJob(value, between), (reply) => {
      const next = 'value' in reply ? withPointAfter(value, between, reply.value) : value;
      setIsSolving(false);
      setLatest({ of, value: next });
      onDone(next, next === value ? undefined : { branch: between.branch, index: between.index + 1 });
    });
  };
  return { ...outcome, value, isBusy: outcome.isBusy || isSolving, refine };
}
