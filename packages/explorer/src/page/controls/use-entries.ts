// The text in one field for a number, or in several whose numbers are judged together.
import type { ClassAttributes, InputHTMLAttributes } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { readEntry } from '../../keeping/entries.ts';

export interface Entries {
  /** What the fields show while nothing is typed. */
  texts: readonly string[];
  /** The numbers of the fields that are not typed in, with all their digits. */
  values: readonly number[];
  /** Why the numbers will not do. */
  faultIn?(values: number[]): string | undefined;
  onChange(values: number[]): void;
  /** With this a field may be left empty. */
  onClear?(): void;
}

type Attributes = Omit<InputHTMLAttributes<HTMLInputElement>, 'role' | 'list'> &
  ClassAttributes<HTMLInputElement> & { type: 'text' };

interface Typing {
  drafts: readonly (string | undefined)[];
  fault?: string;
}

/**
 * Numbers are taken on Enter, or when a field is left. What is refused stays, with its reason, until it is mended or
 * Escape is pressed. Gives that reason, and the attributes of each field, all of which have one parent.
 */
export function useEntries({ texts, values, faultIn, onChange, onClear }: Entries): {
  fault: string | undefined;
  fields: Attributes[];
} {
  const [{ drafts, fault }, setTyping] = useState<Typing>({ drafts: [] });
  const abandon = (): void => setTyping({ drafts: [] });
  // A slider has moved, and what was refused is out of date.
  useLayoutEffect(() => setTyping((now) => (now.fault ? { drafts: [] } : now)), [values.join()]);
  const commit = (awaitsOthers: boolean): void => {
    if (drafts.every((draft) => draft === undefined)) return;
    if (onClear && drafts.every((draft) => !draft?.trim())) {
      abandon();
      onClear();
      return;
    }
    const read = values.map((value, k) => (drafts[k] === undefined ? value : readEntry(drafts[k])));
    const misread = read.find((each) => typeof each === 'string');
    const reason = misread ?? faultIn?.(read as number[]);
    if (reason) setTyping({ drafts, fault: awaitsOthers ? misread : reason });
    else {
      abandon();
      onChange(read as number[]);
    }
  };
  const fields = texts.map((text, k): Attributes => {
    const value = drafts[k] ?? text;
    const own = drafts[k] === undefined ? undefined : fault;
    return {
      class: 'number',
      type: 'text',
      autocomplete: 'off',
      spellcheck: false,
      value,
      // By the settled text, so that the field stays in place while it is typed in.
      style: { '--digits': text.length },
      'aria-invalid': Boolean(own),
      ref: (input) => input?.setCustomValidity(own ?? ''),
      onInput: ({ currentTarget }) =>
        setTyping({ drafts: texts.map((_, i) => (i === k ? currentTarget.value : drafts[i])) }),
      onKeyDown: ({ key }) => {
        if (key === 'Enter') commit(false);
        if (key === 'Escape') abandon();
      },
      onBlur: ({ currentTarget, relatedTarget: next }) =>
        commit(texts.length > 1 && next instanceof HTMLInputElement && next.parentNode === currentTarget.parentNode),
    };
  });
  return { fault, fields };
}
