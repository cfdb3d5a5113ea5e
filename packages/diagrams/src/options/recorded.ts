import { asRecorded, rowsFor } from '@bautin/options';
import type { Range } from '@bautin/results';
import type { Problem } from './problem.ts';
import { OPTIONS } from './table.ts';

function finiteRanges(names: readonly string[], ranges: readonly Range[]): Record<string, Range> {
  return Object.fromEntries(ranges.flatMap((range, i) => (Number.isFinite(range[0]) ? [[names[i], range]] : [])));
}

/** The options in effect, in the model's spelling and order. With the result's model, they give the result again. */
export function recordedOptions({ task, options, names, ranges, at, box, system }: Problem): Record<string, unknown> {
  const [param, bounds] = [finiteRanges(names, ranges), box && finiteRanges(system.variables, box)];
  const free = options.free && names[0];
  if (free) delete param[free];
  return asRecorded(rowsFor(OPTIONS, task), { ...options, param, at, bounds, free });
}
