import { buildDynamics, defineModel, type ModelTable } from '@bautin/equations';
import { RANDOM_FUNCTIONS } from '../noise.ts';
import type { Report } from '../report.ts';
import type { Declaration } from '../scope.ts';
import type { Assignment } from '../statements.ts';
import type { Passage } from '../text/passage.ts';
import { COUNTER } from './formulas.ts';
import type { Call, Code, Program } from './program.ts';

/** A value that is known while the file is read, with the parameters on which it rests. */
export interface Known {
  readonly value: number;
  readonly parameters: readonly string[];
}

/** The arguments of the function at hand. */
export type Bindings = ReadonlyMap<string, Known | undefined>;

type Operation = (args: readonly number[]) => number;

const NONE: readonly string[] = [];
export const NO_BINDINGS: Bindings = new Map();
/** What compiling one operation costs, in steps. */
const COMPILING = 1000;
/** Of built-in functions only, so it stays small. */
const compiled = new Map<string, Operation>();

export function literal(value: number): Known {
  return { value, parameters: NONE };
}

/** Works out the formulas that do not change in time. Any other is undefined. */
export class Constants {
  /** The value of `i'`, which all sums share. */
  counter: number = 0;
  /** The statement at hand, for messages. */
  place: Passage | undefined;
  private readonly program: Program;
  private readonly report: Report;
  private readonly state: ReadonlyMap<string, number> | undefined;
  private readonly values: Map<Declaration, Known | undefined> = new Map();
  private readonly tables: Map<string, Operation> = new Map();
  private depth: number = 0;

  /** With a `state`, the variables have its values and t is 0. */
  constructor(program: Program, report: Report, state?: ReadonlyMap<string, number>) {
    this.program = program;
    this.report = report;
    this.state = state;
  }

  /** Leaves the counter as it was. */
  peek(code: Code, bindings: Bindings): Known | undefined {
    const { counter } = this;
    const known = this.evaluate(code, bindings);
    this.counter = counter;
    return known;
  }

  /** Runs `action` one level deeper, at the cost of `steps`. */
  descend<T>(steps: number, action: () => T): T {
    this.report.spend('work', steps, this.place);
    this.report.check('depth', ++this.depth, this.place);
    const result = action();
    this.depth--;
    return result;
  }

  /** The declaration that `shift(root, offset)` stands for. */
  shifted(root: Code, offset: number, bindings: Bindings): Declaration {
    const { row, index } = this.rowOf(root, bindings);
    const target = row[index + Math.trunc(offset)];
    return target ?? this.report.fail(this.place, `shift(${row[index].name},${offset}) is beyond the declared names.`);
  }

  rowOf(root: Code, bindings: Bindings): NonNullable<ReturnType<Program['rowOf']>> {
    const found = root[0].kind === 'name' && bindings.has(root[0].name) ? undefined : this.program.rowOf(root);
    return found ?? this.report.fail(this.place, 'A shift starts from the name of a variable or a parameter.');
  }

  private evaluate(code: Code, bindings: Bindings): Known | undefined {
    return this.descend(code.length, () => {
      const stack: Known[] = [];
      for (const step of code) {
        let known: Known | undefined;
        if (step.kind === 'number') known = literal(step.value);
        else if (step.kind === 'call') known = this.call(step, bindings);
        else if (step.kind === 'name')
          known = bindings.has(step.name) ? bindings.get(step.name) : this.named(step.name);
        else if (step.kind === 'prefix') known = this.apply(builtIn(`${step.symbol}a`), stack.splice(-1));
        else known = this.apply(builtIn(`a${step.symbol}b`), stack.splice(-2));
        if (!known) return undefined;
        stack.push(known);
      }
      return stack[0];
    });
  }

  private named(name: string): Known | undefined {
    if (name === COUNTER) return literal(this.counter);
    if (name === 'pi') return literal(Math.PI);
    if (name === 't') return this.state && literal(0);
    const declaration = this.program.scope.get(name) as Declaration;
    if (declaration.role === 'equation') return this.state && literal(this.state.get(name) as number);
    if (declaration.role === 'wiener') return this.state && literal(0);
    if ('value' in declaration)
      return { value: declaration.value, parameters: declaration.role === 'number' ? NONE : [name] };
    if (!this.state && this.program.moving.has(declaration as Assignment)) return undefined;
    if (!this.values.has(declaration)) {
      // A circle of definitions meets this entry, and so is not constant.
      this.values.set(declaration, undefined);
      this.values.set(declaration, this.peek(this.program.codeOf(declaration as Assignment), NO_BINDINGS));
    }
    return this.values.get(declaration);
  }

  private call({ name, args }: Call, bindings: Bindings): Known | undefined {
    if (name === 'sum') return this.sum(args, bindings);
    if (name === 'if' || name === 'shift') {
      const choice = this.evaluate(args[name === 'if' ? 0 : 1], bindings);
      if (!choice) return undefined;
      const chosen =
        name === 'if'
          ? this.evaluate(args[choice.value !== 0 ? 1 : 2], bindings)
          : this.named(this.shifted(args[0], choice.value, bindings).name);
      return chosen && this.apply(([value]) => value, [chosen, choice]);
    }
    const operands: Known[] = [];
    for (const arg of args) {
      const known = this.evaluate(arg, bindings);
      if (!known) return undefined;
      operands.push(known);
    }
    const own = this.program.scope.get(name);
    if (!own && RANDOM_FUNCTIONS.includes(name)) return undefined;
    if (own?.role === 'table') return this.apply(this.table(name, own.samples), operands);
    if (own?.role !== 'function') return this.apply(builtIn(`${name}(${args.length === 1 ? 'a' : 'a,b'})`), operands);
    const inner = new Map(own.argumentNames?.map((local, i) => [local, operands[i]]));
    return own.madeFor ? this.peek(this.program.codeOf(own), inner) : this.evaluate(this.program.codeOf(own), inner);
  }

  private sum([from, to, term]: readonly Code[], bindings: Bindings): Known | undefined {
    const [first, last] = [this.evaluate(from, bindings), this.evaluate(to, bindings)];
    if (!first || !last) return undefined;
    let total = this.apply(() => 0, [first, last]);
    for (let i = Math.trunc(first.value); i <= Math.trunc(last.value); i++) {
      this.counter = i;
      const known = this.evaluate(term, bindings);
      if (!known) return undefined;
      total = this.apply(([a, b]) => a + b, [total, known]);
    }
    return total;
  }

  private apply(operation: Operation, operands: readonly Known[]): Known {
    let parameters = NONE;
    for (const { parameters: more } of operands) {
      if (more.length === 0) continue;
      this.report.spend('work', parameters.length + more.length, this.place);
      parameters = parameters.length === 0 ? more : [...new Set([...parameters, ...more])];
    }
    return { value: operation(operands.map(({ value }) => value)), parameters };
  }

  private table(name: string, samples: ModelTable): Operation {
    if (!this.tables.has(name)) {
      this.report.spend('work', COMPILING, this.place);
      this.tables.set(name, compile('f(a)', { f: samples }));
    }
    return this.tables.get(name) as Operation;
  }
}

function builtIn(formula: string): Operation {
  if (!compiled.has(formula)) compiled.set(formula, compile(formula, {}));
  return compiled.get(formula) as Operation;
}

/** A formula in a and b, compiled as a model, so that it means here exactly what it will mean there. */
function compile(formula: string, tables: Record<string, ModelTable>): Operation {
  const equations = { a: formula, b: '0' };
  const dynamics = buildDynamics(
    defineModel({ name: formula, parameters: {}, variables: { a: 1, b: 1 }, equations, tables }),
  );
  const [state, rates] = [dynamics.start.slice(), new Float64Array(2)];
  return ([a, b = 0]) => {
    state[0] = a;
    state[1] = b;
    dynamics.rhs(state, rates);
    return rates[0];
  };
}
