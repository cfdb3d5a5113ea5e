// A control for each of the page's options, made from its row.
import { messageOf } from '@bautin/equations';
import type { Option } from '@bautin/options';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { faultInOption, keyOf } from '../../options.ts';
import { controlledRows } from '../../problems/going-on.ts';
import { fieldText, valueFrom } from '../../problems/option-text.ts';
import { withOption } from '../../work.ts';
import type { Editing } from '../editing.ts';
import { NameChoice, NumberField, Switch } from './fields.tsx';

interface TextProps {
  label: string;
  text: string;
  placeholder: string | undefined;
  /** Gives why the text will not do. */
  onCommit(text: string): string | undefined;
}

/** Takes its text on Enter, or when it is left. One that is refused stays, with the reason, until Escape. */
function TextField({ label, text, placeholder, onCommit }: TextProps): JSX.Element {
  const [draft, setDraft] = useState<{ typed: string; fault?: string } | undefined>(undefined);
  const commit = (): void => {
    const fault = draft && onCommit(draft.typed);
    setDraft(fault ? { typed: draft.typed, fault } : undefined);
  };
  return (
    <>
      <input
        class="number"
        type="text"
        aria-label={label}
        aria-invalid={draft?.fault !== undefined}
        placeholder={placeholder}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={draft?.typed ?? text}
        onInput={({ currentTarget }) => setDraft({ typed: currentTarget.value })}
        onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setDraft(undefined))}
        onBlur={commit}
      />
      {draft?.fault && (
        <small class="fault" role="alert">
          {draft.fault}
        </small>
      )}
    </>
  );
}

function Control({ work, update, name, row }: Editing & { name: string; row: Option }): JSX.Element {
  const { kind, label = name, help, known = [] } = row;
  const key = keyOf(name, work.view);
  const value = work.options[key] ?? row.default;
  const change = (to: unknown): void => update((now) => withOption(now, key, to));
  const commit = (text: string): string | undefined => {
    try {
      const typed = valueFrom(name, row, text);
      const fault = typed === undefined ? undefined : faultInOption(key, typed);
      if (!fault) change(typed);
      return fault;
    } catch (error) {
      return messageOf(error);
    }
  };
  if (kind === 'switch')
    return (
      <div title={help}>
        <Switch label={label} isOn={value === true} onChange={change} />
      </div>
    );
  const { forcing, angles: angle } = work.source.model;
  const ofModel: unknown = Reflect.get({ forcing, angle }, name);
  return (
    <div class={kind === 'number' || kind === 'choice' ? 'initial' : 'typed'} title={help}>
      <span class="name">{label}</span>
      {kind === 'choice' ? (
        <NameChoice label={label} value={`${value}`} names={known} onChange={change} />
      ) : kind === 'number' ? (
        <NumberField
          label={label}
          value={Number.isFinite(value) ? (value as number) : undefined}
          faultIn={(typed) => faultInOption(key, typed)}
          onChange={change}
          onClear={() => change(undefined)}
        />
      ) : (
        <TextField
          label={label}
          text={fieldText(value, row)}
          placeholder={fieldText(ofModel, row) || row.argument}
          onCommit={commit}
        />
      )}
    </div>
  );
}

export function OptionControls({ isProminent, ...editing }: Editing & { isProminent: boolean }): JSX.Element {
  const rows = Object.entries(controlledRows(editing.work)).filter(
    ([, row]) => Boolean(row.isProminent) === isProminent,
  );
  // Switches, numbers and texts each stand together.
  const rank = ({ kind }: Option): number => (kind === 'number' ? 0 : kind === 'switch' ? 1 : 2);
  return (
    <>
      {rows
        .toSorted(([, a], [, b]) => rank(a) - rank(b))
        .map(([name, row]) => (
          <Control key={keyOf(name, editing.work.view)} {...editing} name={name} row={row} />
        ))}
    </>
  );
}
