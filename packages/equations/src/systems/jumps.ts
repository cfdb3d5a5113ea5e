// What the events of a model do to the state.
import type { Memory } from '../delays/memory.ts';
import { bind, generate } from '../graph/generate.ts';
import type { Node } from '../graph/graph.ts';
import type { PerNode } from '../graph/traverse.ts';
import type { ModelEvent } from '../model.ts';
import { lazy } from './kernels.ts';

export interface Jump {
  readonly direction: 1 | 0 | -1;
  /** Changes z in place. `before` is z as it was when the event was set off, with any others of that moment. */
  apply(z: Float64Array, before: Float64Array): void;
}

/** How formulas are compiled for a run. */
export interface RunFormulas {
  /** Of the entries of z. */
  readonly names: readonly string[];
  /** The inputs of z, and then any delayed values, which the memory gives. */
  readonly wide: readonly Node[];
  readonly memory: Memory | undefined;
  /** As `assignedInputs` gives them. */
  readonly assigned: readonly Node[];
  /** By its key among the events of the model's `Expressions`. */
  formula(key: string): Node;
  readonly read: PerNode<number>;
}

export function jumpsOf(events: readonly ModelEvent[], run: RunFormulas): Jump[] {
  const indices = new Map(run.names.map((name, i) => [name, i]));
  const result = new Float64Array(1);
  return events.map(({ direction = 1, set, sees = 'all' }, i) => {
    const changes = Object.keys(set).map((name) => {
      const formula = run.formula(`${i}.set.${name}`);
      const program = lazy(() => bind(generate([run.wide, run.assigned], [new Map([[0, formula]])]), run.read));
      return { index: indices.get(name) as number, program };
    });
    const apply = (z: Float64Array, before: Float64Array): void => {
      for (const { index, program } of changes) {
        const { kernel, bound } = program();
        const seen = sees === 'all' ? z : before;
        kernel(bound, run.memory?.widen(seen) ?? seen, z, result);
        z[index] = result[0];
      }
    };
    return { direction, apply };
  });
}
