import { entryOf } from '@bautin/equations';
import { isBoundaryValued } from '../quantities/complete.ts';
import type { Result } from '../result.ts';

/** Whether a variable is an unknown constant of a boundary-value problem. */
export function isConstant(result: Pick<Result, 'model' | 'options'>, name: string): boolean {
  const { equations, boundary } = result.model;
  return (
    isBoundaryValued(result) && (Number(entryOf(equations, name)) === 0 || Boolean(boundary?.free?.includes(name)))
  );
}
