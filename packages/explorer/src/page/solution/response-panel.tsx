import { figureOf, symbolOf } from '@bautin/plot';
import type { Result } from '@bautin/results';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { pointAt } from '../../describe.ts';
import { classOf } from '../../problems/classes.ts';
import { excerptOf } from '../../problems/excerpt.ts';
import { type Place, specialAt } from '../../selection.ts';
import { planeVariables } from '../../solutions/job.ts';
import { responseRecipe } from '../../solutions/recipes.ts';
import type { Work } from '../../work.ts';
import { CopyButtons } from '../controls/copy.tsx';
import { NameChoice } from '../controls/fields.tsx';
import { useTask } from '../use-task.ts';
import { orReason, Picture } from '../views/picture.tsx';

/** Enough for the title of the axis, with its unit. */
const HEIGHT = 160;

/** The phase response of a cycle. It needs the cycle solved again on two meshes, so it waits until it is unfolded. */
export function ResponsePanel({ work, result, place }: { work: Work; result: Result; place: Place }): JSX.Element {
  const [isOpen, setIsOpen] = useState(false);
  const [choice, setChoice] = useState('');
  const { noResponse } = classOf(result);
  const excerpt = useMemo(
    () => (isOpen && !noResponse ? excerptOf(result, place) : undefined),
    [isOpen, result, place.branch, place.index],
  );
  const { value, error = noResponse, isBusy } = useTask('respond', excerpt);
  const names = planeVariables(result);
  const shown = names.includes(choice) ? choice : names[0];
  const subject = useMemo(
    () => (value ? orReason(() => figureOf(value, { x: 'phase', y: `response:${shown}` })) : ''),
    [value, shown],
  );
  return (
    <details class="panel response" aria-busy={isBusy} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>Phase response</summary>
      {isOpen && error && <p class="note">{error}</p>}
      {isOpen && !error && (
        <>
          <h3>
            Time gained from a small kick to
            <NameChoice label="Variable that is kicked" value={shown} names={names} onChange={setChoice} />
          </h3>
          <Picture subject={subject} height={HEIGHT} />
          <p class="note">
            Phase 0 is where {symbolOf(names[0])} is greatest. {value?.warnings.join(' ')}
          </p>
          <CopyButtons
            work={work}
            wanted={responseRecipe(work, result, pointAt(result, place), specialAt(result, place), shown)}
            of="the response"
          />
        </>
      )}
    </details>
  );
}
