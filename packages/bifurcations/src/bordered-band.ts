// The bordered matrix of bordering.ts, for a banded A. Two copies of A, joined variable by variable, are a band too.
import { bandedLayout, bandOf, type Layout, resized, type Solver, zeros } from '@bautin/linalg';
import type { NullSpaces, Shift } from './borders.ts';
import type { Expansion } from './expansion.ts';

/** For the layout of A, those of M with its further columns, by the number of copies. */
const layouts = new WeakMap<Layout, Layout[]>();

function layoutOf(own: Layout, copies: number): Layout {
  const known = layouts.get(own) ?? [];
  if (known[copies]) return known[copies];
  const { n } = own;
  const size = copies * n;
  const starts = new Int32Array(size + 1);
  const columns: number[] = [];
  for (let row = 0; row < size; row++) {
    const i = row % n;
    if (row >= n) columns.push(i);
    for (let e = own.starts[i]; e < own.starts[i + 1] && own.columns[e] < n; e++)
      columns.push(row - i + own.columns[e]);
    if (row + n < size) columns.push(row + n);
    for (let k = 0; k < copies; k++) columns.push(size + k);
    starts[row + 1] = columns.length;
  }
  known[copies] = bandedLayout(bandOf({ n: size, width: size + copies, starts, columns: Int32Array.from(columns) }));
  layouts.set(own, known);
  return known[copies];
}

export function borderedBand({ layout: own, jacobian, n }: Expansion, borders: NullSpaces, by: Shift): Solver {
  const [blocks, eigenvalue] = typeof by === 'number' ? [undefined, by] : [by, 0];
  const copies = borders.right.length;
  const layout = layoutOf(own, copies);
  const entries = zeros(layout.columns.length);
  for (let row = 0, to = 0; row < layout.n; row++) {
    const i = row % n;
    const shift = blocks && row >= n ? blocks.shift : eigenvalue;
    if (blocks && row >= n) entries[to++] = blocks.below;
    for (let e = own.starts[i]; e < own.starts[i + 1] && own.columns[e] < n; e++)
      entries[to++] = jacobian[e] - (own.columns[e] === i ? shift : 0);
    if (blocks && row < n) entries[to++] = blocks.above;
    for (const left of borders.left) entries[to++] = left[row];
  }
  const system = layout.bordered(copies);
  const rows = borders.right.map((right) => resized(right, layout.width));
  system.factor(entries, rows, zeros(layout.width).fill(1));
  return system;
}
