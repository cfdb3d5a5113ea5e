// A group of permutations, kept as a chain of stabilisers (Sims), so that one of 20! elements takes 19 generators.
// Every element is u₀∘u₁∘…, where u_k fixes the first k points of the base and is chosen by where it takes the next.

/** It takes the state x to that whose i-th entry is x[g[i]]. */
export type Permutation = readonly number[];

/** Whether entry i of an image may come from entry j. */
export type Allowed = (i: number, j: number) => boolean;

/** One search tries at most this many elements for each pair of points. In S_n and D_n it needs under one. */
const TRIALS_PER_PAIR = 20;

export function identity(size: number): Permutation {
  return Array.from({ length: size }, (_, i) => i);
}

export function compose(a: Permutation, b: Permutation): Permutation {
  return b.map((i) => a[i]);
}

export function inverse(g: Permutation): Permutation {
  const back = [...g];
  for (let i = 0; i < g.length; i++) back[g[i]] = i;
  return back;
}

/** The sets of points that these permutations take into each other, each in the order in which it is reached. */
export function orbitsOf(size: number, generators: readonly Permutation[]): number[][] {
  const seen = new Uint8Array(size);
  return identity(size).flatMap((first) => {
    if (seen[first]) return [];
    const orbit = new Set([first]);
    for (const i of orbit) {
      seen[i] = 1;
      for (const g of generators) orbit.add(g[i]);
    }
    return [[...orbit]];
  });
}

interface Level {
  readonly point: number;
  /** For each place to which the point can go, an element that takes it there and fixes the earlier points. */
  readonly ways: ReadonlyMap<number, Permutation>;
  /** The points that are moved at this level and at no later one. */
  readonly settled: readonly number[];
}

export class Group {
  readonly size: number;
  readonly generators: Permutation[] = [];
  /** Rounded above 2⁵³, and at most the largest number. */
  readonly order: number;
  /** Each by rising index. */
  readonly orbits: readonly (readonly number[])[];
  private readonly levels: Level[] = [];

  /** `find` gives an element that fixes the first k points of the base and takes the next to one of its `targets`. */
  constructor(
    size: number,
    base: readonly number[],
    targets: (k: number) => Iterable<number>,
    find: (k: number, target: number) => Permutation | undefined,
  ) {
    const { generators } = this;
    const unsettled = new Set(identity(size));
    for (let k = base.length - 1; k >= 0; k--) {
      const ways = new Map([[base[k], identity(size)]]);
      for (const target of targets(k)) {
        const found = ways.has(target) ? undefined : find(k, target);
        if (!found) continue;
        generators.push(found);
        for (const [at, way] of ways)
          for (const g of generators) if (!ways.has(g[at])) ways.set(g[at], compose(g, way));
      }
      if (ways.size === 1) continue;
      const settled = [...unsettled].filter((i) => generators.some((g) => g[i] !== i));
      for (const i of settled) unsettled.delete(i);
      this.levels.unshift({ point: base[k], ways, settled });
    }
    this.size = size;
    this.order = this.levels.reduce((order, { ways }) => Math.min(Number.MAX_VALUE, order * ways.size), 1);
    this.orbits = orbitsOf(size, generators).map((orbit) => orbit.sort((a, b) => a - b));
  }

  elements(): Permutation[] {
    return this.levels.reduce(
      (all, { ways }) => all.flatMap((g) => [...ways.values()].map((way) => compose(g, way))),
      [identity(this.size)],
    );
  }

  has(g: Permutation): boolean {
    let rest = g;
    for (const { point, ways } of this.levels) {
      const way = ways.get(rest[point]);
      if (!way) return false;
      rest = compose(inverse(way), rest);
    }
    return rest.every((j, i) => i === j);
  }

  /** An element g for which every (i, g[i]) is allowed. */
  find(allowed: Allowed): Permutation | undefined {
    return this.orbits.every((orbit) => canBePaired(orbit, allowed))
      ? this.search(allowed, 0, identity(this.size))
      : undefined;
  }

  /** The elements for which every (i, g[i]) is allowed. That must be an equivalence. */
  keeping(allowed: Allowed): Group {
    const { levels } = this;
    return new Group(
      this.size,
      levels.map(({ point }) => point),
      (k) => [...levels[k].ways.keys()].sort((a, b) => a - b),
      (k, target) => {
        const way = levels[k].ways.get(target) as Permutation;
        return fits(levels[k], way, allowed) ? this.search(allowed, k + 1, way) : undefined;
      },
    );
  }

  /** Backtracking, which tries first to leave each point where it is. */
  private search(allowed: Allowed, first: number, start: Permutation): Permutation | undefined {
    let trials = TRIALS_PER_PAIR * this.size ** 2;
    const from = (k: number, g: Permutation): Permutation | undefined => {
      const level = this.levels[k];
      if (!level) return g;
      const { point, ways } = level;
      for (const at of [...ways.keys()].sort((a, b) => g[a] - g[b])) {
        if (trials-- < 0) return undefined;
        if (!allowed(point, g[at])) continue;
        const next = compose(g, ways.get(at) as Permutation);
        const found = fits(level, next, allowed) ? from(k + 1, next) : undefined;
        if (found) return found;
      }
      return undefined;
    };
    return from(first, start);
  }
}

function fits({ settled }: Level, g: Permutation, allowed: Allowed): boolean {
  return settled.every((i) => allowed(i, g[i]));
}

/** Whether the points of an orbit have partners of their own, by augmenting paths (Kuhn). It spares most searches that would fail. */
function canBePaired(orbit: readonly number[], allowed: Allowed): boolean {
  const owners = new Map<number, number>();
  const place = (i: number, tried: Set<number>): boolean => {
    const free = orbit.find((j) => !owners.has(j) && allowed(i, j));
    const partner =
      free ?? orbit.find((j) => !tried.has(j) && allowed(i, j) && place(owners.get(j) as number, tried.add(j)));
    if (partner !== undefined) owners.set(partner, i);
    return partner !== undefined;
  };
  return orbit.every((i) => place(i, new Set()));
}
