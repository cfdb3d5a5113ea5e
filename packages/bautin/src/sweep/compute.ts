import {
  type ConnectOptions,
  type CurvesOptions,
  connect,
  curves,
  type DiagramOptions,
  diagram,
  type Result,
} from '@bautin/diagrams';
import { InputError, messageOf } from '@bautin/equations';

import type { Task, Value } from './plan.ts';

export interface Computed {
  result: Result;
  /** Its thread has written the file, and `result` is only the outline. */
  isFiled?: boolean;
}

export type Outcome = Computed | { error: string; isBadInput: boolean };

/** All that a summary needs: the result without the points of its branches. */
export function outlineOf(result: Result): Result {
  return { ...result, branches: result.branches.map((branch) => ({ ...branch, points: [] })) } as Result;
}

/** Each value starts afresh from the model, so its result does not depend on the thread or on what ran before. */
export function computeValue({ kind, model, options }: Task, values: Value['values']): Outcome {
  const own = { ...options, set: { ...options.set, ...values } };
  try {
    if (kind === 'connect') return { result: connect(model, own as ConnectOptions) };
    const result = kind === 'diagram' ? diagram(model, own as DiagramOptions) : curves(model, own as CurvesOptions);
    return { result };
  } catch (error) {
    return { error: messageOf(error), isBadInput: error instanceof InputError };
  }
}
