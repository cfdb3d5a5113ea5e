// An expression graph as Fortran. The text holds only numbers and the names of operations, never a user's.
import { InputError, type Node, reachable } from '@bautin/equations';
import { fortranNumber, LIBRARY, tableFunction } from './fortran-library.ts';

/** A longer expression gets a variable of its own. */
const MAX_INLINE = 70;

const [SUM, PRODUCT, ATOM] = [0, 1, 2];

interface Code {
  readonly text: string;
  readonly rank: number;
}

const atom = (text: string): Code => ({ text, rank: ATOM });
const within = ({ text, rank }: Code, least: number): string => (rank >= least ? text : `(${text})`);

const INTRINSIC = 'sqrt exp log sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh abs max min erf erfc';
const CALLS: ReadonlyMap<string, string> = new Map([
  ...`${INTRINSIC} bernoulli chain besselj bessely`.split(' ').map((op): [string, string] => [op, op]),
  ...Object.entries({ lgamma: 'log_gamma', powerTerm: 'power_term', mod: 'wrapped', sign: 'signum', floor: 'whole' }),
]);
const COMPARISONS: Readonly<Record<string, string>> = { less: '<', lessOrEqual: '<=', equal: '==' };

function constant(value: number): Code {
  if (!Number.isFinite(value)) {
    throw new InputError(`A part of the equations or of their derivatives is ${value}, which Fortran cannot hold.`);
  }
  return { text: fortranNumber(value), rank: value < 0 ? SUM : ATOM };
}

function expression({ op, value }: Node, args: readonly Code[]): Code {
  const [a, b, c] = args;
  switch (op) {
    case 'constant':
      return constant(value);
    case 'add':
    case 'subtract':
      return { text: `${a.text} ${op === 'add' ? '+' : '-'} ${within(b, PRODUCT)}`, rank: SUM };
    case 'multiply':
    case 'divide':
      return { text: within(a, PRODUCT) + (op === 'divide' ? '/' : '*') + within(b, ATOM), rank: PRODUCT };
    case 'negate':
      return { text: `-${within(a, ATOM)}`, rank: SUM };
    case 'initial':
      return a;
    case 'power':
      return { text: `${within(a, ATOM)}**${within(b, ATOM)}`, rank: PRODUCT };
    case 'less':
    case 'lessOrEqual':
    case 'equal':
      return atom(`merge(1d0, 0d0, ${a.text} ${COMPARISONS[op]} ${b.text})`);
    case 'select':
      return atom(`merge(${b.text}, ${c.text}, ${a.text} /= 0)`);
  }
  const name = op === 'table' ? `table${value + 1}` : CALLS.get(op);
  if (name) return atom(`${name}(${args.map(({ text }) => text).join(', ')})`);
  throw new InputError(`Fortran has no ${op === 'polygamma' ? 'derivative of "lgamma"' : `function "${op}"`}.`);
}

export type Assignments = readonly (readonly [target: string, node: Node])[];

export interface Statements {
  /** For each stage. One may use the variables, all named `w...`, of those before it. */
  readonly stages: readonly (readonly string[])[];
  /** The definitions of the functions that they call. */
  readonly functions: readonly string[];
}

export function fortranStatements(inputs: ReadonlyMap<Node, string>, stages: readonly Assignments[]): Statements {
  const roots = stages.flatMap((stage) => stage.map(([, node]) => node));
  const nodes = reachable(roots);
  const uses = new Map<Node, number>();
  for (const node of [...roots, ...nodes.flatMap(({ args }) => args)]) uses.set(node, (uses.get(node) ?? 0) + 1);
  const codes = new Map([...inputs].map(([node, text]) => [node, atom(text)]));
  const codeOf = (node: Node): Code => codes.get(node) as Code;
  let count = 0;

  const write = (assignments: Assignments): string[] => {
    const lines: string[] = [];
    for (const node of reachable(assignments.map(([, root]) => root))) {
      if (codes.has(node)) continue;
      const code = expression(node, node.args.map(codeOf));
      const isNamed = node.op !== 'constant' && (uses.get(node) !== 1 || code.text.length > MAX_INLINE);
      if (isNamed) lines.push(`w${++count} = ${code.text}`);
      codes.set(node, isNamed ? atom(`w${count}`) : code);
    }
    return [...lines, ...assignments.map(([target, node]) => `${target} = ${codeOf(node).text}`)];
  };

  const called = new Set<string>(nodes.map(({ op }) => op));
  const tables = new Map(nodes.flatMap(({ table, value }) => (table ? [[value + 1, table] as const] : [])));
  return {
    stages: stages.map(write),
    functions: [
      ...[...LIBRARY].flatMap(([op, lines]) => (called.has(op) ? lines : [])),
      ...[...tables].flatMap(([number, table]) => tableFunction(`table${number}`, table)),
    ],
  };
}
