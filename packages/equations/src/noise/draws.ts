// Random functions in formulas. Each call that is written out has a key of its own, which `uniform` joins with the seed.
// A draw that is made once adds the arguments of its function; any other adds the stage of the step, and the time.
import type { Declaration } from '../formula/declarations.ts';
import type { Graph, Node } from '../graph/graph.ts';
import type { FormulaModel } from '../model.ts';
import { TIME } from '../names.ts';
import { SEED, STAGE } from './fields.ts';
import { DEFAULT_SEED, keyOf, uniform } from './random.ts';

function isStart({ section }: Declaration): boolean {
  return section === 'history' || section === 'initial';
}

/** A history draws the same numbers as the initial value, so that one formula for both leaves no jump. */
function familyOf(declaration: Declaration): string {
  return `${isStart(declaration) ? 'noise.initial' : declaration.section}.${declaration.name}`;
}

/** The formula that owns the draws being written, with those of the functions that it calls. */
interface Owner {
  readonly declaration: Declaration;
  /** Only for draws that are made once. */
  readonly args: readonly Node[] | undefined;
  count: number;
}

export class Draws {
  /** Those that are made at every evaluation, each with its formula. */
  readonly fresh: Map<Node, Declaration> = new Map();
  /** The formulas whose draws are made once. */
  readonly constant: Set<Declaration> = new Set();
  owner: Owner | undefined;
  private readonly graph: Graph;
  private readonly inputs: ReadonlyMap<string, Node>;
  private readonly once: ReadonlySet<string>;
  private readonly seed: number;

  constructor(graph: Graph, inputs: ReadonlyMap<string, Node>, model: FormulaModel) {
    this.graph = graph;
    this.inputs = inputs;
    this.once = new Set(model.noise?.once);
    this.seed = model.simulation?.seed ?? DEFAULT_SEED;
  }

  /** Before a formula is written out. Gives the owner to put back after it. */
  enter(declaration: Declaration, args: readonly Node[]): Owner | undefined {
    const { owner } = this;
    const { section, name } = declaration;
    const isNamed = section === 'definitions' || section === 'functions';
    const isOnce = isNamed ? this.once.has(name) : isStart(declaration);
    if (isOnce || !owner) this.owner = { declaration, args: isOnce ? args : undefined, count: 0 };
    return owner;
  }

  /** A further uniform number. */
  next(): Node {
    const { graph, inputs } = this;
    const owner = this.owner as Owner;
    const { declaration, args } = owner;
    const site = graph.constant(uniform(keyOf(familyOf(declaration)), owner.count++));
    const counters = args ?? [inputs.get(STAGE) ?? graph.zero, inputs.get(TIME) as Node];
    const seed = inputs.get(SEED) ?? graph.constant(this.seed);
    const node = [site, ...counters].reduce((key, counter) => graph.apply('uniform', key, counter), seed);
    if (args) this.constant.add(declaration);
    else this.fresh.set(node, declaration);
    return node;
  }
}
