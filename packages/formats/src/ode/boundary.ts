import { InputError, type Model, printFormula } from '@bautin/equations';
import { readFormula } from './compile/formulas.ts';
import type { Program } from './compile/program.ts';
import type { Report } from './report.ts';
import type { Passage } from './text/passage.ts';

function conditionOf(place: Passage, { scope, folded }: Program, report: Report): string {
  const formula = readFormula({ role: 'condition', name: '', formula: place, place }, scope, new Set(), report);
  const unfolded = new Set([
    'sum',
    'shift',
    ...[...folded].filter(({ role }) => role === 'function').map(({ name }) => name),
  ]);
  if (formula.some((step) => step.kind === 'call' && unfolded.has(step.name)))
    report.fail(
      place,
      'A boundary condition cannot hold a sum, a shift or a recursion. Give that a name on a line of its own.',
    );
  return printFormula(formula);
}

/** The `bdry` lines, on the interval of a run. A fault in them is kept for the one task that needs them. */
export function boundaryOf(
  lines: readonly Passage[],
  { start = 0, time = 1 }: Model['simulation'] = {},
  program: Program,
  report: Report,
): Pick<Model, 'boundary'> {
  if (lines.length === 0) return {};
  try {
    const end = start + Math.abs(time);
    if (!(end > start && end < Infinity)) report.fail(lines[0], `t0 and total give no interval: ${start} to ${end}.`);
    return {
      boundary: { conditions: lines.map((line) => conditionOf(line, program, report)), interval: [start, end] },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { boundary: { conditions: [], fault: error.message } };
  }
}
