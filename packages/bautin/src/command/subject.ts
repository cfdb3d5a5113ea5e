// What `diagram`, `curves` and `connect` compute with: a model, or a saved result that stands for one.
import { type BranchTask, type ModelOrResult, modelFrom, type ResultOptions, rangesOf } from '@bautin/diagrams';
import type { ClassOptions, Model } from '@bautin/equations';
import type { Range } from '@bautin/results';
import type { SharedFlags } from './job.ts';
import { classOf, isResultFile, loadModel, loadStandIn, withFlags } from './loading/load-model.ts';
import { complain } from './terminal/terminal.ts';

export interface Subject {
  /** For the library, with `options`. */
  readonly source: ModelOrResult;
  readonly options: ResultOptions & ClassOptions & { set?: Record<string, number>; init?: Record<string, number> };
  /** What the names on the command line are those of. */
  readonly model: Model;
  /** The ranges of a saved diagram or curves. */
  readonly ranges: readonly [string, Range][];
}

function changes(before: Model, after: Model, field: 'parameters' | 'variables'): Record<string, number> {
  return Object.fromEntries(Object.entries(after[field]).filter(([name, value]) => value !== before[field][name]));
}

/** With a result, the library must know what the flags change: a point is moved there, and branches may not be kept. */
function valuesFor(model: Model, flags: SharedFlags): Pick<Subject['options'], 'set' | 'init'> {
  const { set = [], init = [], setFile } = flags;
  if (!setFile) return { set: Object.fromEntries(set), init: Object.fromEntries(init) };
  const changed = withFlags(model, flags);
  for (const warning of changed.warnings?.slice(model.warnings?.length) ?? []) complain(`Warning: ${warning}`);
  const time: Record<string, number> = changed.heldTime === model.heldTime ? {} : { t: changed.heldTime ?? 0 };
  return { set: { ...changes(model, changed, 'parameters'), ...time }, init: changes(model, changed, 'variables') };
}

export async function loadSubject(name: string, flags: SharedFlags, task: BranchTask): Promise<Subject> {
  if (!isResultFile(name)) {
    // In a sweep `--set` goes with each value, since a conserved total must be set after the parameters.
    const model = await loadModel(name, flags.over ? { ...flags, set: [], init: [] } : flags);
    return { source: model, model, options: {}, ranges: [] };
  }
  const [source, given] = await loadStandIn(name, flags);
  const [model] = modelFrom(source, { model: given.model });
  const ranges = 'param' in source ? rangesOf(source, task) : [];
  return { source, model, options: { ...given, ...valuesFor(model, flags), ...classOf(flags) }, ranges };
}
