import type { Report } from '../report.ts';
import { splitList } from '../values.ts';
import type { Passage } from './passage.ts';

/** Rewrites a file of the old format, which starts with its number of equations, in the usual one. Others pass as they are. */
export function* modernise(lines: Generator<Passage>, report: Report): Generator<Passage> {
  const { value: first, done } = lines.next();
  if (done) return;
  if (/^[1-9]\d*(\s+[^\s=]|$)/.test(first.text) && first.row.number === 1) yield* rewrite(first, lines, report);
  else {
    yield first;
    yield* lines;
  }
}

function* rewrite(first: Passage, lines: Iterable<Passage>, report: Report): Generator<Passage> {
  const names: Record<'v' | 'f' | 'a', string[]> = { v: [], f: [], a: [] };
  const formulas: Passage[] = [];
  for (const line of lines) {
    const letter = line.text[0].toLowerCase();
    const rest = line.slice(line.text.search(/\s|$/)).trim();
    if (letter === 'v' || letter === 'f' || letter === 'a') {
      for (const { name } of splitList(rest, report)) names[letter].push(name);
      if (letter === 'v') yield rest.prefixed('init ');
    } else if (letter === 'o') formulas.push(rest);
    else if (letter === 'u') yield userFunction(rest, report);
    else if (letter === 't') yield rest.prefixed('table ');
    else if (letter === 'i' || letter === 'k') report.unsupported(line, 'a Volterra integral equation');
    else yield line;
  }
  // The count takes in the outputs, named or not, and leaves out the fixed variables.
  const count = Number.parseInt(first.text, 10);
  const wanted = count + names.f.length;
  if (names.v.length > count) report.fail(first, `The file declares ${names.v.length} variables, not ${count}.`);
  if (formulas.length < wanted) report.fail(first, `The file needs ${wanted} "o" lines, and has ${formulas.length}.`);
  const outputs = Array.from({ length: count - names.v.length }, (_, i) => `aux ${names.a[i] ?? `aux${i + 1}`}`);
  const heads = [...names.v.map((name) => `${name}'`), ...names.f, ...outputs];
  for (const [i, formula] of formulas.entries()) {
    if (i < wanted) yield formula.prefixed(`${heads[i]}=`);
    else report.warn(formula, `This formula is beyond the ${count} that line 1 counts, and is skipped, as in XPPAUT.`);
  }
}

function userFunction(rest: Passage, report: Report): Passage {
  const head = /^(\S+)\s+([1-9]\d*)\s+/.exec(rest.text);
  if (!head) report.fail(rest, 'Expected a name, a count and a formula, as in "user f 2 arg1*arg2".');
  report.check('arguments', Number(head[2]), rest);
  const list = Array.from({ length: Number(head[2]) }, (_, i) => `arg${i + 1}`);
  return rest.slice(head[0].length).prefixed(`${head[1]}(${list})=`);
}
