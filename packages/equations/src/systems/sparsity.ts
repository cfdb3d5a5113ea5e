// The Jacobian of a large model, without its zeros.
import { type Band, bandOf } from '@bautin/linalg';
import { gradients } from '../graph/derivatives.ts';
import { generate, type Program } from '../graph/generate.ts';
import type { Graph, Node } from '../graph/graph.ts';
import { bottomUp } from '../graph/traverse.ts';

/** The most diagonals beside the main one. The cost of a factorisation grows with their square. */
const WIDEST_BAND = 100;
/** A band that is wider than this part of the matrix saves too little. */
const WIDEST_PART = 0.2;

/** Whether no rate depends on more than `most` variables. Unlike the derivatives, this is cheap where one does. */
function hasShortRows(f: readonly Node[], state: readonly Node[], most: number): boolean {
  const variables = new Set(state);
  const used = bottomUp<readonly Node[] | undefined>((node, known) => {
    if (variables.has(node)) return [node];
    const parts = node.args.map(known);
    const all = parts.every((part) => part !== undefined) ? [...new Set(parts.flat())] : undefined;
    return all && all.length <= most ? all : undefined;
  });
  return f.every((rate) => used(rate));
}

/** The band of df/dx, and the code that writes the entries of its pattern. Nothing if there is no narrow band. */
export function bandedJacobian(
  graph: Graph,
  z: readonly Node[],
  f: readonly Node[],
): { band: Band; program: Program } | undefined {
  const n = f.length;
  const widest = Math.min(WIDEST_BAND, WIDEST_PART * n);
  if (!hasShortRows(f, z.slice(0, n), widest + 1)) return undefined;
  const parameters = [...z.keys()].slice(n);
  const starts = new Int32Array(n + 1);
  const columns: number[] = [];
  const entries = new Map<number, Node>();
  gradients(graph, f, z).forEach((gradient, row) => {
    for (const column of [...new Set([...gradient.keys(), row, ...parameters])].sort((a, b) => a - b)) {
      entries.set(columns.push(column) - 1, gradient.get(column) ?? graph.zero);
    }
    starts[row + 1] = columns.length;
  });
  const band = bandOf({ n, width: z.length, starts, columns: Int32Array.from(columns) });
  if (band.lower + band.upper > widest) return undefined;
  return { band, program: generate([z], [entries]) };
}
