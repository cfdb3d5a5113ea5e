import { symbolOf } from '@bautin/plot';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { short } from '../../describe.ts';

interface NumberProps {
  label: string;
  value: number | undefined;
  disabled?: boolean;
  /** Why a number will not do. */
  faultIn?(value: number): string | undefined;
  onChange(value: number): void;
  /** With this the field may be left empty. */
  onClear?(): void;
}

/** Takes its number on Enter, or when it is left. */
export function NumberField({ label, value, disabled, faultIn, onChange, onClear }: NumberProps): JSX.Element {
  const [draft, setDraft] = useState<string | undefined>(undefined);
  const commit = (input: HTMLInputElement, isLeaving: boolean): void => {
    if (draft === undefined) return;
    if (onClear && !draft.trim()) {
      setDraft(undefined);
      onClear();
      return;
    }
    const typed = draft.trim() ? Number(draft.replace('−', '-')) : Number.NaN;
    const fault = Number.isFinite(typed) ? faultIn?.(typed) : 'Type a number, such as 0.25 or 1e-3.';
    input.setCustomValidity(isLeaving ? '' : (fault ?? ''));
    if (fault && !isLeaving) input.reportValidity();
    else setDraft(undefined);
    if (!fault) onChange(typed);
  };
  return (
    <input
      class="number"
      type="text"
      aria-label={label}
      title={`${value ?? ''}`}
      placeholder={onClear && 'none'}
      autocomplete="off"
      spellcheck={false}
      disabled={disabled}
      value={draft ?? (value === undefined ? '' : short(value, 7))}
      onInput={({ currentTarget }) => {
        currentTarget.setCustomValidity('');
        setDraft(currentTarget.value);
      }}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && commit(currentTarget, false)}
      onBlur={({ currentTarget }) => commit(currentTarget, true)}
    />
  );
}

interface ChoiceProps {
  label: string;
  value: string;
  names: readonly string[];
  /** Further names, under a heading. */
  more?: readonly [heading: string, names: readonly string[]];
  disabled?: boolean;
  onChange(name: string): void;
}

export function NameChoice({ label, value, names, more, disabled, onChange }: ChoiceProps): JSX.Element {
  const options = (list: readonly string[]): JSX.Element[] =>
    list.map((name) => (
      <option key={name} value={name}>
        {symbolOf(name)}
      </option>
    ));
  return (
    <select
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
    >
      {options(names)}
      {more && <optgroup label={more[0]}>{options(more[1])}</optgroup>}
    </select>
  );
}

export function Switch({
  label,
  isOn,
  disabled,
  onChange,
}: {
  label: string;
  isOn: boolean;
  disabled?: boolean;
  onChange(isOn: boolean): void;
}): JSX.Element {
  return (
    <label class="switch">
      <input
        type="checkbox"
        checked={isOn}
        disabled={disabled}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      {label}
    </label>
  );
}
