// Banded elimination of two intervals at once, one in each half of an f64x2. Loops over the stages are written out.
// The factors list their multipliers and variables that are not 0, so the work follows the sparsity within the band.
import {
  advance,
  type Code,
  f64,
  f64x2,
  give,
  i32,
  int,
  type Local,
  least,
  loop,
  type Routine,
  real,
  repeatWhile,
  set,
  times,
  when,
} from '../kernels/assembler.ts';
import { ENTRY, type Layout, PIVOT } from './layout.ts';

const { add, sub, mul, load, store, splat, any } = f64x2;
const ZERO = splat(real(0));
/** Rows are exchanged only when a multiplier would exceed this, as in sparse solvers. So the two halves seldom part. */
const LARGEST_MULTIPLIER = 32;

/** base + index · stride */
export function placeOf(base: Code, index: Code, stride: number): Code {
  return i32.add(base, i32.mul(index, int(stride)));
}

/** Code that exchanges one half of the entries from `from` to `below` with those `gap` bytes on. */
function exchanger(local: Local): (lane: number, from: Code, below: Code, gap: Code) => Code {
  const [at, kept] = [local('i32'), local('f64')];
  return (lane, from, below, gap) =>
    loop(
      at,
      from,
      below,
      int(ENTRY),
      set(kept, f64.load(at, 8 * lane)),
      f64.store(at, f64.load(i32.add(at, gap), 8 * lane), 8 * lane),
      f64.store(i32.add(at, gap), kept, 8 * lane),
    );
}

/** The entries from `target` on, less `factor` times the `sources`. */
function subtract(target: Code, factor: Code, sources: readonly Code[]): Code {
  return sources.map((source, s) => store(target, sub(load(target, s * ENTRY), mul(factor, source)), s * ENTRY));
}

/** Added in halves. */
function total(terms: readonly Code[]): Code {
  const half = terms.length >> 1;
  return half === 0 ? terms[0] : add(total(terms.slice(0, half)), total(terms.slice(half)));
}

/** Factors the band of a record. Gives a bit for each half whose determinant is negative, or -1 if one is singular. */
export function factorRoutine(layout: Layout): Routine {
  const { degree, rows, below, above, bandRow, pivots, pivotRow, distances, touched } = layout;
  return ([record], local) => {
    const exchange = exchanger(local);
    const [k, own, top, diagonal, count, bottom, end, chunk, at, from, best, signs] = times(12, () => local('i32'));
    const [listed, distance, lastTouched, lastMultiplier] = times(4, () => local('i32'));
    const [largest, inverse, factor, poison] = times(4, () => local('v128'));
    const sources = times(degree, () => local('v128'));
    /** The first row of the variable that lies `ahead` of that of `row`. */
    const firstRow = (row: Code, ahead: number): Code =>
      placeOf(int(ahead * degree), i32.div(row, int(degree)), degree);
    const downColumn = (...body: Code[]): Code => loop(at, i32.add(diagonal, int(bandRow)), bottom, int(bandRow), body);
    const choosePivot = (lane: number): Code => {
      const size = (of: Code): Code => f64.abs(f64.load(of, 8 * lane));
      return [
        set(best, diagonal),
        downColumn(when(f64.less(size(best), size(at)), set(best, at))),
        set(best, i32.sub(best, diagonal)),
        when(
          best,
          exchange(lane, diagonal, end, best),
          i32.store(own, i32.div(best, int(bandRow)), PIVOT.rows + 4 * lane),
          set(signs, i32.xor(signs, int(1 << lane))),
        ),
      ];
    };
    // It lists the multipliers that are not 0, up to `lastMultiplier`.
    const divideColumn = [
      set(inverse, f64x2.div(splat(real(1)), load(diagonal))),
      set(largest, ZERO),
      set(lastMultiplier, own),
      set(listed, own),
      set(distance, int(0)),
      downColumn(
        advance(distance, int(1)),
        set(factor, load(at)),
        when(
          any(factor),
          set(factor, mul(factor, inverse)),
          store(lastMultiplier, factor, PIVOT.multipliers),
          i32.store(listed, distance, distances),
          set(largest, f64x2.max(largest, f64x2.abs(factor))),
          advance(lastMultiplier, int(ENTRY)),
          advance(listed, int(4)),
        ),
      ),
    ];
    const updateChunk = [
      sources.map((source, s) => set(source, load(chunk, s * ENTRY))),
      when(
        any(sources.reduce(f64x2.or)),
        when(
          i32.less(diagonal, chunk),
          advance(lastTouched, int(4)),
          i32.store(lastTouched, i32.sub(chunk, top), touched),
        ),
        set(listed, own),
        loop(
          from,
          own,
          lastMultiplier,
          int(ENTRY),
          set(at, placeOf(chunk, i32.load(listed, distances), bandRow)),
          advance(listed, int(4)),
          set(factor, load(from, PIVOT.multipliers)),
          subtract(at, factor, sources),
        ),
      ),
    ];
    return [
      set(top, record),
      set(own, i32.add(record, int(pivots))),
      loop(
        k,
        int(0),
        int(rows),
        int(1),
        set(diagonal, placeOf(top, k, ENTRY)),
        set(count, i32.sub(least(int(rows), firstRow(k, below + 1)), k)),
        set(bottom, placeOf(diagonal, count, bandRow)),
        set(end, placeOf(top, least(int(rows), firstRow(k, below + above + 1)), ENTRY)),
        store(own, ZERO),
        divideColumn,
        // A pivot of 0 is caught too: its multipliers are infinite, unless the whole column is 0.
        when(any(f64x2.less(splat(real(LARGEST_MULTIPLIER)), largest)), times(2, choosePivot), divideColumn),
        store(own, inverse, PIVOT.inverse),
        set(factor, load(diagonal)),
        set(signs, i32.xor(signs, f64x2.signs(factor))),
        // A pivot that is 0 or not finite leaves a NaN here.
        set(poison, add(poison, mul(factor, inverse))),

        i32.store(own, i32.sub(lastMultiplier, own), PIVOT.count),
        set(lastTouched, own),
        loop(chunk, placeOf(top, firstRow(i32.add(k, int(1)), 0), ENTRY), end, int(degree * ENTRY), updateChunk),
        i32.store(own, i32.sub(lastTouched, own), touched),
        i32.store(own, i32.mul(firstRow(k, 1), int(ENTRY)), PIVOT.end),
        advance(top, int(bandRow)),
        advance(own, int(pivotRow)),
      ),
      when(any(f64x2.differ(sub(poison, poison), ZERO)), give(int(-1))),
      signs,
    ];
  };
}

/** Solves in place for `width` right-hand sides, whose rows begin at the second argument and are `stride` apart. */
export function solveRoutine(layout: Layout, width: number, stride: number): Routine {
  const { degree, rows, bandRow, pivots, pivotRow, distances, touched } = layout;
  return ([record, sides], local) => {
    const exchange = exchanger(local);
    const [own, row, at, from, end, gap, top, diagonal, listed] = times(9, () => local('i32'));
    const factor = local('v128');
    const sums = times(width, () => local('v128'));
    const read = sums.map((sum, c) => set(sum, load(row, c * ENTRY)));
    const exchangeRows = (lane: number): Code => [
      set(gap, i32.mul(i32.load(own, PIVOT.rows + 4 * lane), int(stride))),
      when(gap, exchange(lane, row, i32.add(row, int(width * ENTRY)), gap)),
    ];
    const forward = loop(
      row,
      sides,
      i32.add(sides, int(rows * stride)),
      int(stride),
      when(i32.or(i32.load(own, PIVOT.rows), i32.load(own, PIVOT.rows + 4)), times(2, exchangeRows)),
      read,
      when(
        any(sums.reduce(f64x2.or)),
        set(listed, own),
        set(end, i32.add(own, i32.load(own, PIVOT.count))),
        loop(
          from,
          own,
          end,
          int(ENTRY),
          set(at, placeOf(row, i32.load(listed, distances), stride)),
          advance(listed, int(4)),
          set(factor, load(from, PIVOT.multipliers)),
          subtract(at, factor, sums),
        ),
      ),
      advance(own, int(pivotRow)),
    );
    const subtractEntry = (s: number): Code => {
      const products = sums.map((sum, c) => set(sum, sub(sum, mul(factor, load(at, s * stride + c * ENTRY)))));
      // A block that was diagonal becomes only triangular in U.
      return [set(factor, load(from, s * ENTRY)), s > 0 ? when(any(factor), products) : products];
    };
    // A single sum would wait for each subtraction in turn, so its terms are added first.
    const subtractVariable =
      width > 1
        ? times(degree, subtractEntry).reverse()
        : set(sums[0], sub(sums[0], total(times(degree, (s) => mul(load(from, s * ENTRY), load(at, s * stride))))));
    const goTo = (place: Code): Code => [
      set(end, place),
      set(from, i32.add(top, end)),
      set(at, placeOf(sides, end, stride / ENTRY)),
    ];
    // From the right, so that the value found last is needed last.
    const backward = repeatWhile(
      i32.less(sides, row),
      advance(row, int(-stride)),
      advance(own, int(-pivotRow)),
      advance(top, int(-bandRow)),
      advance(diagonal, int(-bandRow - ENTRY)),
      read,
      set(listed, i32.add(own, i32.load(own, touched))),
      repeatWhile(i32.less(own, listed), goTo(i32.load(listed, touched)), subtractVariable, advance(listed, int(-4))),
      goTo(i32.sub(i32.load(own, PIVOT.end), int(ENTRY))),
      repeatWhile(i32.less(diagonal, from), subtractEntry(0), advance(from, int(-ENTRY)), advance(at, int(-stride))),
      sums.map((sum, c) => store(row, mul(sum, load(own, PIVOT.inverse)), c * ENTRY)),
    );
    return [
      set(own, i32.add(record, int(pivots))),
      forward,
      set(top, i32.add(record, int(rows * bandRow))),
      set(diagonal, i32.add(top, int(rows * ENTRY))),
      backward,
      int(0),
    ];
  };
}
