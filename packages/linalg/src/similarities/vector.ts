import { type Compiled, Workspace } from '../kernels/workspace.ts';
import { factorsAt, type RoutineName, similarityRoutines } from './routines.ts';
import type { Similarities } from './similarities.ts';

const space = new Workspace();
const programs = new Map<number, Compiled<RoutineName> | undefined>();

class VectorSimilarities implements Similarities {
  readonly factors: Float64Array[] = [];
  private readonly routines: Compiled<RoutineName>;
  /** The address of the last factor. */
  private readonly last: number;

  constructor(factors: readonly Float64Array[], n: number, routines: Compiled<RoutineName>) {
    this.routines = routines;
    this.last = factorsAt(n) + 8 * n * n * (factors.length - 1);
    space.reserve(this.last + 8 * n * n);
    for (let k = 0, at = factorsAt(n) / 8; k < factors.length; k++, at += n * n) {
      space.numbers.set(factors[k], at);
      this.factors.push(space.numbers.subarray(at, at + n * n));
    }
  }

  toHessenberg(): void {
    this.routines.toHessenberg(this.last, 0, 0, 0);
  }

  chase(low: number, high: number, x: number, y: number, z: number): void {
    const { numbers } = space;
    numbers[0] = x;
    numbers[1] = y;
    numbers[2] = z;
    this.routines.chase(low, high, 0, 0);
  }

  turn(i: number, low: number, high: number, c: number, s: number): void {
    const { numbers } = space;
    numbers[0] = c;
    numbers[1] = s;
    this.routines.turn(i, low, high, this.last);
  }
}

/** The similarities in WebAssembly, on copies of the factors; nothing where that is missing or forbidden. */
export function vectorSimilarities(factors: readonly Float64Array[], n: number): Similarities | undefined {
  if (!programs.has(n)) programs.set(n, space.compile(similarityRoutines(n)));
  const routines = programs.get(n);
  return routines && new VectorSimilarities(factors, n, routines);
}
