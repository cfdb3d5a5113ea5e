import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { UNTITLED } from '../../source.ts';
import { withSource } from '../../work.ts';
import type { Editing } from '../editing.ts';
import { useTask } from '../use-task.ts';
import { Equations } from './equations.tsx';
import { Parameters } from './parameters.tsx';

/** The pause in typing after which the equations are read, in milliseconds. */
const PAUSE = 300;

/** Reads the draft, and makes it the source if it has no fault. Gives the fault. */
function useDraft({ work: { draft, source }, update }: Editing): string | undefined {
  const [settled, settle] = useState(draft);
  useEffect(() => {
    const timer = setTimeout(() => settle(draft), PAUSE);
    return () => clearTimeout(timer);
  }, [draft]);
  const isAhead = settled !== source.text && draft !== source.text;
  const { value, error } = useTask('edit', isAhead ? { source, text: settled } : undefined);
  useLayoutEffect(() => {
    if (value) update((now) => withSource(now, value));
  }, [value]);
  return error;
}

/** The parameters or the equations. It is made anew for each model that is opened. */
export function Sidebar({ work, update }: Editing): JSX.Element {
  const { source, draft } = work;
  const error = useDraft({ work, update });
  const [showsText, setShowsText] = useState(draft !== source.text || source.model.name === UNTITLED);
  return (
    <aside class={`card sidebar ${showsText ? 'wide' : ''}`}>
      <div class="tabs">
        <button type="button" aria-pressed={!showsText} onClick={() => setShowsText(false)}>
          Parameters
        </button>
        <button
          type="button"
          aria-pressed={showsText}
          disabled={!source.model.equations}
          onClick={() => setShowsText(true)}
        >
          Equations{error && <span class="flag"> (error)</span>}
        </button>
      </div>
      <div hidden={showsText}>
        <Parameters work={work} update={update} />
      </div>
      <div hidden={!showsText}>
        <Equations work={work} update={update} error={error} />
      </div>
    </aside>
  );
}
