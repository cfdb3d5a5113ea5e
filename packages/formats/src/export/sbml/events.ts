// A model's events in SBML, where all the assignments of one event are made at once.
import { type Declaration, type ModelEvent, queueFieldOf, type SavedModel } from '@bautin/equations';
import type { ShortNames } from '../short-names.ts';
import { placeholder, type SbmlFormulas } from './formulas.ts';
import { element, listOf } from './markup.ts';
import {
  asNumber,
  asTruth,
  bounded,
  isDelay,
  math,
  number,
  operator,
  refuse,
  substituted,
  type Term,
  TIME,
  ZERO,
} from './terms.ts';

/** An assignment does not change the past. */
const isPast = (parent: Term, place: number): boolean => place === 0 && isDelay(parent);

export function eventLines(
  { events = [], variables, angles = {} }: SavedModel,
  ids: ShortNames,
  formulas: SbmlFormulas,
  declarations: ReadonlyMap<string, Declaration>,
): string[] {
  const declared = (i: number, key: string): Declaration => declarations.get(`${i}.${key}`) as Declaration;

  const changing = [...Object.keys(variables), ...events.flatMap(({ set }) => Object.keys(set))];
  const moving = new Set([TIME.text, ...changing.map((name) => ids.of(name))]);

  /** Each has the formulas of the values that it sees put in their places. */
  const newValues = ({ set, sees = 'all' }: ModelEvent, i: number): [name: string, value: Term][] => {
    const seen = new Map<string, Term>();
    return Object.keys(set).map((name) => {
      const values = sees === 'all' ? formulas.withDefinitions(seen, isPast) : seen;
      const own = formulas.numberOf(declared(i, `set.${name}`));
      const value = bounded(substituted(own, values, isPast), `events.${i}.set.${name}`);
      if (sees === 'all' || (sees === 'variables' && Object.hasOwn(variables, name))) seen.set(ids.of(name), value);
      return [name, value];
    });
  };

  const assignments = (event: ModelEvent, i: number): string[] => {
    const remembered = new Map(
      Object.keys(event.remember ?? {}).map((name) => [
        placeholder(name),
        formulas.numberOf(declared(i, `remember.${name}`)),
      ]),
    );
    const canWait = event.delay !== undefined || events.length > 1;
    return newValues(event, i).flatMap(([name, value]) => {
      const field = `events.${i}.set.${name}`;
      if (remembered.size > 0 && canWait && [...formulas.sourcesOf(value)].some((source) => moving.has(source)))
        refuse(field, 'an event reads all its values when it is set off, or all when it is applied');
      return element(
        'eventAssignment',
        { variable: ids.of(name) },
        math(bounded(substituted(value, remembered), field)),
      );
    });
  };

  const trigger = ({ direction = 1, isCondition, atStart, cancellable }: ModelEvent, i: number): string[] => {
    const when = formulas.termOf(declared(i, 'when'));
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
    const passed =
      direction === 0
        ? operator('and', operator('leq', TIME, ZERO), operator('eq', asNumber(when), ZERO))
        : operator(direction > 0 ? 'geq' : 'leq', asNumber(when), ZERO);
    return element(
      'trigger',
      { initialValue: direction !== 0 && !atStart, persistent: !cancellable },
      math(isCondition ? asTruth(when) : passed),
    );
  };

  return events.flatMap((event, i) => {
    const isQueued = queueFieldOf(event) !== undefined;
    const optional = (field: 'priority' | 'delay'): string[] =>
      event[field] === undefined ? [] : element(field, {}, math(formulas.numberOf(declared(i, field))));
    const useValuesFromTriggerTime = isQueued ? Object.keys(event.remember ?? {}).length > 0 : event.sees === 'none';
    return element('event', { id: ids.fresh(`event${i + 1}`), useValuesFromTriggerTime }, [
      ...trigger(event, i),
      // Without priorities, events of one moment come in any order.
      ...(!isQueued && events.length > 1
        ? element('priority', {}, math(number(events.length - i)))
        : optional('priority')),
      ...optional('delay'),
      ...listOf('EventAssignments', assignments(event, i)),
    ]);
  });
}
