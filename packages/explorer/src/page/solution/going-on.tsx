import { symbolOf } from '@bautin/plot';
import type { Result, SpecialPoint } from '@bautin/results';
import type { JSX } from 'preact';
import { whereIs } from '../../describe.ts';
import { goingOn, originOf, waysOn, withoutOrigin } from '../../problems/going-on.ts';
import type { View, Work } from '../../work.ts';
import type { Editing } from '../editing.ts';

interface Props extends Editing {
  /** The work that the result is of. */
  maker: Work;
  result: Result;
  special: SpecialPoint;
  /** The result is not whole, so its points may yet be numbered otherwise. */
  isBusy: boolean;
}

/** The buttons that begin a view at the chosen special point. */
export function GoingOn({ work, update, maker, result, special, isBusy }: Props): JSX.Element {
  const words: Record<View, [text: string, title: string]> = {
    diagram: ['Go on from here', 'The diagram begins at this point. Then vary any parameter, over any range.'],
    curves: [`Follow it in ${symbolOf(work.second?.[0] ?? '')}`, 'The curve through this point, in two parameters'],
  };
  return (
    <>
      {waysOn(work, result, special).map((view) => (
        <button
          key={view}
          type="button"
          title={words[view][1]}
          disabled={isBusy}
          onClick={() => update((now) => goingOn(now, maker, result, special, view))}
        >
          {words[view][0]}
        </button>
      ))}
    </>
  );
}

/** Says that a view begins at a point, and offers the way back. */
export function OriginNote({ work, update, view }: Editing & { view: View }): JSX.Element | null {
  const origin = originOf(work, view);
  const special = origin?.result.special.find(({ id }) => id === origin.point);
  if (!origin || !special) return null;
  return (
    <p class="note origin">
      Only what is reached from the {whereIs(special)}.{' '}
      <button type="button" class="quiet" onClick={() => update(withoutOrigin)}>
        Show all
      </button>
    </p>
  );
}
