// What a user has put into a work, and so would lose with it.
import { entryOf } from '@bautin/equations';
import { keepsMostLines } from '../source.ts';
import { defaultValue, type Work, workOn } from '../work.ts';
import { entryText } from './entries.ts';

const MOST_LISTED = 6;

/** Equal for works that differ only in how they are looked at. */
export function fingerprintOf({ source, draft, values, first, second, options, savedAs }: Work): string {
  return JSON.stringify([source.model.name, draft || source.model, values, first, second, options, savedAs]);
}

export function isTyped({ source, draft }: Work): boolean {
  return source.original !== undefined || draft !== source.text;
}

/** False for a model just as it opens. */
export function holdsWork(work: Work): boolean {
  return isTyped(work) || fingerprintOf(work) !== fingerprintOf(workOn(work.source));
}

/** What one change takes away at a stroke, if anything: by Reset, or by typing over a model that has been worked on. */
export function lossIn(before: Work, after: Work): 'equations' | 'values' | undefined {
  if (before.draft !== after.draft)
    return !keepsMostLines(before.draft, after.draft) && holdsWork(before) ? 'equations' : undefined;
  const [had, has] = [before, after].map(({ values }) => Object.keys(values).length > 0);
  return had && !has && before.source === after.source ? 'values' : undefined;
}

/** Such as "typed equations; b from 1 to 6; a = 1.5". */
export function summaryOf(work: Work): string {
  const { source, first, second, view, values, options, savedAs } = work;
  const varied = view === 'curves' && second ? [first, second] : [first];
  const moved = Object.keys(values).filter((name) => values[name] !== defaultValue(source, name));
  const parts = [
    ...(isTyped(work) ? ['typed equations'] : savedAs ? [savedAs] : []),
    ...varied.map(([name, range]) => `${name} from ${range.map((end) => entryText(end, range)).join(' to ')}`),
    ...moved.map((name) => `${name} = ${entryText(entryOf(values, name) ?? 0)}`),
    ...(Object.keys(options).length > 0 ? ['options'] : []),
  ];
  return parts.slice(0, MOST_LISTED).join('; ') + (parts.length > MOST_LISTED ? '; …' : '');
}
