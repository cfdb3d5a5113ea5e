import { inverseIteration } from '../eigen.ts';
import type { Complex } from '../hessenberg-qr.ts';
import { type Layout, sumOverRow } from '../layout.ts';
import { allFinite, genericVector, unitVector } from '../vectors.ts';
import { BorderedBand } from './bordered.ts';
import type { Band } from './ordering.ts';
import { ShiftedBand } from './shifted.ts';

/** Only the entries of the band's pattern are kept. Vectors stay in the caller's order. */
export function bandedLayout(band: Band): Layout {
  const { n, mirrors } = band;
  const shifted = (entries: Float64Array, shift: Complex): ShiftedBand => {
    const system = new ShiftedBand(band, entries);
    system.factor(shift);
    return system;
  };
  return {
    ...band,
    bordered: (k) => new BorderedBand(band, k),
    shifted,
    eigenvectors: (entries, value) => inverseIteration(shifted(entries, value), n, value.im === 0),
    fastestRate: (entries) => {
      const loop = (e: number): number => (mirrors[e] < 0 ? 0 : Math.sqrt(Math.abs(entries[e] * entries[mirrors[e]])));
      let fastest = 0;
      for (let i = 0; i < n; i++) fastest = Math.max(fastest, sumOverRow(band, i, loop));
      return fastest;
    },
    nullVector: (entries, scales) => {
      // With any border that is not at right angles to it, the null vector is one solve away.
      const system = new BorderedBand(band, 1);
      system.factor(entries, [genericVector(n + 1).map((entry, i) => entry / scales[i])], scales);
      const vector = system.solve(unitVector(n + 1, n));
      return allFinite(vector) ? vector : undefined;
    },
  };
}
