// A control for each switch, number and choice among the page's options.
import type { JSX } from 'preact';
import { faultInOption, PAGE_OPTIONS } from '../../options.ts';
import { withOption } from '../../work.ts';
import type { Editing } from '../editing.ts';
import { NameChoice, NumberField, Switch } from './fields.tsx';

function Control({ work, update, name }: Editing & { name: string }): JSX.Element | null {
  const { kind, label = name, help, known = [], default: usual } = PAGE_OPTIONS[name];
  const value = work.options[name] ?? usual;
  const change = (to: unknown): void => update((now) => withOption(now, name, to));
  if (kind === 'switch') return <Switch label={label} isOn={value === true} onChange={change} />;
  if (kind !== 'number' && kind !== 'choice') return null;
  return (
    <div class="initial">
      <span class="name" title={help}>
        {label}
      </span>
      {kind === 'choice' ? (
        <NameChoice label={label} value={`${value}`} names={known} onChange={change} />
      ) : (
        <NumberField
          label={label}
          value={Number.isFinite(value) ? (value as number) : undefined}
          faultIn={(typed) => faultInOption(name, typed)}
          onChange={change}
          onClear={() => change(undefined)}
        />
      )}
    </div>
  );
}

export function OptionControls({ isProminent, ...editing }: Editing & { isProminent: boolean }): JSX.Element {
  const names = Object.keys(PAGE_OPTIONS).filter((name) => Boolean(PAGE_OPTIONS[name].isProminent) === isProminent);
  return (
    <>
      {names.map((name) => (
        <Control key={name} {...editing} name={name} />
      ))}
    </>
  );
}
