// Osborne's sweeps spread along a band as slowly as diffusion does, so a band is balanced directly.
import { inScales, sumOverRow } from '../layout.ts';
import type { Band } from './ordering.ts';

/** The similar matrix in which |A_ij| = |A_ji| along a spanning forest of the strongest such pairs (Kruskal). */
function symmetrised(band: Band, entries: Float64Array): Float64Array {
  const { n, starts, columns, mirrors } = band;
  const strength = (e: number): number => (mirrors[e] < 0 ? 0 : Math.abs(entries[e] * entries[mirrors[e]]));
  const links: number[] = [];
  for (let i = 0; i < n; i++) for (let e = starts[i]; columns[e] < i; e++) if (strength(e) > 0) links.push(e);
  const trees = Array.from({ length: n }, (_, i) => [i]);
  const logs = new Float64Array(n);
  for (const e of links.sort((a, b) => strength(b) - strength(a))) {
    const [i, j] = [columns[mirrors[e]], columns[e]];
    if (trees[i] === trees[j]) continue;
    const gap = Math.log(Math.abs(entries[e] / entries[mirrors[e]])) / 2 + logs[j] - logs[i];
    const [small, large, shift] =
      trees[i].length < trees[j].length ? [trees[i], trees[j], gap] : [trees[j], trees[i], -gap];
    for (const member of small) {
      logs[member] += shift;
      trees[member] = large;
      large.push(member);
    }
  }
  const out = entries.slice();
  for (let i = 0; i < n; i++) {
    for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++)
      out[e] &&= out[e] * Math.exp(logs[columns[e]] - logs[i]);
  }
  return out;
}

/** The nearest to normal of three similar matrices: in the given units, in the scales, and symmetrised. */
export function balanced(band: Band, entries: Float64Array, scales: Float64Array): Float64Array {
  const candidates = [entries, inScales(band, entries, scales), symmetrised(band, entries)].map((matrix) => {
    let squares = 0;
    for (let i = 0; i < band.n; i++)
      squares += sumOverRow(band, i, (e, j) => (j < band.n && j !== i ? matrix[e] ** 2 : 0));
    return { matrix, squares };
  });
  return candidates.reduce((best, next) => (next.squares < best.squares ? next : best)).matrix;
}
