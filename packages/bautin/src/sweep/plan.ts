// Checks the options of a sweep, and lists its values.
import {
  type BranchTask,
  type ConnectOptions,
  type CurvesOptions,
  type DiagramOptions,
  type ModelOrResult,
  OPTIONS,
  sourceOf,
} from '@bautin/diagrams';
import { defineModel, InputError, type Model, resolveName, totalsFor, withValues } from '@bautin/equations';
import { checkOptions, isRecord, pickOptions, rowsFor, rowsWhere } from '@bautin/options';
import { SWEEP_OPTIONS } from './table.ts';
import type { SweepOptions, SweepRun, SweepSettings } from './types.ts';

export const MAX_VALUES = 100_000;

export type Value = Pick<SweepRun, 'values' | 'label'>;

/** What is the same for every value. */
export interface Task {
  kind: BranchTask;
  model: Model;
  options: DiagramOptions | CurvesOptions | ConnectOptions;
}

export interface Plan extends Pick<SweepSettings, 'threads' | 'progress'> {
  task: Task;
  /** Under the model's own spelling of the names. */
  over: readonly (readonly [name: string, values: readonly number[]])[];
  all: readonly Value[];
  /** Those of `all` that are in this shard. */
  share: readonly Value[];
  /** Whether there are no other shards. */
  isWhole: boolean;
}

function checkValues(name: string, values: unknown): readonly number[] {
  if (!Array.isArray(values) || values.length === 0 || ![...values].every(Number.isFinite)) {
    throw new InputError(`A sweep over "${name}" needs a list of finite numbers.`);
  }
  const seen = new Set<number>();
  for (const value of values) {
    if (seen.has(value)) throw new InputError(`The sweep has ${name}=${value} twice.`);
    seen.add(value);
  }
  return values;
}

function checkOver(over: SweepSettings['over'], { kind, model, options }: Task): Plan['over'] {
  const given = Object.entries(over);
  if (given.length === 0) throw new InputError('A sweep needs values, such as over: { alpha: [1, 2, 10] }.');
  const totals = totalsFor(model, Object.keys(over)).map(({ name }) => name);
  const known = [...new Set([...Object.keys(model.parameters), ...totals, 't'])];
  const spelt = (name: string): string =>
    known.includes(name) ? name : (known.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name);
  const varied = Object.keys(options.param ?? model.ranges ?? {}).slice(0, kind === 'curves' ? 2 : 1);
  if ('free' in options && options.free) varied.push(options.free);
  const uses = new Map<string, string>([
    ...Object.keys(options.set ?? {}).map((name) => [spelt(name), 'it is also set to one value'] as const),
    ...varied.map((name) => [spelt(name), 'each result already varies it'] as const),
  ]);
  return given.map(([written, values]) => {
    const name = resolveName(written, known, 'parameter', model);
    if (uses.has(name)) throw new InputError(`Cannot sweep over "${name}": ${uses.get(name)}.`);
    uses.set(name, 'it is named twice');
    return [name, checkValues(name, values)];
  });
}

function gridOf(over: Plan['over']): Value[] {
  const count = over.reduce((product, [, values]) => product * values.length, 1);
  if (count > MAX_VALUES) throw new InputError(`A sweep has at most ${MAX_VALUES} values, and this one has ${count}.`);
  let rows: [string, number][][] = [[]];
  for (const [name, values] of over) {
    rows = rows.flatMap((row) => values.map((value): [string, number][] => [...row, [name, value]]));
  }
  return rows.map((row) => ({ values: Object.fromEntries(row), label: row.map((pair) => pair.join('=')).join(', ') }));
}

export function planSweep(definition: ModelOrResult, settings: SweepOptions): Plan {
  if (!isRecord(settings)) throw new InputError('The options must be an object.');
  const { kind = 'diagram', ...asked } = settings;
  if (kind !== 'diagram' && kind !== 'curves' && kind !== 'connect')
    throw new InputError('The kind of a sweep is "diagram", "curves" or "connect".');
  const { model, options: rest, point } = sourceOf(definition, asked as DiagramOptions, kind);
  if (point) throw new InputError('A sweep starts each value afresh, and not from a point of a result.');
  const checked = checkOptions({ ...rowsFor(OPTIONS, kind), ...SWEEP_OPTIONS }, rest);
  const { over: given = {}, threads, shard, progress } = checked;
  const options = pickOptions(
    rowsWhere(OPTIONS, (_, name) => !Object.hasOwn(SWEEP_OPTIONS, name)),
    rest,
  );
  const task: Task = { kind, model: defineModel(model), options };
  // Finds a slip in `set` or `init` before any thread starts.
  withValues(task.model, options);
  const over = checkOver(given, task);
  const all = gridOf(over);
  // Neighbouring values cost about the same, so dealing them out in turn balances the shards.
  const share = all.filter((_, index) => index % shard[1] === shard[0] - 1);
  return { task, over, all, share, isWhole: shard[1] === 1, threads, progress };
}
