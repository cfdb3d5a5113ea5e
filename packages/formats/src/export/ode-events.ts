// Events as `global` lines. In those, parameters and fixed variables keep their old values until all is set.
import { type Declaration, InputError, queueFieldOf, type SavedModel } from '@bautin/equations';
import { MAX_LINE, type OdeFormulas } from './ode-formulas.ts';
import type { ShortNames } from './short-names.ts';

const MAX_ASSIGNMENTS = 20;

function refuse(field: string, reason: string): never {
  throw new InputError(`${field} cannot be written in an .ode file, where ${reason}.`);
}

export function eventLines(
  { events = [], parameters }: SavedModel,
  names: ShortNames,
  formulas: OdeFormulas,
  declarations: ReadonlyMap<string, Declaration>,
): string[] {
  return events.flatMap((event, i) => {
    const { direction = 1, set, sees = 'all' } = event;
    const queued = queueFieldOf(event);
    if (queued) refuse(`events.${i}.${queued}`, 'an event has only a formula that passes 0, and is applied at once');
    const declared = (key: string): Declaration => declarations.get(`${i}.${key}`) as Declaration;
    const targets = Object.keys(set);
    const texts = targets.map((name) => {
      const declaration = declared(`set.${name}`);
      if (sees === 'none' && targets.length > 1) return formulas.held(declaration);
      return formulas.write(declaration, sees === 'variables' ? 'statement' : 'event');
    });
    const isReadLater = (name: string, k: number): boolean =>
      Object.hasOwn(parameters, name) && texts.slice(k + 1).some((text) => text.split(/\W/).includes(names.of(name)));
    const unseen = sees === 'all' ? targets.find(isReadLater) : undefined;
    if (unseen) refuse(`events.${i}`, `the formulas after that of "${unseen}" would see its old value. Set it last`);
    const changes = targets.map((name, k) => `${names.of(name)}=${texts[k]}`);
    const line = `global ${direction} {${formulas.write(declared('when'), 'event')}} {${changes.join(';')}}`;
    if (line.length > MAX_LINE || changes.length > MAX_ASSIGNMENTS) {
      const most = `${MAX_ASSIGNMENTS} assignments and, with its definitions written out, ${MAX_LINE} characters`;
      refuse(`events.${i}`, `an event has at most ${most}`);
    }
    return changes.length ? line : [];
  });
}
