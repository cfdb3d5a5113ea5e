import { zeros } from '../allocate.ts';
import { type Compiled, Workspace } from '../kernels/workspace.ts';
import type { ChainEntries, Reduction } from './reduction.ts';
import { chainRoutines, panelOf, type RoutineName } from './routines.ts';

/** The code grows with the square of a panel's rows. With more than these, the general kernels lose little. */
const MOST_ROWS = 44;

/** All chains share one memory. It holds the factors of the one that was used last; the others keep a copy of theirs. */
const space = new Workspace();
let resident: VectorReduction | undefined;

const programs = new Map<string, Compiled<RoutineName> | undefined>();

class VectorReduction implements Reduction {
  readonly rows: number;
  readonly panelSize: number;
  private readonly chain: ChainEntries;
  private readonly routines: Compiled<RoutineName>;
  // Places in the memory, in numbers: behind the panels come the borders, a block of zeros, and scratch.
  private readonly bordersAt: number;
  private readonly zerosAt: number;
  private readonly scratchAt: number;
  private copy: Float64Array | undefined;

  constructor(chain: ChainEntries, routines: Compiled<RoutineName>) {
    const { rows, size } = panelOf(chain.n, chain.k);
    this.rows = rows;
    this.panelSize = size;
    this.chain = chain;
    this.routines = routines;
    this.bordersAt = chain.length * size;
    this.zerosAt = this.bordersAt + chain.borders.length;
    this.scratchAt = this.zerosAt + chain.k * chain.n;
  }

  open(): Float64Array {
    if (resident !== this) this.moveIn();
    return space.numbers.fill(0, 0, this.panelSize);
  }

  reduce(): number {
    const { bordersAt, scratchAt } = this;
    space.numbers.set(this.chain.borders, bordersAt);
    space.numbers.fill(0, this.zerosAt, scratchAt);
    space.numbers.set(this.chain.links, scratchAt);
    return this.routines.reduce(8 * bordersAt, 8 * bordersAt, 8 * scratchAt, 0) ? -1 : 1;
  }

  reflect(x: Float64Array): void {
    this.apply('reflect', x);
  }

  substituteBack(x: Float64Array): void {
    this.apply('substituteBack', x);
  }

  private apply(name: 'reflect' | 'substituteBack', x: Float64Array): void {
    const { scratchAt } = this;
    const { n, length } = this.chain;
    if (resident !== this) {
      this.moveIn();
      if (this.copy) space.numbers.set(this.copy);
    }
    space.numbers.set(x, scratchAt);
    this.routines[name](8 * this.bordersAt, 8 * this.zerosAt, 8 * scratchAt, 8 * (scratchAt + length * n));
    x.set(space.numbers.subarray(scratchAt, scratchAt + x.length));
  }

  private moveIn(): void {
    if (resident) {
      resident.copy ??= zeros(resident.scratchAt);
      resident.copy.set(space.numbers.subarray(0, resident.scratchAt));
    }
    resident = this;
    space.reserve(8 * (this.scratchAt + this.chain.links.length + this.chain.k));
  }
}

/** The reduction in WebAssembly; nothing for large links, or where that is missing or forbidden. */
export function vectorReduction(chain: ChainEntries): Reduction | undefined {
  const { n, k } = chain;
  if (2 * n + k > MOST_ROWS) return undefined;
  const key = `${n} ${k}`;
  if (!programs.has(key)) programs.set(key, space.compile(chainRoutines(panelOf(n, k))));
  const routines = programs.get(key);
  return routines && new VectorReduction(chain, routines);
}
