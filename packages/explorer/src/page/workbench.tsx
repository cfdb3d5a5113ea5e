import type { Result } from '@bautin/diagrams';
import { symbolOf } from '@bautin/plot';
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { short } from '../describe.ts';
import { problemOf } from '../options.ts';
import { classOf, viewOf } from '../problems/classes.ts';
import { callOf, originOf, savedIn } from '../problems/going-on.ts';
import { firstPlace, follow, type Place, selectionOf } from '../selection.ts';
import { chosenAttractor } from '../solutions/attractors.ts';
import { jobOf, presentValue, revised, type View, type Work, withValue, workIn } from '../work.ts';
import { Sidebar } from './controls/sidebar.tsx';
import type { Editing } from './editing.ts';
import { SolutionCard } from './solution/solution-card.tsx';
import { useRefined } from './use-refined.ts';
import { type Outcome, useTask } from './use-task.ts';
import { Instructions } from './views/instructions.tsx';
import { ResultCard } from './views/result-card.tsx';
import { Tables } from './views/tables.tsx';

/** Of the frames, in pixels. */
const HEIGHTS = { alone: 350, paired: 240 } as const;

function useResult(work: Work, view: View): Outcome<Result> {
  const saved = savedIn(work, view);
  const isWanted = !saved && work.source.model.equations && (view === 'diagram' || work.view === view);
  const outcome = useTask('compute', isWanted ? callOf(work, view) : undefined);
  if (saved) return { value: saved, isBusy: false };
  if (!work.source.model.equations)
    return { error: 'This needs the equations, which the result does not hold.', isBusy: false };
  // A result in other parameters cannot stand in while the new one is computed.
  const varied = Object.keys(outcome.value?.param ?? {}).filter((name) => name !== outcome.value?.options?.free);
  const isAlike = `${varied}` === `${Object.keys(jobOf(work, view).options.param ?? {})}`;
  return isAlike ? outcome : { ...outcome, value: undefined };
}

/** All that belongs to one model. */
export function Workbench({ work, update }: Editing): JSX.Element {
  const works = { diagram: workIn(work, 'diagram'), curves: work };
  const outcomes = {
    diagram: useRefined(useResult(works.diagram, 'diagram'), work.selection),
    curves: useRefined(useResult(work, 'curves'), work.selection),
  };
  const views: readonly View[] = work.view === 'curves' ? ['curves', 'diagram'] : ['diagram'];
  const selection = work.selection && views.includes(work.selection.view) ? work.selection : undefined;
  const shown = outcomes[selection?.view ?? 'diagram'].value;
  const chosen = useMemo(() => shown && (selection ? follow(shown, selection) : firstPlace(shown)), [shown, selection]);
  const attractor = shown && chosenAttractor(shown, selection);
  const solved = attractor ?? chosen;
  const chosenIn = (view: View): Place | undefined =>
    shown && !attractor && viewOf(shown) === view ? chosen : undefined;
  const [reveals, setReveals] = useState(0);

  const choose = (result: Result, place: Place, reveal: boolean): void => {
    const next = { ...selectionOf(result, place), view: viewOf(result) };
    const [, second] = next.view === 'curves' ? Object.entries(next.parameters) : [];
    // The diagram under the curves goes with the point.
    update((now) => ({ ...(second && now.source.model.equations ? withValue(now, ...second) : now), selection: next }));
    if (reveal) setReveals((count) => count + 1);
  };
  const second = work.view === 'curves' ? work.second?.[0] : undefined;
  const value = second === undefined ? undefined : presentValue(work, second);
  const startHere = (): void => update((now) => revised(now, { home: value }));
  // With no curves to lose, they start from wherever the slice is moved.
  const isLost = outcomes.curves.value?.branches.length === 0 && !outcomes.curves.isBusy && !work.saved;
  useEffect(() => {
    if (isLost && value !== undefined && value !== work.home) startHere();
  }, [isLost, value]);
  const { title = 'Bifurcation diagram' } = classOf(problemOf(work));
  const slice = second === undefined ? '' : `${symbolOf(second)} = ${short(value ?? 0)}`;
  return (
    <div class="workbench">
      <Instructions />
      <Sidebar work={work} update={update} />
      <main class={views.length > 1 ? 'paired' : undefined}>
        {views.map((view) => {
          const outcome = outcomes[view];
          return (
            <ResultCard
              key={view}
              work={works[view]}
              update={update}
              view={view}
              title={view === 'curves' ? 'Bifurcation curves' : slice ? `Slice at ${slice}` : title}
              height={slice ? HEIGHTS.paired : HEIGHTS.alone}
              outcome={outcome}
              chosen={chosenIn(view)}
              reveals={reveals}
              onChoose={choose}
            >
              {view === 'curves' && value !== work.home && !originOf(work, view) && (
                <button
                  type="button"
                  class="quiet"
                  title={`These curves pass through the special points at ${second} = ${short(work.home)}. Another slice may meet others.`}
                  onClick={startHere}
                >
                  Start them from this slice
                </button>
              )}
            </ResultCard>
          );
        })}
      </main>
      {shown && solved ? (
        <SolutionCard
          work={work}
          update={update}
          maker={works[viewOf(shown)]}
          result={shown}
          isGrowing={outcomes[viewOf(shown)].isBusy}
          chosen={solved}
        />
      ) : (
        <div class="card solution">
          <p class="note">A solution is shown here once there is a branch to choose it from.</p>
        </div>
      )}
      <div class="lists">
        {views.map((view) => {
          const { value: result, isPartial = false } = outcomes[view];
          return (
            result && (
              <Tables
                key={view}
                title={
                  view === 'curves'
                    ? 'Special points of the curves'
                    : slice
                      ? 'Special points of the slice'
                      : 'Special points'
                }
                result={result}
                isPartial={isPartial}
                allPoints={view === 'curves' || work.axes[view].allPoints === true}
                chosen={chosenIn(view)}
                onChoose={(place) => choose(result, place, true)}
              />
            )
          );
        })}
      </div>
    </div>
  );
}
