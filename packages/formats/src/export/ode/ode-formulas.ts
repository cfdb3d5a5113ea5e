// Formulas as XPPAUT reads them.
import { type Declaration, InputError, ORDINARY_GRAMMAR, PRIME, parseFormula } from '@bautin/equations';
import type { ShortNames } from '../short-names.ts';
import { delayedText } from './ode-delays.ts';

/** XPPAUT's ranks, from the loosest. A leading sign is legal only after a bracket or comma, so it counts as a sum. */
const [SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3];

export interface Text {
  readonly text: string;
  readonly rank: number;
}

/** XPPAUT compiles a formula into a buffer of fixed size, so longer ones are cut into fixed variables. */
const MAX_PIECE = 120;
/** XPPAUT cuts lines at about 1024 characters. */
export const MAX_LINE: number = 1000;
const MAX_FUNCTIONS = 50;
const MAX_ARGUMENTS = 9;

const atom = (text: string): Text => ({ text, rank: ATOM });
const ofText = (text: string): Text => ({ text, rank: /^[\w.]+$/.test(text) ? ATOM : SUM });
const within = ({ text, rank }: Text, least: number): string => (rank >= least ? text : `(${text})`);
const call = (name: string, args: readonly Text[]): Text => atom(`${name}(${args.map(({ text }) => text)})`);

function infix(symbol: string, left: Text, right: Text): Text {
  if ('+-'.includes(symbol)) return { text: left.text + symbol + within(right, PRODUCT), rank: SUM };
  if ('*/'.includes(symbol)) return { text: within(left, PRODUCT) + symbol + within(right, POWER), rank: PRODUCT };
  const text = within(left, ATOM) + symbol + within(right, ATOM);
  // Comparisons and logic have odd ranks there, so they are always bracketed.
  return symbol === '^' ? { text, rank: POWER } : atom(`(${text})`);
}

const SAME_NAME =
  'sin cos tan asin acos atan atan2 sinh cosh tanh exp sqrt abs log ln log10 heav sign flr mod max min ' +
  'erf erfc lgamma besselj bessely besseli ran normal poisson';

/** Names that a file cannot declare, in lower case. */
export const RESERVED: readonly string[] = [
  ...SAME_NAME.split(' '),
  ...'t pi if then else not sum of set start end int shift ishift delay del_shft'.split(' '),
  ...'hom_bcs nxxqq mouse_x mouse_y mouse_vx mouse_vy done'.split(' '),
  ...Array.from({ length: 20 }, (_, i) => `arg${i + 1}`),
];

/** Text that draws cannot be repeated or shared, since each copy draws for itself. */
const DRAWS = /\b(ran|normal|poisson)\(/;

type Rewrite = (args: readonly Text[]) => Text;

function ofOne(write: (x: string) => string): Rewrite {
  return ([x]) => atom(`(${write(within(x, ATOM))})`);
}

const BUILT_INS: ReadonlyMap<string, Rewrite> = new Map<string, Rewrite>([
  ...SAME_NAME.split(' ').map((name): [string, Rewrite] => [name, (args) => call(name, args)]),
  ['floor', (args) => call('flr', args)],
  ['ceil', ofOne((x) => `-flr(-${x})`)],
  ['not', ofOne((x) => `${x}==0`)],
  ['pow', ([a, b]) => infix('^', a, b)],
  ['if', ([condition, a, b]) => atom(`(if(${condition.text})then(${a.text})else(${b.text}))`)],
  ['asinh', ofOne((x) => `sign(${x})*ln(abs(${x})+sqrt(${x}^2+1))`)],
  ['acosh', ofOne((x) => `ln(${x}+sqrt(${x}-1)*sqrt(${x}+1))`)],
  ['atanh', ofOne((x) => `ln((1+${x})/(1-${x}))/2`)],
]);

/**
 * Where a formula stands. Only a `statement` can leave parts to fixed variables. An `event` uses none at all, since
 * XPPAUT does not bring them up to date at the moment of the jump, nor between its assignments.
 */
type Place = 'statement' | 'function' | 'event';

/** Takes a model's declarations in order of dependency, and collects the lines that define things. */
export class OdeFormulas {
  readonly lines: string[] = [];
  private readonly names: ShortNames;
  private readonly values: Set<string>;
  private readonly tables: ReadonlySet<string>;
  private readonly functions: Map<string, Declaration> = new Map();
  /** The functions that the file declares. The rest are written out where they are called. */
  private readonly kept: Set<string> = new Set();
  private readonly writtenOut: Map<string, Text> = new Map();
  private readonly parts: Map<string, Text> = new Map();
  /** The text of each fixed variable, by its name in the file. */
  private readonly fixed: Map<string, string> = new Map();
  private readonly delayed: ReadonlySet<string>;

  /** `delayed` are the variables that are read at some lag. */
  constructor(names: ShortNames, values: Iterable<string>, tables: Iterable<string>, delayed: readonly string[]) {
    this.delayed = new Set(delayed.map((name) => names.of(name)));
    this.names = names;
    this.values = new Set(values);
    this.tables = new Set(tables);
  }

  get fixedCount(): number {
    return this.fixed.size;
  }

  defineNumber(name: string, value: number): void {
    this.lines.push(`${this.names.of(name)}=${value}`);
    this.fixed.set(this.names.of(name), String(value));
    this.writtenOut.set(name, { text: String(value), rank: value < 0 ? SUM : ATOM });
  }

  /** One that `isDrawnOnce` is a derived parameter, which can use no fixed variable. */
  define(declaration: Declaration, isDrawnOnce: boolean = false): void {
    const { name } = declaration;
    const text = this.write(declaration, isDrawnOnce ? 'event' : 'statement');
    if (text.length > MAX_LINE) throw new InputError(`definitions.${name} is too long for a line of an .ode file.`);
    this.lines.push(`${isDrawnOnce ? '!' : ''}${this.names.of(name)}=${text}`);
    if (!isDrawnOnce) this.fixed.set(this.names.of(name), text);
    const whole = this.print(declaration, [], 'event');
    if (!DRAWS.test(whole.text)) this.writtenOut.set(name, whole);
    this.values.add(name);
  }

  declareFunction(declaration: Declaration): void {
    const { name, argumentNames } = declaration;
    this.functions.set(name, declaration);
    // A delay can pass neither into a function's argument nor through its body.
    if (this.delayed.size > 0) return;
    if (this.kept.size === MAX_FUNCTIONS || argumentNames.length > MAX_ARGUMENTS) return;
    // An argument may hide a value, as it did in the model, but not what is written out beneath it.
    const hides = declaration.formula.some(
      (step) =>
        step.kind === 'call' &&
        (argumentNames.includes(step.name) || (this.functions.has(step.name) && !this.kept.has(step.name))),
    );
    const args = argumentNames.map((local) => atom(hides ? this.names.fresh(local) : this.names.of(local)));
    const body = this.print(declaration, args, 'function').text;
    if (body.length > MAX_PIECE) return;
    this.kept.add(name);
    this.lines.push(`${call(this.names.of(name), args).text}=${body}`);
  }

  /** For an event, the text is longer than a line only if it cannot be written. `args` are what it remembers. */
  write(declaration: Declaration, place: 'statement' | 'event', args: readonly string[] = []): string {
    return this.print(declaration, args.map(ofText), place).text;
  }

  /** A fixed variable for the formula, which XPPAUT holds through an event. */
  held(declaration: Declaration, args: readonly string[] = []): string {
    return this.part(this.print(declaration, args.map(ofText), 'statement')).text;
  }

  /** A boundary condition. XPPAUT has a primed form of the variables alone, so definitions are written out. */
  condition(text: string, variables: readonly string[]): string {
    const moving = new Set(['t', ...variables.map((name) => this.names.of(name))]);
    const formula = parseFormula(text.replaceAll("'", PRIME), ORDINARY_GRAMMAR);
    const argumentNames = formula.flatMap((step) =>
      step.kind === 'name' && step.name.endsWith(PRIME) ? step.name : [],
    );
    const args = argumentNames.map((name) => {
      const { text: left, rank } = this.value(name.slice(0, -1), 'event');
      return { text: left.replace(/\b[a-z]\w*/gi, (word) => (moving.has(word) ? `${word}'` : word)), rank };
    });
    return this.print({ formula, argumentNames }, args, 'event').text;
  }

  private print(
    { formula, argumentNames }: Pick<Declaration, 'formula' | 'argumentNames'>,
    args: readonly Text[],
    place: Place,
  ): Text {
    const stack: Text[] = [];
    const take = (count: number): Text[] => this.shortened(stack.splice(-count), place);
    for (const step of formula) {
      if (step.kind === 'number') stack.push(atom(String(step.value)));
      else if (step.kind === 'name') stack.push(args[argumentNames.indexOf(step.name)] ?? this.value(step.name, place));
      else if (step.kind === 'call') stack.push(this.apply(step.name, take(step.count), place));
      else if (step.kind === 'infix') stack.push(infix(step.symbol, ...(take(2) as [Text, Text])));
      else if (step.symbol === '-') stack.push({ text: `-${within(take(1)[0], PRODUCT)}`, rank: SUM });
    }
    return stack[0];
  }

  private value(name: string, place: Place): Text {
    if (!this.values.has(name)) return atom(name);
    return (place === 'event' && this.writtenOut.get(name)) || atom(this.names.of(name));
  }

  private apply(name: string, args: readonly Text[], place: Place): Text {
    if (this.tables.has(name) || (this.kept.has(name) && place !== 'event')) return call(this.names.of(name), args);
    const own = this.functions.get(name);
    if ((own || /^a(sin|cos|tan)h$/.test(name)) && args.some(({ text }) => DRAWS.test(text)))
      throw new InputError(
        `A draw in an argument of "${name}" cannot be written in an .ode file. Make it a definition.`,
      );
    if (own) {
      const key = `${place} ${call(name, args).text}`;
      if (!this.writtenOut.has(key)) this.writtenOut.set(key, this.print(own, args, place));
      return this.writtenOut.get(key) as Text;
    }
    if (name === 'delay') {
      const text = delayedText(args[0].text, args[1].text, this.delayed, (word) => this.fixed.get(word), MAX_LINE / 2);
      return { text, rank: args[0].rank };
    }
    const rewrite = BUILT_INS.get(name);
    if (!rewrite) throw new InputError(`The function "${name}" cannot be written in an .ode file.`);
    const written = rewrite(args);
    // Some rewritings repeat their argument.
    if (place !== 'statement' || args.length > 1 || written.text.length <= MAX_PIECE) return written;
    return rewrite([this.part(args[0])]);
  }

  /** Operands that fit in one piece together. Elsewhere than in a statement, what is too long just stops growing. */
  private shortened(operands: Text[], place: Place): Text[] {
    if (place !== 'statement') return operands.map(({ text, rank }) => ({ text: text.slice(0, MAX_LINE + 1), rank }));
    if (operands.reduce((sum, { text }) => sum + text.length, 0) <= MAX_PIECE) return operands;
    return operands.map((operand) =>
      operand.text.length * operands.length > MAX_PIECE ? this.part(operand) : operand,
    );
  }

  private part({ text }: Text): Text {
    if (!this.parts.has(text) || DRAWS.test(text)) {
      const name = this.names.fresh('part');
      this.lines.push(`${name}=${text}`);
      this.fixed.set(name, text);
      this.parts.set(text, atom(name));
    }
    return this.parts.get(text) as Text;
  }
}
