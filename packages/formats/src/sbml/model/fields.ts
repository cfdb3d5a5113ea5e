import type { XmlElement } from '../xml/index.ts';

interface Entries {
  parameters: number;
  variables: number;
  equations: string;
  definitions: string;
  functions: string;
  aux: string;
  initial: string;
  history: string;
  volumes: string;
  labels: string;
  descriptions: string;
  units: string;
}

type Gathered = { [F in keyof Entries]: Record<string, Entries[F]> };

/** The fields of a model that go by name, and the element behind each entry. */
export class Fields {
  /** By the path that a `FieldError` gives, such as `definitions.flux`. */
  readonly places: Map<string, XmlElement> = new Map();
  private readonly entries: Map<string, Map<string, number | string>> = new Map([['parameters', new Map()]]);

  add<F extends keyof Entries>(field: F, key: string, value: Entries[F], place: XmlElement): void {
    this.entries.set(field, (this.entries.get(field) ?? new Map()).set(key, value));
    this.places.set(`${field}.${key.replace(/\(.*/, '')}`, place);
  }

  has(field: keyof Entries, key: string): boolean {
    return this.entries.get(field)?.has(key) ?? false;
  }

  remove(field: keyof Entries, key: string): void {
    this.entries.get(field)?.delete(key);
  }

  count(field: keyof Entries): number {
    return this.entries.get(field)?.size ?? 0;
  }

  toObject(): Gathered {
    const filled = [...this.entries].filter(([field, { size }]) => size > 0 || field === 'parameters');
    return Object.fromEntries(filled.map(([field, entries]) => [field, Object.fromEntries(entries)])) as Gathered;
  }
}
