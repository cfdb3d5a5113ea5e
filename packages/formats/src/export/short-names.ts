/** What a format asks of a name, besides ASCII letters, digits and "_". */
export interface NameRules {
  readonly first: RegExp;
  readonly longest: number;
  readonly ignoresCase: boolean;
}

/** XPPAUT's limit is 10, but version 8.0 can garble a list that holds a name of that length. */
const SHORT: NameRules = { first: /^[a-z]/i, longest: 9, ignoresCase: true };
/** For a file that only `parseOde` reads. */
export const LONG: NameRules = { ...SHORT, longest: 60 };

/** Gives out names that other programs can read. By default they are short, and distinct whatever their case. */
export class ShortNames {
  private readonly rules: NameRules;
  private readonly given: Map<string, string> = new Map();
  private readonly taken: Set<string>;
  private readonly suffixes: Map<string, number> = new Map();

  /** Those of `names` that fit are kept, before any other can take their place. */
  constructor(names: readonly string[], reserved: readonly string[], rules: NameRules = SHORT) {
    this.rules = rules;
    this.taken = new Set(reserved.map((name) => this.keyOf(name)));
    for (const name of names) if (this.stemOf(name) === name && !this.taken.has(this.keyOf(name))) this.of(name);
  }

  /** The same short name each time. */
  of(name: string): string {
    const short = this.given.get(name) ?? this.fresh(name);
    this.given.set(name, short);
    return short;
  }

  /** A name like `wanted` that has not been given out. */
  fresh(wanted: string): string {
    const { longest } = this.rules;
    const stem = this.stemOf(wanted);
    const family = this.keyOf(stem.slice(0, longest - 2));
    let name = stem;
    while (this.taken.has(this.keyOf(name))) {
      const count = (this.suffixes.get(family) ?? 0) + 1;
      this.suffixes.set(family, count);
      name = `${stem.slice(0, longest - `_${count}`.length)}_${count}`;
    }
    this.taken.add(this.keyOf(name));
    return name;
  }

  private stemOf(wanted: string): string {
    const plain = wanted.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W/gu, '_');
    return (this.rules.first.test(plain) ? plain : `x${plain}`).slice(0, this.rules.longest);
  }

  private keyOf(name: string): string {
    return this.rules.ignoresCase ? name.toLowerCase() : name;
  }
}

/** A user's text for a comment: one short line, with no backslash, at which XPPAUT would join the next line to it. */
export function commentText(text: string): string {
  return [...text.replace(/[\p{C}\p{Z}\\]+/gu, ' ').trim()].slice(0, 240).join('');
}
