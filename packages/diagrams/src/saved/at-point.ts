// The problem that starts at a point of a result, and the way there if `set` changes the equations.
import { slackAt } from '@bautin/continuation';
import { InputError, type Model, totalsFor, withValues } from '@bautin/equations';
import { isRecord } from '@bautin/options';
import { describeParameters, type Range, type Result } from '@bautin/results';
import { type Problem, problemOf } from '../options/problem.ts';
import { variedOf } from '../options/ranges.ts';
import type { AnyOptions, Task } from '../options/table.ts';
import { describePoint, modelAt, type SavedPoint, savedPoint } from './saved-point.ts';
import type { Source } from './source.ts';

/** `diagram` or `curves`, run to its end. */
export type Compute = (source: Source) => Result;

export interface Located {
  readonly model: Model;
  readonly point: SavedPoint;
}

interface Change {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** What `set` changes, of the parameters and then the conserved totals. */
function changesOf(model: Model, set: AnyOptions['set']): Change[] {
  const target = withValues(model, { set });
  if ((target.heldTime ?? 0) !== (model.heldTime ?? 0))
    throw new InputError('A solution cannot be followed to another time t. Compute the result at that time.');
  const written = Object.keys(set ?? {});
  const [before, after] = [model, target].map((each) => {
    const totals = totalsFor(each, written).filter(({ name }) =>
      written.some((key) => key.toLowerCase() === name.toLowerCase()),
    );
    return { ...each.parameters, ...Object.fromEntries(totals.map(({ name, total }) => [name, total])) };
  });
  return Object.entries(before).flatMap(([name, from]) =>
    after[name] === from ? [] : { name, from, to: after[name] },
  );
}

/**
 * The point that continuation leads to when one value changes. `beside` is the parameter that gives way, so that a
 * bifurcation stays one. Nothing if the branch ends or turns back first.
 */
export function carried(
  compute: Compute,
  { model, point }: Located,
  { name, from, to }: Change,
  { accuracy, progress, bvp, free }: AnyOptions,
  beside: readonly (readonly [string, Range])[] = [],
): Located | undefined {
  const param = Object.fromEntries([...beside, [name, [Math.min(from, to), Math.max(from, to)]]]);
  const own = free ? { free } : { bvp, ...(beside.length === 0 && { follow: [] }) };
  const options = { param, at: [to], accuracy, progress, ...own };
  const result = compute({ model, point, options });
  // From a fold there are two, of which users mean the stable one.
  const arrivals = result.special.filter(({ type }) => type === 'UZ');
  const arrival = arrivals.find(({ stable }) => stable) ?? arrivals[0];
  return arrival && { model: modelAt(point, model, Object.keys(param)), point: savedPoint(result, arrival.id) };
}

function checkOptionsAt(point: SavedPoint, { init, fromCycle, follow, search }: AnyOptions, task: Task): void {
  if ((isRecord(init) && Object.keys(init).length > 0) || fromCycle)
    throw new InputError(
      `The start is ${describePoint(point)}, so there is no other initial state or cycle to start from.`,
    );
  if (task === 'curves' && (follow || search))
    throw new InputError(
      `The curve through ${describePoint(point)} is followed alone, so there is no "${follow ? 'follow' : 'search'}".`,
    );
}

function checkPlace({ system, names, ranges }: Problem, saved: SavedPoint): void {
  const isMoving = saved.point.shape === 'orbit' && !(system.discrete && saved.point.period === 1);
  names.forEach((name, k) => {
    const [value, [low, high]] = [system.start[system.dimension + k], ranges[k]];
    if (isMoving && saved.result.variables.includes(name))
      throw new InputError(`"${name}" cannot be frozen at ${describePoint(saved)}: it is a variable of that cycle.`);
    // A total is summed from the state, and so is off by rounding.
    const slack = slackAt(ranges[k], value);
    if (value >= low - slack && value <= high + slack) return;
    throw new InputError(
      `At ${describePoint(saved)}, ${describeParameters({ [name]: value })}, which is outside the range ${low} to ${high}. Widen the range, or set ${name} to a value in it.`,
    );
  });
}

/** The problem of a source. If that has a point, its model is started there, and the point is given as `set` has moved it. */
export function problemFrom(source: Source, task: Task, compute: Compute): { problem: Problem; point?: SavedPoint } {
  const { model, point } = source;
  if (!point) return { problem: problemOf(model, source.options, task) };
  checkOptionsAt(point, source.options, task);
  const { set, ...options } = source.options;
  const varied = variedOf(model, options.param, task === 'curves' ? 2 : 1) as [string, Range][];
  const problemAt = (here: Located): Problem =>
    problemOf(
      modelAt(
        here.point,
        here.model,
        varied.map(([name]) => name),
      ),
      options,
      task,
    );
  let here: Located = { model, point };
  // Faults of the options are reported as they were written, before anything is computed.
  let problem = problemAt(here);
  for (const change of changesOf(modelAt(point, model), set)) {
    const { names, ranges } = problem;
    const others = names.map((name, k) => [name, ranges[k]] as const).filter(([name]) => name !== change.name);
    if (task === 'connect' && change.name === names[0])
      throw new InputError(`At ${describePoint(point)} the orbit decides ${change.name}, so that cannot be set.`);
    const next = carried(compute, here, change, options, task === 'curves' ? others.slice(0, 1) : []);
    if (!next) {
      throw new InputError(
        `From ${describePoint(point)} the branch ends or turns back before ${describeParameters({ [change.name]: change.to })}. To see where, vary ${change.name} from that point.`,
      );
    }
    here = next;
    problem = problemAt(here);
  }
  checkPlace(problem, here.point);
  return { problem, point: here.point };
}
