import type { Node } from './graph.ts';
import { type Code, writeLoops } from './loops.ts';
import { OPERATIONS } from './operations.ts';
import { lookUp } from './table.ts';
import { dependence, type PerNode, reachable } from './traverse.ts';

/** Generated code: its first argument holds the bound values, and the rest are the arrays that it reads and writes. */
export type Kernel = (bound: Float64Array, ...arrays: Float64Array[]) => void;

export interface Program<K = Kernel> {
  readonly kernel: K;
  /** The sub-expressions that do not change from call to call. Their values are the kernel's first argument. */
  readonly bound: readonly Node[];
}

/** Engines do not optimise very long functions, and their frames can overflow the stack. */
const NODES_PER_FUNCTION = 600;
/** Loops compile at once, and statements run twice as fast. After this many calls, compiling those repays its time. */
const LOOPED_CALLS = 50_000;

const INFIX: Partial<Record<Node['op'], string>> = { add: '+', subtract: '-', multiply: '*', divide: '/' };

/**
 * Compiles a kernel that takes one array for each list of inputs in `reads`, then one for each map in `writes`, from
 * an index to the node stored there. The source holds only numbers and the names of operations, never a user's text.
 */
export function generate(reads: readonly (readonly Node[])[], writes: readonly ReadonlyMap<number, Node>[]): Program {
  const varies = dependence(reads.flat());
  const results = new Set(writes.flatMap((entries) => [...entries.values()]));
  const nodes = reachable([...results]).filter((node) => varies(node) || results.has(node));
  const arrays = [...reads, ...writes].map((_, array) => `a${array}`);
  const loops = writeLoops(nodes, reads, writes, varies, expression);
  const statements = (): Code => writeStatements(nodes, reads, writes, varies, loops?.bound ?? []);
  const code = loops ?? statements();
  let kernel: Kernel = kernelOf(code, nodes, arrays);
  if (!loops) return { kernel, bound: code.bound };
  let calls = 0;
  const tiered: Kernel = (...values) => {
    if (++calls === LOOPED_CALLS) kernel = kernelOf(statements(), nodes, arrays);
    kernel(...values);
  };
  return { kernel: tiered, bound: code.bound };
}

/** A kernel that runs `count` times. Each array is followed by the place at which its first round begins. */
export type RepeatedKernel = (bound: Float64Array, count: number, ...arrays: (Float64Array | number)[]) => void;

/**
 * As `generate`, for a kernel whose places move on by `strides` after each round, one for each array. What is read only
 * from arrays that stay is computed once. Nothing for a graph so large that a call for each round costs no more.
 */
export function generateRepeated(
  reads: readonly (readonly Node[])[],
  writes: readonly ReadonlyMap<number, Node>[],
  strides: readonly number[],
): Program<RepeatedKernel> | undefined {
  const varies = dependence(reads.flat());
  const moves = dependence(reads.filter((_, array) => strides[array] !== 0).flat());
  const results = writes.flatMap((entries) => [...entries.values()]);
  const nodes = reachable(results).filter((node) => varies(node));
  if (nodes.length > NODES_PER_FUNCTION) return undefined;
  const place = (array: number, i: number): string => `a${array}[at${array}+${i}]`;
  const sources = new Map(reads.flatMap((inputs, array) => inputs.map((input, i) => [input, place(array, i)])));
  const bound = [...new Set([...results, ...nodes.flatMap(({ args }) => args)])].filter(
    (node) => !varies(node) && node.op !== 'constant',
  );
  const operand = (node: Node): string => (node.op === 'constant' ? `(${node.value})` : `n${node.id}`);
  const define = (node: Node): string =>
    `const n${node.id}=${sources.get(node) ?? expression(node, node.args.map(operand))};`;
  const body = [
    ...bound.map((node, i) => `const n${node.id}=bound[${i}];`),
    ...nodes.filter((node) => !moves(node)).map(define),
    `for(;count>0;count--${strides.map((stride, array) => `,at${array}+=${stride}`).join('')}){`,
    ...nodes.filter((node) => moves(node)).map(define),
    ...writes.flatMap((entries, array) =>
      [...entries].map(([i, node]) => `${place(reads.length + array, i)}=${operand(node)};`),
    ),
    '}',
  ].join('\n');
  const parameters = ['count', ...strides.flatMap((_, array) => [`a${array}`, `at${array}`])];
  return { kernel: kernelOf({ bodies: [body], bound, spilled: 0 }, nodes, parameters), bound };
}

function kernelOf<K>({ bodies, spilled, indices }: Code, nodes: readonly Node[], parameters: readonly string[]): K {
  const list = ['bound', ...parameters].join();
  const parts = bodies.map((body, i) => `function part${i}(${list}){\n${body}}\n`).join('');
  const whole = bodies.length === 1 ? 'part0' : `(${list})=>{${bodies.map((_, i) => `part${i}(${list});`).join('')}}`;
  const source = `'use strict';const{${Object.keys(OPERATIONS)}}=operations;\n${parts}return ${whole}`;
  const tables: Node['table'][] = [];
  for (const { table, value } of nodes) if (table) tables[value] = table;
  return compile(source)(OPERATIONS, lookUp, tables, new Float64Array(spilled), indices) as K;
}

function compile(source: string): (...values: unknown[]) => unknown {
  try {
    return new Function('operations', 'lookUp', 'tables', 'spill', 'indices', source) as () => unknown;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    throw new Error(
      "Formulas are compiled to JavaScript, and this host forbids generating code. Allow it ('unsafe-eval' in a page's Content-Security-Policy; no --disallow-code-generation-from-strings in Node), or give the model as a plain function.",
      { cause: error },
    );
  }
}

/** Statements for `nodes`, cut into function bodies. Values pass from one body to a later one through `spill`. */
function writeStatements(
  nodes: readonly Node[],
  reads: readonly (readonly Node[])[],
  writes: readonly ReadonlyMap<number, Node>[],
  varies: PerNode<boolean>,
  alreadyBound: readonly Node[],
): Code {
  const sources = new Map(reads.flatMap((inputs, array) => inputs.map((input, i) => [input, `a${array}[${i}]`])));
  const targets = new Map<Node, string[]>();
  writes.forEach((entries, array) => {
    for (const [i, node] of entries) {
      if (!targets.has(node)) targets.set(node, []);
      targets.get(node)?.push(`a${reads.length + array}[${i}]`);
    }
  });
  const bodies: string[] = [];
  const homes = new Map<Node, number>();
  const bound = new Map(alreadyBound.map((node, i) => [node, i]));
  const spill = new Map<Node, number>();

  const operand = (node: Node, body: number): string => {
    if (node.op === 'constant') return `(${node.value})`;
    if (!varies(node)) return `bound[${slot(bound, node)}]`;
    const home = homes.get(node) as number;
    if (home === body) return `n${node.id}`;
    if (!spill.has(node)) bodies[home] += `spill[${slot(spill, node)}]=n${node.id};\n`;
    return `spill[${slot(spill, node)}]`;
  };

  nodes.forEach((node, position) => {
    const body = Math.floor(position / NODES_PER_FUNCTION);
    bodies[body] ??= '';
    if (varies(node)) {
      const args = node.args.map((arg) => operand(arg, body));
      bodies[body] += `const n${node.id}=${sources.get(node) ?? expression(node, args)};\n`;
      homes.set(node, body);
    }
    for (const target of targets.get(node) ?? []) bodies[body] += `${target}=${operand(node, body)};\n`;
  });
  return { bodies, bound: [...bound.keys()], spilled: spill.size };
}

function expression({ op, value }: Node, args: readonly string[]): string {
  if (op === 'table') return `lookUp(tables[${value}],${args.join()})`;
  if (op === 'negate') return `-${args[0]}`;
  return INFIX[op] ? args.join(INFIX[op]) : `${op}(${args.join()})`;
}

function slot(slots: Map<Node, number>, node: Node): number {
  if (!slots.has(node)) slots.set(node, slots.size);
  return slots.get(node) as number;
}

/** A program with the values of its bound sub-expressions. */
export function bind<K>({ kernel, bound }: Program<K>, read: PerNode<number>): { kernel: K; bound: Float64Array } {
  return { kernel, bound: Float64Array.from(bound, read) };
}
