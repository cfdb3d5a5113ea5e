// The period of equations in which time enters only through sines and remainders.
import { expressionsOf } from '../define-model.ts';
import { directionalDerivative } from '../graph/derivatives.ts';
import type { Node } from '../graph/graph.ts';
import { dependence, evaluator, reachable, substitution } from '../graph/traverse.ts';
import type { FormulaModel, Model } from '../model.ts';
import { TIME } from '../names.ts';
import { inputValues } from '../systems/stabilise.ts';

/** The common period is sought up to this multiple of the longest. */
const MOST_MULTIPLE = 12;
/** Numbers that agree to this part are equal but for rounding. */
const SAME = 1e-9;
/** A constant with at most this many digits is a round one. */
const ROUND_DIGITS = 4;
/** A parameter is multiplied by this to find its power in the period. */
const FACTOR = 1.37;

/** The period of each term that is periodic in time. Nothing if time enters in any other way. */
function termPeriods(model: FormulaModel): Node[] | undefined {
  const { graph, inputs, equations } = expressionsOf(model);
  const time = inputs.get(TIME) as Node;
  const onTime = dependence([time]);
  const moves = dependence([time, ...Object.keys(model.variables).map((name) => inputs.get(name) as Node)]);
  const slopeOf = directionalDerivative(graph, new Map([[time, graph.one]]));
  const periods = new Map<Node, Node>();
  const aperiodic = new Set([time]);
  for (const node of reachable([...equations.values()])) {
    if (!node.args.some((arg) => aperiodic.has(arg))) continue;
    const [argument, modulus] = node.args;
    const turn = node.op === 'mod' ? modulus : ['sin', 'cos'].includes(node.op) && graph.constant(2 * Math.PI);
    const rest = substitution(graph, new Map([...periods.keys()].map((term) => [term, graph.one])));
    const slope = turn && !moves(turn) && onTime(argument) && slopeOf(rest(argument));
    if (turn && slope && !moves(slope)) periods.set(node, graph.divide(turn, slope));
    else aperiodic.add(node);
  }
  return [...equations.values()].some((rate) => aperiodic.has(rate)) ? undefined : [...periods.values()];
}

function commonPeriod(periods: readonly Node[], values: readonly number[]): number {
  const lengths = periods.map(evaluator(values)).map(Math.abs);
  const longest = Math.max(...lengths);
  const divides = (whole: number): boolean =>
    lengths.every((length) => Math.abs(Math.round(whole / length) * length - whole) < SAME * whole);
  return Array.from({ length: MOST_MULTIPLE }, (_, k) => (k + 1) * longest).find(divides) ?? Number.NaN;
}

function constantFactors(value: number): string[] {
  const round = (x: number): number => Number(x.toPrecision(ROUND_DIGITS));
  const isRound = (x: number): boolean => Math.abs(round(x) - x) < SAME * x;
  if (isRound(value)) return [`${round(value)}`];
  return isRound(value / Math.PI) ? [`${round(value / Math.PI)}`, 'pi'] : [`${Number(value.toPrecision(12))}`];
}

/** As a formula, if it is a product of parameters and their inverses, and else as a number. Nothing if none is seen. */
export function plainPeriod(model: Model): string | undefined {
  const periods = model.rhs ? undefined : termPeriods(model);
  const values = inputValues(model);
  const period = periods ? commonPeriod(periods, values) : Number.NaN;
  if (!periods || !(period > 0 && period < Infinity)) return undefined;
  const first = Object.keys(model.variables).length;
  const powers = Object.entries(model.parameters).map(([name, value], k) => {
    const ratio = commonPeriod(periods, values.with(first + k, FACTOR * value)) / period;
    const power = [0, 1, -1].find((each) => Math.abs(ratio - FACTOR ** each) < SAME);
    return { name, value, power: power !== 0 && value < 0 ? undefined : power };
  });
  const factors = powers.every(({ power }) => power !== undefined) ? powers : [];
  const constant = factors.reduce((rest, { value, power = 0 }) => rest / value ** power, period);
  const named = (wanted: number): string[] => factors.filter(({ power }) => power === wanted).map(({ name }) => name);
  const above = [...constantFactors(constant), ...named(1)].filter((factor) => factor !== '1');
  return [above.join('*') || '1', ...named(-1)].join('/');
}
