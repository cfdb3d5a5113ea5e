import { DEFAULT_SEED } from '@bautin/equations';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Solution } from '../../solution.ts';
import { seriesChoices, seriesFigure, TOGETHER } from '../../solutions/figures.ts';
import { seriesRecipe } from '../../solutions/recipes.ts';
import type { Work } from '../../work.ts';
import { CopyButtons } from '../controls/copy.tsx';
import { NameChoice } from '../controls/fields.tsx';
import { orReason, Picture } from '../views/picture.tsx';

const HEIGHT = 105;

interface Props {
  /** That of the result. */
  work: Work;
  title: string;
  /** Or why there is none. */
  solution: Solution | string;
  onSeed(seed: number): void;
}

export function SeriesPanel({ work, title, solution, onSeed }: Props): JSX.Element {
  const [choice, setChoice] = useState('');
  const { job, series, noisy }: Partial<Solution> = typeof solution === 'string' ? { series: solution } : solution;
  const beside = typeof noisy === 'string' ? undefined : noisy;
  const [choices, shown, subject] = useMemo(() => {
    if (typeof series !== 'object' || !job) return [[], '', `${series}`] as const;
    const [names, usual] = seriesChoices(job, series, beside !== undefined);
    const name = names.includes(choice) ? choice : usual;
    return [names, name, orReason(() => seriesFigure(job, series, name, beside))] as const;
  }, [solution, choice]);
  const seed = job?.seed ?? job?.model.simulation?.seed ?? DEFAULT_SEED;
  const recipe = typeof solution !== 'string' && seriesRecipe(work, solution, shown === TOGETHER ? undefined : shown);
  return (
    <div class="panel">
      <h3>
        {title}
        {choices.length > 0 && (
          <NameChoice label="Variable in time" value={shown} names={choices} onChange={setChoice} />
        )}
      </h3>
      <Picture subject={subject} height={HEIGHT} />
      {typeof noisy === 'string' && <p class="warning">There is no run with noise. {noisy}</p>}
      {beside && (
        <p class="note">
          The diagram is that without noise. This run has seed {seed}. {beside.warnings.join(' ')}{' '}
          <button type="button" class="quiet" onClick={() => onSeed(seed + 1)}>
            Another run
          </button>
        </p>
      )}
      {recipe && <CopyButtons work={work} wanted={recipe} of="the series" />}
    </div>
  );
}
