import type { ComponentChildren, JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';

interface Props {
  /** What can be tried, the mildest first. Each is to change the work that could not be shown. */
  remedies: Readonly<Record<string, () => void>>;
  children: ComponentChildren;
}

/** Stands in for a page that threw while it was drawn. The work is stored, so a reload alone would throw again. */
export function Rescue({ remedies, children }: Props): JSX.Element {
  const [error, retry] = useErrorBoundary();
  if (!error) return <>{children}</>;
  return (
    <div class="notice fault rescue" role="alert">
      <pre>The page could not show this work: {String(error)}</pre>
      {Object.entries(remedies).map(([label, remedy]) => (
        <button
          key={label}
          type="button"
          onClick={() => {
            remedy();
            retry();
          }}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
