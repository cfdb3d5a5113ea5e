import { inverseIteration } from '../eigen.ts';
import type { Complex } from '../hessenberg-qr.ts';
import type { Layout } from '../layout.ts';
import { allFinite, genericVector, unitVector } from '../vectors.ts';
import { BorderedBand } from './bordered.ts';
import type { Band } from './ordering.ts';
import { ShiftedBand } from './shifted.ts';

/** Only the entries of the band's pattern are kept. Vectors stay in the caller's order. */
export function bandedLayout(band: Band): Layout {
  const { n, starts, mirrors } = band;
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
      let fastest = 0;
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let e = starts[i]; e < starts[i + 1]; e++)
          if (mirrors[e] >= 0) sum += Math.sqrt(Math.abs(entries[e] * entries[mirrors[e]]));
        fastest = Math.max(fastest, sum);
      }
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
