import type { ModelEvent } from '@bautin/equations';
import { listed } from './attributes.ts';
import type { Symbols } from './symbols.ts';

/** The model's events. Each records its element in `symbols.fields.places`, under `events.N`. */
export function eventsOf({ quantities, report }: Symbols): ModelEvent[] {
  const [event] = listed(quantities.model, 'listOfEvents', ['event'], report);
  return event ? report.fail(event, 'Events cannot be read.') : [];
}
