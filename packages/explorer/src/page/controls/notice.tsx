import type { JSX } from 'preact';

interface Props {
  text: string;
  isFault?: boolean;
  onUndo?(): void;
  onDismiss(): void;
}

export function Notice({ text, isFault, onUndo, onDismiss }: Props): JSX.Element {
  return (
    <div class={`notice ${isFault ? 'fault' : ''}`} role={isFault ? 'alert' : 'status'}>
      {/* A fault may quote a line of a file, with a mark under it. */}
      {text.includes('\n') ? <pre>{text}</pre> : <p>{text}</p>}
      {onUndo && (
        <button type="button" onClick={onUndo}>
          Undo
        </button>
      )}
      <button type="button" onClick={onDismiss}>
        Dismiss
      </button>
    </div>
  );
}
