import { eigenvalueFigure, figureOf, multiplierFigure, type Point, withSolution } from '@bautin/plot';
import {
  FORMAT,
  hasTrivialMultiplier,
  type Result,
  type ShapedPoint,
  type Simulation,
  samplesOf,
} from '@bautin/results';
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { tiedTo } from '../../conserved.ts';
import { eigenvaluesOf, headline, multipliersOf, pointAt, spectrumOf, valuesOf } from '../../describe.ts';
import type { Place } from '../../selection.ts';
import { extentAt, modelAt, type Solution, type SolutionJob } from '../../solution.ts';
import { middleOf, unproject } from '../../viewport.ts';
import type { Plane } from '../../work.ts';
import { NameChoice } from '../controls/fields.tsx';
import type { Editing } from '../editing.ts';
import { useTask } from '../use-task.ts';
import { Chart } from './chart.tsx';
import { orReason, Picture, type Subject } from './picture.tsx';

const HEIGHTS = { series: 105, plane: 190, spectrum: 125 } as const;
const MOST_TRAJECTORIES = 12;
const TOGETHER = 'all together';

function solutionJob(result: Result, point: ShapedPoint, plane: Plane, hasLaws: boolean): SolutionJob {
  const { variables } = result;
  const x = variables.find((name) => name === plane.x) ?? variables[0];
  const model = modelAt(result, point);
  const others = variables.filter((name) => name !== x);
  const tied = hasLaws ? tiedTo(model, x) : [];
  const y = others.find((name) => name === plane.y) ?? others.find((name) => !tied.includes(name)) ?? others[0];
  if (y === undefined) return { model, point };
  const [xlim, ylim] = [plane.xlim ?? extentAt(result, point, x), plane.ylim ?? extentAt(result, point, y)];
  return { model, point, plane: { x, y, xlim, ylim, starts: plane.starts } };
}

/** Up to four variables, unless one of them would look flat. */
function canShare({ series, job }: Solution): boolean {
  const names = Object.keys(job.model.variables);
  if (typeof series === 'string' || names.length > 4) return false;
  const swing = (values: readonly (number | null)[]): number => {
    const numbers = values.map(Number);
    return numbers.reduce((a, b) => Math.max(a, b)) - numbers.reduce((a, b) => Math.min(a, b));
  };
  const columns = names.map((name) => series.values[name]);
  return swing(columns.flat()) < 20 * Math.min(...columns.map(swing));
}

function seriesFigure({ series, job: { model } }: Solution, shown: string): Subject {
  if (typeof series === 'string') return series;
  const variables = Object.keys(model.variables);
  const sampling = model.discrete ? 'iterates' : undefined;
  const run = { format: FORMAT, kind: 'simulation', model, variables, sampling, ...series } as Simulation;
  return orReason(() => figureOf(run, shown === TOGETHER ? {} : { y: shown }));
}

/** The limits are those asked for now, so that the picture pans before its nullclines are known. */
function planeFigure({ plane, job }: Solution, wanted: SolutionJob['plane']): Subject {
  if (typeof plane === 'string') return plane;
  const samples = samplesOf(job.point);
  const path = [plane.x, plane.y].map((name) => samples[name]);
  // The cycle at a Hopf point has no size, and as a line it would not be seen.
  const isStill = path.every((values) => values.every((value) => value === values[0]));
  const [x, y] = isStill ? path.map(([first]) => [first]) : path;
  const { xlim, ylim } = wanted?.x === plane.x && wanted.y === plane.y ? wanted : plane;
  // Half as many arrows each way as on paper.
  const [columns, rows] = (['x', 'y'] as const).map((axis) => [...new Set(plane.field.map((arrow) => arrow[axis]))]);
  const field = plane.field.filter((arrow) => columns.indexOf(arrow.x) % 2 === 0 && rows.indexOf(arrow.y) % 2 === 0);
  return orReason(() => withSolution(figureOf({ ...plane, field, xlim, ylim }, {}), { x, y }, plane));
}

function spectrumFigure(point: ShapedPoint): Subject {
  if (point.shape === 'profile') return 'A profile has no stability.';
  if (point.shape === 'state')
    return point.eigenvalues.length ? eigenvalueFigure(eigenvaluesOf(point)) : 'They could not be computed.';
  return point.multipliers.length ? multiplierFigure(multipliersOf(point)) : 'They could not be computed.';
}

/** The chosen point in time, in the phase plane, and by its stability. */
export function SolutionCard({ work, update, result, place }: Editing & { result: Result; place: Place }): JSX.Element {
  const point = useMemo(() => pointAt(result, place), [result, place.branch, place.index]);
  const hasLaws = Object.keys(work.source.totals).length > 0;
  const latest = useMemo(() => solutionJob(result, point, work.plane, hasLaws), [result, point, work.plane]);
  // Effects run after painting, so the diagram is on screen before any work on these pictures begins.
  const [job, setJob] = useState(latest);
  useEffect(() => setJob(latest), [latest]);
  const { value: solution, error = '', isBusy } = useTask('solve', job);
  const [choice, setChoice] = useState('');
  const names = Object.keys(solution?.job.model.variables ?? {});
  const choices = names.length > 1 && names.length <= 4 ? [TOGETHER, ...names] : names;
  const shown = choices.includes(choice) ? choice : solution && canShare(solution) ? choices[0] : names[0];
  const series = useMemo(() => (solution ? seriesFigure(solution, shown) : error), [solution, shown, error]);
  const plane = useMemo(
    () => (solution ? planeFigure(solution, job.plane) : error),
    [solution, error, work.plane.xlim && job],
  );
  const spectrum = useMemo(() => spectrumFigure(job.point), [job.point]);

  const setPlane = (change: (now: Plane) => Plane): void => update((now) => ({ ...now, plane: change(now.plane) }));
  const start = (at: Point): void =>
    setPlane((now) => ({ ...now, starts: [...now.starts, at].slice(-MOST_TRAJECTORIES) }));
  const { x = '', y = '' } = job.plane ?? {};
  const isCycle = point.shape === 'orbit';
  return (
    <section class="card solution" aria-label="Solution" aria-busy={isBusy || job !== latest}>
      <div class="summary" aria-live="polite">
        <h2>{headline(result, place)}</h2>
        <p>
          {valuesOf(point, isCycle ? [] : result.variables.slice(0, 3))
            .join(', ')
            .replaceAll(' = ', '\u00a0=\u00a0')}
        </p>
      </div>
      <div class="panel">
        <h3>
          {isCycle ? 'Two periods' : 'After a small nudge'}
          <NameChoice label="Variable in time" value={shown} names={choices} onChange={setChoice} />
        </h3>
        <Picture subject={series} height={HEIGHTS.series} />
      </div>
      <div class="panel plane">
        <h3>
          Phase plane
          {job.plane && (
            <span>
              <NameChoice
                label="Phase plane, up"
                value={y}
                names={result.variables}
                onChange={(name) => setPlane(() => ({ x: name === x ? y : x, y: name, starts: [] }))}
              />
              against
              <NameChoice
                label="Phase plane, across"
                value={x}
                names={result.variables}
                onChange={(name) => setPlane(() => ({ x: name, y: name === y ? x : y, starts: [] }))}
              />
            </span>
          )}
        </h3>
        <Chart
          subject={plane}
          height={HEIGHTS.plane}
          label="Phase plane. Enter starts a trajectory in the middle. Plus and minus zoom, and arrows with Shift pan."
          names={[x, y]}
          isZoomed={work.plane.xlim !== undefined}
          onView={(viewport) => setPlane((now) => ({ ...now, xlim: viewport?.xlim, ylim: viewport?.ylim }))}
          onClick={(pixel, drawing) => start(unproject(drawing, pixel))}
          onKey={({ key }, drawing) => {
            if (key === 'Enter') start(unproject(drawing, middleOf(drawing)));
            return key === 'Enter';
          }}
        />
        {typeof plane !== 'string' && (
          <p class="note">
            {solution?.isProjected &&
              'Orbits are projected. The nullclines hold the other variables at one point of this solution. '}
            Click to start a trajectory.{' '}
            {work.plane.starts.length > 0 && (
              <button type="button" class="quiet" onClick={() => setPlane((now) => ({ ...now, starts: [] }))}>
                Clear
              </button>
            )}
          </p>
        )}
      </div>
      <div class="panel">
        <h3>{isCycle ? 'Floquet multipliers' : 'Eigenvalues'}</h3>
        <Picture subject={spectrum} height={HEIGHTS.spectrum} />
        <p class="note">
          {spectrumOf(point)}
          {isCycle && point.multipliers.length > 0 && hasTrivialMultiplier(result) && ', and the trivial 1'}
        </p>
      </div>
    </section>
  );
}
