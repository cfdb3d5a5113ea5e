import type { Formula } from '@bautin/equations';
import { RANDOM_FUNCTIONS } from '../noise.ts';
import type { Report } from '../report.ts';
import type { Declaration, Scope } from '../scope.ts';
import type { Assignment } from '../statements.ts';
import { readDelays } from './delays.ts';
import { COUNTER, readFormula, type Step } from './formulas.ts';

/** A formula in postfix order, except that a call holds its arguments, so that they can be skipped or repeated. */
export type Code = readonly (Exclude<Step, { kind: 'call' }> | Call)[];

export interface Call {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Code[];
}

/** The parsed formulas of a file, and what follows from the names that they use. */
export class Program {
  readonly scope: Scope;
  readonly formulas: ReadonlyMap<Assignment, Formula>;
  /** Functions that call themselves, or call one that does. */
  readonly recursive: ReadonlySet<Assignment>;
  /** Formulas that a model cannot hold as they stand: they use sums, shifts or recursion, or call a function that does. */
  readonly folded: ReadonlySet<Assignment>;
  /** Formulas that change in time, each with a name through which it does. */
  readonly moving: ReadonlyMap<Assignment, string>;
  /** Formulas that draw random numbers, or use a name that does. */
  readonly drawing: ReadonlySet<Assignment>;
  /** Whether any of them may do so at every evaluation. */
  readonly drawsAnew: boolean;
  private readonly users: Map<string, Set<Assignment>> = new Map();
  private readonly codes: Map<Assignment, Code> = new Map();
  private readonly places: Map<Declaration, { row: readonly Declaration[]; index: number }> = new Map();

  constructor(assignments: readonly Assignment[], scope: Scope, report: Report, keepsPast: boolean = true) {
    this.scope = scope;
    const outputs = new Set(assignments.filter(({ role }) => role === 'aux').map(({ name }) => name.toLowerCase()));
    this.formulas = new Map(
      assignments.map((each) => [
        each,
        readDelays(readFormula(each, scope, outputs, report), each, keepsPast, scope, report),
      ]),
    );
    for (const [user, formula] of this.formulas) {
      for (const step of formula) {
        if (!('name' in step) || (step.kind === 'name' && user.argumentNames?.includes(step.name))) continue;
        this.users.set(step.name, (this.users.get(step.name) ?? new Set<Assignment>()).add(user));
      }
    }
    const namesOf = (list: Iterable<Assignment>): string[] => [...list].map(({ name }) => name);
    this.recursive = this.findRecursive(assignments.filter(({ role }) => role === 'function'));
    this.folded = new Set(this.spread(['sum', 'shift', COUNTER, ...namesOf(this.recursive)], ['function']).keys());
    const variables = namesOf(assignments.filter(({ role }) => role === 'equation'));
    const random = RANDOM_FUNCTIONS.filter((name) => !scope.get(name));
    this.drawing = new Set(this.spread(random, ['function', 'fixed', 'derived']).keys());
    const callers = [...this.spread(random, []).keys()];
    this.drawsAnew = callers.some(({ role, madeFor }) => role !== 'derived' && role !== 'initial' && !madeFor);
    const redrawn = callers.filter(({ role }) => role === 'fixed');
    const wieners = scope.all.flatMap(({ role, name }) => (role === 'wiener' ? name : []));
    this.moving = this.spread(['t', ...variables, ...wieners, ...namesOf(redrawn)], ['function', 'fixed', 'derived']);
    // XPPAUT keeps its constants in one row, and in another the variables, then the fixed variables.
    const having = (...roles: string[]): Declaration[] => scope.all.filter(({ role }) => roles.includes(role));
    for (const row of [
      having('parameter', 'number', 'derived', 'wiener'),
      [...having('equation'), ...having('fixed')],
    ]) {
      for (const [index, declaration] of row.entries()) this.places.set(declaration, { row, index });
    }
  }

  codeOf(assignment: Assignment): Code {
    const code = this.codes.get(assignment) ?? nest(this.formulas.get(assignment) as Formula);
    this.codes.set(assignment, code);
    return code;
  }

  /** The row of names along which a `shift` from `root` moves. Undefined if `root` is not a declared name. */
  rowOf(root: Code): { row: readonly Declaration[]; index: number } | undefined {
    const declaration = root.length === 1 && root[0].kind === 'name' ? this.scope.get(root[0].name) : undefined;
    return declaration && this.places.get(declaration);
  }

  /** The formulas whose values depend on these names. */
  usersOf(names: readonly string[]): Assignment[] {
    return [...this.spread(names, ['function', 'fixed', 'derived']).keys()];
  }

  /** The users of `names`, and in turn the users of those whose role is among `carriers`. */
  private spread(names: readonly string[], carriers: readonly string[]): Map<Assignment, string> {
    const reached = new Map<Assignment, string>();
    const queue = new Set(names);
    for (const name of queue) {
      for (const user of this.users.get(name) ?? []) {
        if (!reached.has(user)) reached.set(user, name);
        if (carriers.includes(user.role)) queue.add(user.name);
      }
    }
    return reached;
  }

  /** What remains when functions that call no remaining one are struck out, again and again. */
  private findRecursive(functions: readonly Assignment[]): Set<Assignment> {
    const callees = new Map(functions.map((each) => [each, 0]));
    const tell = (callee: Assignment, change: number): Assignment[] => {
      const callers = [...(this.users.get(callee.name) ?? [])].filter((user) => callees.has(user));
      for (const caller of callers) callees.set(caller, (callees.get(caller) as number) + change);
      return callers;
    };
    for (const each of functions) tell(each, 1);
    const plain = new Set(functions.filter((each) => callees.get(each) === 0));
    for (const each of plain) {
      for (const caller of tell(each, -1)) if (callees.get(caller) === 0) plain.add(caller);
    }
    return new Set(functions.filter((each) => !plain.has(each)));
  }
}

function nest(formula: Formula): Code {
  const code: Code[number][] = [];
  /** Where each pending operand begins. */
  const starts: number[] = [];
  for (const step of formula) {
    if (step.kind === 'call') {
      const own = starts.splice(-step.count);
      const args = own.toReversed().map((start) => code.splice(start));
      starts.push(code.length);
      code.push({ kind: 'call', name: step.name, args: args.reverse() });
      continue;
    }
    if (step.kind === 'infix') starts.pop();
    else if (step.kind !== 'prefix') starts.push(code.length);
    code.push(step);
  }
  return code;
}
