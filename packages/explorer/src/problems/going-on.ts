// A view that begins at a special point of an earlier result, as the option `point` has it.
import { rowsWhere, type Table } from '@bautin/options';
import { KINDS, type Result, type SpecialPoint } from '@bautin/results';
import { offeredRows, taskOf } from '../options.ts';
import { placeOfSpecial, selectionOf } from '../selection.ts';
import { jobOf, parametersOf, presentValue, type View, type Work } from '../work.ts';
import type { Call, Origin } from './call.ts';
import { classOf, viewOf } from './classes.ts';
import { excerptOf } from './excerpt.ts';

/** The options that say where to start or to look, which a point replaces. */
const REPLACED: Readonly<Record<View, readonly string[]>> = {
  diagram: ['fromCycle', 'period', 'from', 'to'],
  curves: ['fromCycle', 'period', 'follow', 'search', 'regions'],
};

/** What a point cannot be carried across: the equations, their class, and the initial values of the result's variables. */
function basisOf({ source, options, values }: Work, { variables }: Result): string {
  const { forcing, angle, bvp, free } = options;
  return JSON.stringify([
    source.model,
    forcing,
    angle,
    bvp,
    free,
    Object.entries(values).filter(([name]) => variables.includes(name)),
  ]);
}

/** The point at which a view begins, if it still holds. */
export function originOf(work: Work, view: View): Origin | undefined {
  const { origin } = work;
  const isOwn = origin?.view === view && work.view === view;
  return isOwn && origin.basis === basisOf(work, origin.result) ? origin : undefined;
}

export function callOf(work: Work, view: View): Call {
  const { model, options } = jobOf(work, view);
  const [kind, from] = [taskOf(work, view), originOf(work, view)];
  if (!from) return { kind, model, options };
  const dropped = [...REPLACED[view], 'set', 'init', 'forcing', 'angle'];
  const kept = Object.entries(options).filter(([name]) => !dropped.includes(name));
  const set = Object.keys(from.values)
    .map((name) => [name, presentValue(work, name)] as const)
    .filter(([name, value]) => value !== from.values[name] && !Object.hasOwn(options.param ?? {}, name));
  return {
    kind,
    model,
    from,
    options: { point: from.point, ...Object.fromEntries(kept), set: Object.fromEntries(set) },
  };
}

/** The rows that have a control. */
export function controlledRows(work: Work): Table {
  const replaced = originOf(work, work.view) ? REPLACED[work.view] : [];
  return rowsWhere(offeredRows(work), (_, name) => !replaced.includes(name));
}

/** The saved result, if it is what a view shows. */
export function savedIn({ saved }: Work, view: View): Result | undefined {
  return saved && viewOf(saved) === view ? saved : undefined;
}

/** The views that can begin at a special point. */
export function waysOn(work: Work, result: Result, { type }: SpecialPoint): View[] {
  if (!work.source.model.equations) return [];
  const isOnCurve = result.kind === 'curves' || Object.hasOwn(KINDS, type);
  const { onlyCurves } = classOf(result);
  const isFollowed = onlyCurves ? onlyCurves.includes(type) || viewOf(result) === 'curves' : isOnCurve;
  return work.second && isFollowed ? ['diagram', 'curves'] : ['diagram'];
}

/** The work with `view` open, and begun at a special point. `maker` is the work that `result` is of. */
export function goingOn(work: Work, maker: Work, result: Result, special: SpecialPoint, view: View): Work {
  const own = viewOf(result);
  const madeBy = (savedIn(maker, own) && maker.savedAs) || callOf(maker, own);
  const moved: Work = { ...work, view, values: { ...work.values, ...special.parameters }, saved: undefined };
  const origin: Origin = {
    ...excerptOf(result, placeOfSpecial(result, special), special),
    view,
    madeBy,
    values: Object.fromEntries(parametersOf(work).map((name) => [name, presentValue(moved, name)])),
    basis: basisOf(moved, result),
  };
  const selection = { ...selectionOf(result, placeOfSpecial(result, special)), view: 'diagram' as const };
  const home = work.second ? presentValue(moved, work.second[0]) : 0;
  return { ...(view === 'curves' ? withUsualStart(moved) : moved), origin, home, selection };
}

/** A diagram from the initial state begins at the model's own value of its parameter, and not at a bifurcation. */
function withUsualStart(work: Work): Work {
  return {
    ...work,
    values: Object.fromEntries(Object.entries(work.values).filter(([name]) => name !== work.first[0])),
  };
}

export function withoutOrigin(work: Work): Work {
  return { ...withUsualStart(work), origin: undefined };
}
