// The present work, which is stored as it changes, and what it has replaced.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { fingerprintOf, holdsWork, isTyped, lossIn } from '../keeping/changes.ts';
import type { Work } from '../work.ts';
import type { Editing } from './editing.ts';
import { HISTORY, leaveBookmark } from './storage.ts';

/** A change is stored within this many milliseconds, however many follow, and at once if the page is hidden or left. */
const DELAY = 400;

interface Undo {
  text: string;
  work: Work;
}

export interface Keeping extends Editing {
  /** Counts the works that have been opened. */
  opened: number;
  /** The last work that was put aside. */
  undo: Undo | undefined;
  isStored: boolean;
  /** Without `offersUndo`, the present work is found only in the history. */
  replace(next: Work, offersUndo?: boolean): void;
  dismissUndo(): void;
}

/** On the first visit to a page that was written over another, the last work in that one. */
function beforeRewriting(): Undo | undefined {
  const work = HISTORY.bookmark.key ? undefined : HISTORY.list(HISTORY.work).at(0)?.work;
  return (
    work && { text: `This page was written again. Your work on ${work.source.model.name} is in the history.`, work }
  );
}

export function useWork(): Keeping {
  const [{ work, opened }, show] = useState({ work: HISTORY.work, opened: 0 });
  // Changes can come faster than the page is drawn.
  const latest = useRef(work);
  const [undo, setUndo] = useState(beforeRewriting);
  const [isStored, setIsStored] = useState(true);
  const stored = (isDone: boolean): void => {
    setIsStored(isDone);
    leaveBookmark(false);
  };
  const keep = (): void => stored(HISTORY.keep(latest.current));
  const timer = useRef<number | undefined>(undefined);
  useLayoutEffect(() => {
    timer.current ??= window.setTimeout(() => {
      timer.current = undefined;
      keep();
    }, DELAY);
  }, [work]);
  useLayoutEffect(() => {
    leaveBookmark(false);
    let isLeft = false;
    const listener = ({ type }: Event): void => {
      if (type !== 'visibilitychange') isLeft = type === 'pagehide';
      keep();
      leaveBookmark(isLeft);
    };
    const types = ['pageshow', 'pagehide', 'visibilitychange'] as const;
    for (const type of types) addEventListener(type, listener);
    return () => {
      for (const type of types) removeEventListener(type, listener);
    };
  }, []);
  const go = (next: Work, isOpened: boolean): void => {
    latest.current = next;
    show((now) => ({ work: next, opened: now.opened + Number(isOpened) }));
  };
  return {
    work,
    opened,
    undo,
    isStored,
    dismissUndo: () => setUndo(undefined),
    update: (change) => {
      const [before, next] = [latest.current, change(latest.current)];
      const loss = lossIn(before, next);
      if (loss) stored(HISTORY.replace(before, next));
      // The editor has an Undo of its own.
      if (loss === 'values') setUndo({ text: 'The values have been reset.', work: before });
      go(next, false);
    },
    replace: (next, offersUndo = true) => {
      const before = latest.current;
      const what = isTyped(before) ? 'equations' : 'values and ranges';
      const text = `Your ${what} for ${before.source.model.name} have been put in the history.`;
      if (!offersUndo) setUndo(undefined);
      else if (holdsWork(before) && fingerprintOf(before) !== fingerprintOf(next)) setUndo({ text, work: before });
      stored(HISTORY.replace(before, next));
      go(next, true);
    },
  };
}
