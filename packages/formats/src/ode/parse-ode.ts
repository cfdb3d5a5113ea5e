import { InputError, type Model } from '@bautin/equations';
import { assemble } from './assemble.ts';
import { declareNetwork } from './compile/networks.ts';
import { declareTable, type TableEntries } from './compile/tables.ts';
import { Report } from './report.ts';
import { Scope } from './scope.ts';
import { readStatements } from './statements.ts';
import { expandArrays } from './text/arrays.ts';
import { statementsOf } from './text/lines.ts';
import { modernise } from './text/numbered-format.ts';
import { linesOf, type ReadFile } from './text/sources.ts';

export interface OdeOptions {
  /** The name of the file, for messages. */
  readonly file?: string;
  /** The name of the model. By default it is the file's, without folder and extension. */
  readonly name?: string;
  /** Gives the content of a file that `#include` or `table` names, or undefined if there is none. Without it, no file is read. */
  readonly readFile?: ReadFile;
}

/** Reads an XPPAUT model file. Its formulas are rewritten in ordinary precedence, with one spelling for each name. */
export function parseOde(content: string | Uint8Array, { file, name, readFile }: OdeOptions = {}): Model {
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
    throw new InputError('parseOde takes the content of a model file, as a string or as bytes.');
  }
  const report = new Report(file);
  const lines = statementsOf(linesOf(content, undefined, report), file, readFile, report);
  const contents = readStatements(expandArrays(modernise(lines, report), report), report);
  const scope = new Scope(report);
  for (const entry of contents.entries) if (entry.role !== 'aux' && entry.role !== 'initial') scope.declare(entry);
  const tables = new Map<string, TableEntries>();
  for (const rest of contents.tables) {
    const [table, entries] = declareTable(rest, scope, readFile, report);
    tables.set(table.toLowerCase(), entries);
  }
  for (const rest of contents.specials) declareNetwork(rest, tables, scope, report);
  const stem = file
    ?.split(/[\\/]/)
    .at(-1)
    ?.replace(/\.ode$/i, '');
  return assemble(name ?? stem ?? 'model', contents, scope, report);
}
