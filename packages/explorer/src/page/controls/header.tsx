import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { UNTITLED } from '../../source.ts';
import { presentValue, revised, type View } from '../../work.ts';
import type { Editing } from '../editing.ts';
import { SETUP } from '../setup.ts';
import { LOCAL } from '../storage.ts';

interface Props extends Editing {
  /** Files, the name of a built-in model, or `UNTITLED` for a new one. */
  onOpen(what: FileList | string): void;
  onHistory(): void;
  onRestart(): void;
}

const THEME = 'bautin theme';
const VIEWS: readonly (readonly [View, string])[] = [
  ['diagram', 'One parameter'],
  ['curves', 'Two parameters'],
];

/** The system's theme, until the user chooses. */
function ThemeButton(): JSX.Element {
  const [chosen, choose] = useState(LOCAL.get(THEME));
  const isDark = chosen ? chosen === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  useLayoutEffect(() => {
    if (!chosen) return;
    document.documentElement.style.colorScheme = chosen;
    LOCAL.set(THEME, chosen);
  }, [chosen]);
  return (
    <button type="button" onClick={() => choose(isDark ? 'light' : 'dark')}>
      {isDark ? 'Light' : 'Dark'}
    </button>
  );
}

/** On a closed list these keys would choose at once, and so replace the work. They open the list instead. */
function openList(event: TargetedKeyboardEvent<HTMLSelectElement>): void {
  if (event.ctrlKey || event.metaKey || event.altKey || !/^(Arrow.*|Page.*|Home|End|\S)$/.test(event.key)) return;
  event.preventDefault();
  event.currentTarget.showPicker?.();
}

export function Header({ work, update, onOpen, onHistory, onRestart }: Props): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const { name, description, equations } = work.source.model;
  const isEdited = work.source.isOde && work.source.original !== undefined && name !== UNTITLED;
  const show = (view: View): void =>
    update((now) => {
      const keepsHome = now.view === view || now.saved?.kind === 'curves';
      return revised(now, { view, home: keepsHome || !now.second ? now.home : presentValue(now, now.second[0]) });
    });
  return (
    <header class="top">
      <div class="title">
        <h1>{name}</h1>
        <p title={description}>{isEdited ? 'edited' : description}</p>
      </div>
      <div class="tabs">
        {VIEWS.map(([view, label]) => (
          <button
            key={view}
            type="button"
            aria-pressed={work.view === view}
            disabled={work.view !== view && !(work.second && equations)}
            onClick={() => show(view)}
          >
            {label}
          </button>
        ))}
      </div>
      <div class="actions">
        <button type="button" title="Type a model of your own" onClick={() => onOpen(UNTITLED)}>
          New
        </button>
        <select
          aria-label="Built-in model"
          onKeyDown={openList}
          onChange={({ currentTarget }) => {
            onOpen(currentTarget.value);
            currentTarget.value = '';
          }}
        >
          <option value="" hidden>
            Built-in model
          </option>
          {Object.values(SETUP.builtIn).map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
        <button
          type="button"
          title="An .ode or SBML file, or a saved result. You can also drop it on the page."
          onClick={() => chooser.current?.click()}
        >
          Open file
        </button>
        <input
          ref={chooser}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget }) => {
            if (currentTarget.files) onOpen(currentTarget.files);
            currentTarget.value = '';
          }}
        />
        <button type="button" title="Go back to earlier work" onClick={onHistory}>
          History
        </button>
        <button type="button" title="Go back to what this page was written with" onClick={onRestart}>
          Start over
        </button>
        <ThemeButton />
      </div>
    </header>
  );
}
