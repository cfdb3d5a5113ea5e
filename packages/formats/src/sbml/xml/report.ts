import { InputError } from '@bautin/equations';
import { describeLimit, describeLine, printable, shorten } from '../../reading/wording.ts';
import type { XmlElement } from './element.ts';
import { LIMITS, type Limit } from './limits.ts';

const MAX_WARNINGS = 100;
const MAX_TAG = 100;

/** An element, or a line outside any. */
export type Place = Pick<XmlElement, 'line'> & Partial<Pick<XmlElement, 'name' | 'attributes'>>;

/** Words the faults and doubts about one file, each with its line and element. */
export class Report {
  readonly file: string | undefined;
  /** What the caller named the model, if anything. */
  readonly name: string | undefined;
  private readonly doubts: Set<string> = new Set();

  constructor(file?: string, name?: string) {
    this.file = file;
    this.name = name;
  }

  /** The file's name, without folder and extension. */
  get stem(): string | undefined {
    return this.file?.replace(/^.*[\\/]/, '').replace(/\.\w+$/, '') || undefined;
  }

  /** The report on one file of this archive. */
  within(entry: string): Report {
    return new Report(`${this.file ?? 'archive'}/${shorten(entry, MAX_TAG)}`, this.name);
  }

  get warnings(): string[] {
    const shown = [...this.doubts].slice(0, MAX_WARNINGS);
    return this.doubts.size > MAX_WARNINGS ? [...shown, 'Further warnings about the file are left out.'] : shown;
  }

  warn(place: Place | undefined, doubt: string): void {
    if (this.doubts.size <= MAX_WARNINGS) this.doubts.add(this.worded(place, doubt));
  }

  /** `place` is undefined for a fault of the whole file. */
  fail(place: Place | undefined, problem: string): never {
    throw new InputError(this.worded(place, problem));
  }

  check(limit: Limit, amount: number, place?: Place): void {
    if (amount > LIMITS[limit][0]) this.fail(place, describeLimit(LIMITS[limit]));
  }

  private worded(place: Place | undefined, text: string): string {
    if (!place) return printable(`${this.file ? `${this.file}: ` : ''}${shorten(text)}`);
    const id = place.attributes?.id;
    const tag = place.name ? `, in <${shorten(`${place.name}${id ? ` id="${id}"` : ''}`, MAX_TAG)}>` : '';
    return printable(`${describeLine(this.file, place.line)}${tag}: ${shorten(text)}`);
  }
}
