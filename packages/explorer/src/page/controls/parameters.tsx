import { entryOf } from '@bautin/equations';
import { symbolOf } from '@bautin/plot';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { defaultValue, parametersOf, presentValue, revised, usualRange, withRange, withValue } from '../../work.ts';
import type { Editing } from '../editing.ts';
import { NameChoice, NumberField } from './fields.tsx';
import { OptionControls } from './option-controls.tsx';

/** At least this many steps span a slider. */
const STEPS = 200;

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
      <NumberField label={name} value={value} onChange={change} />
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
  const [name, [low, high]] = (place && work.second) || work.first;
  const which = place ? 'Second parameter' : 'Parameter';
  const rises = (from: number, to: number): string | undefined => (from < to ? undefined : 'The range must rise.');
  return (
    <div class="varied">
      <NameChoice
        label={`${which} to vary`}
        value={name}
        names={parametersOf(work.source)}
        more={['Freeze a variable', Object.keys(work.source.model.variables)]}
        onChange={(other) => update((now) => withRange(now, place, other))}
      />
      <NumberField
        label={`${which} from`}
        value={low}
        faultIn={(value) => rises(value, high)}
        onChange={(value) => update((now) => withRange(now, place, name, [value, high]))}
      />
      to
      <NumberField
        label={`${which} to`}
        value={high}
        faultIn={(value) => rises(low, value)}
        onChange={(value) => update((now) => withRange(now, place, name, [low, value]))}
      />
    </div>
  );
}

export function Parameters({ work, update }: Editing): JSX.Element {
  const { source, first, second, view, values } = work;
  const frozen = view === 'curves' && second ? [second[0]] : [];
  const names = [...new Set([...parametersOf(source), ...frozen])].filter((name) => name !== first[0]);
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
      <div class="sliders">
        {names.map((name) => (
          <Slider key={name} work={work} update={update} name={name} />
        ))}
        {names.length === 0 && <p class="note">There are none.</p>}
      </div>
      <details>
        <summary>Initial state</summary>
        <div class="sliders">
          {Object.keys(source.model.variables).map((name) => (
            <div key={name} class="initial">
              <Name work={work} name={name} />
              <NumberField
                label={`Initial ${name}`}
                value={presentValue(work, name)}
                onChange={(value) => update((now) => withValue(now, name, value))}
              />
            </div>
          ))}
        </div>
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
