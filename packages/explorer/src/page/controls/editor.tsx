import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { type ChangeSpec, type Text, Transaction } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, MatchDecorator, ViewPlugin } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { ignoredIn } from '../../keeping/equations-text.ts';

interface Props {
  text: string;
  error: string | undefined;
  warnings: readonly string[];
  onChange(text: string): void;
}

const comments = new MatchDecorator({ regexp: /#(?!include).*/g, decoration: Decoration.mark({ class: 'comment' }) });
const dimComments = ViewPlugin.define(
  (view) => ({
    marks: comments.createDeco(view),
    update(change): void {
      this.marks = comments.updateDeco(change, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

const markIgnored = EditorView.decorations.compute(['doc'], ({ doc }) => {
  const span = ignoredIn(doc.toString());
  const mark = Decoration.mark({ class: 'ignored', attributes: { title: 'This follows "done", and is not read.' } });
  return Decoration.set(span ? mark.range(...span) : []);
});

/** The least change from one text to another, which leaves the cursor and the editor's own Undo alone. */
function difference(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

/** The reader begins a message with its place. The lines after the first only quote that place. */
function diagnosticOf(doc: Text, message: string, severity: Diagnostic['severity']): Diagnostic[] {
  const [, number, column, problem] = /^Line (\d+)(?:, column (\d+))?: (.*)/.exec(message) ?? [];
  if (!number || Number(number) > doc.lines) return [];
  const line = doc.line(Number(number));
  const start = Math.max(0, Math.min(Number(column ?? 1) - 1, line.length - 1));
  const word = column ? /^(\w+|.?)/.exec(line.text.slice(start))?.[0] : undefined;
  return [
    { from: line.from + start, to: word ? line.from + start + word.length : line.to, severity, message: problem },
  ];
}

export function Editor({ text, error, warnings, onChange }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | undefined>(undefined);
  const report = useRef(onChange);
  report.current = onChange;
  useLayoutEffect(() => {
    const view = new EditorView({
      doc: text,
      parent: host.current as HTMLDivElement,
      extensions: [
        lintGutter(),
        lineNumbers(),
        history(),
        dimComments,
        markIgnored,
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Equations' }),
        // A dropped file is for the page to open, not to be pasted.
        EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          const isTyped = transactions.some((each) => !each.annotation(Transaction.remote));
          if (docChanged && isTyped) report.current(state.doc.toString());
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);
  useLayoutEffect(() => {
    const view = editor.current as EditorView;
    const held = view.state.doc.toString();
    const annotations = [Transaction.remote.of(true), Transaction.addToHistory.of(false)];
    if (held !== text) view.dispatch({ changes: difference(held, text), annotations });
  }, [text]);
  useLayoutEffect(() => {
    const view = editor.current as EditorView;
    const { doc } = view.state;
    const found = error
      ? diagnosticOf(doc, error, 'error')
      : warnings.flatMap((each) => diagnosticOf(doc, each, 'warning'));
    view.dispatch(setDiagnostics(view.state, found));
  }, [error, warnings.join()]);
  return <div ref={host} class="editor" />;
}
