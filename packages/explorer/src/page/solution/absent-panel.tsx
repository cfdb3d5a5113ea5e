import type { JSX } from 'preact';

/** In place of a picture that a class of problem does not have. */
export function AbsentPanel({ title, reason }: { title: string; reason: string }): JSX.Element {
  return (
    <div class="panel">
      <h3>{title}</h3>
      <p class="note">{reason}</p>
    </div>
  );
}
