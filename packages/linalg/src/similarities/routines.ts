// The similarities in f64x2, for one n. Address 0 holds a reflection's vector, or a rotation's cosine and sine. The
// factors follow, and `last` is the address of the last. The arithmetic is that of the plain loops, in the same order.
import {
  type Access,
  advance,
  apart,
  type Code,
  f64,
  f64x2,
  firstHalf,
  give,
  i32,
  int,
  type Local,
  least,
  loop,
  not,
  type Routine,
  real,
  repeatWhile,
  set,
  times,
  when,
} from '../kernels/assembler.ts';

export type RoutineName = 'toHessenberg' | 'chase' | 'turn';

const ZERO = real(0);
const ORIGIN = int(0);
/** This many pairs of vectors are reflected at once, which hides the latency of their sums. */
const PAIRS = 3;
const { add, sub, mul, splat } = f64x2;

/** The address of the first factor. */
export function factorsAt(n: number): number {
  return 16 * Math.ceil(n / 2);
}

function entryOf(matrix: Code, n: number, row: Code, column: Code): Code {
  return i32.add(matrix, i32.mul(i32.add(i32.mul(row, int(n)), column), int(8)));
}

const next = (index: Code, by: number = 1): Code => i32.add(index, int(by));

/** `count` vectors from the address `first` on, `stride` bytes apart, whose entries are `gap` bytes apart. */
interface Vectors {
  readonly first: Code;
  readonly count: Code;
  readonly stride: number;
  readonly gap: number;
}

/** The parts `from` to `last` of the columns that begin in a row: what a matrix on the left acts on. */
function columnsOf(matrix: Code, n: number, row: Code, from: Code, last: Code): Vectors {
  return { first: entryOf(matrix, n, row, from), count: next(i32.sub(last, from)), stride: 8, gap: 8 * n };
}

/** The same of the rows that begin in a column, for a matrix on the right. */
function rowsOf(matrix: Code, n: number, column: Code, from: Code, last: Code): Vectors {
  return { first: entryOf(matrix, n, from, column), count: next(i32.sub(last, from)), stride: 8 * n, gap: 8 };
}

type Body = (at: Code, access: Access, pairs: number) => Code;

/** Code that takes vectors `most` pairs at a time, then in single pairs, and then the odd one. */
function inPairs(local: Local): (vectors: Vectors, most: number, body: Body) => Code {
  const [at, end] = [local('i32'), local('i32')];
  return ({ first, count, stride }, most, body) => [
    set(at, first),
    set(end, i32.add(at, i32.mul(count, int(stride)))),
    [...new Set([most, 1])].map((pairs) =>
      repeatWhile(
        i32.less(next(at, (2 * pairs - 1) * stride), end),
        body(at, stride === 8 ? f64x2 : apart(stride), pairs),
        advance(at, int(2 * pairs * stride)),
      ),
    ),
    when(i32.less(at, end), body(at, firstHalf, 1)),
  ];
}

/** Code that runs `then` if the vector at address 0, of `bytes`, is off the first axis. It first aims the reflection. */
function aimer(local: Local, inverse: Code): (bytes: Code, ...then: Code[]) => Code {
  const at = local('i32');
  const [squares, head, norm] = times(3, () => local('f64'));
  return (bytes, ...then) => [
    set(squares, ZERO),
    loop(at, int(8), bytes, int(8), set(squares, f64.add(squares, f64.mul(f64.load(at), f64.load(at))))),
    when(
      f64.differ(squares, ZERO),
      set(head, f64.load(ORIGIN)),
      set(norm, f64.sqrt(f64.add(squares, f64.mul(head, head)))),
      when(f64.less(head, ZERO), set(norm, f64.neg(norm))),
      set(head, f64.add(head, norm)),
      f64.store(ORIGIN, head),
      set(inverse, splat(f64.div(real(1), f64.mul(norm, head)))),
      then,
    ),
  ];
}

function toHessenberg(n: number): Routine {
  return ([last], local) => {
    const [j, top, matrix, following, bytes, k, entry] = times(7, () => local('i32'));
    const [inverse, weight, value] = times(3, () => local('v128'));
    const sums = times(PAIRS, () => local('v128'));
    const [each, aim] = [inPairs(local), aimer(local, inverse)];
    const along = (start: Code, from: number, gap: number, ...body: Code[]): Code => [
      set(entry, next(start, from * gap)),
      loop(k, int(8 * from), bytes, int(8), body, advance(entry, int(gap))),
    ];
    const reflect = (vectors: Vectors): Code =>
      each(vectors, PAIRS, (at, { load, store }, pairs) => {
        const forPairs = (make: (sum: Code, offset: number) => Code): Code =>
          times(pairs, (p) => make(sums[p], 2 * p * vectors.stride));
        const forEntries = (make: (sum: Code, offset: number) => Code): Code =>
          along(at, 0, vectors.gap, set(weight, splat(f64.load(k))), forPairs(make));
        return [
          forPairs((sum) => set(sum, splat(ZERO))),
          forEntries((sum, offset) => set(sum, add(sum, mul(weight, load(entry, offset))))),
          forPairs((sum) => set(sum, mul(sum, inverse))),
          forEntries((sum, offset) => [
            set(value, sub(load(entry, offset), mul(sum, weight))),
            store(entry, value, offset),
          ]),
        ];
      });
    const clearColumn = [
      set(top, j),
      set(following, next(matrix, 8 * n * n)),
      when(not(i32.less(matrix, last)), advance(top, int(1)), set(following, int(factorsAt(n)))),
      set(bytes, i32.mul(i32.sub(int(n), top), int(8))),
      along(entryOf(matrix, n, top, j), 0, 8 * n, f64.store(k, f64.load(entry))),
      aim(
        bytes,
        reflect(columnsOf(matrix, n, top, j, int(n - 1))),
        reflect(rowsOf(following, n, top, int(0), int(n - 1))),
      ),
      along(entryOf(matrix, n, top, j), 1, 8 * n, f64.store(entry, ZERO)),
    ];
    const eachFactor = loop(matrix, int(factorsAt(n)), next(last), int(8 * n * n), clearColumn);
    return [loop(j, int(0), int(n - 1), int(1), eachFactor), int(0)];
  };
}

function chase(n: number): Routine {
  const h = int(factorsAt(n));
  return ([low, high], local) => {
    const [j, bulge] = [local('i32'), local('i32')];
    const [inverse, sum] = [local('v128'), local('v128')];
    const [weights, entries] = times(2, () => times(3, () => local('v128')));
    const [each, aim] = [inPairs(local), aimer(local, inverse)];
    const reflect = (vectors: Vectors, length: number): Code =>
      each(vectors, 1, (at, { load, store }) => [
        times(length, (k) => set(entries[k], load(at, k * vectors.gap))),
        set(sum, mul(times(length, (k) => mul(weights[k], entries[k])).reduce(add), inverse)),
        times(length, (k) => [
          set(entries[k], sub(entries[k], mul(sum, weights[k]))),
          store(at, entries[k], k * vectors.gap),
        ]),
      ]);
    const onBothSides = (top: Code, from: Code, length: number): Code =>
      aim(
        int(8 * length),
        times(length, (k) => set(weights[k], splat(f64.load(ORIGIN, 8 * k)))),
        reflect(columnsOf(h, n, top, from, high), length),
        reflect(rowsOf(h, n, top, low, least(high, next(top, 3))), length),
      );
    const clear = (length: number): Code => [
      set(bulge, entryOf(h, n, next(j), j)),
      times(length, (k) => f64.store(ORIGIN, f64.load(bulge, 8 * n * k), 8 * k)),
      onBothSides(next(j), j, length),
      times(length - 1, (k) => f64.store(bulge, ZERO, 8 * n * (k + 1))),
    ];
    return [onBothSides(low, low, 3), loop(j, low, next(high, -2), int(1), clear(3)), clear(2), int(0)];
  };
}

function turn(n: number): Routine {
  return ([i, low, high, last], local) => {
    const [triangle, corner] = [local('i32'), local('i32')];
    const [c, s, x, y, turned] = times(5, () => local('v128'));
    const [top, below, length] = times(3, () => local('f64'));
    const each = inPairs(local);
    const rotate = (vectors: Vectors): Code =>
      each(vectors, 1, (at, { load, store }) => [
        set(x, load(at)),
        set(y, load(at, vectors.gap)),
        set(turned, add(mul(c, x), mul(s, y))),
        store(at, turned),
        set(turned, sub(mul(c, y), mul(s, x))),
        store(at, turned, vectors.gap),
      ]);
    const throughTriangle = [
      rotate(rowsOf(triangle, n, i, low, next(i))),
      set(corner, entryOf(triangle, n, i, i)),
      set(top, f64.load(corner)),
      set(below, f64.load(corner, 8 * n)),
      set(length, f64.sqrt(f64.add(f64.mul(top, top), f64.mul(below, below)))),
      when(f64.equal(length, ZERO), give(int(0))),
      set(c, splat(f64.div(top, length))),
      set(s, splat(f64.div(below, length))),
      rotate(columnsOf(triangle, n, i, i, high)),
      f64.store(corner, ZERO, 8 * n),
    ];
    return [
      set(c, splat(f64.load(ORIGIN))),
      set(s, splat(f64.load(ORIGIN, 8))),
      rotate(columnsOf(last, n, i, low, high)),
      loop(triangle, int(factorsAt(n)), last, int(8 * n * n), throughTriangle),
      rotate(rowsOf(last, n, i, low, high)),
      int(0),
    ];
  };
}

export function similarityRoutines(n: number): Record<RoutineName, Routine> {
  return { toHessenberg: toHessenberg(n), chase: chase(n), turn: turn(n) };
}
