// Where on a cycle each node finds its delayed values. For the node at the part c of interval j, and the delay τ,
//
//     t_j + c·h_j − τ + w·T = t_i + s·h_i,
//
// so it reads the polynomial of interval i at the part s, w periods back. A delay may be any number of periods long.
import { zeros } from '@bautin/linalg';
import type { Mesh } from '../collocation/mesh.ts';
import { valuesAt } from '../collocation/scheme.ts';

/** Each array has an entry for each node, and within that for each delay. */
export class Readings {
  /** i, w and s. */
  readonly intervals: Int32Array;
  readonly turns: Int32Array;
  readonly parts: Float64Array;
  /** The Lagrange polynomials at s. */
  readonly weights: Float64Array;
  /** t_j, and then T. */
  readonly times: Float64Array;
  readonly durations: Float64Array;

  constructor({ intervals, scheme }: Mesh, lags: number) {
    const count = intervals * scheme.nodes.length * lags;
    this.intervals = new Int32Array(count);
    this.turns = new Int32Array(count);
    this.parts = zeros(count);
    this.weights = zeros(count * scheme.nodes.length);
    this.times = zeros(intervals + 1);
    this.durations = zeros(intervals);
  }

  locate(mesh: Mesh, u: Float64Array, lags: Float64Array): void {
    const { times, durations } = this;
    const { nodes } = mesh.scheme;
    for (let j = 0; j < mesh.intervals; j++) {
      durations[j] = mesh.duration(u, j);
      times[j + 1] = times[j] + durations[j];
    }
    const period = times[mesh.intervals];
    for (let k = 0; k < lags.length; k++) {
      for (let j = 0, i = 0, r = k; j < mesh.intervals; j++) {
        for (let l = 0; l < nodes.length; l++, r += lags.length) {
          const earlier = times[j] + nodes[l] * durations[j] - lags[k];
          const turns = Math.max(0, -Math.floor(earlier / period));
          const time = earlier + turns * period;
          // A step may overshoot a range that ends at a delay of 0. The node's own polynomial is then continued.
          const last = turns > 0 ? mesh.intervals - 1 : j;
          if (time < times[i] || i > last) i = 0;
          while (i < last && time >= times[i + 1]) i++;
          this.intervals[r] = i;
          this.turns[r] = turns;
          this.parts[r] = (time - times[i]) / durations[i];
          this.weights.set(valuesAt(mesh.scheme, this.parts[r]), r * nodes.length);
        }
      }
    }
  }
}
