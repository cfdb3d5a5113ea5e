import { type Drawing, figureOf, type Point, placesOfPoints, render, usualHeight } from '@bautin/plot';
import type { Result } from '@bautin/results';
import { shapedPoint } from '@bautin/results';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { headline, valuesOf } from '../../describe.ts';
import { betweenAt, describeBetween, nearerEnd, pick } from '../../picking.ts';
import { withControlNames } from '../../problems/flag-names.ts';
import { firstPlace, type Place, placeOfSpecial, stepAcross, stepAlong, stepToSpecial } from '../../selection.ts';
import { rounded, unproject } from '../../viewport.ts';
import { presentValue, type View, withAxes, withValue } from '../../work.ts';
import { Exports } from '../controls/exports.tsx';
import type { Editing } from '../editing.ts';
import { rehearser } from '../rehearse.ts';
import { OriginNote } from '../solution/going-on.tsx';
import type { Refined } from '../use-refined.ts';
import { AxisControls } from './axis-controls.tsx';
import { Chart, type Hint } from './chart.tsx';
import { orReason } from './picture.tsx';
import { SliceLine } from './slice-line.tsx';
import { useAttractors } from './use-attractors.ts';

interface Props extends Editing {
  view: View;
  title: string;
  height: number;
  outcome: Refined;
  chosen: Place | undefined;
  reveals: number;
  /** `reveal`: it was not chosen by pointing at it, so it may be out of view. */
  onChoose(result: Result, place: Place, reveal: boolean): void;
  children?: ComponentChildren;
}

const STEPS: ReadonlyMap<string, [step: typeof stepAlong, way: 1 | -1]> = new Map([
  ['ArrowRight', [stepAlong, 1]],
  ['ArrowLeft', [stepAlong, -1]],
  ['ArrowUp', [stepAcross, 1]],
  ['ArrowDown', [stepAcross, -1]],
  ['PageDown', [stepToSpecial, 1]],
  ['PageUp', [stepToSpecial, -1]],
]);

const KEYS =
  'Left and right arrows move along a branch, up and down change the branch, and Page Up and Page Down go to special points. Plus and minus zoom, and arrows with Shift pan.';
/** How near to the line of the slice a drag must begin, in pixels. */
const GRIP = 10;

const rehearse: ReturnType<typeof rehearser> = rehearser(6);

/** A diagram or the curves, with the choice of axes and the downloads. */
export function ResultCard(props: Props): JSX.Element {
  const { work, update, view, outcome, chosen, onChoose } = props;
  const { value: result, error, isBusy } = outcome;
  const axes = work.axes[view];
  const second = view === 'curves' ? work.second?.[0] : undefined;
  const y = axes.y ?? (result ? usualHeight(result) : (second ?? Object.keys(work.source.model.variables)[0]));
  const [subject, places] = useMemo(() => {
    const figure = result ? orReason(() => figureOf(result, axes)) : withControlNames(error ?? '');
    return [figure, result && typeof figure !== 'string' ? placesOfPoints(result, axes) : []] as const;
  }, [result, error, axes]);
  const attractors = useAttractors(props, typeof subject === 'string' ? undefined : result, axes);

  useEffect(
    () =>
      result && typeof subject !== 'string'
        ? rehearse(() => orReason(() => render(figureOf(result, axes))))
        : undefined,
    [subject],
  );

  const names = [work.first[0], y] as const;
  const cameFrom = useRef<number>(undefined);
  /** The point that was chosen in place of one that could not be computed. */
  const [standIn, setStandIn] = useState<(Place & { of: Result }) | undefined>(undefined);
  const pickAt = (pixel: Point, drawing: Drawing): ReturnType<typeof pick> =>
    result &&
    pick(
      drawing,
      places,
      result.special.map((point) => placeOfSpecial(result, point)),
      pixel,
    );
  const hintAt = (pixel: Point, drawing: Drawing): Hint | undefined => {
    const found = pickAt(pixel, drawing);
    if (!found || !result) return attractors.hintAt(pixel, drawing);
    if (found.between) return { at: found.at, lines: describeBetween(result, found, drawing, names) };
    const point = shapedPoint(result.branches[found.branch], found.index);
    const shown = result.variables.includes(y) ? [y] : result.variables.slice(0, 1);
    return { at: found.at, lines: [headline(result, found), ...valuesOf(point, shown)] };
  };
  const onKey = ({ key }: KeyboardEvent): boolean => {
    const [step, way] = STEPS.get(key) ?? [];
    if (!step || !way || !result) return false;
    const next = chosen ? step(result, chosen, way, cameFrom.current) : firstPlace(result);
    if (!next) return true;
    cameFrom.current = chosen?.index;
    onChoose(result, next, true);
    return true;
  };

  const slice = y === second && work.second ? work.second : undefined;
  const moveSlice = (pixel: Point, drawing: Drawing): void => {
    if (!slice) return;
    const [name, [low, high]] = slice;
    const value = Math.max(low, Math.min(high, rounded(unproject(drawing, pixel)[1], drawing.y)));
    update((now) => withValue(now, name, value));
  };
  const grab = (pixel: Point, drawing: Drawing): ((to: Point) => void) | undefined => {
    const line = slice && drawing.project([drawing.x.limits[0], presentValue(work, slice[0])])[1];
    return line !== undefined && Math.abs(pixel[1] - line) < GRIP ? (to) => moveSlice(to, drawing) : undefined;
  };
  const onClick = (pixel: Point, drawing: Drawing): void => {
    const found = pickAt(pixel, drawing);
    if (!found || !result) {
      if (!attractors.chooseAt(pixel, drawing)) moveSlice(pixel, drawing);
      return;
    }
    const between = betweenAt(result, found, drawing, names);
    if (!between) onChoose(result, nearerEnd(found), false);
    else
      outcome.refine(between, (refined, added) => {
        setStandIn(added ? undefined : { ...nearerEnd(found), of: refined });
        onChoose(refined, added ?? nearerEnd(found), true);
      });
  };

  const setAxes = (change: typeof axes): void => update((now) => withAxes(now, view, change));
  return (
    <section class="card result" id={view} aria-label={props.title} aria-busy={isBusy}>
      <header>
        <h2>{props.title}</h2>
        <AxisControls work={work} update={update} view={view} result={result} y={y} />
      </header>
      <OriginNote work={work} update={update} view={view} />
      <Chart
        subject={isBusy && typeof subject === 'string' ? '' : subject}
        height={props.height}
        label={`${props.title}. ${KEYS}`}
        names={names}
        content={isBusy ? undefined : result}
        hasArrows={(chosen ?? attractors.marked) !== undefined}
        isZoomed={Boolean(axes.xlim ?? axes.ylim)}
        marked={attractors.marked ?? (chosen && places[chosen.branch]?.[chosen.index])}
        reveals={props.reveals}
        onView={(viewport) => setAxes({ xlim: viewport?.xlim, ylim: viewport?.ylim })}
        onClick={onClick}
        onKey={onKey}
        hintAt={hintAt}
        grab={grab}
        overlay={(drawing) =>
          slice && <SliceLine drawing={drawing} name={slice[0]} value={presentValue(work, slice[0])} />
        }
      >
        {props.children}
        {slice && presentValue(work, slice[0]) === work.home && (
          <span class="drag-hint">Drag the line to move the slice.</span>
        )}
        {standIn && standIn.of === result && standIn.branch === chosen?.branch && standIn.index === chosen.index && (
          <span class="warning" role="status">
            Could not solve there. This is the nearest point.
          </span>
        )}
        <span class="busy">Computing…</span>
      </Chart>
      <Exports
        work={work}
        view={view}
        result={isBusy ? undefined : result}
        isBusy={isBusy}
        canDraw={typeof subject !== 'string'}
      />
    </section>
  );
}
