// The errors of the intervals where time runs. A solution may then be constant, and its mesh must still follow the forcing.
import { tabulate, zeros } from '@bautin/linalg';
import type { Mesh } from './mesh.ts';
import { slopeGain } from './mesh-errors.ts';
import { KNOT, type Sampler } from './sampler.ts';

/** f at the start of each interval, and at its end. They differ from one interval to the next at a jump. */
export function flowsAtEnds(sampler: Sampler, mesh: Mesh, u: Float64Array): [Float64Array, Float64Array] {
  const { n, intervals, stride } = mesh;
  const [starts, ends] = [zeros(intervals * n), zeros(intervals * n)];
  const state = zeros(n);
  sampler.useParametersOf(mesh, u);
  for (let j = 0; j < intervals; j++) {
    sampler.useNodes(j, KNOT);
    starts.set(sampler.rates(1, u, j * stride).subarray(0, n), j * n);
    sampler.useNodes(j, KNOT, 1);
    if (j + 1 === intervals) mesh.evaluate(u, j, 1, state, 0);
    ends.set(
      (j + 1 < intervals ? sampler.rates(1, u, (j + 1) * stride) : sampler.rates(1, state, 0)).subarray(0, n),
      j * n,
    );
  }
  if (mesh.isOpen && sampler.system.forcing) {
    // The equations may be singular at either end, as on the axis of a sphere. The interval's other end tells its error.
    for (let i = 0, last = intervals - 1; i < n; i++) {
      starts[i] = mesh.slopeAt(u, 0, 0, i) / mesh.duration(u, 0);
      ends[last * n + i] = mesh.slopeAt(u, last, mesh.scheme.degree + 1, i) / mesh.duration(u, last);
    }
  }
  return [starts, ends];
}

/**
 * The error that each interval makes in the linearised flow by missing the Jacobian's own change with time. At a fixed
 * state, the polynomial through the stages is compared with the Jacobian at the start of the interval. The slopes of the
 * scheme's Lagrange polynomials give that polynomial: its weight for stage l is c_l · L′_l(0), for the nodes c.
 */
export function modulationErrors(sampler: Sampler, mesh: Mesh, u: Float64Array, scales: Float64Array): Float64Array {
  const { n, intervals, stride } = mesh;
  const { degree, nodes, slopes } = mesh.scheme;
  const columns = scales.length + 1;
  const block = n * columns;
  const [states, rows] = [zeros(nodes.length * n), zeros(nodes.length * block)];
  const withStart = Float64Array.of(0, ...nodes);
  sampler.useParametersOf(mesh, u);
  sampler.useScales(scales);
  return tabulate(intervals, (j) => {
    for (let e = 0; e < states.length; e++) states[e] = u[j * stride + (e % n)];
    sampler.useNodes(j, withStart);
    sampler.linearise(nodes.length, states, 0, rows, 0);
    let [miss, size] = [0, 1 / mesh.duration(u, j)];
    for (let i = 0; i < n; i++) {
      for (let e = i * columns; e < i * columns + n; e++) {
        let sum = 0;
        for (let l = 1; l <= degree; l++) sum += nodes[l] * slopes[l] * (rows[l * block + e] - rows[e]);
        miss = Math.max(miss, Math.abs(sum));
        size = Math.max(size, Math.abs(rows[e]));
      }
    }
    // Beside a singular end a term in 1/t looks the same on every scale, so an interval counts only for its share.
    const share = !mesh.isOpen ? 1 : j === 0 || j + 1 === intervals ? 0 : mesh.widths[j];
    return (share * miss) / (size * slopeGain(degree)) || 0;
  });
}
