// Events as `global` lines. In those, parameters and fixed variables keep their old values until all is set.
import {
  type Declaration,
  InputError,
  inspectModel,
  type Model,
  type ModelEvent,
  ORDINARY_GRAMMAR,
  parseFormula,
  queueFieldOf,
  type SavedModel,
} from '@bautin/equations';
import type { ShortNames } from '../short-names.ts';
import { marginReader, TINY } from './ode-conditions.ts';
import { MAX_LINE, type OdeFormulas } from './ode-formulas.ts';

const MAX_ASSIGNMENTS = 20;
/** XPPAUT misses a crossing within the last 1e-10 of a step, where round times fall. So a condition's clock gains this part. */
const GAIN = 1e-9;

function refuse(field: string, reason: string): never {
  throw new InputError(`${field} cannot be written in an .ode file, where ${reason}.`);
}

export function eventWarnings({ events = [] }: SavedModel): string[] {
  return events.length > 1 && events.some(queueFieldOf)
    ? ['If events are due at one moment, XPPAUT applies all, in order, and its values may differ.']
    : [];
}

/** The places of the events that are set off at the start, with the model's present values. */
function dueAtStart(model: SavedModel): Set<number> {
  const { events = [], simulation: { start = 0 } = {} } = model;
  const conditions = events.flatMap(({ atStart, isCondition, direction = 1, when }, i) =>
    atStart ? [[i, isCondition ? when : `${direction}*(${when}) >= 0`]] : [],
  );
  if (conditions.length === 0) return new Set();
  const { aux } = inspectModel({ ...model, heldTime: start, aux: Object.fromEntries(conditions) } as Model);
  return new Set(Object.keys(aux).flatMap((key) => (aux[key] ? Number(key) : [])));
}

export function eventLines(
  model: SavedModel,
  names: ShortNames,
  formulas: OdeFormulas,
  all: readonly Declaration[],
): string[] {
  const { events = [], parameters, variables, simulation: { start = 0 } = {} } = model;
  const declarations = new Map(all.filter(({ section }) => section === 'events').map((each) => [each.name, each]));
  const declared = (i: number, key: string): Declaration => declarations.get(`${i}.${key}`) as Declaration;
  const marginOf = marginReader(Object.keys(variables), events.some(({ isCondition }) => isCondition) ? all : []);
  const due = dueAtStart(model);
  const reads = (text: string, name: string): boolean => text.split(/\W/).includes(names.of(name));

  const trigger = ({ direction = 1, isCondition }: ModelEvent, i: number): string => {
    const when = declared(i, 'when');
    if (!isCondition) return `${direction} {${formulas.write(when, 'event')}}`;
    const margin = marginOf(when) ?? refuse(`events.${i}.when`, 'a condition must be short, and made of inequalities');
    const text = formulas.write({ ...when, formula: parseFormula(margin, ORDINARY_GRAMMAR) }, 'event');
    return `-1 {${text.replace(/\bt\b/g, start === 0 ? `(t*${1 + GAIN})` : `(t+${GAIN}*(t-(${start})))`)}}`;
  };

  const assignments = ({ set, sees = 'all' }: ModelEvent, i: number): string[] => {
    const targets = Object.keys(set);
    const texts = targets.map((name, k) => {
      const earlier = targets.slice(0, k).filter((other) => Object.hasOwn(variables, other));
      // A fixed variable has its value of the end of the step, so it is used only where it must be.
      const before = (declaration: Declaration, args?: readonly string[]): string => {
        const text = formulas.write(declaration, 'event', args);
        const isHeld = text.length > MAX_LINE / 2 || earlier.some((other) => reads(text, other));
        return isHeld ? formulas.held(declaration, args) : text;
      };
      const declaration = declared(i, `set.${name}`);
      const isUsed = (own: string): boolean => declaration.formula.some((step) => 'name' in step && step.name === own);
      const args = declaration.argumentNames.map((own) => (isUsed(own) ? before(declared(i, `remember.${own}`)) : ''));
      if (sees === 'none') return before(declaration, args);
      return formulas.write(declaration, sees === 'variables' ? 'statement' : 'event', args);
    });
    const isReadLater = (name: string, k: number): boolean =>
      Object.hasOwn(parameters, name) && texts.slice(k + 1).some((text) => reads(text, name));
    const unseen = sees === 'all' ? targets.find(isReadLater) : undefined;
    if (unseen) refuse(`events.${i}`, `the formulas after that of "${unseen}" would see its old value. Set it last`);
    return targets.map((name, k) => `${names.of(name)}=${texts[k]}`);
  };

  return events.flatMap((event, i) => {
    if (event.delay !== undefined) refuse(`events.${i}.delay`, 'an event is applied at once');
    if (event.priority !== undefined && events.length > 1) refuse(`events.${i}.priority`, 'events have a fixed order');
    const changes = assignments(event, i);
    if (changes.length === 0) return [];
    // With the direction 0, XPPAUT would apply an event of the start twice.
    const triggers = [trigger(event, i), ...(due.has(i) ? [`-1 {${start}-t+${TINY}}`] : [])];
    const lines = triggers.map((text) => `global ${text} {${changes.join(';')}}`);
    if (lines[0].length > MAX_LINE || changes.length > MAX_ASSIGNMENTS) {
      const most = `${MAX_ASSIGNMENTS} assignments and, with its definitions written out, ${MAX_LINE} characters`;
      refuse(`events.${i}`, `an event has at most ${most}`);
    }
    return lines;
  });
}
