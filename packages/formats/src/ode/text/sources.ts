import { InputError } from '@bautin/equations';
import type { Report } from '../report.ts';
import type { Passage } from './passage.ts';

/** Gives the content of a file that a model names, or undefined if there is none. It may refuse with an InputError. */
export type ReadFile = (name: string) => string | Uint8Array | undefined;

/** What word processors and typeset papers put in place of plain characters. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g, ' '],
  [/[\u2010-\u2015\u2212\ufe63\uff0d]/g, '-'],
  [/[\u2018\u2019\u2032\u02b9\u02bc\u00b4]/g, "'"],
  [/[\u201c\u201d]/g, '"'],
  [/[\u00d7\u00b7\u2217\u22c5]/g, '*'],
  [/\p{Cf}/gu, ''],
];
/** Old Windows editors end a file with this. */
const END_OF_FILE = '\x1a';

/** The lines of a file, in plain characters. `place` is the statement that names it. */
export function linesOf(content: string | Uint8Array, place: Passage | undefined, report: Report): string[] {
  report.spend('bytes', content.length, place);
  const text = typeof content === 'string' ? content : decodeText(content);
  if (text.includes('\0')) report.fail(place, 'The file is not plain text.');
  const whole = text.endsWith(END_OF_FILE) ? text.slice(0, -1) : text;
  const plain = LOOKALIKES.reduce((result, [pattern, ascii]) => result.replace(pattern, ascii), whole);
  return plain.split(/\r{0,2}\n|[\r\u2028\u2029]/);
}

/** The lines of the file that `name` names, or undefined if there is none. */
export function linesOfFile(name: Passage, readFile: ReadFile | undefined, report: Report): string[] | undefined {
  if (!readFile) report.fail(name, 'The model names another file, and parseOde was given no "readFile".');
  let content: ReturnType<ReadFile>;
  try {
    content = readFile(name.text);
  } catch (error) {
    if (error instanceof InputError) report.fail(name, error.message);
    throw error;
  }
  report.spend('files', 1, name);
  return content === undefined ? undefined : linesOf(content, name, report);
}

/** UTF-8, UTF-16 or Windows-1252, whichever the bytes are. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows in the zero byte of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return decodeAs('utf-16le', bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return decodeAs('utf-16be', bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Some versions of Node decode Windows-1252 as Latin-1, which lacks its quotes and dashes.
    return decodeAs('windows-1252', bytes)
      .replace(/[\x91\x92]/g, "'")
      .replace(/[\x96\x97]/g, '-');
  }
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  return new TextDecoder(encoding).decode(bytes);
}
