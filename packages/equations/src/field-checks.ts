// Checks of the plain values in a model's fields.
import { FieldError } from './input-error.ts';
import { suggestName } from './names.ts';

/** A value as a message shows it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'a list';
  return isRecord(value) ? 'an object' : String(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function refuseOthers(value: object, known: readonly string[], path: string, noun: string = 'field'): void {
  const allowed = new Set(known);
  const stray = Object.keys(value).find((name) => !allowed.has(name));
  if (stray !== undefined) throw new FieldError(path + stray, `No such ${noun}. ${suggestName(stray, known)}`);
}

export function finite(value: unknown, field: string): number {
  if (!Number.isFinite(value)) throw new FieldError(field, `Expected a finite number, not ${describe(value)}.`);
  return value as number;
}

export function text(value: unknown, field: string): string {
  if (typeof value !== 'string') throw new FieldError(field, `Expected text, not ${describe(value)}.`);
  return value;
}

export function texts(value: unknown, field: string): readonly string[] {
  if (!Array.isArray(value)) throw new FieldError(field, `Expected a list, not ${describe(value)}.`);
  return Object.freeze(value.map((item) => text(item, field)));
}

export function interval(value: unknown, field: string): readonly number[] {
  if (Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1])
    return Object.freeze([...value]);
  throw new FieldError(field, 'Expected two finite numbers, the smaller first.');
}

export function truth(value: unknown, field: string): boolean {
  if (typeof value !== 'boolean') throw new FieldError(field, `Expected true or false, not ${describe(value)}.`);
  return value;
}
