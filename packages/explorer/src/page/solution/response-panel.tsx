import { figureOf } from '@bautin/plot';
import type { Result } from '@bautin/results';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { classOf } from '../../problems/classes.ts';
import { excerptOf } from '../../problems/excerpt.ts';
import type { Place } from '../../selection.ts';
import { planeVariables } from '../../solutions/job.ts';
import { NameChoice } from '../controls/fields.tsx';
import { useTask } from '../use-task.ts';
import { orReason, Picture } from '../views/picture.tsx';

const HEIGHT = 105;

/** The phase response of a cycle. It needs the cycle solved again on two meshes, so it waits until it is unfolded. */
export function ResponsePanel({ result, place }: { result: Result; place: Place }): JSX.Element {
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
          <p class="note">{value?.warnings.join(' ')}</p>
        </>
      )}
    </details>
  );
}
