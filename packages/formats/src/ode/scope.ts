import type { ModelTable } from '@bautin/equations';
import type { Wiener } from './noise.ts';
import type { Report } from './report.ts';
import type { Assignment, Constant } from './statements.ts';
import type { Passage } from './text/passage.ts';

export interface Table {
  readonly role: 'table';
  readonly name: string;
  readonly samples: ModelTable;
  readonly place: Passage;
}

export type Declaration = Constant | Assignment | Table | Wiener;

const ONE_ARGUMENT = 'sin cos tan asin acos atan sinh cosh tanh exp sqrt abs log ln log10 heav sign flr not';
const RESERVED = new Set(`${ONE_ARGUMENT} atan2 mod max min if then else t pi sum shift`.split(' '));

/** How many arguments each built-in function takes. Those that are not reserved give way to a file's own names. */
export const BUILT_IN_COUNTS: ReadonlyMap<string, number> = new Map(
  [
    `${ONE_ARGUMENT} erf erfc lgamma floor ceil asinh acosh atanh ran poisson`,
    'atan2 mod max min besselj bessely besseli normal pow shift delay',
    'if sum del_shft',
  ].flatMap((names, i) => names.split(' ').map((name): [string, number] => [name, i + 1])),
);

/** The names that formulas may use, whatever their case. */
export class Scope {
  private readonly declared: Map<string, Declaration> = new Map();
  private readonly invented: Map<string, number> = new Map();
  private readonly report: Report;

  constructor(report: Report) {
    this.report = report;
  }

  /** In the order of declaration. */
  get all(): Declaration[] {
    return [...this.declared.values()];
  }

  get(name: string): Declaration | undefined {
    return this.declared.get(name.toLowerCase());
  }

  declare(declaration: Declaration): void {
    const { name, place } = declaration;
    this.checkName(name, place);
    const earlier = this.get(name);
    if (earlier) {
      const { number, file } = earlier.place.row;
      const where = `line ${number}${file === place.row.file ? '' : ` of ${file ?? 'the model'}`}`;
      this.report.fail(place, `"${name}" is already declared, as "${earlier.name}" on ${where}.`);
    }
    if (RESERVED.has(name.toLowerCase()))
      this.report.fail(place, `"${name}" is a built-in name, and cannot be declared.`);
    this.declared.set(name.toLowerCase(), declaration);
  }

  checkName(name: string, place: Passage): void {
    this.report.check('nameLength', name.length, place);
    if (/^[\p{L}\p{N}_]+$/u.test(name) && !/^\d+(e\d*)?$/i.test(name)) return;
    this.report.fail(place, `"${name}" cannot be a name: use letters, digits and "_".`);
  }

  /** A name that nothing else has. */
  invent(stem: string): string {
    const key = stem.toLowerCase();
    let count = this.invented.get(key) ?? 0;
    do count++;
    while (this.declared.has(`${key}_${count}`));
    this.invented.set(key, count);
    return `${stem}_${count}`;
  }
}
