import type { Pattern } from '../layout.ts';

/** A pattern, and an order of its unknowns in which the square part lies in a band. */
export interface Band extends Pattern {
  /** The unknown at each position, and the position of each unknown. */
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** How many diagonals lie below the main one, and how many above. */
  readonly lower: number;
  readonly upper: number;
  /** For each entry, where the one across the diagonal is kept; -1 if there is none. */
  readonly mirrors: Int32Array;
}

function neighboursIn({ n, starts, columns }: Pattern): number[][] {
  const sets = Array.from({ length: n }, () => new Set<number>());
  for (let i = 0; i < n; i++) {
    for (const j of columns.subarray(starts[i], starts[i + 1])) {
      if (j >= n || j === i) continue;
      sets[i].add(j);
      sets[j].add(i);
    }
  }
  return sets.map((set) => [...set].sort((a, b) => sets[a].size - sets[b].size || a - b));
}

function breadthFirst(neighbours: readonly number[][], root: number): number[] {
  const seen = new Set([root]);
  for (const node of seen) for (const next of neighbours[node]) seen.add(next);
  return [...seen];
}

/** Each connected part is walked from one of its far ends, which two walks from anywhere find. */
function reverseCuthillMcKee(pattern: Pattern): Int32Array {
  const neighbours = neighboursIn(pattern);
  const order = new Set<number>();
  for (let root = 0; root < pattern.n; root++) {
    if (order.has(root)) continue;
    let walk = [root];
    for (let pass = 0; pass < 3; pass++) walk = breadthFirst(neighbours, walk[walk.length - 1]);
    for (const node of walk) order.add(node);
  }
  return Int32Array.from(order).reverse();
}

function inOrder({ n, starts, columns }: Pattern, order: Int32Array): Omit<Band, keyof Pattern | 'mirrors'> {
  const position = new Int32Array(n);
  for (let k = 0; k < n; k++) position[order[k]] = k;
  let [lower, upper] = [0, 0];
  for (let i = 0; i < n; i++) {
    for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) {
      lower = Math.max(lower, position[i] - position[columns[e]]);
      upper = Math.max(upper, position[columns[e]] - position[i]);
    }
  }
  return { order, position, lower, upper };
}

function mirrorsOf({ n, starts, columns }: Pattern): Int32Array {
  const mirrors = new Int32Array(columns.length).fill(-1);
  const next = starts.slice();
  for (let i = 0; i < n; i++) {
    for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) {
      const j = columns[e];
      while (next[j] < starts[j + 1] && columns[next[j]] < i) next[j]++;
      if (next[j] < starts[j + 1] && columns[next[j]] === i) mirrors[e] = next[j];
    }
  }
  return mirrors;
}

/** The narrower band: that of the given order, or that of reverse Cuthill-McKee. */
export function bandOf(pattern: Pattern): Band {
  const given = inOrder(
    pattern,
    new Int32Array(pattern.n).map((_, i) => i),
  );
  const found = inOrder(pattern, reverseCuthillMcKee(pattern));
  const narrower = found.lower + found.upper < given.lower + given.upper ? found : given;
  return { ...pattern, ...narrower, mirrors: mirrorsOf(pattern) };
}
