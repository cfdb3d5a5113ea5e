// Code for a large and regular graph, such as that of a discretised field. With a statement for each node, the engine
// spends about 0.1 ms a node on compiling, which is the time of 100,000 evaluations. Here the nodes of one depth and
// operation share a loop, v[k] = v[i[k]] * v[j[k]], and only a few loops are compiled.
import type { Node } from './graph.ts';
import type { PerNode } from './traverse.ts';

/** Up to this many nodes and stores, statements are compiled within a few tenths of a second, and then run faster. */
const FEWEST_ITEMS = 2000;
/** With fewer to a loop on average, the loops themselves are too much code. */
const FEWEST_PER_LOOP = 32;

/** The bodies of functions that are called in turn. They see `spill`, of `spilled` numbers, and the lists `indices`. */
export interface Code {
  readonly bodies: readonly string[];
  readonly bound: readonly Node[];
  readonly spilled: number;
  readonly indices?: readonly Int32Array[];
}

/** The nodes that are computed, by depth and operation. Each group needs only those before it. */
function groupsOf(nodes: readonly Node[]): Node[][] {
  const depths = new Map<Node, number>();
  const levels: Map<string, Node[]>[] = [];
  for (const node of nodes) {
    const depth = node.args.reduce((most, arg) => Math.max(most, (depths.get(arg) ?? -1) + 1), 0);
    depths.set(node, depth);
    levels[depth] ??= new Map();
    const key = `${node.op} ${node.args.length} ${node.table ? node.value : ''}`;
    if (!levels[depth].get(key)?.push(node)) levels[depth].set(key, [node]);
  }
  return levels.flatMap((level) => [...level.values()]);
}

/** Nothing for a graph that is small or irregular. `nodes` are in the order of evaluation; the rest is as for `generate`. */
export function writeLoops(
  nodes: readonly Node[],
  reads: readonly (readonly Node[])[],
  writes: readonly ReadonlyMap<number, Node>[],
  varies: PerNode<boolean>,
  expression: (node: Node, args: readonly string[]) => string,
): Code | undefined {
  const items = writes.reduce((count, { size }) => count + size, nodes.length);
  if (items < FEWEST_ITEMS) return undefined;
  const inputs = new Set(reads.flat());
  const computed = nodes.filter((node) => varies(node) && !inputs.has(node));
  const groups = groupsOf(computed);
  if (items < FEWEST_PER_LOOP * groups.length) return undefined;

  const used = [...computed.flatMap(({ args }) => args), ...writes.flatMap((entries) => [...entries.values()])];
  const bound = [...new Set(used.filter((node) => !varies(node)))];
  const places = new Map<Node, number>();
  const indices: Int32Array[] = [];
  let spilled = 0;
  /** Gives `results` the next places in `spill`, and the loop that fills them. */
  const filling = (results: readonly Node[], value: string): string => {
    const first = spilled;
    for (const node of results) places.set(node, spilled++);
    return `for(let k=0;k<${results.length};k++)v[${first}+k]=${value};`;
  };
  const lists = (all: readonly number[][]): string =>
    `const v=spill${all.map((list, j) => `,i${j}=indices[${indices.push(Int32Array.from(list)) - 1}]`).join('')};`;
  const placeOf = (node: Node): number => places.get(node) as number;

  const loading = [filling(bound, 'bound[k]'), ...reads.map((read, array) => filling(read, `a${array}[k]`))];
  const computing = groups.map((group) => {
    const [{ args }] = group;
    const operands = args.map((_, j) => group.map((node) => placeOf(node.args[j])));
    return (
      lists(operands) +
      filling(
        group,
        expression(
          group[0],
          args.map((_, j) => `v[i${j}[k]]`),
        ),
      )
    );
  });
  const storing = writes.map(
    (entries, array) =>
      `${lists([[...entries.keys()], [...entries.values()].map(placeOf)])}for(let k=0;k<${entries.size};k++)a${reads.length + array}[i0[k]]=v[i1[k]];`,
  );
  return { bodies: [...loading.map((loop) => lists([]) + loop), ...computing, ...storing], bound, spilled, indices };
}
