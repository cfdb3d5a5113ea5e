import { symbolOf } from '@bautin/plot';
import type { Range } from '@bautin/results';
import type { JSX } from 'preact';
import { entryText, faultInRange } from '../../keeping/entries.ts';
import { useEntries } from './use-entries.ts';

function Refusal({ fault }: { fault: string | undefined }): JSX.Element | null {
  return fault ? (
    <p class="refusal fault" role="alert">
      {fault}
    </p>
  ) : null;
}

interface NumberProps {
  label: string;
  value: number | undefined;
  /** Where the value lies, which decides how many digits it needs. */
  range?: Range;
  disabled?: boolean;
  /** Why a number will not do. */
  faultIn?(value: number): string | undefined;
  onChange(value: number): void;
  /** With this the field may be left empty. */
  onClear?(): void;
}

export function NumberField({ label, value, range, disabled, faultIn, onChange, onClear }: NumberProps): JSX.Element {
  const { fault, fields } = useEntries({
    texts: [value === undefined ? '' : entryText(value, range)],
    values: [value ?? Number.NaN],
    faultIn: ([typed]) => faultIn?.(typed),
    onChange: ([typed]) => onChange(typed),
    onClear,
  });
  return (
    <>
      <input
        {...fields[0]}
        aria-label={label}
        title={`${value ?? ''}`}
        placeholder={onClear && 'none'}
        disabled={disabled}
      />
      <Refusal fault={fault} />
    </>
  );
}

interface RangeProps {
  label: string;
  range: Range;
  onChange(range: Range): void;
}

/** One end may pass the other on the way to a new range. */
export function RangeFields({ label, range, onChange }: RangeProps): JSX.Element {
  const { fault, fields } = useEntries({
    texts: range.map((end) => entryText(end, range)),
    values: range,
    faultIn: ([low, high]) => faultInRange([low, high]),
    onChange: ([low, high]) => onChange([low, high]),
  });
  return (
    <>
      <span class="ends">
        <input {...fields[0]} aria-label={`${label} from`} title={`${range[0]}`} />
        to
        <input {...fields[1]} aria-label={`${label} to`} title={`${range[1]}`} />
      </span>
      <Refusal fault={fault} />
    </>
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
