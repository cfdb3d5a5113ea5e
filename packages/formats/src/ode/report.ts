import { InputError, resolveName } from '@bautin/equations';
import { describeLimit, describeLine, printable, shorten } from '../reading/wording.ts';
import { LIMITS, type Limit } from './limits.ts';
import type { Passage, Row } from './text/passage.ts';

const MAX_WARNINGS = 100;
/** Characters of a long line shown on each side of a fault. */
const CONTEXT = 60;
/** Bounds the search for the nearest name. */
const MAX_CANDIDATES = 5000;

/** Words the faults and doubts about one model, each with its place, and keeps count against the limits. */
export class Report {
  /** The first warning about statements that went unread, which may explain an unknown name. */
  private loss: string | undefined;
  private readonly file: string | undefined;
  private readonly doubts: Map<string, { row: Row; text: string }> = new Map();
  private readonly spent: Partial<Record<Limit, number>> = {};

  constructor(file: string | undefined) {
    this.file = file;
  }

  /** In the order of their lines. */
  get warnings(): string[] {
    const all = [...this.doubts.values()].sort((a, b) => a.row.number - b.row.number);
    const shown = all.slice(0, MAX_WARNINGS).map(({ row, text }) => `${placeOf(row)}: ${printable(text)}`);
    return all.length > MAX_WARNINGS ? [...shown, 'Further warnings about the file are left out.'] : shown;
  }

  /** The members of an array, which differ only in digits, share one warning. */
  warn({ row }: Passage, doubt: string): void {
    if (this.doubts.size > MAX_WARNINGS) return;
    const text = row.isPrivate ? `This line may not be read as it was meant. ${PRIVATE}` : shorten(doubt);
    const key = `${placeOf(row)} ${text.replace(/\d+/g, '')}`;
    if (!this.doubts.has(key)) this.doubts.set(key, { row, text });
  }

  /** Takes back the warnings of one kind about a line. */
  withdraw({ row }: Passage, kind: RegExp): void {
    for (const [key, doubt] of this.doubts) if (doubt.row === row && kind.test(doubt.text)) this.doubts.delete(key);
  }

  /** Warns of statements that go unread. */
  warnOfLoss(place: Passage, doubt: string): void {
    this.warn(place, doubt);
    if (!place.row.isPrivate) this.loss ??= `${placeOf(place.row)}: ${doubt}`;
  }

  /** Points at the start of `place`, which is undefined for a fault of the whole file. */
  fail(place: Passage | undefined, problem: string): never {
    if (!place) throw new InputError(`${this.file ? `${this.file}: ` : ''}${printable(shorten(problem))}`);
    const { row, column } = place.locate(0);
    const head = `${placeOf(row)}, column ${column + 1}`;
    if (row.isPrivate) throw new InputError(`${head}: This cannot be read as part of a model. ${PRIVATE}`);
    const from = column > 2 * CONTEXT ? column - CONTEXT : 0;
    const before = `  ${from > 0 ? '...' : ''}${row.text.slice(from, column)}`;
    const after = `${row.text.slice(column, column + CONTEXT)}${row.text.length > column + CONTEXT ? '...' : ''}`;
    const lines = [`${head}: ${shorten(problem)}`, before + after, `${' '.repeat(before.length)}^`];
    throw new InputError(lines.map(printable).join('\n'));
  }

  unsupported(place: Passage, construct: string): never {
    this.fail(place, `The model has ${construct}, which is not supported.`);
  }

  /** `name` is none of `known`, in any case. */
  unknown(place: Passage, name: string, known: readonly string[], what: string): never {
    const alike = known.filter((each) => Math.abs(each.length - name.length) <= 2);
    let problem = `Unknown ${what} "${name}".`;
    try {
      resolveName(name, known.length > MAX_CANDIDATES ? [...alike, known[0]].slice(0, MAX_CANDIDATES) : known, what);
    } catch (error) {
      problem = (error as InputError).message;
    }
    this.fail(place, this.loss ? `${problem} See also ${this.loss}` : problem);
  }

  check(limit: Limit, amount: number, place: Passage | undefined): void {
    if (amount > LIMITS[limit][0]) this.fail(place, describeLimit(LIMITS[limit]));
  }

  /** For a limit on a total. */
  spend(limit: Limit, amount: number, place: Passage | undefined): void {
    const total = (this.spent[limit] ?? 0) + amount;
    this.spent[limit] = total;
    this.check(limit, total, place);
  }
}

const PRIVATE = 'Details are shown for included files whose names end in .ode or .inc.';

function placeOf({ file, number }: Row): string {
  return describeLine(file, number);
}
