import { Chain, genericVector, rescale, resized, toUnitLength, zeros } from '@bautin/linalg';

/** Any two seeds that give unrelated vectors, for the first right and left borders. */
const BORDER_SEEDS = [0, 1000];

/** Multiplies each knot's pair (real parts, imaginary parts) by i. */
function timesI(v: Float64Array, size: number): Float64Array {
  return v.map((_, e) => (e % (2 * size) < size ? -v[e + size] : v[e - size]));
}

/** Transfer matrices one after another: `size` rows each, of which only the first `size` entries count. */
export interface Links {
  readonly links: Float64Array;
  /** The further entries in a row. */
  readonly k: number;
}

/**
 * The equations Φ_j·x_j − x_{j+1} + q·left_j = r_j, closed by x_N = exp(i·angle)·x_0, with the border right·x = 1.
 * Without r, q is 0 exactly where that factor is a multiplier. A solution holds the knots, and then q.
 */
export class ClosedLinks {
  /** Unit vectors; for a complex factor, also i times the first. Row j is the equation for knot j + 1. */
  left: Float64Array[] = [];
  right: Float64Array[] = [];
  readonly chain: Chain;
  /** 2 if the factor is complex. A knot then has its real parts, and then its imaginary parts. */
  readonly copies: 1 | 2;
  private readonly size: number;

  constructor(size: number, length: number, copies: 1 | 2) {
    this.size = size;
    this.copies = copies;
    this.chain = new Chain(copies * size, copies, length);
  }

  /** Near a singular matrix, any borders give its null vectors. Those are the best borders. */
  findBorders(source: Links | undefined, angle: number, seed: number = 0): void {
    const { n, length } = this.chain;
    this.useBorders(...BORDER_SEEDS.map((own) => genericVector(length * n, own + seed)));
    const [right, reversed] = [false, true].map((transposed) =>
      this.solve(source, angle, transposed).slice(0, -this.copies),
    );
    this.useBorders(
      right,
      reversed.map((_, e) => reversed[(length - 1 - Math.floor(e / n)) * n + (e % n)]),
    );
  }

  /** The right one, then the left. */
  useBorders(...vectors: Float64Array[]): void {
    [this.right, this.left] = vectors.map((vector) => {
      const unit = toUnitLength(vector);
      return this.copies === 1 ? [unit] : [unit, timesI(unit, this.size)];
    });
  }

  /** For a factor that is no multiplier: q is then apart from the knots. */
  useNoBorders(): void {
    const { n, length, corner } = this.chain;
    this.left = this.right = Array.from({ length: this.copies }, () => zeros(length * n));
    for (let b = 0; b < this.copies; b++) corner[b * (this.copies + 1)] = 1;
  }

  /** The rows of what is added at the end of each link. As in the equations, the last is divided by the factor. */
  rowsOf(gains: Float64Array, angle: number): Float64Array {
    const { size, copies } = this;
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    const rows = resized(gains, gains.length + copies);
    for (let e = gains.length - copies * size, i = 0; i < size; i++, e++) {
      rows[e] = cosine * gains[e] + (copies === 2 ? sine * gains[e + size] : 0);
      if (copies === 2) rows[e + size] = cosine * gains[e + size] - sine * gains[e];
    }
    return rows;
  }

  /** After `solve` at the same angle: the solution with these gains, and with right·x = 0. */
  respond(gains: Float64Array, angle: number): Float64Array {
    const x = rescale(this.rowsOf(gains, angle), -1);
    this.chain.solve(x);
    return x;
  }

  /** Leaves `chain` factored. The transposed system is the chain of the transposed links, in reverse. */
  solve(source: Links | undefined, angle: number, transposed: boolean = false): Float64Array {
    const { chain, size, copies } = this;
    const { n, length, links, borders } = chain;
    const x = zeros(length * n + copies);
    if (!source) return x.fill(Number.NaN);
    const width = size + source.k;
    for (let j = 0; j < length; j++) {
      const own = transposed ? length - 1 - j : j;
      const [cosine, sine] = own === length - 1 ? [Math.cos(angle), Math.sin(angle)] : [1, 0];
      for (let row = 0; row < n; row++) {
        for (let column = 0; column < n; column++) {
          const r = transposed ? column : row;
          const c = transposed ? row : column;
          const turn = r < size === c < size ? cosine : r < size ? sine : -sine;
          links[(j * n + row) * (n + copies) + column] =
            turn * source.links[(own * size + (r % size)) * width + (c % size)];
        }
        for (let b = 0; b < copies; b++) {
          links[(j * n + row) * (n + copies) + n + b] = this.left[b][j * n + row];
          borders[(j * copies + b) * n + row] = this.right[b][j * n + row];
        }
      }
    }
    x[length * n] = 1;
    if (chain.factor()) chain.solve(x);
    else x.fill(Number.NaN);
    return x;
  }
}
