// The fields of an event, and how they are checked.
import { describe, isRecord, refuseOthers, text, truth } from '../field-checks.ts';
import { isName } from '../formula/tokens.ts';
import { FieldError } from '../input-error.ts';
import type { ModelEvent } from '../model.ts';

type Check = (value: unknown, field: string) => unknown;

/** With any of these an event waits its turn in a queue. */
const QUEUE_FIELDS = ['isCondition', 'atStart', 'delay', 'priority', 'cancellable', 'remember'] as const;

/** The first field that makes an event a queued one, if any does. */
export function queueFieldOf(event: ModelEvent): string | undefined {
  return QUEUE_FIELDS.find((field) => event[field]);
}

function formulasByName(value: unknown, field: string): object {
  if (!isRecord(value)) throw new FieldError(field, `Expected an object, not ${describe(value)}.`);
  const entries = Object.entries(value).map(([name, formula]) => [name, text(formula, `${field}.${name}`)]);
  return Object.freeze(Object.fromEntries(entries));
}

function remembered(value: unknown, field: string): object {
  const copy = formulasByName(value, field);
  const bad = Object.keys(copy).find((name) => !isName(name));
  if (bad !== undefined) throw new FieldError(`${field}.${bad}`, `"${bad}" cannot be a name in formulas.`);
  return copy;
}

function sees(value: unknown, field: string): unknown {
  if (value === 'all' || value === 'variables' || value === 'none') return value;
  throw new FieldError(field, `Expected "all", "variables" or "none", not ${describe(value)}.`);
}

const OPTIONAL: Readonly<Record<(typeof QUEUE_FIELDS)[number] | 'sees', Check>> = {
  sees,
  isCondition: truth,
  atStart: truth,
  delay: text,
  priority: text,
  cancellable: truth,
  remember: remembered,
};

function eventField(event: unknown, path: string): object {
  if (!isRecord(event)) throw new FieldError(path, `Expected an object, not ${describe(event)}.`);
  refuseOthers(event, ['when', 'direction', 'set', ...Object.keys(OPTIONAL)], `${path}.`);
  const { when, direction = 1, set } = event;
  const refuseDirection = (problem: string): never => {
    throw new FieldError(`${path}.direction`, problem);
  };
  if (direction !== 1 && direction !== 0 && direction !== -1)
    refuseDirection(`Expected 1, -1 or 0, not ${describe(direction)}.`);
  const given = Object.entries(OPTIONAL).filter(([field]) => event[field] !== undefined);
  const copy = {
    when: text(when, `${path}.when`),
    direction,
    set: formulasByName(set, `${path}.set`),
    ...Object.fromEntries(given.map(([field, check]) => [field, check(event[field], `${path}.${field}`)])),
  } as ModelEvent;
  const queued = queueFieldOf(copy);
  if (copy.isCondition && direction !== 1)
    refuseDirection('A condition has none: it sets its event off by turning true.');
  if (queued && direction === 0) refuseDirection(`An event with "${queued}" needs 1 or -1.`);
  return Object.freeze(copy);
}

export function eventsField(value: unknown, field: string): object {
  if (!Array.isArray(value)) throw new FieldError(field, `Expected a list, not ${describe(value)}.`);
  return Object.freeze(value.map((event: unknown, i) => eventField(event, `${field}.${i}`)));
}

/** Each formula of an event: its key within the event, its text, and the names that only it knows. */
export function eventFormulas(event: ModelEvent): [key: string, text: string, own?: readonly string[]][] {
  const { when, delay, priority, remember = {}, set } = event;
  const own = Object.keys(remember);
  return [
    ...Object.entries({ when, delay, priority }).filter((entry): entry is [string, string] => entry[1] !== undefined),
    ...own.map((name): [string, string] => [`remember.${name}`, remember[name]]),
    ...Object.keys(set).map((name): [string, string, string[]] => [`set.${name}`, set[name], own]),
  ];
}
