// The entry point of the page: the work, and where a new one comes from.
import { type JSX, render } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Work, withoutLooks } from '../work.ts';
import { Header } from './controls/header.tsx';
import { Lane } from './lane.ts';
import { Rescue } from './rescue.tsx';
import { keepWork, restoredWork, SETUP } from './setup.ts';
import { Workbench } from './workbench.tsx';

/** The pause after which the work is stored, in milliseconds. It is also stored when the page is left. */
const PAUSE = 400;
const MOST_BYTES = 2e8;

const opener: Lane<'open'> = new Lane('open');

interface Notice {
  text: string;
  isFault?: boolean;
  /** The work that was replaced. */
  undo?: Work;
}

function useStorage(work: Work, onFailure: () => void): void {
  const hasFailed = useRef(false);
  useLayoutEffect(() => {
    const keep = (): void => {
      if (keepWork(work) || hasFailed.current) return;
      hasFailed.current = true;
      onFailure();
    };
    const timer = setTimeout(keep, PAUSE);
    addEventListener('pagehide', keep);
    return () => {
      clearTimeout(timer);
      removeEventListener('pagehide', keep);
    };
  }, [work]);
}

/** Gives whether files are being held over the page. */
function useDrop(onDrop: (files: FileList) => void): boolean {
  const [isOver, setIsOver] = useState(false);
  useLayoutEffect(() => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setIsOver(event.type === 'dragover');
      if (event.type === 'drop') onDrop(event.dataTransfer.files);
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) addEventListener(type, listener);
    return () => {
      for (const type of types) removeEventListener(type, listener);
    };
  });
  return isOver;
}

function Explorer(): JSX.Element {
  const [{ work, opened }, setState] = useState(() => ({ work: restoredWork(), opened: 0 }));
  const [notice, setNotice] = useState<Notice | undefined>(undefined);
  const update = (change: (now: Work) => Work): void => setState((now) => ({ ...now, work: change(now.work) }));
  const replace = (next: Work, canUndo: boolean = true): void => {
    const isEdited = work.source.original !== undefined || work.draft !== work.source.text;
    const text = `The equations of ${work.source.model.name} have been replaced.`;
    setNotice(canUndo && isEdited ? { text, undo: work } : undefined);
    setState((now) => ({ work: next, opened: now.opened + 1 }));
  };
  const complain = (text: string): void => setNotice({ text, isFault: true });
  const open = async (what: FileList | string): Promise<void> => {
    const read = async (file: File): Promise<{ name: string; bytes: Uint8Array }> => {
      if (file.size > MOST_BYTES) throw new Error(`${file.name} is too large to open here.`);
      const buffer = await file
        .arrayBuffer()
        .catch(() => Promise.reject(new Error(`${file.name} cannot be read as a file.`)));
      return { name: file.name, bytes: new Uint8Array(buffer) };
    };
    if (what.length === 0) return;
    try {
      const argument = typeof what === 'string' ? what : await Promise.all([...what].map(read));
      opener.ask(argument, (reply) => ('error' in reply ? complain(reply.error) : replace(reply.value)));
    } catch (error) {
      complain((error as Error).message);
    }
  };
  useStorage(work, () => complain('This browser does not let the page store your work, so a reload will lose it.'));
  useEffect(() => {
    document.title = `${work.source.model.name} – bautin`;
  }, [work.source]);
  const isDropping = useDrop(open);
  return (
    <Rescue remedies={{ 'Reset the view': () => update(withoutLooks), 'Start over': () => replace(SETUP.work) }}>
      <Header work={work} update={update} onOpen={open} onRestart={() => replace(SETUP.work)} />
      {notice && (
        <div class={`notice ${notice.isFault ? 'fault' : ''}`} role="alert">
          <pre>{notice.text}</pre>
          {notice.undo && (
            <button type="button" onClick={() => replace(notice.undo as Work, false)}>
              Undo
            </button>
          )}
          <button type="button" onClick={() => setNotice(undefined)}>
            Dismiss
          </button>
        </div>
      )}
      <Workbench key={opened} work={work} update={update} />
      <footer>
        <details>
          <summary>Computed in this page by bautin. Licences</summary>
          <pre>{SETUP.notices}</pre>
        </details>
      </footer>
      {isDropping && <div class="drop">Drop an .ode or SBML file, or a saved result</div>}
    </Rescue>
  );
}

render(<Explorer />, document.getElementById('explorer') as HTMLElement);
