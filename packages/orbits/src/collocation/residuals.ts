// The residuals of the collocation equations in plain loops, for the solvers that take f themselves.
import { type Gauge, writeCouplings } from './gauge.ts';

/** `flows` has f at the place of each stage, and may be `out`. */
export function writeResiduals(gauge: Gauge, u: Float64Array, flows: Float64Array, out: Float64Array): void {
  const { mesh } = gauge;
  const { n, stride, intervals } = mesh;
  const { degree, slopes, ends } = mesh.scheme;
  for (let j = 0; j < intervals; j++) {
    const duration = mesh.duration(u, j);
    for (let first = j * stride; first < j * stride + n; first++) {
      const start = u[first];
      let rise = 0;
      for (let l = 1; l <= degree; l++) rise += ends[l] * (u[first + l * n] - start);
      out[first] = rise;
      for (let stage = 1; stage <= degree; stage++) {
        let slope = 0;
        for (let l = 1; l <= degree; l++) slope += slopes[stage * (degree + 1) + l] * (u[first + l * n] - start);
        out[first + stage * n] = slope - duration * flows[first + stage * n];
      }
    }
  }
  writeCouplings(gauge, u, out);
}
