import type { Node } from '../graph/graph.ts';
import { bottomUp, dependence, evaluator, type PerNode, reachable, singleUse } from '../graph/traverse.ts';
import { type Amount, amountOf, scaled, sum, total } from './amounts.ts';

/**
 * The coefficient of each monomial. A monomial is a product of atoms: inputs that vary, and whatever else is not
 * multiplied out, such as exp(x) or a divisor K + x. It is spelt as sorted `id^power` items; a constant has none.
 */
export type Polynomial = Map<string, Amount>;

/** Products beyond these sizes become atoms. That can hide a law, but never invents one. */
const MAX_PRODUCT_TERMS = 256;
const MAX_MONOMIAL_LENGTH = 200;
/** So does a sum whose users would copy more terms than this, as those of a mean field would. */
const MAX_COPIED_TERMS = 500_000;

/** Multiplies out each root, with the inputs that are not `varying` at their `values`. */
export function expand(roots: readonly Node[], varying: readonly Node[], values: readonly number[]): Polynomial[] {
  const varies = dependence(varying);
  const read = evaluator(values);
  const isSpare = singleUse(roots);
  const users = new Map<Node, number>();
  for (const { args } of reachable(roots)) for (const arg of args) users.set(arg, (users.get(arg) ?? 0) + 1);
  const whole = (node: Node): Polynomial =>
    varies(node) ? new Map([[`${node.id}^1`, amountOf(1)]]) : constant(read(node));

  // A node as a single term, with its sums left as atoms, so that a divisor is the same atom whatever multiplies it.
  const asFactors = bottomUp<Polynomial | undefined>((node, known) => {
    const [a, b] = node.args.map(known);
    if (!varies(node)) return whole(node);
    if (node.op === 'negate' && a) return addTo(new Map(), a, -1);
    if (node.op === 'multiply' && a && b) return product(a, b);
    if (node.op === 'divide' && a && b) return product(a, reciprocal(b));
    return whole(node);
  });

  const expansionOf: PerNode<Polynomial> = bottomUp((node, known) => {
    const { op, args } = node;
    const [a, b] = args.map((arg) =>
      known(arg).size * (users.get(arg) ?? 0) > MAX_COPIED_TERMS ? whole(arg) : known(arg),
    );
    if (op === 'negate') return addTo(new Map(), a, -1);
    if (op === 'add' && b.size > a.size && isSpare(args[1])) return addTo(b, a, 1);
    if (op === 'add' || op === 'subtract') return addTo(isSpare(args[0]) ? a : new Map(a), b, op === 'add' ? 1 : -1);
    if (op === 'multiply') return product(a, b) ?? whole(node);
    const divisor = op === 'divide' ? asFactors(args[1]) : undefined;
    return (divisor && product(a, reciprocal(divisor))) ?? whole(node);
  });
  return roots.map(expansionOf);
}

function constant(value: number): Polynomial {
  return new Map(value === 0 ? [] : [['', amountOf(value)]]);
}

function addTo(target: Polynomial, other: Polynomial, sign: number): Polynomial {
  for (const [monomial, amount] of other) accumulate(target, monomial, scaled(amount, sign));
  return target;
}

function accumulate(target: Polynomial, monomial: string, amount: Amount): void {
  const earlier = target.get(monomial);
  const result = earlier ? sum([earlier, amount]) : amount;
  if (result.length > 0) target.set(monomial, result);
  else target.delete(monomial);
}

function product(a: Polynomial, b: Polynomial): Polynomial | undefined {
  if (a.size > 1 && b.size > 1 && a.size * b.size > MAX_PRODUCT_TERMS) return undefined;
  const result: Polynomial = new Map();
  for (const [left, x] of a) {
    for (const [right, y] of b) {
      const monomial = multiplyMonomials(left, right);
      if (monomial.length > MAX_MONOMIAL_LENGTH) return undefined;
      accumulate(result, monomial, y.length === 1 ? scaled(x, total(y)) : sum(x.map(({ value }) => scaled(y, value))));
    }
  }
  return result;
}

/** Of a polynomial with one term or none. */
function reciprocal(single: Polynomial): Polynomial {
  const [[monomial, amount] = ['', []]] = single;
  const inverse = monomial.replace(/\^-?/g, (mark) => (mark === '^' ? '^-' : '^'));
  return new Map([[inverse, amountOf(1 / total(amount))]]);
}

function multiplyMonomials(a: string, b: string): string {
  if (!a || !b) return a + b;
  const powers = new Map<string, number>();
  for (const item of `${a} ${b}`.split(' ')) {
    const [atom, power] = item.split('^');
    powers.set(atom, (powers.get(atom) ?? 0) + Number(power));
  }
  const items = [...powers].filter(([, power]) => power !== 0).map(([atom, power]) => `${atom}^${power}`);
  return items.sort().join(' ');
}
