import { DELAY, type DelayedValues } from '../delays/delayed-values.ts';
import type { Graph, Node } from '../graph/graph.ts';
import type { Operation } from '../graph/operations.ts';
import type { Formulas } from '../model.ts';

export interface BuiltIn {
  readonly count: number;
  readonly build: (g: Graph, args: readonly Node[]) => Node;
}

function direct(op: Operation, count: number = 1): BuiltIn {
  return { count, build: (g, args) => g.apply(op, ...args) };
}

function binary(build: (g: Graph, a: Node, b: Node) => Node): BuiltIn {
  return { count: 2, build: (g, [a, b]) => build(g, a, b) };
}

function not(g: Graph, a: Node): Node {
  return g.apply('equal', a, g.zero);
}

/** The order is cut to a whole number, toward 0. */
function bessel(op: Operation): BuiltIn {
  return binary((g, n, x) => g.apply(op, g.multiply(g.apply('sign', n), g.apply('floor', g.apply('abs', n))), x));
}

function randomFunctions(draw: (() => Node) | undefined): [string, BuiltIn][] {
  const uniform = (g: Graph): Node => draw?.() ?? g.constant(0.5);
  // Box and Muller's transform.
  const normal = (g: Graph): Node => {
    const radius = g.apply('sqrt', g.multiply(g.constant(-2), g.apply('log', uniform(g))));
    return g.multiply(radius, g.apply('cos', g.multiply(g.constant(2 * Math.PI), uniform(g))));
  };
  return [
    ['ran', { count: 1, build: (g, [top]) => g.multiply(top, uniform(g)) }],
    ['normal', binary((g, mean, spread) => g.add(mean, g.multiply(spread, normal(g))))],
    ['poisson', { count: 1, build: (g, [mean]) => g.apply('poisson', mean, uniform(g), normal(g)) }],
  ];
}

const SAME_NAME: readonly Operation[] = [
  ...(['sqrt', 'exp', 'log', 'abs', 'sign', 'floor', 'erf', 'erfc', 'lgamma'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
];

/** A model's own function or table of the same name comes first. */
const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map<string, BuiltIn>([
  ...SAME_NAME.map((op): [string, BuiltIn] => [op, direct(op)]),
  ...(['besselj', 'bessely', 'besseli'] as const).map((op): [string, BuiltIn] => [op, bessel(op)]),
  ['ln', direct('log')],
  ['log10', { count: 1, build: (g, [a]) => g.divide(g.apply('log', a), g.constant(Math.LN10)) }],
  ['flr', direct('floor')],
  ['ceil', { count: 1, build: (g, [a]) => g.negate(g.apply('floor', g.negate(a))) }],
  ['heav', { count: 1, build: (g, [a]) => g.apply('lessOrEqual', g.zero, a) }],
  ['not', { count: 1, build: (g, [a]) => not(g, a) }],
  ['pow', direct('power', 2)],
  ['atan2', direct('atan2', 2)],
  ['max', direct('max', 2)],
  ['min', direct('min', 2)],
  ['mod', direct('mod', 2)],
  ['if', direct('select', 3)],
]);

/**
 * What a model's formulas may call besides its own functions: its tables, and the built-in functions. Without `past`,
 * a delayed value is the present one. `draw` gives a further uniform number.
 */
export function callablesOf(
  { tables = {} }: Formulas,
  past?: Pick<DelayedValues, 'shift'>,
  draw?: () => Node,
): ReadonlyMap<string, BuiltIn> {
  const callables = new Map([...FUNCTIONS, ...randomFunctions(draw)]);
  callables.set(DELAY, { count: 2, build: (_, [node, lag]) => past?.shift(node, lag) ?? node });
  for (const [name, table] of Object.entries(tables)) {
    callables.set(name, { count: 1, build: (g, [x]) => g.lookUp(table, x, 0) });
  }
  return callables;
}

export const INFIX_OPERATORS: ReadonlyMap<string, BuiltIn> = new Map<string, BuiltIn>([
  ['+', direct('add', 2)],
  ['-', direct('subtract', 2)],
  ['*', direct('multiply', 2)],
  ['/', direct('divide', 2)],
  ['^', direct('power', 2)],
  ['<', direct('less', 2)],
  ['<=', direct('lessOrEqual', 2)],
  ['==', direct('equal', 2)],
  ['>', binary((g, a, b) => g.apply('less', b, a))],
  ['>=', binary((g, a, b) => g.apply('lessOrEqual', b, a))],
  ['!=', binary((g, a, b) => not(g, g.apply('equal', a, b)))],
  ['&', binary((g, a, b) => not(g, g.add(not(g, a), not(g, b))))],
  ['|', binary((g, a, b) => not(g, g.multiply(not(g, a), not(g, b))))],
]);
