import { type Compiled, Workspace } from '../kernels/workspace.ts';
import { ENTRY, type Layout, layoutOf, type Shape } from './layout.ts';
import {
  type CondensingName,
  condensingRoutines,
  differentiateRoutine,
  type SolvingName,
  solvingRoutines,
} from './routines.ts';
import type { StageBatch, StageSolver, Tableau } from './solver.ts';

/** The code for one shape. Batches that keep no factors never need the second part. */
interface Program {
  readonly layout: Layout;
  readonly condensing: Compiled<CondensingName>;
  solving?: Compiled<SolvingName>;
}

/**
 * WebAssembly's memory is not collected in time, so all batches share one. It begins with the factors of the batch that
 * was condensed last, and the rest is scratch. Any other batch is factored again when it is next solved with.
 */
const space = new Workspace();
const resident: { owner: object | undefined; end: number } = { owner: undefined, end: 0 };

/** With no more variables than this, a band would save less than the search for it costs. */
const ALWAYS_FULL = 4;

/** Makes a thing once for each tableau and key. */
function cached<T>(): (tableau: Tableau, key: number, make: () => T) => T {
  const all = new WeakMap<Tableau, Map<number, T>>();
  return (tableau, key, make) => {
    const known = all.get(tableau) ?? new Map<number, T>();
    if (!known.has(key)) all.set(tableau, known.set(key, make()));
    return known.get(key) as T;
  };
}

const programs = cached<Program>();
const differentiators = cached<Compiled<'differentiate'> | undefined>();

function programFor(shape: Shape): Program {
  const { tableau, n, columns, sides, below, above } = shape;
  return programs(tableau, ((n * 8192 + below) * 8192 + above) * 128 + 2 * (columns - n) + +(sides < columns), () => {
    const layout = layoutOf(shape);
    return { layout, condensing: space.compile(condensingRoutines(layout)) as Compiled<CondensingName> };
  });
}

/** The shape with the narrowest band that holds the first `count` intervals, and is no narrower than `before`. */
function shapeOf(batch: StageBatch, count: number, before?: Shape): Shape {
  const { tableau, order, columns, jacobians, pattern } = batch;
  const n = order.length;
  const sides = batch.stateOnly ? n : columns;
  if (n <= ALWAYS_FULL) return before ?? { tableau, n, columns, sides, below: n - 1, above: n - 1 };
  let below = before?.below ?? 0;
  let above = before?.above ?? 0;
  const places: number[] = new Array(n);
  for (let place = 0; place < n; place++) places[order[place]] = place;
  const end = count * tableau.degree * n * columns;
  for (let e = 0; e < (pattern?.length ?? n * columns); e++) {
    const entry = pattern ? pattern[e] : e;
    const column = entry % columns;
    const reach = column < n ? places[column] - places[(entry - column) / columns] : 0;
    for (let at = entry; at < end && (reach > above || -reach > below); at += n * columns) {
      if (jacobians[at] === 0) continue;
      above = Math.max(above, reach);
      below = Math.max(below, -reach);
    }
  }
  return before?.below === below && before.above === above ? before : { tableau, n, columns, sides, below, above };
}

/** Bytes, up to the next whole entry. */
function aligned(bytes: number): number {
  return Math.ceil(bytes / ENTRY) * ENTRY;
}

class VectorStages implements StageSolver {
  private readonly batch: StageBatch;
  private readonly keeps: boolean;
  private readonly differentiator: Compiled<'differentiate'>;
  private program: Program | undefined;
  private count: number = 0;
  /** The place of the first record; the order of the variables lies before it. */
  private readonly records: number;

  constructor(batch: StageBatch, keeps: boolean, differentiator: Compiled<'differentiate'>) {
    this.batch = batch;
    this.keeps = keeps;
    this.differentiator = differentiator;
    this.records = aligned(4 * batch.order.length);
  }

  condense(count: number): number {
    const { jacobians, durations, order, scales, transfers } = this.batch;
    const { keeps } = this;
    const shape = shapeOf(this.batch, count, this.program?.layout);
    if (shape !== this.program?.layout) this.program = programFor(shape);
    const { layout, condensing } = this.program as Program;
    const { n, degree, size, group, groups, responses } = layout;
    const block = n * layout.columns;
    const pairs = (count + 1) >> 1;
    const first = keeps ? 0 : resident.end;
    const end = first + this.records + (keeps ? pairs : 1) * size;
    const changes = end + pairs * ENTRY;
    const slopes = changes + pairs * block * ENTRY;
    space.reserve(slopes + degree * block * ENTRY + 8 * jacobians.length);
    const { numbers } = space;
    space.integers.set(order, first / 4);
    for (let j = 0; j < count; j++) numbers[end / 8 + j] = durations[j];
    numbers.set(jacobians, slopes / 8);
    // An odd interval's partner has no duration, and so a positive determinant.
    if (count % 2) {
      numbers[end / 8 + count] = 0;
      numbers.fill(0, slopes / 8 + count * degree * block, slopes / 8 + (count + 1) * degree * block);
    }
    this.count = count;
    if (keeps) {
      resident.owner = this;
      resident.end = end;
    }
    let negative = 0;
    for (let pair = 0, record = first + this.records; pair < pairs; pair++, record += keeps ? size : 0) {
      condensing.fill(record, first, slopes + pair * degree * block * ENTRY, end + pair * ENTRY);
      const signs = condensing.factor(record);
      if (signs < 0) return 0;
      negative ^= signs;
      for (let g = 0; g < groups; g++) condensing.solveGroup(record, record + responses + g * group * ENTRY);
      condensing.transfer(record, first, changes + pair * block * ENTRY);
      for (let i = 0, at = (record + layout.scales) / 8; keeps && i < n; i++) {
        numbers[at++] = scales[2 * pair * n + i];
        numbers[at++] = 2 * pair + 1 < count ? scales[(2 * pair + 1) * n + i] : 1;
      }
    }
    transfers.set(numbers.subarray(changes / 8, changes / 8 + count * block));
    return negative === 1 || negative === 2 ? -1 : 1;
  }

  differentiate(x: Float64Array, out: Float64Array): void {
    const { order, tableau, durations } = this.batch;
    const first = resident.end / 8;
    const length = durations.length * order.length * (tableau.degree + 1);
    space.reserve(this.knotsAfter(x));
    space.numbers.set(x, first);
    this.differentiator.differentiate(8 * first, 8 * (first + length), 0, 0);
    out.set(space.numbers.subarray(first, first + length));
  }

  reduce(x: Float64Array): void {
    const { gather, solve, scatter } = this.load(x);
    const { n, rows, size, inner } = (this.program as Program).layout;
    for (let j = 0, record = this.records, at = resident.end; j < this.count; j += 2, record += size) {
      gather(record, 0, at, 0);
      solve(record, record + inner, 0, 0);
      scatter(record, 0, at, 0);
      at += (rows + n) * ENTRY;
    }
    this.unload(x, resident.end);
  }

  expand(x: Float64Array, knots: Float64Array): void {
    const { expand } = this.load(x);
    space.numbers.set(knots, this.knotsAfter(x) / 8);
    this.eachPair(expand, this.knotsAfter(x));
    this.unload(x, resident.end);
  }

  project(x: Float64Array, knots: Float64Array): void {
    const { project } = this.load(x);
    const at = this.knotsAfter(x);
    space.numbers.fill(0, at / 8, at / 8 + knots.length + this.batch.columns);
    this.eachPair(project, at);
    this.unload(knots, at);
  }

  private eachPair(routine: Compiled<SolvingName>['expand'], knots: number): void {
    const { n, rows, size, columns } = (this.program as Program).layout;
    for (let pair = 0; 2 * pair < this.count; pair++)
      routine(this.records + pair * size, 0, resident.end + pair * (rows + n) * ENTRY, knots + pair * columns * ENTRY);
  }

  /** Leaves room for an odd interval's partner. */
  private knotsAfter(x: Float64Array): number {
    return resident.end + 2 * 8 * x.length;
  }

  private load(x: Float64Array): Compiled<SolvingName> {
    if (resident.owner !== this) this.condense(this.count);
    const program = this.program as Program;
    program.solving ??= space.compile(solvingRoutines(program.layout));
    space.reserve(this.knotsAfter(x) + 8 * (this.count + 1) * this.batch.columns);
    space.numbers.set(x, resident.end / 8);
    return program.solving as Compiled<SolvingName>;
  }

  /** Only the intervals' part of a vector: an odd interval's partner has run over what follows. */
  private unload(out: Float64Array, from: number): void {
    const { n, rows } = (this.program as Program).layout;
    const length = Math.min(out.length, this.count * (rows + n));
    out.set(space.numbers.subarray(from / 8, from / 8 + length));
  }
}

/** The solver in WebAssembly, two intervals to an f64x2; nothing where that is missing or forbidden. */
export function vectorStages(batch: StageBatch, transfersOnly: boolean = false): StageSolver | undefined {
  const { tableau, order } = batch;
  const differentiator = differentiators(tableau, order.length, () =>
    space.compile({ differentiate: differentiateRoutine(tableau, order.length) }),
  );
  return differentiator && new VectorStages(batch, !transfersOnly, differentiator);
}
