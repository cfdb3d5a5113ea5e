import type { Graph, Node } from './graph.ts';
import type { Operation } from './operations.ts';
import { bottomUp, type PerNode, singleUse } from './traverse.ts';

/** The change of the node `y`, given its arguments and their changes. */
type Rule = (g: Graph, y: Node, args: readonly Node[], changes: readonly Node[]) => Node;

/** The rule of a function of one argument, from its slope. */
function unary(slope: (g: Graph, x: Node, y: Node) => Node): Rule {
  return (g, y, [x], [dx]) => g.multiply(dx, slope(g, x, y));
}

/** The same for a slope of the form ±1/sqrt(...). */
function inverseRoot(sign: number, radicand: (g: Graph, square: Node) => Node): Rule {
  return unary((g, x) => g.divide(g.constant(sign), g.apply('sqrt', radicand(g, g.multiply(x, x)))));
}

/** The slope of erf is 2 exp(-x²)/√π. */
function gaussian(sign: number): Rule {
  return unary((g, x) =>
    g.multiply(g.constant((2 * sign) / Math.sqrt(Math.PI)), g.apply('exp', g.negate(g.multiply(x, x)))),
  );
}

/** The slope of a Bessel function is half the sum or difference of its neighbours in order. */
function bessel(combine: 'add' | 'subtract'): Rule {
  return (g, y, [n, x], [, dx]) => {
    const neighbours = [g.subtract(n, g.one), g.add(n, g.one)].map((order) => g.withArguments(y, [order, x]));
    return g.multiply(dx, g.multiply(g.constant(0.5), g.apply(combine, ...neighbours)));
  };
}

const flat: Rule = (g) => g.zero;

const powerTermRule: Rule = (g, _, [c, x, n, k], [dc, dx, dn]) => {
  const lower = g.subtract(n, g.one);
  const inBase = g.add(
    g.apply('powerTerm', g.multiply(c, n), x, lower, k),
    g.apply('powerTerm', g.multiply(c, k), x, lower, g.subtract(k, g.one)),
  );
  const inExponent = g.apply('powerTerm', c, x, n, g.add(k, g.one));
  const inFactor = g.apply('powerTerm', g.one, x, n, k);
  return g.add(g.add(g.apply('chain', dx, inBase), g.apply('chain', dn, inExponent)), g.apply('chain', dc, inFactor));
};

const RULES: Readonly<Record<Operation, Rule>> = {
  add: (g, _y, _args, [da, db]) => g.add(da, db),
  subtract: (g, _y, _args, [da, db]) => g.subtract(da, db),
  negate: (g, _y, _args, [da]) => g.negate(da),
  initial: (_g, _y, _args, [da]) => da,
  multiply: (g, _, [a, b], [da, db]) => g.add(g.multiply(da, b), g.multiply(a, db)),
  divide: (g, y, [, b], [da, db]) => g.divide(g.subtract(da, g.multiply(y, db)), b),
  power: (g, y, [x, n], [dx, dn]) => powerTermRule(g, y, [g.one, x, n, g.zero], [g.zero, dx, dn]),
  powerTerm: powerTermRule,
  chain: (g, _, [a, b], [da, db]) => g.add(g.apply('chain', da, b), g.apply('chain', a, db)),
  sqrt: (g, y, _, [dx]) => g.apply('chain', dx, g.divide(g.constant(0.5), y)),
  exp: unary((_g, _x, y) => y),
  log: (g, _, [x], [dx]) => g.divide(dx, x),
  sin: unary((g, x) => g.apply('cos', x)),
  cos: unary((g, x) => g.negate(g.apply('sin', x))),
  tan: unary((g, _, y) => g.add(g.one, g.multiply(y, y))),
  asin: inverseRoot(1, (g, square) => g.subtract(g.one, square)),
  acos: inverseRoot(-1, (g, square) => g.subtract(g.one, square)),
  atan: unary((g, x) => g.divide(g.one, g.add(g.one, g.multiply(x, x)))),
  atan2: (g, _, [a, b], [da, db]) =>
    g.divide(g.subtract(g.multiply(b, da), g.multiply(a, db)), g.add(g.multiply(a, a), g.multiply(b, b))),
  sinh: unary((g, x) => g.apply('cosh', x)),
  cosh: unary((g, x) => g.apply('sinh', x)),
  tanh: unary((g, _, y) => g.subtract(g.one, g.multiply(y, y))),
  asinh: inverseRoot(1, (g, square) => g.add(square, g.one)),
  acosh: inverseRoot(1, (g, square) => g.subtract(square, g.one)),
  atanh: unary((g, x) => g.divide(g.one, g.subtract(g.one, g.multiply(x, x)))),
  erf: gaussian(1),
  erfc: gaussian(-1),
  lgamma: unary((g, x) => g.apply('polygamma', g.zero, x)),
  polygamma: (g, _, [order, x], [, dx]) => g.multiply(dx, g.apply('polygamma', g.add(order, g.one), x)),
  besselj: bessel('subtract'),
  bessely: bessel('subtract'),
  besseli: bessel('add'),
  abs: unary((g, x) => g.apply('sign', x)),
  max: (g, _, [a, b], [da, db]) => g.apply('select', g.apply('less', a, b), db, da),
  min: (g, _, [a, b], [da, db]) => g.apply('select', g.apply('less', b, a), db, da),
  mod: (g, y, [a, b], [da, db]) => {
    const turns = g.apply('floor', g.add(g.divide(g.subtract(a, y), b), g.constant(0.5)));
    return g.subtract(da, g.multiply(turns, db));
  },
  select: (g, _, [condition], [, da, db]) => g.apply('select', condition, da, db),
  bernoulli: (g, _, [u, order], [du]) => g.multiply(du, g.apply('bernoulli', u, g.add(order, g.one))),
  // The exponent is made of excesses, which are held constant.
  rescale: (g, _, [, exponent], [da]) => g.apply('rescale', da, exponent),
  excess: flat,
  sign: flat,
  floor: flat,
  uniform: flat,
  poisson: flat,
  less: flat,
  lessOrEqual: flat,
  equal: flat,
};

function change(graph: Graph, node: Node, changes: readonly Node[]): Node {
  if (changes.every((each) => each === graph.zero)) return graph.zero;
  if (node.table) return graph.multiply(changes[0], graph.lookUp(node.table, node.args[0], node.args[1].value + 1));
  return RULES[node.op as Operation](graph, node, node.args, changes);
}

/** Derivatives along a direction, which gives the change of each input that moves. */
export function directionalDerivative(graph: Graph, direction: ReadonlyMap<Node, Node>): PerNode<Node> {
  return bottomUp((node, changeOf) => direction.get(node) ?? change(graph, node, node.args.map(changeOf)));
}

/**
 * For each root, its derivatives with respect to `inputs`, by position, leaving out those that are always zero.
 * Forward mode, because in reverse mode a branch of `if` that is not taken could still spread a NaN.
 */
export function gradients(graph: Graph, roots: readonly Node[], inputs: readonly Node[]): Map<number, Node>[] {
  const columns = new Map(inputs.map((input, column) => [input, column]));
  const isSpare = singleUse(roots);
  const gradientOf = bottomUp<Map<number, Node>>((node, known) => {
    const column = columns.get(node);
    if (column !== undefined) return new Map([[column, graph.one]]);
    const parts = node.args.map(known);
    // A sum leaves most entries of its longer operand as they are.
    const longer = node.op === 'add' && parts[1].size > parts[0].size ? 1 : 0;
    const reuses = (node.op === 'add' || node.op === 'subtract') && isSpare(node.args[longer]);
    const gradient = reuses ? parts[longer] : new Map<number, Node>();
    for (const key of new Set(reuses ? parts[1 - longer].keys() : parts.flatMap((part) => [...part.keys()]))) {
      const changes = parts.map((part) => part.get(key) ?? graph.zero);
      const entry = change(graph, node, changes);
      if (entry === graph.zero) gradient.delete(key);
      else gradient.set(key, entry);
    }
    return gradient;
  });
  return roots.map(gradientOf);
}
