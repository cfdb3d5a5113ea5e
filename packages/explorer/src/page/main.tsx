// The entry point of the page: the work, and where a new one comes from.
import { type JSX, render } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { withoutLooks } from '../work.ts';
import { Header } from './controls/header.tsx';
import { HistoryList } from './controls/history-list.tsx';
import { Notice } from './controls/notice.tsx';
import { Lane } from './lane.ts';
import { Rescue } from './rescue.tsx';
import { SETUP } from './setup.ts';
import { useWork } from './use-work.ts';
import { Workbench } from './workbench.tsx';

const MOST_BYTES = 2e8;
const NOT_STORED =
  'This browser has no room for your work, or does not let the page store it, so a reload will lose it. Download what you want to keep.';

const opener: Lane<'open'> = new Lane('open');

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
  const { work, update, opened, replace, undo, dismissUndo, isStored } = useWork();
  const [fault, complain] = useState<string | undefined>(undefined);
  const [isWarned, setIsWarned] = useState(false);
  const [showsHistory, setShowsHistory] = useState(false);
  useLayoutEffect(() => complain(undefined), [opened]);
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
  useEffect(() => {
    document.title = `${work.source.model.name} – bautin`;
  }, [work.source]);
  const isDropping = useDrop(open);
  return (
    <Rescue remedies={{ 'Reset the view': () => update(withoutLooks), 'Start over': () => replace(SETUP.work) }}>
      <Header
        work={work}
        update={update}
        onOpen={open}
        onHistory={() => setShowsHistory(true)}
        onRestart={() => replace(SETUP.work)}
      />
      {showsHistory && <HistoryList work={work} onChoose={replace} onClose={() => setShowsHistory(false)} />}
      <div class="notices">
        {fault && <Notice text={fault} isFault onDismiss={() => complain(undefined)} />}
        {!isStored && !isWarned && <Notice text={NOT_STORED} isFault onDismiss={() => setIsWarned(true)} />}
        {undo && <Notice text={undo.text} onUndo={() => replace(undo.work, false)} onDismiss={dismissUndo} />}
      </div>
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
