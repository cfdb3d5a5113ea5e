// The result that a special point belongs to, so that the point alone can be handed on.
import type { Model } from '@bautin/equations';
import type { Result } from '../result.ts';

export interface Owner {
  readonly result: Result;
  /** Known if the result was computed here. It may be a plain function, which the result does not hold. */
  readonly model?: Model;
}

const owners = new WeakMap<object, Owner>();

export function noteOwner(owner: Owner): void {
  for (const point of owner.result.special) owners.set(point, owner);
}

/** Nothing for a copy of a point. */
export function ownerOf(point: object): Owner | undefined {
  return owners.get(point);
}
