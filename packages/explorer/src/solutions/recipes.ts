// The calls that draw the pictures of a chosen solution.
import { type Result, type ShapedPoint, type SpecialPoint, samplesOf } from '@bautin/results';
import { viewOf } from '../problems/classes.ts';
import { type Recipe, recipeOf } from '../reproduce.ts';
import type { Solution } from '../solution.ts';
import { jobOf, type Work } from '../work.ts';

/** The range of a diagram that is only to hold one cycle, as a part of the result's. */
const SLIVER = 1e-6;

/** The options of a diagram with these values in place of the sliders'. */
function optionsWith(work: Work, values: Work['values']): ReturnType<typeof jobOf>['options'] {
  return jobOf({ ...work, view: 'diagram', values: { ...work.values, ...values } }, 'diagram').options;
}

/** Of the run that is shown, with noise if there is any. A frozen variable or a constant past has no flag. */
export function seriesRecipe(work: Work, { job, series, noisy }: Solution, y: string | undefined): Recipe | undefined {
  const { model } = work.source;
  const shown = noisy ?? series;
  const asked = typeof shown === 'string' ? undefined : shown.asked;
  const { parameters } = job.point;
  if (!asked || model.history || Object.keys(parameters).some((name) => Object.hasOwn(model.variables, name)))
    return undefined;
  const { set, forcing, angle } = optionsWith(work, parameters);
  const options = { ...asked, set: { ...set, ...asked.set }, forcing, angle };
  return { calls: [{ kind: 'simulate', options }], picture: { y }, names: ['simulation'] };
}

/** The command knows special points only, so any other cycle is made the first of a short diagram. */
export function responseRecipe(
  work: Work,
  result: Result,
  point: ShapedPoint,
  special: SpecialPoint | undefined,
  kicked: string,
): Recipe {
  const last = { kind: 'solution', options: { point: special?.id ?? 1, response: true } };
  const drawn = { picture: { x: 'phase', y: `response:${kicked}` }, names: ['response'] };
  if (special) {
    const { file, calls } = recipeOf(work, viewOf(result));
    return { file, calls: [...calls, last], ...drawn };
  }
  const [name, [low, high]] = work.first;
  const value = point.parameters[name];
  const state = Object.fromEntries(Object.entries(samplesOf(point)).map(([each, [first]]) => [each, first]));
  const { set, init, angle, accuracy } = optionsWith(work, { ...point.parameters, ...state });
  const param = { [name]: [value - SLIVER * (high - low), value + SLIVER * (high - low)] };
  const options = { param, at: [value], set, init, angle, accuracy, fromCycle: true, follow: [] };
  return { calls: [{ kind: 'diagram', options }, last], ...drawn };
}
