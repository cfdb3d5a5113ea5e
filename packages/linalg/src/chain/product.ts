// A chain multiplied out from its end. The last link and the borders are n + k rows Y, in x_j and q. Putting in
// x_{j+1} = Φ_j x_j + C_j q − r_j moves them back one link:
//
//     Y_j = Y_{j+1} | Φ_j  C_j |  +  |  0   0 |
//                   |  0    I  |     | B_j  0 |
//
// This is Gaussian elimination on the pivots −I, with the entries of Y as its multipliers, so it is backward stable
// while they stay small. It takes a ninth of the arithmetic of reflections.
import { type Compiled, Workspace } from '../kernels/workspace.ts';
import { DenseSystem } from '../lu.ts';
import { type ProductRoutineName, type ProductShape, productRoutines, productShapeOf } from './product-routines.ts';
import type { ChainEntries } from './reduction.ts';

/** All chains share one memory. It holds the products of the one that was used last; another makes its own again. */
const space = new Workspace();
let resident: ChainProduct | undefined;

const programs = new Map<string, Compiled<ProductRoutineName> | undefined>();

export class ChainProduct {
  private readonly chain: ChainEntries;
  private readonly corner: Float64Array;
  private readonly shape: ProductShape;
  private readonly routines: Compiled<ProductRoutineName>;
  // Places in the memory, in numbers: behind Y_0 … Y_N come the links, the borders, and scratch.
  private readonly linksAt: number;
  private readonly bordersAt: number;
  private readonly scratchAt: number;

  /** Nothing where WebAssembly is missing or forbidden. */
  static of(chain: ChainEntries, corner: Float64Array): ChainProduct | undefined {
    const shape = productShapeOf(chain.n, chain.k);
    const key = `${chain.n} ${chain.k}`;
    if (!programs.has(key)) programs.set(key, space.compile(productRoutines(shape)));
    const routines = programs.get(key);
    return routines && new ChainProduct(chain, corner, shape, routines);
  }

  private constructor(
    chain: ChainEntries,
    corner: Float64Array,
    shape: ProductShape,
    routines: Compiled<ProductRoutineName>,
  ) {
    this.chain = chain;
    this.corner = corner;
    this.shape = shape;
    this.routines = routines;
    this.linksAt = (chain.length + 1) * shape.block;
    this.bordersAt = this.linksAt + chain.links.length;
    this.scratchAt = this.bordersAt + chain.borders.length;
  }

  /** Writes the system that is left in x_0 and q. False, as soon as it shows, if a multiplier is too large or not finite. */
  reduce(closure: Float64Array): boolean {
    if (!this.multiplyOut()) return false;
    this.readBlock(0, closure);
    const { n, k } = this.chain;
    for (let i = 0; i < n; i++) closure[i * (n + k + 1)] -= 1;
    return true;
  }

  /** As `Chain.solve`, with the factors of what `reduce` left. */
  solve(x: Float64Array, closure: DenseSystem, closing: Float64Array): void {
    if (resident !== this) this.multiplyOut();
    const { n, k, length } = this.chain;
    const { linksAt, scratchAt } = this;
    const { numbers } = space;
    const r = scratchAt + n;
    // The right-hand sides of the last link and the borders become those of the closure, and then x_0 and q.
    const last = r + (length - 1) * n;
    numbers.set(x, r);
    this.routines.gather(8 * length * this.shape.block, 8 * r, 8 * last, 0);
    for (let i = 0; i < n + k; i++) closing[i] = numbers[last + i];
    closure.solve(closing);
    for (let i = 0; i < n + k; i++) numbers[(i < n ? scratchAt : last) + i] = closing[i];
    this.routines.carry(8 * linksAt, 8 * (linksAt + (length - 1) * n * (n + k)), 8 * r, 8 * (last + n));
    numbers.copyWithin(last, last + n, last + n + k);
    x.set(numbers.subarray(scratchAt, last + k));
  }

  /**
   * The logarithm of √det(I + Σ W_j W_jᵀ), where W_j are the first n columns of Y_j. Reflections leave the same rows
   * made orthonormal, and so a determinant that is smaller by this factor.
   */
  logGrowth(): number {
    if (resident !== this) this.multiplyOut();
    const { n, k, length } = this.chain;
    const { scratchAt } = this;
    this.writeIdentity(scratchAt);
    this.routines.gram(8 * length * this.shape.block, 8 * scratchAt, 0, 0);
    const gram = new DenseSystem(n + k);
    this.readBlock(scratchAt, gram.matrix);
    gram.factor();
    return gram.determinant().log / 2;
  }

  /** From Y_N, which is the identity with D in its corner. */
  private multiplyOut(): boolean {
    const { n, k, length, links, borders } = this.chain;
    const { rows, block } = this.shape;
    const { linksAt, bordersAt } = this;
    resident = this;
    space.reserve(8 * (this.scratchAt + length * n + rows + block));
    const { numbers } = space;
    numbers.set(links, linksAt);
    numbers.set(borders, bordersAt);
    this.writeIdentity(length * block);
    for (let b = 0; b < k; b++)
      for (let c = 0; c < k; c++) numbers[length * block + (n + c) * rows + n + b] = this.corner[b * k + c];
    for (let j = length - 1; j >= 0; j--)
      if (this.routines.multiplyOut(8 * j * block, 8 * (linksAt + j * n * (n + k)), 8 * (bordersAt + j * k * n), 0))
        return false;
    return true;
  }

  private writeIdentity(at: number): void {
    const { rows, block } = this.shape;
    const numbers = space.numbers.fill(0, at, at + block);
    for (let e = 0; e < block; e += rows + 1) numbers[at + e] = 1;
  }

  /** To a matrix by rows. */
  private readBlock(at: number, out: Float64Array): void {
    const { n, k, rows } = this.shape;
    const { numbers } = space;
    for (let i = 0; i < n + k; i++) for (let c = 0; c < n + k; c++) out[i * (n + k) + c] = numbers[at + c * rows + i];
  }
}
