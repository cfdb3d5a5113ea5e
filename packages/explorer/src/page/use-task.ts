import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Tasks } from '../tasks.ts';
import { type Argument, Lane, type Value } from './lane.ts';

export interface Outcome<V> {
  /** The last answer, which may be to an earlier question or only a part. */
  value?: V;
  error?: string;
  isPartial?: boolean;
  /** The whole answer to the present question is still to come. */
  isBusy: boolean;
}

/** Keeps a worker answering for `argument`, which is compared by content. With none, it rests. */
export function useTask<T extends keyof Tasks>(task: T, argument: Argument<T> | undefined): Outcome<Value<T>> {
  const lane = useMemo(() => new Lane(task), [task]);
  const key = JSON.stringify(argument);
  const [latest, setLatest] = useState<Omit<Outcome<Value<T>>, 'isBusy'> & { key?: string }>({});
  useLayoutEffect(() => {
    if (argument === undefined) {
      lane.cancel();
      setLatest({});
    } else lane.ask(argument, (reply) => setLatest({ ...reply, key }));
  }, [key]);
  useLayoutEffect(() => () => lane.cancel(), [lane]);
  if (argument === undefined) return { isBusy: false };
  return { ...latest, isBusy: latest.key !== key || latest.isPartial === true };
}
