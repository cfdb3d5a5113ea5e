// What the events of a model do to the state.
import type { Memory } from '../delays/memory.ts';
import { rememberedInputs } from '../formula/views.ts';
import { bind, generate } from '../graph/generate.ts';
import type { Graph, Node } from '../graph/graph.ts';
import type { PerNode } from '../graph/traverse.ts';
import type { ModelEvent } from '../model.ts';
import { lazy } from '../systems/kernels.ts';
import { queueFieldOf } from './fields.ts';

const NOTHING: Float64Array = new Float64Array(0);

/** The fields of a queued event, compiled. */
export interface Queueing {
  readonly atStart: boolean;
  readonly cancellable: boolean;
  readonly delay: ((z: Float64Array) => number) | undefined;
  readonly priority: ((z: Float64Array) => number) | undefined;
  remember(z: Float64Array): Float64Array;
}

export interface Jump {
  readonly direction: 1 | 0 | -1;
  /** Changes z in place. `before` is z as it was before the event, and before any others that are applied with it. */
  apply(z: Float64Array, before: Float64Array, remembered?: Float64Array): void;
  /** If it waits its turn. Then its condition sets it off, and not its trigger. */
  readonly queueing?: Queueing | undefined;
}

/** How formulas are compiled for a run. */
export interface RunFormulas {
  readonly graph: Graph;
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

/** Some formulas as a function of z, which gives a new array. */
function valuesOf(keys: readonly string[], run: RunFormulas): (z: Float64Array) => Float64Array {
  const program = lazy(() => bind(generate([run.wide], [new Map(keys.map(run.formula).entries())]), run.read));
  return (z) => {
    const values = new Float64Array(keys.length);
    if (keys.length > 0) program().kernel(program().bound, run.memory?.widen(z) ?? z, values);
    return values;
  };
}

function queueingOf(event: ModelEvent, i: number, run: RunFormulas): Queueing {
  const { atStart = false, cancellable = false, remember = {} } = event;
  const reader = (field: 'delay' | 'priority'): Queueing['delay'] => {
    if (event[field] === undefined) return undefined;
    const values = valuesOf([`${i}.${field}`], run);
    return (z) => values(z)[0];
  };
  const keys = Object.keys(remember).map((name) => `${i}.remember.${name}`);
  return { atStart, cancellable, delay: reader('delay'), priority: reader('priority'), remember: valuesOf(keys, run) };
}

export function jumpsOf(events: readonly ModelEvent[], run: RunFormulas): Jump[] {
  const indices = new Map(run.names.map((name, i) => [name, i]));
  const result = new Float64Array(1);
  return events.map((event, i) => {
    const { direction = 1, set, sees = 'all', remember = {} } = event;
    const own = rememberedInputs(run.graph, run.assigned.length, Object.keys(remember).length);
    const changes = Object.keys(set).map((name) => {
      const formula = run.formula(`${i}.set.${name}`);
      const program = lazy(() => bind(generate([run.wide, run.assigned, own], [new Map([[0, formula]])]), run.read));
      return { index: indices.get(name) as number, program };
    });
    const apply: Jump['apply'] = (z, before, remembered = NOTHING) => {
      for (const { index, program } of changes) {
        const { kernel, bound } = program();
        const seen = sees === 'all' ? z : before;
        kernel(bound, run.memory?.widen(seen) ?? seen, z, remembered, result);
        z[index] = result[0];
      }
    };
    return { direction, apply, queueing: queueFieldOf(event) ? queueingOf(event, i, run) : undefined };
  });
}
