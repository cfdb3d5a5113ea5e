// The dense kernels in f64x2. The matrix begins at address 0; all positions and lengths are in bytes.
import {
  advance,
  both,
  type Code,
  f64,
  f64x2,
  give,
  i32,
  int,
  type Local,
  loop,
  not,
  type Routine,
  real,
  repeatWhile,
  set,
  times,
  when,
} from './assembler.ts';

import type { Kernels } from './kernels.ts';

const ONE = int(8);
const TWO = int(16);
const ZERO = real(0);
const { add, sub } = i32;
const { load, store } = f64;

/** Code that walks along vectors two entries at a time, and then takes the odd one. */
function sweeper(
  local: Local,
): (from: Code, below: Code, pair: (at: Code) => Code[], single: (at: Code) => Code[]) => Code {
  const [at, last] = [local('i32'), local('i32')];
  return (from, below, pair, single) => [
    ...set(last, sub(below, ONE)),
    ...loop(at, from, last, TWO, ...pair(at)),
    ...when(i32.less(at, below), ...single(at)),
  ];
}

/** Code for: each of the `targets` += its factor × the source, over the positions from `from` to `below`. */
function updater(
  local: Local,
): (targets: readonly Code[], factors: readonly Code[], source: Code, from: Code, below: Code) => Code {
  const sweep = sweeper(local);
  const [entry, place] = [local('v128'), local('i32')];
  const splats = [0, 1, 2, 3].map(() => local('v128'));
  return (targets, factors, source, from, below) => [
    ...factors.flatMap((factor, k) => set(splats[k], f64x2.splat(factor))),
    ...sweep(
      from,
      below,
      (at) => [
        set(entry, f64x2.load(add(source, at))),
        ...targets.flatMap((target, k) => [
          set(place, add(target, at)),
          f64x2.store(place, f64x2.add(f64x2.load(place), f64x2.mul(splats[k], entry))),
        ]),
      ],
      (at) =>
        targets.map((target, k) =>
          store(add(target, at), f64.add(load(add(target, at)), f64.mul(factors[k], load(add(source, at))))),
        ),
    ),
  ];
}

/** As the plain `eliminate`. The pivots go to `extra`. */
const eliminate: Routine = ([size, width, extra], local) => {
  const update = updater(local);
  const [k, i, j, top, row, best, bestRow, reach, waiting, end] = Array.from({ length: 10 }, () => local('i32'));
  const [largest, entry, inverse, factor, other] = Array.from({ length: 5 }, () => local('f64'));
  const [sum, more] = [local('v128'), local('v128')];
  const trim = (of: Code, above: Code): Code => [
    ...set(reach, size),
    ...repeatWhile(
      both(i32.less(above, reach), f64.equal(load(sub(add(of, reach), ONE)), ZERO)),
      advance(reach, int(-8)),
    ),
  ];
  const subtract = (rows: Code[], factors: Code[]): Code => [
    ...update(rows, factors, top, add(k, ONE), reach),
    ...when(i32.less(reach, width), update(rows, factors, top, size, width)),
  ];
  const forward = loop(
    k,
    int(0),
    size,
    ONE,
    set(largest, real(-1)),
    set(i, k),
    loop(
      row,
      top,
      end,
      width,
      set(entry, f64.abs(load(add(row, k)))),
      when(f64.less(largest, entry), set(largest, entry), set(best, i), set(bestRow, row)),
      advance(i, ONE),
    ),
    when(not(both(f64.less(ZERO, largest), f64.less(largest, real(Infinity)))), give(int(0))),
    i32.store(add(extra, k), best),
    when(
      i32.differ(best, k),
      loop(
        j,
        int(0),
        width,
        ONE,
        set(entry, load(add(top, j))),
        store(add(top, j), load(add(bestRow, j))),
        store(add(bestRow, j), entry),
      ),
    ),
    trim(top, add(k, ONE)),
    when(not(i32.less(reach, size)), set(reach, width)),
    set(inverse, f64.div(real(1), load(add(top, k)))),
    set(waiting, int(0)),
    loop(
      row,
      add(top, width),
      end,
      width,
      set(entry, f64.mul(load(add(row, k)), inverse)),
      when(
        f64.differ(entry, ZERO),
        store(add(row, k), entry),
        set(other, factor),
        set(factor, f64.neg(entry)),
        set(j, waiting),
        set(waiting, row),
        when(j, subtract([j, row], [other, factor]), set(waiting, int(0))),
      ),
    ),
    when(waiting, subtract([waiting], [factor])),
    advance(top, width),
  );
  // Four right-hand sides at a time, then two, then one, with their sums in registers.
  const solvedRows = (...body: Code[]): Code => [
    ...set(top, add(add(row, width), j)),
    ...loop(k, add(i, ONE), reach, ONE, set(factor, f64.neg(load(add(row, k)))), ...body, advance(top, width)),
  ];
  const pairs = (sums: Code[]): Code => {
    const at = (base: Code, part: number): Code => add(base, int(16 * part));
    return repeatWhile(
      i32.less(add(j, int(16 * sums.length - 8)), width),
      ...sums.map((each, part) => set(each, f64x2.load(at(add(row, j), part)))),
      solvedRows(
        ...sums.map((each, part) =>
          set(each, f64x2.add(each, f64x2.mul(f64x2.splat(factor), f64x2.load(at(top, part))))),
        ),
      ),
      ...sums.map((each, part) => f64x2.store(at(add(row, j), part), f64x2.mul(each, f64x2.splat(inverse)))),
      advance(j, int(16 * sums.length)),
    );
  };
  const backward = repeatWhile(
    i32.less(int(0), i),
    advance(i, int(-8)),
    set(row, sub(row, width)),
    set(inverse, f64.div(real(1), load(add(row, i)))),
    trim(row, add(i, ONE)),
    set(j, size),
    pairs([sum, more]),
    pairs([sum]),
    when(
      i32.less(j, width),
      set(entry, load(add(row, j))),
      solvedRows(set(entry, f64.add(entry, f64.mul(factor, load(top))))),
      store(add(row, j), f64.mul(entry, inverse)),
    ),
  );
  return [set(end, extra), forward, set(i, size), set(row, end), backward, int(1)];
};

/** As the plain `reflect`: `count` is the bytes of as many entries as there are reflections. The diagonal goes to `extra`. */
const reflect: Routine = ([rows, count, extra], local) => {
  const [sweep, update] = [sweeper(local), updater(local)];
  const [c, v] = [local('i32'), local('i32')];
  const [pivot, inverse] = [local('f64'), local('f64')];
  const entry = local('v128');
  const four = <T>(make: () => T): T[] => times(4, make);
  const [columns, sums, factors] = [four(() => local('i32')), four(() => local('v128')), four(() => local('f64'))];
  /** Leaves in `factors` the products of the targets with v. */
  const products = (targets: readonly Code[]): Code => [
    ...targets.flatMap((_, k) => [...set(sums[k], f64x2.splat(ZERO)), ...set(factors[k], ZERO)]),
    ...sweep(
      c,
      rows,
      (at) => [
        set(entry, f64x2.load(add(v, at))),
        ...targets.map((target, k) => set(sums[k], f64x2.add(sums[k], f64x2.mul(entry, f64x2.load(add(target, at)))))),
      ],
      (at) => targets.map((target, k) => set(factors[k], f64.mul(load(add(v, at)), load(add(target, at))))),
    ),
    ...targets.flatMap((_, k) =>
      set(factors[k], f64.add(factors[k], f64.add(f64x2.first(sums[k]), f64x2.second(sums[k])))),
    ),
  ];
  const reflectSome = (many: number): Code => {
    const targets = columns.slice(0, many);
    return repeatWhile(
      i32.less(add(columns[0], i32.mul(rows, int(many - 1))), extra),
      ...targets.slice(1).map((target, k) => set(target, add(targets[k], rows))),
      products(targets),
      ...targets.map((_, k) => set(factors[k], f64.mul(factors[k], inverse))),
      update(targets, factors.slice(0, many), v, c, rows),
      advance(columns[0], i32.mul(rows, int(many))),
    );
  };
  return [
    loop(
      c,
      int(0),
      count,
      ONE,
      products([v]),
      set(pivot, f64.sqrt(factors[0])),
      when(f64.less(ZERO, load(add(v, c))), set(pivot, f64.neg(pivot))),
      store(add(extra, c), pivot),
      store(add(v, c), f64.sub(load(add(v, c)), pivot)),
      set(inverse, f64.div(real(1), f64.mul(load(add(v, c)), pivot))),
      set(columns[0], add(v, rows)),
      reflectSome(4),
      reflectSome(1),
      advance(v, rows),
    ),
    int(1),
  ];
};

/** The second factor and the product follow the first. A row's last eight entries may run over into the next, which is written later. */
const multiply: Routine = ([width, size], local) => {
  const [row, j, k, from, out] = times(5, () => local('i32'));
  const factor = local('v128');
  const sums = times(4, () => local('v128'));
  const eightEntries = [
    sums.map((sum) => set(sum, f64x2.splat(ZERO))),
    set(from, add(size, j)),
    loop(
      k,
      row,
      add(row, width),
      ONE,
      set(factor, f64x2.splat(load(k))),
      sums.map((sum, part) => set(sum, f64x2.add(sum, f64x2.mul(factor, f64x2.load(from, 16 * part))))),
      advance(from, width),
    ),
    set(out, add(add(size, size), add(row, j))),
    sums.map((sum, part) => f64x2.store(out, sum, 16 * part)),
  ];
  return [loop(row, int(0), size, width, loop(j, int(0), width, int(64), eightEntries)), int(1)];
};

export const ROUTINES: Readonly<Record<keyof Kernels, Routine>> = { eliminate, reflect, multiply };
