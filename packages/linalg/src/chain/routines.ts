// The reduction of a chain, written out for one n and k. The panels begin at address 0, and `end` lies behind the last.
// Behind the last link's borders lies a block of zeros. Addresses are in bytes.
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
  when,
} from '../kernels/assembler.ts';

export type RoutineName = 'reduce' | 'reflect' | 'substituteBack';

/** Sizes and places within a panel, in numbers. */
export interface Panel {
  readonly n: number;
  readonly k: number;
  /** An even number: a row of zeros makes up the last vector of each column. */
  readonly rows: number;
  /** For each reflection: 1 / the diagonal of R, and the factor of v·vᵀ. They follow the columns. */
  readonly inverses: number;
  readonly factors: number;
  readonly size: number;
}

export function panelOf(n: number, k: number): Panel {
  const rows = 2 * n + k + (k % 2);
  const inverses = rows * (3 * n + 2 * k);
  return { n, k, rows, inverses, factors: inverses + n, size: inverses + 2 * n };
}

const ZERO = real(0);
const { add, sub, mul, div } = f64;

// These count in numbers, from an address.
const step = (numbers: number): Code => int(8 * numbers);
const past = (address: Code, numbers: number): Code => i32.add(address, step(numbers));
const load = (address: Code, index: number): Code => f64.load(address, 8 * index);
const store = (address: Code, index: number, value: Code): Code => f64.store(address, value, 8 * index);
const loadTwo = (address: Code, index: number): Code => f64x2.load(address, 8 * index);
const storeTwo = (address: Code, index: number, value: Code): Code => f64x2.store(address, value, 8 * index);

/** Code that fills a panel from the one before it, its link, and the borders of the next link. */
function fillPanel({ n, k, rows, inverses, size }: Panel, panel: Code, link: Code, borders: Code, local: Local): Code {
  const [from, to, entry] = times(3, () => local('i32'));
  // Never set, and variables begin at zero.
  const zeros = local('v128');
  const columns = (first: number, below: number, ...body: Code[]): Code =>
    loop(to, past(panel, first * rows), past(panel, below * rows), step(rows), body);
  const carryOver = [
    times((n + k) >> 1, (p) => storeTwo(to, 2 * p, loadTwo(from, 2 * p))),
    (n + k) % 2 ? store(to, n + k - 1, load(from, n + k - 1)) : [],
    advance(from, step(rows)),
  ];
  const addBorder = (b: number): Code =>
    times(n + k, (i) =>
      store(to, i, add(load(to, i), mul(load(entry, b * n), load(panel, (3 * n + k + b) * rows + i)))),
    );
  const linkColumn = [times(n, (i) => store(to, n + k + i, load(entry, i * (n + k)))), advance(entry, step(1))];
  return [
    columns(
      0,
      inverses / rows,
      times(rows / 2, (p) => storeTwo(to, 2 * p, zeros)),
    ),
    set(from, past(panel, n * rows + n - size)),
    columns(0, n, carryOver),
    columns(2 * n, inverses / rows, carryOver),
    set(entry, borders),
    columns(n, 2 * n, times(k, addBorder), advance(entry, step(1))),
    times(n, (i) => store(panel, (n + i) * rows + n + k + i, real(-1))),
    set(entry, link),
    columns(0, n, linkColumn),
    columns(3 * n, 3 * n + k, linkColumn),
  ];
}

/** Code that clears a panel's first n columns, with the vector of each reflection in registers. It flips `odd` with the sign. */
function reflectPanel({ n, rows, inverses, factors }: Panel, panel: Code, odd: Code, local: Local): Code {
  const column = local('i32');
  const [head, pivot, factor] = times(3, () => local('f64'));
  const sums = local('v128');
  const vector = times(rows / 2, () => local('v128'));
  return times(n, (c) => {
    const first = c >> 1;
    const pairs = times(rows / 2 - first, (p) => first + p);
    const diagonal = c * rows + c;
    const product = (other: (p: number) => Code): Code => [
      set(sums, pairs.map((p) => f64x2.mul(vector[p], other(p))).reduce(f64x2.add)),
      add(f64x2.first(sums), f64x2.second(sums)),
    ];
    const takeHead = set(vector[first], c % 2 ? f64x2.pair(ZERO, head) : f64x2.pair(head, load(panel, diagonal + 1)));
    return [
      set(head, load(panel, diagonal)),
      takeHead,
      pairs.slice(1).map((p) => set(vector[p], loadTwo(panel, c * rows + 2 * p))),
      set(pivot, f64.sqrt(product((p) => vector[p]))),
      when(f64.less(ZERO, head), set(pivot, f64.neg(pivot))),
      set(odd, i32.xor(odd, f64.less(ZERO, pivot))),
      set(head, sub(head, pivot)),
      takeHead,
      set(factor, div(real(1), mul(head, pivot))),
      store(panel, diagonal, head),
      store(panel, inverses + c, div(real(1), pivot)),
      store(panel, factors + c, factor),
      loop(
        column,
        past(panel, (c + 1) * rows),
        past(panel, inverses),
        step(rows),
        set(
          sums,
          f64x2.splat(
            mul(
              factor,
              product((p) => loadTwo(column, 2 * p)),
            ),
          ),
        ),
        pairs.map((p) => storeTwo(column, 2 * p, f64x2.add(loadTwo(column, 2 * p), f64x2.mul(sums, vector[p])))),
      ),
    ];
  });
}

/** Gives 1 if the sign is negative. */
function reduce(shape: Panel): Routine {
  const { n, k, size } = shape;
  return ([end, borders, link], local) => {
    const [panel, odd] = times(2, () => local('i32'));
    const each = [
      advance(link, step(n * (n + k))),
      advance(borders, step(k * n)),
      fillPanel(shape, panel, link, past(borders, k * n), local),
      reflectPanel(shape, panel, odd, local),
    ];
    return [loop(panel, step(size), end, step(size), each), odd];
  };
}

function reflect({ n, k, rows, factors, size }: Panel): Routine {
  return ([end, , x, q], local) => {
    const [panel, at] = times(2, () => local('i32'));
    const sum = local('f64');
    const stack = times(2 * n + k, () => local('f64'));
    const reflection = (c: number): Code => {
      const below = stack.slice(c);
      const v = (i: number): Code => load(panel, c * rows + c + i);
      return [
        set(sum, mul(load(panel, factors + c), below.map((entry, i) => mul(v(i), entry)).reduce(add))),
        below.map((entry, i) => set(entry, add(entry, mul(sum, v(i))))),
      ];
    };
    const each = [
      advance(at, step(n)),
      times(n, (i) => set(stack[n + k + i], load(at, i))),
      times(n, reflection),
      times(n, (i) => store(at, i, stack[i])),
      times(n + k, (i) => set(stack[i], stack[n + i])),
    ];
    return [
      times(n + k, (i) => set(stack[i], i < n ? load(x, i) : load(q, i - n))),
      set(at, x),
      loop(panel, step(size), end, step(size), each),
      times(n + k, (i) => (i < n ? store(x, i, stack[i]) : store(q, i - n, stack[i]))),
      int(0),
    ];
  };
}

/** It walks backward, so `borders` is the block of zeros behind them. */
function substituteBack({ n, k, rows, inverses, size }: Panel): Routine {
  return ([panel, borders, x, at], local) => {
    // These follow a panel's columns.
    const unknowns = times(3 * n + 2 * k, () => local('f64'));
    const row = (i: number): Code => {
      // The newest unknown comes last, so that the rest of the sum need not wait for it.
      const terms = unknowns.map((unknown, c) => mul(unknown, load(panel, c * rows + i))).slice(i + 1);
      const value = mul(terms.reduceRight(sub, load(at, i)), load(panel, inverses + i));
      return [set(unknowns[i], value), store(at, i, unknowns[i])];
    };
    const addBorder = (b: number): Code => {
      const total = unknowns[3 * n + k + b];
      return set(total, times(n, (c) => mul(load(borders, b * n + c), unknowns[n + c])).reduce(add, total));
    };
    return [
      times(2 * n, (i) => set(unknowns[n + i], load(x, i % n))),
      times(k, (b) => set(unknowns[3 * n + b], load(at, b))),
      repeatWhile(
        i32.less(step(size), panel),
        advance(panel, step(-size)),
        advance(at, step(-n)),
        times(n, row).reverse(),
        times(k, addBorder),
        advance(borders, step(-k * n)),
        times(n, (i) => set(unknowns[n + i], unknowns[i])),
      ),
      int(0),
    ];
  };
}

export function chainRoutines(shape: Panel): Record<RoutineName, Routine> {
  return { reduce: reduce(shape), reflect: reflect(shape), substituteBack: substituteBack(shape) };
}
