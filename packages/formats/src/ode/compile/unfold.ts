import { printFormula } from '@bautin/equations';
import type { Report } from '../report.ts';
import type { Assignment } from '../statements.ts';
import type { Passage } from '../text/passage.ts';
import { type Bindings, Constants, type Known, literal, NO_BINDINGS } from './constants.ts';
import { COUNTER, type Step } from './formulas.ts';
import type { Call, Code, Program } from './program.ts';

/** A function written out for particular constant arguments. With no other arguments, it is a definition. */
export interface Instance {
  readonly name: string;
  readonly argumentNames: readonly string[];
  readonly text: string;
  readonly place: Passage;
  readonly of: Assignment;
}

interface Frame {
  readonly bindings: Bindings;
  readonly owner: Assignment;
  readonly output: Step[];
}

const SPAN = { start: 0, end: 0 };

/** Writes out sums, shifts and recursion, which leaves formulas that a model can hold. */
export class Unfolder {
  readonly instances: Instance[] = [];
  /** Parameters that decided the shape of a formula, and so cannot be changed, each with a line where it did. */
  readonly pinned: Map<string, Passage> = new Map();
  private readonly program: Program;
  private readonly report: Report;
  private readonly constants: Constants;
  /** By function and constant arguments; undefined while it is being written. */
  private readonly made: Map<string, { name: string; counter: number } | undefined> = new Map();
  private recursion: number = 0;

  constructor(program: Program, report: Report) {
    this.program = program;
    this.report = report;
    this.constants = new Constants(program, report);
  }

  textOf(owner: Assignment): string {
    if (!this.program.folded.has(owner)) return printFormula(this.program.formulas.get(owner) ?? []);
    this.constants.place = owner.place;
    this.constants.counter = 0;
    return this.body(owner, NO_BINDINGS);
  }

  private body(owner: Assignment, bindings: Bindings): string {
    const output: Step[] = [];
    this.write(this.program.codeOf(owner), { bindings, owner, output });
    return printFormula(output);
  }

  private write(code: Code, frame: Frame): void {
    this.constants.descend(code.length, () => {
      for (const step of code) {
        if (step.kind === 'call') this.call(step, frame);
        else if (step.kind !== 'name') this.emit(step, frame);
        else {
          const known = step.name === COUNTER ? literal(this.constants.counter) : frame.bindings.get(step.name);
          if (isLiteral(known)) this.number(known.value, frame);
          else this.emit(step, frame);
        }
      }
    });
  }

  private call(call: Call, frame: Frame): void {
    const { name, args } = call;
    const own = this.program.scope.get(name);
    if (name === 'sum') this.sum(args, frame);
    else if (name === 'shift') this.shift(args, frame);
    else if (name === 'if') this.choose(args, frame);
    else if (own?.role === 'function' && this.program.folded.has(own)) this.instantiate(own, args, frame);
    else this.plainCall(name, args, frame);
  }

  private plainCall(name: string, args: readonly Code[], frame: Frame): void {
    for (const arg of args) {
      // The networks' arithmetic on indices would otherwise be most of their size.
      const known = frame.owner.madeFor ? this.constants.peek(arg, frame.bindings) : undefined;
      if (isLiteral(known)) this.number(known.value, frame);
      else this.write(arg, frame);
    }
    this.emit({ kind: 'call', name, count: args.length, ...SPAN }, frame);
  }

  private sum([from, to, term]: readonly Code[], frame: Frame): void {
    const [first, last] = [from, to].map((code) => {
      const known = this.constants.peek(code, frame.bindings);
      if (!known || !Number.isFinite(known.value)) this.fail('The ends of a sum must be finite and constant in time.');
      return Math.trunc(this.pin(known));
    });
    if (last < first) this.number(0, frame);
    for (let i = 0; i <= last - first; i++) {
      this.constants.counter = first + i;
      this.write(term, frame);
      if (i > 0) this.emit({ kind: 'infix', symbol: '+', ...SPAN }, frame);
    }
  }

  private shift([root, offset]: readonly Code[], frame: Frame): void {
    const refer = (name: string): void => {
      if (frame.bindings.has(name))
        this.fail(`A shift reaches "${name}", which an argument of "${frame.owner.name}" hides.`);
      this.emit({ kind: 'name', name, ...SPAN }, frame);
    };
    const known = this.constants.peek(offset, frame.bindings);
    if (known) {
      refer(this.constants.shifted(root, this.pin(known), frame.bindings).name);
      return;
    }
    // An offset that changes in time picks among the names of the root's own kind, and is not a number beyond them.
    const { row, index } = this.constants.rowOf(root, frame.bindings);
    const { role } = row[index];
    if (role === 'fixed' || role === 'derived') this.fail(`A shift from "${row[index].name}" needs a constant offset.`);
    const choices = [...row.entries()].filter(([, each]) => each.role === role || 'value' in each);
    for (const [position, { name }] of choices) {
      this.write(offset, frame);
      const distance = position - index;
      // Cut towards 0, an offset is d if its floor is, for d > 0, and its ceiling, for d < 0.
      if (distance < 0) this.emit({ kind: 'prefix', symbol: '-', ...SPAN }, frame);
      if (distance === 0) this.emit({ kind: 'call', name: 'abs', count: 1, ...SPAN }, frame);
      this.emit({ kind: 'call', name: 'flr', count: 1, ...SPAN }, frame);
      this.number(Math.abs(distance), frame);
      this.emit({ kind: 'infix', symbol: '==', ...SPAN }, frame);
      refer(name);
    }
    this.number(-1, frame);
    this.emit({ kind: 'call', name: 'sqrt', count: 1, ...SPAN }, frame);
    for (const _ of choices) this.emit({ kind: 'call', name: 'if', count: 3, ...SPAN }, frame);
  }

  private choose(args: readonly Code[], frame: Frame): void {
    const known = this.constants.peek(args[0], frame.bindings);
    const mustChoose = (): boolean =>
      frame.owner.madeFor === 'special' ||
      (this.program.recursive.has(frame.owner) && args.slice(1).some((branch) => this.recurses(branch)));
    if (known && (known.parameters.length === 0 || mustChoose()))
      this.write(args[this.pin(known) !== 0 ? 1 : 2], frame);
    else this.plainCall('if', args, frame);
  }

  private recurses(code: Code): boolean {
    const { recursive, scope } = this.program;
    return this.constants.descend(code.length, () =>
      code.some(
        (step) =>
          step.kind === 'call' &&
          (recursive.has(scope.get(step.name) as Assignment) || step.args.some((arg) => this.recurses(arg))),
      ),
    );
  }

  private instantiate(own: Assignment, args: readonly Code[], frame: Frame): void {
    const { constants } = this;
    const locals = own.argumentNames ?? [];
    const values = args.map((arg) => {
      const known = constants.peek(arg, frame.bindings);
      if (!isLiteral(known)) this.write(arg, frame);
      return known;
    });
    const argumentNames = locals.filter((_, i) => !isLiteral(values[i]));
    // Each call of a function draws anew, and each entry of a table once.
    const draw = !own.madeFor && this.program.drawing.has(own) ? this.made.size : '';
    const key = `${own.name} ${draw} ${own.madeFor ? 0 : constants.counter} ${values.map((v) => v && `${v.value}:${v.parameters.join(':')}`)}`;
    const { counter } = constants;
    let made = this.made.get(key);
    if (!made) {
      if (this.made.has(key))
        this.fail(`The recursion of "${own.name}" must end on constants, not on the state or on time.`);
      this.made.set(key, undefined);
      this.report.check('recursion', ++this.recursion, constants.place);
      this.report.spend('statements', 1, constants.place);
      const text = this.body(own, new Map(locals.map((local, i) => [local, values[i]])));
      this.recursion--;
      made = { name: this.program.scope.invent(own.name), counter: constants.counter };
      this.made.set(key, made);
      this.instances.push({ name: made.name, argumentNames, text, place: own.place, of: own });
    }
    constants.counter = own.madeFor ? counter : made.counter;
    const [name, count] = [made.name, argumentNames.length];
    this.emit(count > 0 ? { kind: 'call', name, count, ...SPAN } : { kind: 'name', name, ...SPAN }, frame);
  }

  private pin({ value, parameters }: Known): number {
    for (const name of parameters) if (!this.pinned.has(name)) this.pinned.set(name, this.constants.place as Passage);
    return value;
  }

  private number(value: number, frame: Frame): void {
    this.emit({ kind: 'number', value: Math.abs(value), ...SPAN }, frame);
    if (value < 0) this.emit({ kind: 'prefix', symbol: '-', ...SPAN }, frame);
  }

  private emit(step: Step, { output }: Frame): void {
    this.report.spend('terms', 1, this.constants.place);
    output.push(step);
  }

  private fail(problem: string): never {
    this.report.fail(this.constants.place, problem);
  }
}

/** Whether a number can stand in its place for good. */
function isLiteral(known: Known | undefined): known is Known {
  return known !== undefined && known.parameters.length === 0 && Number.isFinite(known.value);
}
