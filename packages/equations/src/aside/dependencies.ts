// Which variables or parameters each rate depends on.

import { EPSILON, genericVector } from '@bautin/linalg';
import { expressionsOf } from '../define-model.ts';
import { usedBy } from '../delays/delayed-values.ts';
import { gradients } from '../graph/derivatives.ts';
import type { Node } from '../graph/graph.ts';
import { reachable, substitution } from '../graph/traverse.ts';
import type { FormulaModel, FunctionModel } from '../model.ts';
import { TIME } from '../names.ts';
import { functionSystem } from '../systems/function-system.ts';
import { inputValues } from '../systems/stabilise.ts';

/** For each of the moving variables, the indices of the names in its rate. */
export type Dependencies = readonly ReadonlySet<number>[];

/** A function is probed at places scattered over so many decades about its start, to get past its thresholds. */
const PROBED_DECADES = [0, 0.1, 0.5, 1, 1, 2, 2, 4, 0.5, 1, 2, 4];
/** From this place on, the values have either sign. */
const FIRST_SIGNED = 8;
/** At each place a variable is moved by these multiples of its size. A clock may only matter late. */
const PROBED_MOVES = [0.37, -2.3, 41, 1.3e6];

/** The rounding error of a sum of a few terms. */
const SUM_ROUNDING = 8 * EPSILON;

/** A term that a fixed parameter of 0 switches off does not count. The indices are those of `among`. */
export function formulaDependencies(
  model: FormulaModel,
  moving: readonly string[],
  free: readonly string[],
  among: readonly string[] = moving,
): Dependencies {
  const { graph, inputs, equations, delayed } = expressionsOf(model);
  const values = inputValues(model);
  const indices = new Map(among.map((name, i) => [inputs.get(name) as Node, i]));
  const varying = new Set([...moving, ...free, ...(model.forcing === undefined ? [] : [TIME])]);
  const zeros = [...inputs].filter(([name, node]) => values[node.value] === 0 && !varying.has(name));
  const simplified = substitution(graph, new Map(zeros.map(([, node]) => [node, graph.zero])));
  const found = moving.map((name) => {
    const rate = equations.get(name) as Node;
    const formula = zeros.length > 0 ? simplified(rate) : rate;
    const lags = delayed ? usedBy([delayed.equations.get(name) as Node], delayed.values).map(({ lag }) => lag) : [];
    const used = new Set(reachable([formula, ...lags]).flatMap((node) => indices.get(node) ?? []));
    const own = inputs.get(name) as Node;
    const index = indices.get(own);
    if (!model.discrete || index === undefined) return used;
    // The rate of a map is f(x) − x.
    if (gradients(graph, [formula], [own])[0].get(0) === graph.one) used.delete(index);
    else used.add(index);
    return used;
  });
  if (!model.algebraic) return found;
  // The constraints determine their unknowns together.
  const { algebraic } = model;
  const shared = new Set(moving.flatMap((name, i) => (algebraic.includes(name) ? [...found[i]] : [])));
  for (const [i, name] of among.entries()) if (algebraic.includes(name)) shared.add(i);
  return found.map((used, i) => (algebraic.includes(moving[i]) ? shared : used));
}

/** Whether the image of a variable moves as far as the variable does, so that the map's rate f(x) − x stays as it is. */
function keepsPace(before: number, after: number, from: number, to: number): boolean {
  const size = Math.max(...[before, after, from, to].map(Math.abs));
  return size < Infinity && Math.abs(after - before - (to - from)) <= SUM_ROUNDING * size;
}

/** A rate depends on a name of `among` if moving that changes any bit of it, at any place probed before `isEnough`. */
export function probedDependencies(
  model: FunctionModel,
  moving: readonly string[],
  free: readonly string[],
  among: readonly string[],
  isEnough: (found: Dependencies) => boolean,
): Dependencies {
  const { start, names, rhs } = functionSystem(model, moving, free, model.forcing !== undefined);
  const found = moving.map(() => new Set<number>());
  const [before, after] = [new Float64Array(moving.length), new Float64Array(moving.length)];
  for (const [k, decades] of PROBED_DECADES.entries()) {
    const [spread, signs] = [genericVector(start.length, 7 * k), genericVector(start.length, 7 * k + 100)];
    const place = start.map((value, i) =>
      k === 0 ? value : (value || 1) * 10 ** (2 * decades * spread[i]) * (k < FIRST_SIGNED ? 1 : Math.sign(signs[i])),
    );
    rhs(place, before);
    for (const [index, name] of among.entries()) {
      const j = names.indexOf(name);
      for (const move of PROBED_MOVES) {
        const moved = place[j] + move * (Math.abs(place[j]) || 1);
        rhs(place.with(j, moved), after);
        // Outside its domain a function may throw, which tells nothing of any one rate.
        if (before.every(Number.isNaN) || after.every(Number.isNaN)) continue;
        for (const i of moving.keys()) {
          const isKept =
            model.discrete && i === j ? keepsPace(before[i], after[i], place[j], moved) : before[i] === after[i];
          if (!isKept && !(Number.isNaN(before[i]) && Number.isNaN(after[i]))) found[i].add(index);
        }
      }
    }
    if (isEnough(found)) break;
  }
  return found;
}
