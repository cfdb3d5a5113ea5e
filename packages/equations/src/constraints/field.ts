// The field `algebraic` of a model.
import { refuseOthers } from '../field-checks.ts';
import { FieldError, InputError } from '../input-error.ts';
import type { Model, SavedModel } from '../model.ts';

export function algebraicOf(model: Model | SavedModel): readonly string[] {
  return (model as SavedModel).algebraic ?? [];
}

export function checkAlgebraic(model: Model): void {
  const names = algebraicOf(model);
  if (names.length === 0) return;
  const given = Object.fromEntries(names.map((name) => [name, 0]));
  refuseOthers(given, Object.keys(model.variables), 'algebraic.', 'variable');
  if (new Set(names).size < names.length) throw new FieldError('algebraic', 'A variable is given twice.');
  if (model.discrete) throw new FieldError('algebraic', 'A map cannot have algebraic constraints.');
  const angle = names.find((name) => Object.hasOwn(model.angles ?? {}, name));
  if (angle) throw new FieldError(`angles.${angle}`, 'An algebraic unknown cannot be an angle.');
}

/** `what` is the subject of the message. */
export function refuseConstraints(model: Model | SavedModel, what: string, advice: string = ''): void {
  if (algebraicOf(model).length > 0)
    throw new InputError(`${what} cannot have algebraic constraints. ${advice}`.trim());
}
