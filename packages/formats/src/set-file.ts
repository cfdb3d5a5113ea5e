// XPPAUT's .set files, from File > Write set. Headings begin with "#", and each line below one is a value and its name:
//
//   ## Set file for cell.ode on ...
//   2   Number of equations and auxiliaries
//   12   Number of parameters
//   # Numerical stuff, # Delays, # Bndry conds, # Old ICs, # Ending  ICs, # Parameters, # Graphics, ...
import { defineModel, InputError, type Model, type SavedModel, withValues } from '@bautin/equations';
import { Report } from './ode/report.ts';
import { Passage } from './ode/text/passage.ts';
import { linesOf } from './ode/text/sources.ts';

export interface SetFileOptions {
  /** The name of the file, for messages. */
  readonly file?: string;
}

interface Entry {
  readonly value: number;
  readonly name: Passage;
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const COUNT = /^(\d+)\s+Number\s+of\s+parameters\b/i;
/** A warning lists this many names. */
const MOST_LISTED = 8;

/** Those that are not blank, without the blanks around them. */
function passagesOf(lines: readonly string[], file: string | undefined): Passage[] {
  return lines.flatMap((text, index) => {
    const row = { file, number: index + 1, text, isPrivate: false };
    return text.trim() ? new Passage(text, row, (column) => ({ row, column })).trim() : [];
  });
}

function entryAt(line: Passage, report: Report): Entry {
  const [written, ...names] = line.text.split(/\s+/);
  if (names.length !== 1) report.fail(line, 'Expected a number and then a name, as in "0.5  gk".');
  if (!NUMBER.test(written) || !Number.isFinite(Number(written))) {
    const hint = NUMBER.test(written.replace(',', '.')) && written.includes(',') ? ' Write a decimal point.' : '';
    report.fail(line, `The value of "${names[0]}" must be a finite number, not "${written}".${hint}`);
  }
  return { value: Number(written), name: line.slice(line.text.length - names[0].length) };
}

/** The entries from a heading to the next. */
function section(lines: readonly Passage[], title: string, report: Report): { heading: Passage; entries: Entry[] } {
  const isHeading = ({ text }: Passage): boolean =>
    text.replace(/\s+/g, '').toLowerCase() === `#${title.replace(' ', '').toLowerCase()}`;
  const [heading, again] = lines.filter(isHeading);
  if (!heading) report.fail(lines.at(-1), `The file ends with no "# ${title}": it is cut short or damaged.`);
  if (again) report.fail(again, `"# ${title}" is here a second time, after line ${heading.row.number}.`);
  const rest = lines.slice(lines.indexOf(heading) + 1);
  const end = rest.findIndex(({ text }) => text.startsWith('#'));
  return { heading, entries: rest.slice(0, end < 0 ? undefined : end).map((line) => entryAt(line, report)) };
}

/** Finds a name as it is written, or else in any case: XPPAUT writes variables in capitals. */
function finderIn(names: readonly string[]): (written: string) => string | undefined {
  const known = new Map([...names.map((name) => [name.toLowerCase(), name]), ...names.map((name) => [name, name])] as [
    string,
    string,
  ][]);
  return (written) => known.get(written) ?? known.get(written.toLowerCase());
}

/** The values under the model's spelling of their names. */
function valuesOf(entries: readonly Entry[], names: string[], what: string, report: Report): Record<string, number> {
  const find = finderIn(names);
  const values = new Map<string, number>();
  for (const { name: written, value } of entries) {
    const name = find(written.text) ?? report.unknown(written, written.text, names, what);
    if (values.has(name)) report.fail(written, `The ${what} "${name}" is given twice.`);
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

/** A parameter that gives the ends of a sum is read from an .ode file as a constant, and XPPAUT still lists it. */
function withoutConstants(entries: readonly Entry[], model: SavedModel, report: Report): Entry[] {
  const { parameters, definitions = {} } = model;
  const find = finderIn([...Object.keys(definitions), ...Object.keys(parameters)]);
  return entries.filter(({ name: written, value }) => {
    const name = find(written.text);
    if (name === undefined || Object.hasOwn(parameters, name)) return true;
    if (Number(definitions[name]) === value) return false;
    return report.fail(written, `"${name}" is fixed in the model as ${definitions[name]}: change it there.`);
  });
}

/** The model with the parameters and the initial state of an XPPAUT .set file. Its other settings are not read. */
export function withSetFile<V extends string, P extends string>(
  definition: Model<V, P>,
  content: string | Uint8Array,
  { file }: SetFileOptions = {},
): Model<V, P> {
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
    throw new InputError('withSetFile takes a model, and the content of a .set file as a string or as bytes.');
  }
  const model = defineModel(definition) as Model;
  const report: Report = new Report(file);
  const lines = passagesOf(linesOf(content, undefined, report), file);
  const counter = lines.find(({ text }) => COUNT.test(text));
  // Nothing is quoted from a file until it is known to be a set file.
  if (!counter) report.fail(undefined, 'This is not a .set file of XPPAUT: it has no line "Number of parameters".');
  const state = section(lines, 'Old ICs', report);
  const parameters = section(lines, 'Parameters', report);
  const count = Number.parseInt(counter.text, 10);
  if (parameters.entries.length !== count) {
    const problem = `Line ${counter.row.number} promises ${count} parameters, and this list has ${parameters.entries.length}.`;
    report.fail(parameters.heading, problem);
  }
  const init = valuesOf(state.entries, Object.keys(model.variables), 'variable', report);
  const free = withoutConstants(parameters.entries, model, report);
  const set = valuesOf(free, Object.keys(model.parameters), 'parameter', report);
  for (const [{ heading }, given, own] of [
    [state, init, model.variables],
    [parameters, set, model.parameters],
  ] as const) {
    const missing = Object.keys(own).filter((name) => !Object.hasOwn(given, name));
    const list = `${missing.slice(0, MOST_LISTED).join(', ')}${missing.length > MOST_LISTED ? ', ...' : ''}`;
    if (missing.length) report.warn(heading, `No value is given for ${list}, so the model's own is kept.`);
  }
  const changed = withValues(model, { set, init });
  const warnings = [...(model.warnings ?? []), ...report.warnings];
  return (report.warnings.length ? defineModel({ ...changed, warnings }) : changed) as Model<V, P>;
}
