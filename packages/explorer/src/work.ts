// All that the user has chosen, as plain data. The page is a function of this, and a reload restores it.
import type { DiagramOptions, Range, Result } from '@bautin/diagrams';
import { entryOf, InputError, type Model, type SavedModel, saveModel, withHeld } from '@bautin/equations';
import { pickOptions, rowsWhere } from '@bautin/options';
import type { PlotOptions } from '@bautin/plot';
import { totalsOf } from './conserved.ts';
import { modelWith } from './model-cache.ts';
import { optionsFor, optionsOfResult, PAGE_OPTIONS, type PageOptions, pageOptionsOf, problemOf } from './options.ts';
import type { Origin } from './problems/call.ts';
import { classOf, viewOf } from './problems/classes.ts';
import type { Selection } from './selection.ts';
import { counterpart, type Source, sourceOfModel } from './source.ts';

export type View = Result['kind'];
export type Varied = readonly [name: string, range: Range];
export type Axes = Pick<PlotOptions, 'xlim' | 'ylim' | 'xlog' | 'ylog' | 'allPoints'> & { y?: string };

export interface Plane extends Pick<Axes, 'xlim' | 'ylim'> {
  x?: string;
  y?: string;
  /** Where trajectories begin. */
  starts: (readonly [x: number, y: number])[];
}

export interface Work {
  format: 1;
  source: Source;
  /** The editor's text, which may have a fault and so be ahead of the source. */
  draft: string;
  /** The parameters, totals and initial values that differ from the model's. */
  values: Record<string, number>;
  first: Varied;
  /** Absent if the model has nothing more to vary. */
  second?: Varied;
  /** The value of the second parameter from whose diagram the curves start. */
  home: number;
  view: View;
  options: PageOptions;
  axes: Record<View, Axes>;
  plane: Plane;
  selection?: Selection;
  /** A result from a file. It is shown as it is, until something changes that it depends on. */
  saved?: Result;
  /** The name of that file. */
  savedAs?: string;
  /** The special point from which a view goes on. Read it with `originOf`. */
  origin?: Origin;
}

/** The arguments of `diagram` or `curves`. */
export interface Job {
  kind: View;
  model: SavedModel;
  options: Omit<DiagramOptions, 'follow' | 'progress'>;
}

export function defaultValue({ model, totals }: Source, name: string): number | undefined {
  return entryOf(model.parameters, name) ?? entryOf(totals, name) ?? entryOf(model.variables, name);
}

function bySection({ model }: Source, values: readonly [string, number][]): Record<'set' | 'init', Work['values']> {
  const part = (ofState: boolean): Work['values'] =>
    Object.fromEntries(values.filter(([name]) => Object.hasOwn(model.variables, name) === ofState));
  return { set: part(false), init: part(true) };
}

/** Nothing if the model does not take them. */
export function modelWithValues({ source, values }: Work): Model | undefined {
  return modelWith(source.model, bySection(source, Object.entries(values)));
}

let implied: { source: Source; key: string; values: Work['values'] } | undefined;

/** The value of a name unless it is given one. For a total, or one with a formula in `initial`, that depends on the others. */
function impliedValue({ source, values }: Work, name: string): number | undefined {
  const isTotal = (each: string): boolean => Object.hasOwn(source.totals, each);
  const follows = isTotal(name) || entryOf(source.model.initial, name) !== undefined;
  const others = follows ? Object.entries(values).filter(([each]) => each !== name && !isTotal(each)) : [];
  if (others.length === 0) return defaultValue(source, name);
  // Each slider asks in turn.
  const key = JSON.stringify(others);
  if (implied?.source !== source || implied.key !== key) {
    const moved = modelWith(source.model, bySection(source, others));
    implied = { source, key, values: moved ? { ...totalsOf(moved), ...moved.parameters, ...moved.variables } : {} };
  }
  return entryOf(implied.values, name) ?? defaultValue(source, name);
}

export function presentValue(work: Work, name: string): number {
  return entryOf(work.values, name) ?? impliedValue(work, name) ?? 0;
}

/** The model's own range, or else from 0 to twice the value. */
export function usualRange(source: Source, name: string): Range {
  const value = defaultValue(source, name) ?? 0;
  const far = Number((2 * value).toPrecision(2));
  return entryOf(source.model.ranges, name) ?? (value === 0 ? [-1, 1] : value > 0 ? [0, far] : [far, 0]);
}

/** A work before its parameters are chosen. */
type Unvaried = Omit<Work, 'first' | 'home'>;

/** What a slider can change, those with a range of their own first. */
export function parametersOf(work: Unvaried): string[] {
  return usuallyVaried(work).filter((name) => !Object.hasOwn(work.source.model.variables, name));
}

/** The same, with the variables that have a range. */
function usuallyVaried(work: Unvaried): string[] {
  const { model } = work.source;
  const totals = classOf(problemOf(work)).fixesTotals ? {} : work.source.totals;
  const [ranged, ...others] = [model.ranges ?? {}, model.parameters, totals].map((record) => Object.keys(record));
  // An SBML file declares its compartments first, and their sizes are seldom of interest.
  const sizes = new Set(Object.values(model.volumes ?? {}));
  return [...new Set([...ranged, ...others.flat().toSorted((a, b) => Number(sizes.has(a)) - Number(sizes.has(b)))])];
}

/** Fills up `chosen` from the model's parameters, to two if it has that many. */
function withVaried(work: Unvaried, chosen: readonly Varied[]): Work {
  const { source } = work;
  const others = usuallyVaried(work).filter((name) => !chosen.some(([taken]) => taken === name));
  const [first, second] = [...chosen, ...others.slice(0, 2).map((name): Varied => [name, usualRange(source, name)])];
  if (!first) throw new InputError(`${source.model.name} has no parameter to vary.`);
  const next = { ...work, first, second, home: 0, view: second ? work.view : 'diagram' };
  return { ...next, home: second ? presentValue(next, second[0]) : 0 };
}

/** A fresh start. With two parameters chosen, it opens on the curves. */
export function workOn(
  source: Source,
  chosen: readonly Varied[] = [],
  values: Work['values'] = {},
  options: PageOptions = {},
): Work {
  return withVaried(
    {
      format: 1,
      source,
      draft: source.text,
      values,
      view: chosen.length > 1 ? 'curves' : 'diagram',
      options,
      axes: { diagram: {}, curves: {} },
      plane: { starts: [] },
    },
    chosen,
  );
}

export function workOnResult(saved: Result, savedAs: string): Work {
  const ranges = Object.entries(saved.param).filter(([name]) => name !== saved.options?.free);
  return { ...workOn(sourceOfModel(saved.model), ranges, {}, optionsOfResult(saved)), saved, savedAs };
}

export function jobOf(work: Work, kind: View): Job {
  const { source, first, second } = work;
  const varied = kind === 'curves' && second ? [first, second] : [first];
  const values = Object.entries(varied[1] ? { ...work.values, [varied[1][0]]: work.home } : work.values).filter(
    ([name, value]) => value !== impliedValue(work, name),
  );
  const chosen = optionsFor(work, kind, varied[varied.length - 1][1]);
  const options = { param: Object.fromEntries(varied), ...bySection(source, values), ...chosen };
  return { kind, model: source.model, options };
}

/**
 * The work that a view is of. Where the curves freeze a variable as their second parameter, the diagram under them is of
 * the model with that variable held, which the command has no flag for.
 */
export function workIn(work: Work, view: View): Work {
  const { source, second } = work;
  const isSlice = view === 'diagram' && work.view === 'curves' && second && source.model.equations;
  if (!isSlice || !Object.hasOwn(source.model.variables, second[0])) return work;
  const whole = modelWith(source.model, jobOf(work, view).options);
  // The work as it stands is then refused for the same reason.
  if (!whole) return work;
  const model = withHeld(saveModel(whole), { [second[0]]: presentValue(work, second[0]) });
  return { ...work, source: { model, totals: {}, text: '', files: {}, isOde: false }, values: {}, saved: undefined };
}

/** The work with some fields changed. A saved result goes when it is no longer the answer. */
export function revised(work: Work, change: Partial<Work>): Work {
  const next = { ...work, ...change };
  const { saved } = next;
  const isOutdated = saved && JSON.stringify(jobOf(work, viewOf(saved))) !== JSON.stringify(jobOf(next, viewOf(saved)));
  return isOutdated ? { ...next, saved: undefined } : next;
}

export function withValue(work: Work, name: string, value: number): Work {
  return revised(work, { values: { ...work.values, [name]: value } });
}

/** `undefined` restores the default. Another class of problem has other axes and solutions. */
export function withOption(work: Work, name: string, value: unknown): Work {
  const next = revised(work, { options: pageOptionsOf({ ...work.options, [name]: value }) });
  if (classOf(problemOf(next)) === classOf(problemOf(work))) return next;
  // The second parameter may be a total that this class lacks. A first one stays, and is refused with the reason.
  const { first, second, source } = next;
  const stays = second && (!Object.hasOwn(source.totals, second[0]) || parametersOf(next).includes(second[0]));
  return withoutLooks(stays ? next : withVaried(next, [first]));
}

export function withAxes(work: Work, view: View, change: Axes): Work {
  return { ...work, axes: { ...work.axes, [view]: { ...work.axes[view], ...change } } };
}

/** Varies another parameter, or the same over another range. Naming the other varied one swaps the two. */
export function withRange(work: Work, place: 0 | 1, name: string, range?: Range): Work {
  const varied = work.second ? [work.first, work.second] : [work.first];
  const known = varied.findIndex(([taken]) => taken === name);
  const next = varied.with(place, [name, range ?? varied[known]?.[1] ?? usualRange(work.source, name)]);
  if (known === 1 - place) next[known] = varied[place];
  const names = next.map(([each]) => each);
  const isAlike = `${names}` === `${varied.map(([each]) => each)}`;
  const refitted = ({ y, xlog, ylog, allPoints }: Axes): Axes => ({ y, xlog, ylog, allPoints });
  const { y } = work.axes.diagram;
  const axes = isAlike
    ? { diagram: place ? work.axes.diagram : refitted(work.axes.diagram), curves: refitted(work.axes.curves) }
    : { diagram: { y: names.includes(y ?? '') ? undefined : y }, curves: {} };
  return revised(work, withVaried({ ...work, axes, plane: isAlike ? work.plane : { starts: [] } }, next));
}

/** With the default axes and nothing chosen. */
export function withoutLooks(work: Work): Work {
  return { ...work, axes: { diagram: {}, curves: {} }, plane: { starts: [] }, selection: undefined };
}

/** The work with its names as the other source has them. */
function respelled(work: Work, other: Source): Work {
  const { source, first, second, axes, plane } = work;
  if (!source.spellings && !other.spellings) return work;
  const as = (name: string): string => counterpart(name, source, other);
  const keyed = <T>(record: Readonly<Record<string, T>> = {}): Record<string, T> =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [as(name), value]));
  const withY = <T extends { y?: string }>(look: T): T => ({ ...look, y: look.y && as(look.y) });
  const { parameters, variables, ranges } = source.model;
  const model = { ...source.model, parameters: keyed(parameters), variables: keyed(variables), ranges: keyed(ranges) };
  return {
    ...work,
    source: { ...source, model, totals: keyed(source.totals) },
    values: keyed(work.values),
    first: [as(first[0]), first[1]],
    second: second && [as(second[0]), second[1]],
    axes: { diagram: withY(axes.diagram), curves: withY(axes.curves) },
    plane: { ...withY(plane), x: plane.x && as(plane.x) },
    selection: undefined,
  };
}

/** After an edit. Choices about names that remain are kept, and a value that was typed in the text replaces a slider's. */
export function withSource(earlier: Work, source: Source): Work {
  const work = respelled(earlier, source);
  const exists = (name: string): boolean => defaultValue(source, name) !== undefined;
  const values = Object.entries(work.values).filter(
    ([name]) => defaultValue(source, name) === defaultValue(work.source, name),
  );
  const rangeAfter = ([name, range]: Varied): Varied => {
    const [before, after] = [work.source, source].map(({ model }) => entryOf(model.ranges, name));
    return [name, after && `${after}` !== `${before}` ? after : range];
  };
  const varied = exists(work.first[0]) ? [work.first, work.second] : [];
  const chosen = varied.flatMap((each) => (each && exists(each[0]) ? [rangeAfter(each)] : []));
  const isAlike =
    chosen[0]?.[0] === work.first[0] &&
    `${Object.keys(source.model.variables)}` === `${Object.keys(work.source.model.variables)}`;
  const { axes: kept, plane } = isAlike ? work : workOn(source);
  // Options that are out of sight would act unnoticed on another model.
  const inSight = rowsWhere(PAGE_OPTIONS, ({ isProminent = false }) => isProminent);
  const options = isAlike ? work.options : pickOptions(inSight, work.options);
  const axes = chosen[1]?.[0] === work.second?.[0] ? kept : { ...kept, curves: {} };
  return withVaried(
    { ...work, source, values: Object.fromEntries(values), axes, plane, options, saved: undefined },
    chosen,
  );
}
