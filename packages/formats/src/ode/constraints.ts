// The lines `0=f` and `solve y=guess`.
import type { Report } from './report.ts';
import type { Passage } from './text/passage.ts';

/** As an `Assignment`. */
interface Entry {
  readonly role: 'equation' | 'initial';
  readonly name: string;
  readonly formula: Passage;
  readonly place: Passage;
}

export interface Constraints {
  readonly lines: Pick<Entry, 'formula' | 'place'>[];
  /** What follows each `solve`. */
  readonly unknowns: Passage[];
}

/** Each unknown as a variable whose equation is the constraint in the same place, and whose initial value is the guess. */
export function algebraicEntries({ lines, unknowns }: Constraints, report: Report): Entry[] {
  if (lines.length !== unknowns.length) {
    report.fail(
      lines[unknowns.length]?.place ?? unknowns[lines.length],
      `Each constraint "0=" needs one unknown, on a "solve" line of its own. The file has ${lines.length} of the first and ${unknowns.length} of the second.`,
    );
  }
  return unknowns.flatMap((place, k): Entry[] => {
    const equals = place.text.indexOf('=');
    const name = (equals < 0 ? place.text : place.text.slice(0, equals)).trim();
    if (/[\s,]/.test(name) || place.text.includes('=', equals + 1))
      report.fail(place, 'Expected one unknown and its guess, as in "solve y=1".');
    const equation: Entry = { role: 'equation', name, formula: lines[k].formula, place };
    return equals < 0 ? [equation] : [equation, { role: 'initial', name, formula: place.slice(equals + 1), place }];
  });
}
