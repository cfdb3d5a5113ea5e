// A model's events in SBML, where all the assignments of one event are made at once.
import type { Declaration, ModelEvent, SavedModel } from '@bautin/equations';
import type { ShortNames } from '../short-names.ts';
import type { SbmlFormulas } from './formulas.ts';
import { element, listOf } from './markup.ts';
import { bounded, isDelay, math, number, operator, refuse, substituted, type Term, TIME, ZERO } from './terms.ts';

/** An assignment does not change the past. */
const isPast = (parent: Term, place: number): boolean => place === 0 && isDelay(parent);

export function eventLines(
  { events = [], variables, angles = {} }: SavedModel,
  ids: ShortNames,
  formulas: SbmlFormulas,
  declarations: ReadonlyMap<string, Declaration>,
): string[] {
  const declared = (i: number, key: string): Declaration => declarations.get(`${i}.${key}`) as Declaration;

  /** Each has the formulas of the values that it sees put in their places. */
  const assignments = ({ set, sees = 'all' }: ModelEvent, i: number): string[] => {
    const seen = new Map<string, Term>();
    return Object.keys(set).flatMap((name) => {
      const values = sees === 'all' ? formulas.withDefinitions(seen, isPast) : seen;
      const own = formulas.numberOf(declared(i, `set.${name}`));
      const value = bounded(substituted(own, values, isPast), `events.${i}.set.${name}`);
      if (sees === 'all' || (sees === 'variables' && Object.hasOwn(variables, name))) seen.set(ids.of(name), value);
      return element('eventAssignment', { variable: ids.of(name) }, math(value));
    });
  };

  const trigger = ({ direction = 1 }: ModelEvent, i: number): string[] => {
    const when = formulas.numberOf(declared(i, 'when'));
    const sources = formulas.sourcesOf(when);
    const isRead = (name: string): boolean => sources.has(ids.of(name));
    const angle = Object.keys(angles).find(isRead);
    if (angle) refuse(`events.${i}`, `it reads the angle "${angle}", which would not be taken back into its turn`);
    const moved = direction === 0 && events.flatMap(({ set }, k) => (k === i ? [] : Object.keys(set))).find(isRead);
    if (moved)
      refuse(
        `events.${i}`,
        `with the direction 0 it waits for a jump of "${moved}", which no trigger tells from a drift`,
      );
    const condition =
      direction === 0
        ? operator('and', operator('leq', TIME, ZERO), operator('eq', when, ZERO))
        : operator(direction > 0 ? 'geq' : 'leq', when, ZERO);
    return element('trigger', { initialValue: direction !== 0, persistent: true }, math(condition));
  };

  return events.flatMap((event, i) =>
    element('event', { id: ids.fresh(`event${i + 1}`), useValuesFromTriggerTime: event.sees === 'none' }, [
      ...trigger(event, i),
      // Without priorities, events of one moment come in any order.
      ...(events.length > 1 ? element('priority', {}, math(number(events.length - i))) : []),
      ...listOf('EventAssignments', assignments(event, i)),
    ]),
  );
}
