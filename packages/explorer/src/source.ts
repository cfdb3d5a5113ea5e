// A model together with the text in which the page lets it be edited.
import { defineModel, entryOf, InputError, type Model, type SavedModel, saveModel } from '@bautin/equations';
import { parseOde, toOde } from '@bautin/formats';
import { totalsOf } from './conserved.ts';

export interface Source {
  /** Without `equations` if it came from a saved result of a plain function. */
  model: SavedModel;
  /** Its conserved totals at its own values. They act as parameters. */
  totals: Record<string, number>;
  /** As an .ode file. Empty if it cannot be written as one. */
  text: string;
  /** What that file includes, and its tables. */
  files: Record<string, string>;
  /** Whether the model was read from the text, and not the text written from the model. */
  isOde: boolean;
  /** What the command calls it: a built-in name, a file or a package. Absent once there is no such thing. */
  argument?: string;
  /** What it was before the first edit. */
  original?: Source;
  /** The names that the text spells otherwise than the model. */
  spellings?: Record<string, string>;
  /** What the text cannot say of the model that it was written from, or why there is none. */
  caveats?: string[];
}

/** The name of a model that was typed in the page. */
export const UNTITLED: string = 'untitled';

const TEMPLATE = `# Parameters, the initial state, and an equation for each variable.
par r=1
init x=1
x'=r+x-x^3
# The range of the first parameter.
@ parmin=-1, parmax=1
`;

export function newSource(): Source {
  return sourceOfOde(UNTITLED, TEMPLATE, {});
}

export function spellingIn({ spellings }: Source, name: string): string {
  return entryOf(spellings, name) ?? name;
}

/** What a name of one source is in another, if the two texts spell it alike. */
export function counterpart(name: string, from: Source, to: Source): string {
  const spelling = spellingIn(from, name);
  return Object.entries(to.spellings ?? {}).find(([, each]) => each === spelling)?.[0] ?? spelling;
}

/** An export begins with a comment on each name, which would push the equations out of the editor's sight. */
function withNotesLast(text: string): string {
  const [title, ...lines] = text.split('\n');
  const first = lines.findIndex((line) => !line.startsWith('#'));
  const end = lines.lastIndexOf('done');
  return [title, ...lines.slice(first, end), ...lines.slice(0, first), ...lines.slice(end)].join('\n');
}

/** What the export leaves out with no warning. */
function unwritten({ angles = {}, boundary }: SavedModel, text: string): string[] {
  return [
    ...(boundary && !/^bdry /m.test(text) ? ['The boundary conditions are left out.'] : []),
    ...(new Set(Object.values(angles)).size > 1 ? ['Only the angles with the first period remain angles.'] : []),
  ];
}

export function sourceOfModel(saved: SavedModel, argument?: string): Source {
  const bare: Source = { model: saved, totals: {}, text: '', files: {}, isOde: false, argument };
  if (!saved.equations) return bare;
  const model = defineModel(saved as Model);
  const source = { ...bare, totals: totalsOf(model) };
  try {
    const { text, tables, names, warnings } = toOde(model, { hasLongNames: true });
    const respelled = [...names].filter(([name, spelling]) => name !== spelling);
    const totals = respelled.map((pair) => pair.map((name) => `total_${name}`));
    const spellings = [...respelled, ...totals.filter(([name]) => Object.hasOwn(source.totals, name))];
    const caveats = [...warnings, ...unwritten(saved, text)];
    return {
      ...source,
      text: withNotesLast(text),
      files: Object.fromEntries(tables),
      ...(spellings.length > 0 && { spellings: Object.fromEntries(spellings) }),
      ...(caveats.length > 0 && { caveats }),
    };
  } catch (error) {
    if (error instanceof InputError) return { ...source, caveats: [error.message] };
    throw error;
  }
}

export function withoutFolders(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}

/** Faults are placed by line alone, unless they lie in one of `files`. */
export function sourceOfOde(name: string, text: string, files: Record<string, string>, argument?: string): Source {
  // Dropped files come without their folders.
  const readFile = (file: string): string | undefined => entryOf(files, file) ?? entryOf(files, withoutFolders(file));
  const model = parseOde(text, { name, readFile });
  // The editor knows one line end, and its text is compared with this.
  const lines = text.replace(/\r\n?/g, '\n');
  return { model: saveModel(model), totals: totalsOf(model), text: lines, files, isOde: true, argument };
}

/** Without comments and empty lines. */
function statementLines(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => !/^(#(?!include)[^\\]*)?$/i.test(line));
}

/** Whether at least half of the statements remain, or all but one. */
export function keepsMostLines(before: string, after: string): boolean {
  const [lines, now] = [statementLines(before), new Set(statementLines(after))];
  return lines.filter((line) => !now.has(line)).length <= Math.max(1, lines.length / 2);
}

/** Whether a text is still the model that it was typed over: by most of its lines, or its variables and most parameters. */
function isEditOf(original: Source, { text, model }: Source): boolean {
  const remains = (name: string, among: object): boolean => Object.hasOwn(among, spellingIn(original, name));
  const [variables, parameters] = [original.model.variables, original.model.parameters].map(Object.keys);
  const left = parameters.filter((name) => remains(name, model.parameters));
  const keepsNames = variables.every((name) => remains(name, model.variables)) && 2 * left.length > parameters.length;
  return keepsNames || keepsMostLines(original.text, text);
}

/** The source with another text. What an .ode file cannot say, such as units or a forcing, is kept for the names that remain. */
export function editedSource(latest: Source, text: string): Source {
  const original = latest.original ?? latest;
  if (text === original.text) return original;
  const { model: before, files, caveats } = original;
  const [had, has] = [original.text, text].map((each) => statementLines(each).join('\n'));
  // A model that was written as text may say more than the text does.
  if (!original.isOde && had === has) return { ...original, text, original };
  const source = sourceOfOde(before.name, text, files);
  const { model } = source;
  if (!isEditOf(original, source)) return { ...source, original, model: { ...model, name: UNTITLED } };
  const values = new Set(Object.keys({ ...model.variables, ...model.parameters }));
  const named = new Set([...values, ...Object.keys(model.aux ?? {}), 't']);
  const kept = <T>(
    record: Readonly<Record<string, T | undefined>> = {},
    names: Set<string> = named,
  ): Record<string, T> =>
    Object.fromEntries(
      Object.entries(record)
        .map(([name, value]) => [spellingIn(original, name), value as T] as const)
        .filter(([name]) => names.has(name)),
    );
  const ranges = { ...kept(before.ranges, values), ...model.ranges };
  const [units, descriptions, labels] = [before.units, before.descriptions, before.labels].map((each) => kept(each));
  const forcing = !model.discrete && before.forcing?.replace(/[\p{L}\w]+/gu, (name) => spellingIn(original, name));
  const carried = { ranges, units, descriptions, ...(before.labels && { labels }), ...(forcing && { forcing }) };
  return { ...source, original, caveats, model: { ...model, ...carried } };
}
