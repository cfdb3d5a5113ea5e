import type { Attractor, Result } from '@bautin/results';
import type { ComponentChildren, JSX } from 'preact';
import { labelOfAttractor } from '../../describe.ts';
import { choosable, selectionOfAttractor } from '../../solutions/attractors.ts';
import type { Editing } from '../editing.ts';

interface Props extends Pick<Editing, 'update'> {
  result: Result;
  attractor: Attractor | undefined;
  headline: string;
  values: readonly string[];
  remarks: readonly string[];
  /** Buttons. */
  children?: ComponentChildren;
}

/** What is chosen, in words, and the ways on from it. */
export function Summary({ update, result, attractor, headline, values, remarks, children }: Props): JSX.Element {
  const all = choosable(result);
  const choose = (found: Attractor): void =>
    update((now) => ({ ...now, selection: selectionOfAttractor(result, found) }));
  return (
    <div class="about">
      <div class="summary" aria-live="polite">
        <h2>{headline}</h2>
        <p>{values.join(', ').replace(/ (=|±|to) /g, '\u00a0$1\u00a0')}</p>
        {remarks.length > 0 && <p class="note">{remarks.join(' ')}</p>}
      </div>
      <div class="ways">
        {children}
        {all.length > 0 && (
          <select
            aria-label="What integration found"
            value={attractor ? all.indexOf(attractor) : -1}
            onChange={({ currentTarget }) => choose(all[Number(currentTarget.value)])}
          >
            <option value={-1} disabled>
              {result.model.discrete ? 'Found by iteration…' : 'Found by integration…'}
            </option>
            {all.map((each, k) => (
              <option key={k} value={k}>
                {labelOfAttractor(each)}
              </option>
            ))}
          </select>
        )}
      </div>
    </div>
  );
}
