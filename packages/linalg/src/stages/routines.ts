// Between the caller's arrays, where two intervals follow each other, and a record, where they share each entry.

import {
  advance,
  apart,
  type Code,
  clear,
  f64x2,
  i32,
  int,
  type Local,
  least,
  loop,
  most,
  type Routine,
  real,
  set,
  times,
} from '../kernels/assembler.ts';
import { factorRoutine, placeOf, solveRoutine } from './band-routines.ts';
import { ENTRY, type Layout } from './layout.ts';
import type { Tableau } from './solver.ts';

const { add, sub, mul, load, store, splat } = f64x2;
const constant = (value: number): Code => splat(real(value));

/** Runs `body` for each variable in the order of elimination, which the integers at `order` give. */
function eachVariable({ n }: Layout, order: Code, local: Local, body: (place: Code, variable: Code) => Code): Code {
  const [place, variable] = [local('i32'), local('i32')];
  return loop(place, int(0), int(n), int(1), set(variable, i32.load(placeOf(order, place, 4))), body(place, variable));
}

/** Sets up both sides from the Jacobians and durations of two intervals. */
function fill(layout: Layout): Routine {
  const { n, columns, degree, below, above, bandRow, responses, responseRow, inner, tableau } = layout;
  const stage = 8 * n * columns;
  const entries = apart(degree * stage);
  const slope = (s: number, node: number): number => tableau.slopes[(s + 1) * (degree + 1) + node];
  return ([record, order, jacobians, durations], local) => {
    const [at, from, source, c, top] = times(5, () => local('i32'));
    const [h, zero] = [local('v128'), local('v128')];
    const rows = (place: Code, variable: Code): Code => [
      set(source, placeOf(jacobians, variable, 8 * columns)),
      set(top, placeOf(record, place, degree * bandRow)),
      loop(
        c,
        most(int(0), i32.sub(place, int(below))),
        least(int(n), i32.add(place, int(above + 1))),
        int(1),
        set(from, placeOf(source, i32.load(placeOf(order, c, 4)), 8)),
        set(at, placeOf(top, c, degree * ENTRY)),
        times(degree, (s) => store(at, sub(zero, mul(h, entries.load(from, s * stage))), s * (bandRow + ENTRY))),
      ),
      set(at, placeOf(top, place, degree * ENTRY)),
      times(degree, (s) =>
        times(degree, (l) => {
          const [offset, entry] = [s * bandRow + l * ENTRY, constant(slope(s, l + 1))];
          return store(at, s === l ? add(entry, load(at, offset)) : entry, offset);
        }),
      ),
      set(top, placeOf(record, place, degree * responseRow)),
      set(at, placeOf(top, variable, ENTRY)),
      times(degree, (s) => [
        store(at, constant(-slope(s, 0)), responses + s * responseRow),
        times(layout.sides - n, (q) =>
          store(
            top,
            mul(h, entries.load(source, s * stage + 8 * (n + q))),
            responses + s * responseRow + (n + q) * ENTRY,
          ),
        ),
      ]),
    ];
    return [set(h, load(durations)), clear(record, inner), eachVariable(layout, order, local, rows), int(0)];
  };
}

/** Writes the changes at the ends of the two intervals. */
function transfer(layout: Layout): Routine {
  const { n, columns, degree, responses, responseRow, tableau } = layout;
  const out = apart(8 * n * columns);
  return ([record, order, transfers], local) => {
    const [at, from, row] = times(3, () => local('i32'));
    const sum = local('v128');
    const weights = times(degree, () => local('v128'));
    const rows = (place: Code, variable: Code): Code => [
      set(row, placeOf(transfers, variable, 8 * columns)),
      set(from, placeOf(record, place, degree * responseRow)),
      loop(
        at,
        row,
        i32.add(row, int(8 * layout.sides)),
        int(8),
        set(sum, weights.map((weight, s) => mul(weight, load(from, responses + s * responseRow))).reduce(add)),
        out.store(at, sum),
        advance(from, int(ENTRY)),
      ),
      set(at, placeOf(row, variable, 8)),
      set(sum, add(out.load(at), constant(tableau.ends[0]))),
      out.store(at, sum),
    ];
    return [
      weights.map((weight, s) => set(weight, constant(tableau.ends[s + 1]))),
      eachVariable(layout, order, local, rows),
      int(0),
    ];
  };
}

/** One variable's values in a vector, and what a routine needs to work on them. */
interface Values {
  /** Its rows of the inner vector and of the responses, less their places in the record. */
  readonly inner: Code;
  readonly responses: Code;
  readonly scale: Code;
  /** A register for each stage. */
  readonly stages: readonly Code[];
  read(node: number): Code;
  write(node: number, value: Code): Code;
}

/** A routine of (record, order, x, knots) that runs `body` on each variable of x. */
function onValues(layout: Layout, body: (values: Values, knots: Code, local: Local) => Code): Routine {
  const { n, degree, responseRow, scales } = layout;
  const x = apart(8 * n * (degree + 1));
  return ([record, order, vector, knots], local) => {
    const [at, inner, responses] = times(3, () => local('i32'));
    const [scale, kept] = [local('v128'), local('v128')];
    const values: Values = {
      inner,
      responses,
      scale,
      stages: times(degree, () => local('v128')),
      read: (node) => x.load(at, 8 * n * node),
      write: (node, value) => [set(kept, value), x.store(at, kept, 8 * n * node)],
    };
    return [
      eachVariable(layout, order, local, (place, variable) => [
        set(at, placeOf(vector, variable, 8)),
        set(inner, placeOf(record, place, degree * ENTRY)),
        set(responses, placeOf(record, place, degree * responseRow)),
        set(scale, load(placeOf(record, variable, ENTRY), scales)),
        body(values, knots, local),
      ]),
      int(0),
    ];
  };
}

/** As `differentiate`, in place on the intervals from the first argument up to the second. */
export function differentiateRoutine({ degree, slopes, ends }: Tableau, n: number): Routine {
  const interval = 8 * n * (degree + 1);
  const x = apart(interval);
  return ([from, below], local) => {
    const [pair, at] = [local('i32'), local('i32')];
    const [start, sum] = [local('v128'), local('v128')];
    const rises = times(degree, () => local('v128'));
    const variable = [
      set(start, x.load(at)),
      rises.map((rise, s) => set(rise, sub(x.load(at, 8 * n * (s + 1)), start))),
      times(degree + 1, (node) => {
        const weights = node ? slopes.subarray(node * (degree + 1)) : ends;
        return [
          set(sum, rises.map((rise, s) => mul(rise, constant(weights[s + 1]))).reduce(add)),
          x.store(at, sum, 8 * n * node),
        ];
      }),
    ];
    return [
      loop(pair, from, below, int(2 * interval), loop(at, pair, i32.add(pair, int(8 * n)), int(8), variable)),
      int(0),
    ];
  };
}

export type CondensingName = 'fill' | 'factor' | 'solveGroup' | 'transfer';
export type SolvingName = 'gather' | 'solve' | 'scatter' | 'expand' | 'project';

/** The steps of `condense`. */
export function condensingRoutines(layout: Layout): Record<CondensingName, Routine> {
  return {
    fill: fill(layout),
    factor: factorRoutine(layout),
    solveGroup: solveRoutine(layout, layout.group, layout.responseRow),
    transfer: transfer(layout),
  };
}

/** The steps of `reduce`, and the other two methods. */
export function solvingRoutines(layout: Layout): Record<SolvingName, Routine> {
  const { columns, responseRow, tableau } = layout;
  const knot = apart(8 * columns);
  const response = ({ responses }: Values, s: number): Code => load(responses, layout.responses + s * responseRow);
  const eachColumn = ({ responses }: Values, knots: Code, local: Local, body: (at: Code) => Code): Code => {
    const at = local('i32');
    return loop(at, knots, i32.add(knots, int(8 * columns)), int(8), body(at), advance(responses, int(ENTRY)));
  };
  return {
    gather: onValues(layout, ({ inner, scale, stages, read }) => [
      set(scale, f64x2.div(constant(1), scale)),
      stages.map((_, s) => store(inner, mul(read(s + 1), scale), layout.inner + s * ENTRY)),
    ]),
    solve: solveRoutine(layout, 1, ENTRY),
    scatter: onValues(layout, ({ inner, scale, stages, read, write }) => [
      stages.map((stage, s) => [set(stage, mul(load(inner, layout.inner + s * ENTRY), scale)), write(s + 1, stage)]),
      write(0, sub(read(0), stages.map((stage, s) => mul(stage, constant(tableau.ends[s + 1]))).reduce(add))),
    ]),
    expand: onValues(layout, (values, knots, local) => {
      const { scale, stages, read, write } = values;
      const change = local('v128');
      return [
        stages.map((stage) => set(stage, constant(0))),
        eachColumn(values, knots, local, (at) => [
          set(change, knot.load(at)),
          stages.map((stage, s) => set(stage, add(stage, mul(change, response(values, s))))),
        ]),
        stages.map((stage, s) => write(s + 1, add(read(s + 1), mul(stage, scale)))),
      ];
    }),
    project: onValues(layout, (values, knots, local) => {
      const { scale, stages, read } = values;
      const sum = local('v128');
      return [
        stages.map((stage, s) => set(stage, mul(read(s + 1), scale))),
        eachColumn(values, knots, local, (at) => [
          set(sum, add(knot.load(at), stages.map((stage, s) => mul(stage, response(values, s))).reduce(add))),
          knot.store(at, sum),
        ]),
      ];
    }),
  };
}
