// A table has a row for each option. The library's checks, the command's flags and the explorer all read it.

/** A valibot schema, by the Standard Schema interface, so that the published types do not depend on valibot. */
export interface Schema<T> {
  readonly '~standard': { readonly types?: { readonly output: T } | undefined };
}

/** What a flag or a control must ask for. Only a program can give an `other`, unless its flag has a reader of its own. */
export type ValueKind =
  'switch' | 'number' | 'numbers' | 'text' | 'choice' | 'choices' | 'range' | 'ranges' | 'values' | 'states' | 'other';

/** The values that an option allows. */
export interface Value<T> {
  readonly kind: ValueKind;
  readonly schema: Schema<T>;
  /** Completes the message `"name" must be ...`. */
  readonly wanted: string;
  /** What a `choice` is among. */
  readonly known?: readonly string[];
}

export interface Option<T = unknown, Task extends string = string> extends Value<T> {
  /** The tasks that take it. Default: all that use the table. */
  readonly tasks?: readonly Task[];
  readonly default?: T;
  /** What a message calls a number that is not allowed, in words that suit a flag too. Default: its name. */
  readonly subject?: string;
  /** With this it has a flag, spelt by `flagOf`. The default of a number or a choice is added to the text. */
  readonly help?: string;
  /** The flag's argument, as in `--max-steps <count>`. */
  readonly argument?: string;
  /** With this the explorer keeps it and passes it on. It is the label of its control. */
  readonly label?: string;
  /** Its control is always in sight, and not folded away with the others. */
  readonly isProminent?: boolean;
  /** A value for one task would mean something else for another, so the explorer keeps one for each. */
  readonly isPerTask?: boolean;
  /** Where a task differs from the rest of the row. */
  readonly byTask?: { readonly [Name in Task]?: Partial<Value<T>> & { readonly help?: string } };
}

export type Table<Task extends string = string> = Readonly<Record<string, Option<unknown, Task>>>;

/** `table satisfies TableOf<Options>` holds if there is one row for each field, and it yields the field's type. */
export type TableOf<Options, Task extends string = never> = {
  readonly [Name in keyof Options]-?: Option<Exclude<Options[Name], undefined>, Task>;
};

type Output<Row> = Row extends { readonly schema: Schema<infer T> } ? T : never;

/** Checked options, with the defaults in place. */
export type Completed<Rows> = {
  readonly [Name in keyof Rows]: Output<Rows[Name]> | (Rows[Name] extends { default: unknown } ? never : undefined);
};

/** The rows that a task takes, as they are for that task. */
export function rowsFor<Task extends string>(table: Table<Task>, task: NoInfer<Task>): Table {
  return Object.fromEntries(
    Object.entries(table)
      .filter(([, { tasks }]) => tasks?.includes(task) ?? true)
      .map(([name, row]) => [name, { ...row, ...row.byTask?.[task] }]),
  );
}

export function rowsWhere(table: Table, isKept: (row: Option, name: string) => boolean): Table {
  return Object.fromEntries(Object.entries(table).filter(([name, row]) => isKept(row, name)));
}

/** The rows that the explorer takes. */
export function labelledRows(table: Table): Table {
  return rowsWhere(table, ({ label }) => label !== undefined);
}

/** Those entries of `source` that have a row and a value, in the order of the rows. */
export function pickOptions(table: Table, source: object): Record<string, unknown> {
  const entries = Object.keys(table).map((name) => [name, Reflect.get(source, name)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** `maxSteps` is `--max-steps`. The flag of a switch that is on by default turns it off, and begins with `--no-`. */
export function flagOf(name: string, row?: Option): string {
  return `--${row?.default === true ? 'no-' : ''}${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
