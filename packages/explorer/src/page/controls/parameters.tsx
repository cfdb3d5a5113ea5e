import { entryOf } from '@bautin/equations';
import { symbolOf } from '@bautin/plot';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { defaultValue, parametersOf, presentValue, revised, usualRange, withRange, withValue } from '../../work.ts';
import type { Editing } from '../editing.ts';
import { NameChoice, NumberField, RangeFields } from './fields.tsx';
import { OptionControls } from './option-controls.tsx';

/** At least this many steps span a slider. */
const STEPS = 200;
/** A longer list of names can be searched. */
const FEW_NAMES = 15;
/** More are not shown at once, since all are drawn again at each move of a slider. */
const MOST_NAMES = 60;

/** The largest of 1, 2 and 5 times a power of ten that is at most `size`. */
function roundStep(size: number): number {
  const [mantissa, exponent] = size.toExponential(6).split('e');
  return Number(`${[5, 2, 1].find((digit) => digit <= Number(mantissa))}e${exponent}`);
}

function Name({ work, name }: Pick<Editing, 'work'> & { name: string }): JSX.Element {
  const { units, descriptions } = work.source.model;
  const about = [entryOf(descriptions, name), entryOf(units, name)].filter(Boolean).join(', ');
  return (
    <span class="name" title={about ? `${name}: ${about}` : name}>
      <b>{symbolOf(name)}</b> <small>{about}</small>
    </span>
  );
}

interface ListProps extends Pick<Editing, 'work'> {
  names: readonly string[];
  /** Of the field in which a long list is searched, by name and description. */
  label: string;
  children(name: string): JSX.Element;
}

function NameList({ work, names, label, children }: ListProps): JSX.Element {
  const [typed, setTyped] = useState('');
  const isLong = names.length > FEW_NAMES;
  const sought = isLong ? typed.trim().toLowerCase() : '';
  const found = names.filter((name) =>
    `${name} ${entryOf(work.source.model.descriptions, name) ?? ''}`.toLowerCase().includes(sought),
  );
  return (
    <>
      {isLong && (
        <input
          class="search"
          type="search"
          aria-label={label}
          placeholder={`${label} among ${names.length}`}
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
      )}
      <div class="sliders">
        {found.slice(0, MOST_NAMES).map(children)}
        {found.length === 0 && (
          <p class="note">{sought ? 'None has that in its name or description.' : 'There are none.'}</p>
        )}
        {found.length > MOST_NAMES && <p class="note">Search to find the other {found.length - MOST_NAMES}.</p>}
      </div>
    </>
  );
}

function Slider({ work, update, name }: Editing & { name: string }): JSX.Element {
  const value = presentValue(work, name);
  const [low, high] = work.second?.[0] === name ? work.second[1] : usualRange(work.source, name);
  const step = roundStep((high - low) / STEPS);
  const change = (to: number): void => update((now) => withValue(now, name, to));
  // A number typed beyond the range widens it, and it stays wide while the slider is moved back.
  const [least, most] = useWidest(`${name} ${low} ${high}`, Math.min(low, value), Math.max(high, value));
  return (
    <div class="parameter">
      <Name work={work} name={name} />
      <input
        type="range"
        aria-label={`${name} slider`}
        min={Number((Math.floor(least / step + 1e-9) * step).toPrecision(12))}
        max={most}
        step={step}
        value={value}
        onInput={({ currentTarget }) => change(currentTarget.valueAsNumber)}
      />
      <NumberField label={name} value={value} range={[low, high]} onChange={change} />
    </div>
  );
}

function useWidest(key: string, low: number, high: number): readonly [number, number] {
  const widest = useMemo((): [number, number] => [low, high], [key]);
  widest[0] = Math.min(widest[0], low);
  widest[1] = Math.max(widest[1], high);
  return widest;
}

function VariedRow({ work, update, place }: Editing & { place: 0 | 1 }): JSX.Element {
  const [name, range] = (place && work.second) || work.first;
  const which = place ? 'Second parameter' : 'Parameter';
  return (
    <div class="varied">
      <NameChoice
        label={`${which} to vary`}
        value={name}
        names={parametersOf(work)}
        more={['Freeze a variable', Object.keys(work.source.model.variables)]}
        onChange={(other) => update((now) => withRange(now, place, other))}
      />
      <RangeFields
        key={name}
        label={which}
        range={range}
        onChange={(to) => update((now) => withRange(now, place, name, to))}
      />
    </div>
  );
}

export function Parameters({ work, update }: Editing): JSX.Element {
  const { source, first, second, view, values } = work;
  const frozen = view === 'curves' && second ? [second[0]] : [];
  const names = [...new Set([...parametersOf(work), ...frozen])].filter((name) => name !== first[0]);
  const isChanged = Object.entries(values).some(([name, value]) => value !== defaultValue(source, name));
  return (
    <fieldset class="parameters" disabled={!source.model.equations}>
      {!source.model.equations && (
        <p class="note">
          This result is of a plain function, whose code is not saved. It cannot be computed again here.
        </p>
      )}
      <div class="group">
        <h2>Vary</h2>
        <VariedRow work={work} update={update} place={0} />
        {view === 'curves' && <VariedRow work={work} update={update} place={1} />}
        <OptionControls work={work} update={update} isProminent />
      </div>
      <h2>
        Other parameters
        <button
          type="button"
          class="quiet"
          disabled={!isChanged}
          onClick={() => update((now) => revised(now, { values: {} }))}
        >
          Reset
        </button>
      </h2>
      <NameList work={work} names={names} label="Find a parameter">
        {(name) => <Slider key={name} work={work} update={update} name={name} />}
      </NameList>
      <details>
        <summary>Initial state</summary>
        <NameList work={work} names={Object.keys(source.model.variables)} label="Find a variable">
          {(name) => (
            <div key={name} class="initial">
              <Name work={work} name={name} />
              <NumberField
                label={`Initial ${name}`}
                value={presentValue(work, name)}
                onChange={(value) => update((now) => withValue(now, name, value))}
              />
            </div>
          )}
        </NameList>
      </details>
      <details>
        <summary>Options</summary>
        <div class="sliders">
          <OptionControls work={work} update={update} isProminent={false} />
        </div>
      </details>
    </fieldset>
  );
}
