// A model's delays, for people to read.
import type { Expressions } from '../formula/lower.ts';
import type { Node } from '../graph/graph.ts';

/** A lag as it was written. That of a delay within a delay is a sum, which was not. */
export function textOf(lag: Node, expressions: Expressions): string {
  if (lag.op === 'constant') return `${lag.value}`;
  const origin = expressions.origins.get(lag);
  if (origin) return origin.declaration.text.slice(origin.step.start, origin.step.end);
  if (lag.op === 'max') return textOf(lag.args[0], expressions);
  return lag.op === 'add' ? lag.args.map((part) => textOf(part, expressions)).join(' + ') : '...';
}
