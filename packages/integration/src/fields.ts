// The cells of a discretised field share one size. Ahead of a front that spreads into zeros, each cell rises through
// dozens of powers of ten, and a relative tolerance in all of those would take most of the steps of the run.
import type { Band } from '@bautin/linalg';

/** Diffusion drives a cell to 1/2 of its neighbour on a line, and to 1/6 in space. */
const LEAST_SHARE = 0.1;

/**
 * Raises each of `peaks` to the largest of its field. Two variables are of one field if each drives the other to at least
 * `LEAST_SHARE` of itself, J_ij ≥ LEAST_SHARE · (−J_ii) > 0, so that their values are alike whatever their units.
 */
export function sharePeaks({ n, starts, columns, mirrors }: Band, entries: Float64Array, peaks: Float64Array): void {
  const decays = new Float64Array(n);
  for (let i = 0; i < n; i++)
    for (let e = starts[i]; e < starts[i + 1]; e++) if (columns[e] === i) decays[i] = -entries[e];
  const drives = (e: number, i: number): boolean => decays[i] > 0 && entries[e] >= LEAST_SHARE * decays[i];
  const seen = new Uint8Array(n);
  for (let root = 0; root < n; root++) {
    if (seen[root]) continue;
    seen[root] = 1;
    const field = [root];
    let peak = 0;
    for (const i of field) {
      peak = Math.max(peak, peaks[i]);
      for (let e = starts[i]; e < starts[i + 1]; e++) {
        const j = columns[e];
        if (mirrors[e] < 0 || seen[j] || !drives(e, i) || !drives(mirrors[e], j)) continue;
        seen[j] = 1;
        field.push(j);
      }
    }
    for (const i of field) peaks[i] = peak;
  }
}
