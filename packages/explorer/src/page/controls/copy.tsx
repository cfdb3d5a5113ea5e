// The command and the program that make a picture, for the clipboard.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { canReproduce, commandFor, filesFor, programFor, type Wanted } from '../../reproduce.ts';
import type { Work } from '../../work.ts';
import { SETUP } from '../setup.ts';
import { downloadAll } from './download.ts';

interface Props {
  work: Work;
  wanted: Wanted;
  /** Such as "the series". The buttons of a view need none. */
  of?: string;
}

export function CopyButtons({ work, wanted, of }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [copied, setCopied] = useState<{ text: string; files: [string, string][]; isDone?: boolean }>();
  useLayoutEffect(() => dialog.current?.showModal(), [copied]);
  const copy = async (isCommand: boolean): Promise<void> => {
    const text = isCommand ? commandFor(work, wanted) : programFor(work, wanted, SETUP.builtIn);
    const isDone = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    setCopied({ text, files: isCommand ? filesFor(work, wanted) : [], isDone });
  };
  return (
    <>
      <div class={of && 'note copies'}>
        Copy
        {['Command', 'TypeScript'].map((what) => (
          <button
            key={what}
            type="button"
            class={of && 'quiet'}
            aria-label={of ? `Copy ${of} as ${what}` : `Copy ${what}`}
            disabled={!canReproduce(work, wanted)}
            onClick={() => copy(what === 'Command')}
          >
            {what}
          </button>
        ))}
      </div>
      {copied && (
        <dialog ref={dialog} aria-label="What reproduces this view" onClose={() => setCopied(undefined)}>
          <h2>{copied.isDone ? 'Copied to the clipboard' : 'Copy this'}</h2>
          <pre>{copied.text}</pre>
          <form method="dialog">
            {copied.files.length > 0 && (
              <button type="button" onClick={() => downloadAll(copied.files)}>
                Download {copied.files[0][0]}, which it reads
              </button>
            )}
            <button type="submit">Close</button>
          </form>
        </dialog>
      )}
    </>
  );
}
