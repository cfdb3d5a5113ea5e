// The loops of `ChainProduct`, for one n and k. Each Y_j is held by columns, the first at address 0. Addresses are in bytes.
import {
  advance,
  type Code,
  f64,
  f64x2,
  i32,
  int,
  type Local,
  loop,
  type Routine,
  real,
  repeatWhile,
  set,
  times,
} from '../kernels/assembler.ts';

export type ProductRoutineName = 'multiplyOut' | 'gather' | 'carry' | 'gram';

/** The backward error is this many roundings at most, which leaves Newton's method eleven digits. */
const LARGEST_MULTIPLIER = 3e4;
/** More vectors than this do not stay in registers. */
const WIDEST_GROUP = 8;

export interface ProductShape {
  readonly n: number;
  readonly k: number;
  /** A column is `groups` of `group` vectors, and has `rows` numbers: zeros make up the last. */
  readonly group: number;
  readonly groups: number;
  readonly rows: number;
  /** The numbers in one Y_j. */
  readonly block: number;
}

export function productShapeOf(n: number, k: number): ProductShape {
  const vectors = Math.ceil((n + k) / 2);
  const groups = Math.ceil(vectors / WIDEST_GROUP);
  const group = Math.ceil(vectors / groups);
  const rows = 2 * group * groups;
  return { n, k, group, groups, rows, block: rows * (n + k) };
}

const { add, mul, load, store, splat } = f64x2;
const ZERO = splat(real(0));
// These count in numbers.
const step = (numbers: number): Code => int(8 * numbers);
const past = (address: Code, numbers: number): Code => i32.add(address, step(numbers));

/** Writes to `out` the first n columns at `y` times factors `stride` apart, and adds the column at `start` if there is one. */
type Combination = (out: Code, start: Code | undefined, y: Code, factors: Code, stride: number) => Code;

function combination({ n, group, rows }: ProductShape, local: Local): Combination {
  const [part, column, at] = times(3, () => local('i32'));
  const factor = local('v128');
  const sums = times(group, () => local('v128'));
  return (out, start, y, factors, stride) =>
    loop(
      part,
      int(0),
      step(rows),
      step(2 * group),
      sums.map((sum, v) => set(sum, start ? load(i32.add(start, part), 16 * v) : ZERO)),
      set(at, factors),
      loop(
        column,
        i32.add(y, part),
        past(y, n * rows),
        step(rows),
        set(factor, splat(f64.load(at))),
        sums.map((sum, v) => set(sum, add(sum, mul(factor, load(column, 16 * v))))),
        advance(at, step(stride)),
      ),
      sums.map((sum, v) => store(i32.add(out, part), sum, 16 * v)),
    );
}

/** Finds Y_j from Y_{j+1}, which follows it, and from link j and its borders. Gives 1 if an entry is too large or not finite. */
function multiplyOut(shape: ProductShape): Routine {
  const { n, k, rows, block } = shape;
  return ([y, link, borders], local) => {
    const combine = combination(shape, local);
    const [column, next] = times(2, () => local('i32'));
    const [entry, faults] = times(2, () => local('v128'));
    const columns = (first: number, below: number, ...body: Code[]): Code =>
      loop(column, past(y, first * rows), past(y, below * rows), step(rows), body, advance(link, step(1)));
    const addBorder = (b: number): Code =>
      f64.store(column, f64.add(f64.load(column, 8 * (n + b)), f64.load(borders, 8 * b * n)), 8 * (n + b));
    const check = (v: number): Code => [
      set(entry, f64x2.abs(load(column, 16 * v))),
      set(
        faults,
        [faults, f64x2.less(splat(real(LARGEST_MULTIPLIER)), entry), f64x2.differ(entry, entry)].reduce(f64x2.or),
      ),
    ];
    return [
      set(next, past(y, block)),
      columns(0, n, combine(column, undefined, next, link, n + k), times(k, addBorder), advance(borders, step(1))),
      columns(n, n + k, combine(column, past(column, block), next, link, n + k)),
      columns(0, n + k, times(rows / 2, check)),
      f64x2.any(faults),
    ];
  };
}

/** Adds Σ Y_{j+1}·r_j to `closing`, over the Y below `end`. */
function gather(shape: ProductShape): Routine {
  const { n, block } = shape;
  return ([end, r, closing], local) => {
    const combine = combination(shape, local);
    const y = local('i32');
    return [loop(y, step(block), end, step(block), combine(closing, closing, y, r, 1), advance(r, step(n))), int(0)];
  };
}

/** Writes x_{j+1} = Φ_j·x_j + C_j·q − r_j over r_j, for the links below `end`. Just before r_0 lies x_0. */
function carry({ n, k }: ProductShape): Routine {
  return ([link, end, r, q], local) => {
    const [x, at] = times(2, () => local('i32'));
    const sums = local('v128');
    const paired = n - (n % 2);
    const products = times(paired / 2, (v) => mul(load(link, 16 * v), load(x, 16 * v)));
    const others = times(n + k - paired, (i) => paired + i).map((c) =>
      f64.mul(f64.load(link, 8 * c), c < n ? f64.load(x, 8 * c) : f64.load(q, 8 * (c - n))),
    );
    const row = [
      set(sums, products.reduce(add, ZERO)),
      f64.store(at, f64.sub([f64x2.first(sums), f64x2.second(sums), ...others].reduce(f64.add), f64.load(at))),
      advance(link, step(n + k)),
    ];
    const each = loop(at, past(x, n), past(x, 2 * n), step(1), row);
    return [set(x, past(r, -n)), repeatWhile(i32.less(link, end), each, advance(x, step(n))), int(0)];
  };
}

/** Adds Σ W_j·W_jᵀ to `sum`, for the first n columns W_j of the Y from the second up to `end`. */
function gram(shape: ProductShape): Routine {
  const { rows, block } = shape;
  return ([end, sum], local) => {
    const combine = combination(shape, local);
    const [y, column, row] = times(3, () => local('i32'));
    const each = [combine(column, column, y, row, rows), advance(row, step(1))];
    return [
      loop(y, step(block), end, step(block), set(row, y), loop(column, sum, past(sum, block), step(rows), each)),
      int(0),
    ];
  };
}

export function productRoutines(shape: ProductShape): Record<ProductRoutineName, Routine> {
  return { multiplyOut: multiplyOut(shape), gather: gather(shape), carry: carry(shape), gram: gram(shape) };
}
