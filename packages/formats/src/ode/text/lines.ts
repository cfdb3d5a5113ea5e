import type { Report } from '../report.ts';
import { Passage, type Row } from './passage.ts';
import { linesOfFile, type ReadFile } from './sources.ts';

/** A word, then blanks and anything but "=", or a word alone. A blank before a prime is only a slip of layout. */
export const KEYWORD_LINE: RegExp = /^(?![@!])([^\s=/'(]+)(?:\s+(?![\s=']|\/\s*dt\s*=|\([^()]*\)\s*=)|$)/i;

const INCLUDE = /^#include\s+/i;
/** `#include` and the markers of an array block only look like comments. */
const COMMENT = /^(#(?!include\s)|"|%(?!\[\s*-?\d+\s*\.\.|$))/i;

/** The statements of a file and of those it includes, up to `done`, with continuation lines joined. Returns that `done`. */
export function* statementsOf(
  lines: readonly string[],
  file: string | undefined,
  readFile: ReadFile | undefined,
  report: Report,
  depth: number = 0,
): Generator<Passage, Passage | undefined> {
  report.spend('lines', lines.length, undefined);
  const isPrivate = depth > 0 && !/\.(ode|inc)$/i.test(file ?? '');
  const rows = lines.map((text, i) => ({ file, number: i + 1, text, isPrivate }));
  for (const line of joinContinued(rows, report)) {
    if (depth > 0 && /^#done\b/i.test(line.text)) return line;
    if (!isStatement(line.text)) continue;
    const keyword = KEYWORD_LINE.exec(line.text)?.[1] ?? '';
    if (/^d/i.test(keyword)) {
      if (!/^(d$|done\b)/i.test(line.text))
        report.warnOfLoss(line, `"${keyword}" ends the file like "done", as in XPPAUT.`);
      return line;
    }
    const include = INCLUDE.exec(line.text);
    if (!include) {
      yield line;
      continue;
    }
    const name = fileName(line.slice(include[0].length));
    report.check('includeDepth', depth + 1, name);
    const included = linesOfFile(name, readFile, report);
    if (included) yield* statementsOf(included, name.text, readFile, report, depth + 1);
    else {
      report.warnOfLoss(line, `There is no file ${name.text} to include, so the line is skipped, as in XPPAUT.`);
    }
  }
  return undefined;
}

export function fileName(written: Passage): Passage {
  return /^["<].+[">]$/.test(written.text) ? written.slice(1, -1) : written;
}

function* joinContinued(rows: readonly Row[], report: Report): Generator<Passage> {
  for (let next = 0; next < rows.length; ) {
    const first = next;
    const start = rows[first].text.trim();
    const isComment = COMMENT.test(start);
    const parts: string[] = [];
    for (let continues = true; continues && next < rows.length; ) {
      const row = rows[next++];
      const cut = row.text.indexOf('\\');
      continues = cut >= 0;
      parts.push(continues ? row.text.slice(0, cut) : row.text);
      if (!continues) break;
      const place = new Passage('', row, () => ({ row, column: cut }));
      const lost = row.text.slice(cut).replaceAll('\\', '').trim();
      if (isComment && isStatement(rows[next]?.text.trim() ?? '')) {
        report.warnOfLoss(place, `The backslash makes line ${next + 1} part of this comment, as in XPPAUT.`);
      } else if (lost && !isComment) report.warn(place, `"${lost}" follows a backslash and is skipped, as in XPPAUT.`);
    }
    const line = new Passage(parts.join(''), rows[first], (offset) => {
      let [part, column] = [0, offset];
      while (part < parts.length - 1 && column >= parts[part].length) column -= parts[part++].length;
      return { row: rows[first + part], column };
    });
    yield line.trim();
  }
}

function isStatement(text: string): boolean {
  return text !== '' && !COMMENT.test(text);
}
