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
}

/** An export begins with a comment on each name, which would push the equations out of the editor's sight. */
function withNotesLast(text: string): string {
  const [title, ...lines] = text.split('\n');
  const first = lines.findIndex((line) => !line.startsWith('#'));
  const end = lines.lastIndexOf('done');
  return [title, ...lines.slice(first, end), ...lines.slice(0, first), ...lines.slice(end)].join('\n');
}

export function sourceOfModel(saved: SavedModel, argument?: string): Source {
  const bare: Source = { model: saved, totals: {}, text: '', files: {}, isOde: false, argument };
  if (!saved.equations) return bare;
  const model = defineModel(saved as Model);
  const source = { ...bare, totals: totalsOf(model) };
  try {
    const { text, tables } = toOde(model);
    return { ...source, text: withNotesLast(text), files: Object.fromEntries(tables) };
  } catch (error) {
    if (error instanceof InputError) return source;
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

/** The source with another text. What an .ode file cannot say, such as units or a forcing, is kept for the names that remain. */
export function editedSource(latest: Source, text: string): Source {
  const original = latest.original ?? latest;
  if (text === original.text) return original;
  const { model: before, files } = original;
  const source = sourceOfOde(before.name, text, files);
  const { model } = source;
  const names = new Set([...Object.keys(model.variables), ...Object.keys(model.parameters), 't']);
  const kept = <T>(record: Readonly<Record<string, T>> = {}): Record<string, T> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => names.has(name)));
  const ranges = { ...kept(before.ranges), ...model.ranges };
  const [units, descriptions] = [kept(before.units), kept(before.descriptions)];
  const forcing = model.discrete ? undefined : before.forcing;
  return { ...source, original, model: { ...model, ranges, units, descriptions, ...(forcing && { forcing }) } };
}
