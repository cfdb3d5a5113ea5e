import { MODEL_OPTIONS } from './shared.ts';
import { pickOptions, type Table } from './table.ts';

/**
 * Options as a result keeps them: in the table's order, and unchanged by a trip through JSON. Callbacks and infinite
 * limits are left out, and so are the options of the model, which the result's model holds.
 */
export function asRecorded(table: Table, options: object): Record<string, unknown> {
  const kept = Object.entries(pickOptions(table, options)).filter(
    ([name, value]) => !Object.hasOwn(MODEL_OPTIONS, name) && value !== Infinity,
  );
  return JSON.parse(JSON.stringify(Object.fromEntries(kept)));
}
