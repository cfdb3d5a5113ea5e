import type { Point } from '@bautin/plot';
import { type Result, samplesOf } from '@bautin/results';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { classOf } from '../../problems/classes.ts';
import type { Solution } from '../../solution.ts';
import { planeFigure } from '../../solutions/figures.ts';
import { planeVariables } from '../../solutions/job.ts';
import type { SolutionJob } from '../../solutions/types.ts';
import { meets, middleOf, unproject } from '../../viewport.ts';
import type { Plane } from '../../work.ts';
import { NameChoice } from '../controls/fields.tsx';
import type { Editing } from '../editing.ts';
import { Chart } from '../views/chart.tsx';
import { orReason } from '../views/picture.tsx';

const HEIGHT = 190;
const MOST_TRAJECTORIES = 12;

interface Props extends Editing {
  result: Result;
  /** What is asked for now, which `solution` may lag behind. */
  job: SolutionJob;
  solution: Solution | string;
}

export function PlanePanel({ work, update, result, job, solution }: Props): JSX.Element {
  const subject = useMemo(() => {
    if (typeof solution === 'string') return solution;
    const { plane } = solution;
    const name = classOf(result).isProfile && 'orbit';
    return typeof plane === 'string' ? plane : orReason(() => planeFigure(solution.job, plane, job.plane, name));
  }, [solution, work.plane.xlim && job]);
  const setPlane = (change: (now: Plane) => Plane): void => update((now) => ({ ...now, plane: change(now.plane) }));
  const start = (at: Point): void =>
    setPlane((now) => ({ ...now, starts: [...now.starts, at].slice(-MOST_TRAJECTORIES) }));
  const { x = '', y = '' } = job.plane ?? {};
  // A zoom lasts for as long as the solution is in it.
  useLayoutEffect(() => {
    const { xlim, ylim } = work.plane;
    const { [x]: across = [], [y]: up = [] } = samplesOf(job.point);
    if (xlim && ylim && !meets({ xlim, ylim }, across, up))
      setPlane((now) => ({ ...now, xlim: undefined, ylim: undefined }));
  }, [job.point]);
  const title = x === y ? 'Cobweb' : 'Phase plane';
  const names = planeVariables(result);
  const isProjected = typeof solution !== 'string' && solution.isProjected;
  const hasNullclines =
    typeof solution !== 'string' && typeof solution.plane !== 'string' && solution.plane.nullclines.length > 0;
  return (
    <div class="panel plane">
      <h3>
        {title}
        {x !== y && (
          <span>
            <NameChoice
              label="Phase plane, up"
              value={y}
              names={names}
              onChange={(name) => setPlane(() => ({ x: name === x ? y : x, y: name, starts: [] }))}
            />
            against
            <NameChoice
              label="Phase plane, across"
              value={x}
              names={names}
              onChange={(name) => setPlane(() => ({ x: name, y: name === y ? x : y, starts: [] }))}
            />
          </span>
        )}
      </h3>
      <Chart
        subject={subject}
        height={HEIGHT}
        label={`${title}. Enter starts a trajectory in the middle. Plus and minus zoom, and arrows with Shift pan.`}
        names={[x, y]}
        isZoomed={work.plane.xlim !== undefined}
        onView={(viewport) => setPlane((now) => ({ ...now, xlim: viewport?.xlim, ylim: viewport?.ylim }))}
        onClick={(pixel, drawing) => start(unproject(drawing, pixel))}
        onKey={({ key }, drawing) => {
          if (key === 'Enter') start(unproject(drawing, middleOf(drawing)));
          return key === 'Enter';
        }}
      />
      {typeof subject !== 'string' && (
        <p class="note">
          {isProjected && 'Orbits are projected. '}
          {isProjected && hasNullclines && 'The nullclines hold the other variables at one point of this solution. '}
          {result.model.forcing !== undefined && 'A forced flow changes in time, so it has no nullclines. '}
          Click to start a trajectory.{' '}
          {work.plane.starts.length > 0 && (
            <button type="button" class="quiet" onClick={() => setPlane((now) => ({ ...now, starts: [] }))}>
              Clear
            </button>
          )}
        </p>
      )}
    </div>
  );
}
