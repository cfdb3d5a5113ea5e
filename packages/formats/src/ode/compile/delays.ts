// XPPAUT's delays, and the history that they read.
import { defineModel, type Formula, historyAt, listDelays, type Model } from '@bautin/equations';
import type { Report } from '../report.ts';
import type { Scope } from '../scope.ts';
import type { Assignment, Contents } from '../statements.ts';
import type { Step } from './formulas.ts';

const DELAYS: ReadonlySet<string> = new Set(['delay', 'del_shft']);

/** Values that differ by less than this part are one number, typed to a few digits. */
const SAME_VALUE = 1e-3;

function isDelay(step: Step, scope: Scope): step is Extract<Step, { kind: 'call' }> {
  return step.kind === 'call' && DELAYS.has(step.name) && !scope.get(step.name);
}

/** Writes `del_shft(x,k,τ)` as `delay(shift(x,k),τ)`. If the file keeps no past, a delayed value is the present one. */
export function readDelays(
  formula: Formula,
  owner: Assignment,
  keepsPast: boolean,
  scope: Scope,
  report: Report,
): Formula {
  if (!formula.some((step) => isDelay(step, scope))) return formula;
  if (!keepsPast) {
    report.warn(
      owner.place,
      'The delays are ignored, as in XPPAUT: without "@ delay=", each gives the present value. To have them, add that line with the longest delay.',
    );
  }
  const output: Step[] = [];
  /** Where each pending operand begins. */
  const starts: number[] = [];
  for (const step of formula) {
    const count = step.kind === 'call' ? step.count : step.kind === 'infix' ? 2 : step.kind === 'prefix' ? 1 : 0;
    const operands = starts.splice(starts.length - count);
    starts.push(operands[0] ?? output.length);
    if (!isDelay(step, scope)) {
      output.push(step);
      continue;
    }
    const lag = output.splice(operands[count - 1]);
    const last = output[output.length - 1];
    const isVariable = last.kind === 'name' && scope.get(last.name)?.role === 'equation';
    if (step.name === 'del_shft') output.push({ ...step, name: 'shift', count: 2 });
    else if (!isVariable && keepsPast)
      report.warn(owner.place, 'The whole first argument of "delay" is delayed. XPPAUT can delay only a variable.');
    if (keepsPast) output.push(...lag, { ...step, name: 'delay', count: 2 });
  }
  return output;
}

/** The lines `x(0)=f`, whose formulas are read only in a file that may have delays. */
export function historyLines({ histories }: Contents, keepsPast: boolean): Assignment[] {
  return keepsPast ? histories.map((line) => ({ ...line, formula: line.formula.replace(/[;#%].*/g, () => '') })) : [];
}

/** The model with a history for each delayed variable: the formula of its last line `x(0)=f`, or else 0. */
export function withHistory(
  model: Model,
  lines: ReadonlyMap<Assignment, string>,
  { initialValues }: Contents,
  scope: Scope,
  report: Report,
): Model {
  const names = new Set(listDelays(model).map(({ variable }) => variable));
  const variables = Object.keys(model.variables).filter((name) => names.has(name));
  if (model.rhs || variables.length === 0) return model;
  const written = new Map([...lines.keys()].map((line) => [scope.get(line.name)?.name, line]));
  const starts = new Map(initialValues.map(({ name, place }) => [scope.get(name)?.name, place]));
  // XPPAUT cannot delay an algebraic unknown, whose history is therefore its first root, as in any model.
  const delayed = variables.filter((name) => !model.algebraic?.includes(name));
  const history = Object.fromEntries(delayed.map((name) => [name, lines.get(written.get(name) as Assignment) ?? '0']));
  const whole = defineModel({ ...model, history }) as typeof model;
  for (const name of delayed) {
    const [line, value] = [written.get(name), model.variables[name]];
    const place = starts.get(name) ?? (scope.get(name) as Assignment).place;
    if (!line) {
      const advice = `For a constant history, give it the line ${name}(0)=${value}.`;
      if (value !== 0)
        report.warn(place, `The history of ${name} is 0, as in XPPAUT, though it starts at ${value}. ${advice}`);
      continue;
    }
    // A formula is in its place here, unless the start that is read from it is not where it leads.
    report.withdraw(line.place, /is a number, not a formula/);
    const end = historyAt(whole, name, model.simulation?.start ?? 0);
    if (place !== line.place || Math.abs(end - value) <= SAME_VALUE * Math.abs(end)) continue;
    report.warn(
      place,
      `The history of ${name} ends at ${Number(end.toPrecision(7))}, but ${name} starts at ${value}, as in XPPAUT, which takes the leading number. Give the start on a later "init" line.`,
    );
  }
  const { warnings } = report;
  return defineModel({ ...whole, warnings: warnings.length > 0 ? warnings : undefined } as Model);
}
