// The plane about a chosen solution: a phase plane, or the cobweb of a map of one variable.
import { type Path, type PhasePlane, phase } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import { lacksOrbit } from '@bautin/results';
import { modelOf } from '../model-cache.ts';
import type { ProblemClass } from '../problems/classes.ts';
import { durationOf, NO_EQUATIONS, NO_ORBIT, nudged, run, withoutNoise } from './series.ts';
import type { SolutionJob } from './types.ts';

export const NO_PLANE = 'A model of one variable has no phase plane.';

/** Of a map: enough to fill an invariant circle. */
const ITERATES = 1500;

/** Throws an `InputError` with the reason why there is none. An attractor is the first of its trajectories. */
export function planeOf(job: SolutionJob, { noPlane }: ProblemClass, isProjected: boolean): PhasePlane {
  const { model: saved, point, plane, time } = job;
  if (noPlane) throw new InputError(noPlane);
  if (!plane) throw new InputError(NO_PLANE);
  if (time === undefined && lacksOrbit(point)) throw new InputError(NO_ORBIT);
  if (!saved.equations) throw new InputError(NO_EQUATIONS);
  const model = modelOf(withoutNoise(saved));
  const { x, y, xlim, ylim, starts } = plane;
  // In a cobweb both axes are one variable, and the place across counts.
  const clicked = starts.map(([across, up]) => ({ [y]: up, [x]: across }));
  const own = time !== undefined ? [{}] : x === y && clicked.length === 0 ? [nudged(saved.variables)] : [];
  const from = [...own, ...clicked];
  const isForced = model.forcing !== undefined;
  if (!isProjected && !isForced)
    return phase(model, { x, y, xlim, ylim, from, time: model.discrete ? undefined : time });
  // The equilibria and the flow of the section, or at one instant of a forcing, are not those of the model, and would mislead.
  const trajectories = from.map((start): Path => {
    const { values } = run(model, start, model.discrete ? ITERATES : durationOf(job));
    return { x: values[x] as number[], y: values[y] as number[] };
  });
  const still = phase(model, { x, y, xlim, ylim, from: [] });
  const nullclines = isForced ? [] : still.nullclines;
  return { ...still, nullclines, trajectories, equilibria: [], separatrices: [], field: [] };
}
