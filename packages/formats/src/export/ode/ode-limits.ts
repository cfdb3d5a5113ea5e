// The sizes of the tables of XPPAUT 6.11, as found by running it.
import { InputError, type SavedModel } from '@bautin/equations';

/** Parameters, derived parameters and Wiener terms together. */
const MAX_CONSTANTS = 294;
/** Variables, fixed variables and outputs together. */
const MAX_VARIABLES = 1948;
const MAX_EVENTS = 500;

/** The parameters for which there is no room. Never the first, nor one that an event sets. */
export function spareParameters({ events = [] }: SavedModel, parameters: readonly string[], others: number): string[] {
  const set = new Set(events.flatMap((event) => Object.keys(event.set)));
  const excess = parameters.length + others - MAX_CONSTANTS;
  const spare = parameters.slice(1).filter((name) => !set.has(name));
  refuseBeyond(MAX_CONSTANTS, parameters.length + others - spare.length, 'parameters that change in a run');
  return excess > 0 ? spare.slice(-excess) : [];
}

export function refuseOversize({ events = [] }: SavedModel, quantities: number): void {
  refuseBeyond(MAX_VARIABLES, quantities, 'variables, fixed variables and outputs');
  refuseBeyond(MAX_EVENTS, events.length, 'events');
}

function refuseBeyond(most: number, count: number, things: string): void {
  if (count > most)
    throw new InputError(`An .ode file would have ${count} ${things}, and XPPAUT reads at most ${most}.`);
}
