import { useLayoutEffect } from 'preact/hooks';

/** What has a use of its own for arrows and Escape. */
const TAKES_KEYS =
  'input:not([type="checkbox"]), select, textarea, [contenteditable], dialog, [role="menu"], [role="listbox"]';

export function isPlain({ ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return !(ctrlKey || metaKey || altKey);
}

/** Hears the keys that nothing else on the page has a use for, wherever the focus is. */
export function usePageKeys(onKey: (event: KeyboardEvent) => void): void {
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      const isTaken = event.defaultPrevented || (event.target instanceof Element && event.target.closest(TAKES_KEYS));
      if (!isTaken && isPlain(event)) onKey(event);
    };
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  });
}
