import type { Report } from './report.ts';
import type { Passage } from './text/passage.ts';

export interface Value {
  readonly name: string;
  readonly value: number;
  readonly place: Passage;
}

export interface Item {
  readonly name: string;
  readonly written: string | undefined;
  /** The whole item. */
  readonly place: Passage;
}

export const LEADING_NUMBER: RegExp = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/i;

/** The items of a list such as `a=1, b = 2 c`. */
export function splitList(list: Passage, report: Report): Item[] {
  const items: Item[] = [];
  for (const { 0: item, 1: name, 2: written, index } of list.text.matchAll(/([^\s,=]+|(?==))(?:\s*=\s*([^\s,]*))?/g)) {
    const place = list.slice(index, index + item.length);
    report.spend('statements', 1, place);
    items.push({ name, written, place });
  }
  return items;
}

/** The list after `par`, `number` or `init`. */
export function readList(list: Passage, report: Report): Value[] {
  const end = list.text.search(/[#%]|$/);
  const remark = list.slice(end).replace(/[#%]/g, () => ' ');
  // XPPAUT has no trailing comments. Mere words would only be spare parameters, but values may be in use.
  const hidden = splitList(remark, report).filter(({ written }) => written !== undefined);
  if (hidden.length > 0)
    report.warn(list, 'A remark does not end a list: the values in it are read too, as in XPPAUT.');
  return [...splitList(list.slice(0, end), report), ...hidden].map(({ name, written, place }) => ({
    name,
    value: written === undefined ? 0 : leadingNumber(name, written, place, report),
    place,
  }));
}

/** The value in `x(0)=...`, where `text` is all that follows the equals sign. */
export function readInitialValue(name: string, text: string, place: Passage, report: Report): Value {
  const written = text.trim();
  if (/^\+|;$/.test(written)) {
    report.warn(place, `${name}(0)=${written} is read as 0, as in XPPAUT. Write the number alone.`);
    return { name, value: 0, place };
  }
  const value = leadingNumber(`${name}(0)`, written, place, report);
  if (value < 0 && /^\s/.test(text)) {
    report.warn(place, `${name}(0) is read as ${value}. XPPAUT reads 0, because of the blank before the minus sign.`);
  }
  return { name, value, place };
}

export function leadingNumber(name: string, text: string, place: Passage, report: Report): number {
  const digits = LEADING_NUMBER.exec(text)?.[0] ?? '';
  const value = Number(digits);
  if (!Number.isFinite(value)) report.fail(place, `The value of ${name} is too large.`);
  if (!digits || !/^;?$/.test(text.slice(digits.length))) {
    report.warn(place, `${name}=${text} is read as ${value}, as in XPPAUT: a value here is a number, not a formula.`);
  }
  return value;
}
