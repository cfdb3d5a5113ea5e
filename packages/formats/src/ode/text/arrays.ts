import type { Report } from '../report.ts';
import type { Passage } from './passage.ts';

export interface Statement {
  readonly line: Passage;
  /** It was written with a range of its own, as `x[1..3](0)=...` is. */
  readonly hasRange: boolean;
}

const RANGE = /\[\s*(-?\d+)\s*\.{2,3}\s*(-?\d+)\s*\]/;
const INDEX = /\[[^[\]]*\]/g;

/** Repeats each line with a range, and each block, for every j, and turns indices into digits. */
export function* expandArrays(lines: Iterable<Passage>, report: Report): Generator<Statement> {
  let block: { indices: number[]; lines: Passage[]; start: Passage } | undefined;
  function* closeBlock(): Generator<Statement> {
    for (const j of block?.indices ?? []) {
      for (const line of block?.lines ?? []) yield member(line, j, -1, report);
    }
    block = undefined;
  }
  for (const line of lines) {
    if (/\bint\s*[[{]/i.test(withoutRemark(line))) report.unsupported(line, 'a Volterra integral');
    const range = RANGE.exec(withoutRemark(line));
    if (line.text.startsWith('%')) {
      yield* closeBlock();
      const marker = RANGE.exec(line.text);
      if (marker) block = { indices: indicesOf(marker, line, report), lines: [], start: line };
      else if (line.text !== '%') report.fail(line, 'A block starts with a range of whole numbers, such as %[1..3].');
    } else if (block) block.lines.push(line);
    else if (!range) yield member(line, undefined, -1, report);
    else for (const j of indicesOf(range, line, report)) yield member(line, j, range.index, report);
  }
  if (block) report.fail(block.start, 'This block is never closed by a line with "%" alone.');
}

function withoutRemark({ text }: Passage): string {
  return text.split(/#|%(?!\s*\d)/, 1)[0];
}

function indicesOf(range: RegExpExecArray, line: Passage, report: Report): number[] {
  const [from, to] = [Number(range[1]), Number(range[2])];
  const length = Math.abs(to - from) + 1;
  report.check('arrayLength', length, line.slice(range.index));
  report.spend('work', length, line);
  return Array.from({ length }, (_, i) => from + Math.sign(to - from) * i);
}

/** `rangeAt` is the offset of the line's own range, or -1. */
function member(line: Passage, j: number | undefined, rangeAt: number, report: Report): Statement {
  report.spend('statements', 1, line);
  report.spend('characters', line.text.length, line);
  if (!line.text.includes('[') || line.text.startsWith('@')) return { line, hasRange: false };
  const end = withoutRemark(line).length;
  const digits = (match: string, at: number): string =>
    at >= end ? match : String(at === rangeAt ? j : indexValue(match, j, line, at, report));
  return { line: line.replace(INDEX, digits), hasRange: rangeAt >= 0 };
}

function indexValue(written: string, j: number | undefined, line: Passage, at: number, report: Report): number {
  const index = written.slice(1, -1).replace(/\s/g, '');
  const relative = /^j(?:([-+*])(.+))?$/.exec(index);
  const operand = relative ? (relative[2] ?? '0') : index;
  let value = Number.parseInt(operand, 10) || 0;
  if (index.includes('..') && !RANGE.test(written)) {
    report.fail(line.slice(at), `The ends of the range ${written} must be whole numbers, written out.`);
  }
  if (index.startsWith('j')) {
    if (j === undefined) report.fail(line.slice(at), `${written} stands outside any array or block.`);
    if (!relative) report.fail(line.slice(at), 'An index is one of [j], [j+2], [j-2], [j*2] and [5].');
    value = relative[1] === '*' ? j * value : relative[1] === '-' ? j - value : j + value;
  }
  if (!/^-?\d+$/.test(operand)) {
    report.warn(line, `The index ${written} is read as ${value}, as in XPPAUT, which knows [j+2], [j-2] and [j*2].`);
  } else if (value < 0 && /^(\w.*|.?\[.*\]\s*(\^|\*\*))/.test(line.text.slice(at - 1, at + written.length + 3))) {
    report.warn(line, `${written} is pasted as ${value}, without brackets, as in XPPAUT.`);
  }
  return value;
}
