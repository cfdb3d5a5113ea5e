import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { summaryOf } from '../../keeping/changes.ts';
import { shownText } from '../../keeping/equations-text.ts';
import type { Work } from '../../work.ts';
import { HISTORY } from '../storage.ts';

interface Props {
  work: Work;
  onChoose(work: Work): void;
  onClose(): void;
}

/** The first equations, by which a typed model is known again. */
function previewOf(work: Work): string {
  const equations = shownText(work).match(/^[^#=\n]*(?:'|\/dt|\(t\+1\))[ \t]*=.*/gim) ?? [];
  return equations.slice(0, 2).join('\n');
}

/** Earlier works, and those of other tabs. */
export function HistoryList({ work, onChoose, onClose }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [entries, setEntries] = useState(() => HISTORY.list(work));
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const forget = (other: Work): void => {
    HISTORY.forget(other);
    setEntries(HISTORY.list(work));
  };
  return (
    <dialog ref={dialog} class="history" aria-label="History" onClose={onClose}>
      <h2>History</h2>
      <p class="note">
        {entries.length > 0
          ? 'Your earlier work in this page, and that of its other tabs. Going back keeps the present work too.'
          : 'Nothing yet. When you open another model, your equations, values and ranges are kept here.'}
      </p>
      <form method="dialog">
        <ol>
          {entries.map(({ key, work: other, time }) => (
            <li key={key}>
              <div>
                <b>{other.source.model.name}</b>{' '}
                {time > 0 && (
                  <small>{new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}</small>
                )}
                <p>{summaryOf(other)}</p>
                <pre>{previewOf(other)}</pre>
              </div>
              <button type="submit" onClick={() => onChoose(other)}>
                Go back
              </button>
              <button type="button" class="quiet" onClick={() => forget(other)}>
                Delete
              </button>
            </li>
          ))}
        </ol>
        <button type="submit">Close</button>
      </form>
    </dialog>
  );
}
