// The conditions as equations in all the unknowns. x(right) is the last interval's polynomial at its end, and an
// integral is the scheme's quadrature, so both have the order of the knots.
import { allFinite, zeros } from '@bautin/linalg';
import type { Clock } from '../collocation/clock.ts';
import type { Mesh } from '../collocation/mesh.ts';
import type { Conditions, IntegralConditions, OnMesh } from './problem.ts';

export class ConditionRows {
  readonly count: number;
  /** Of the last `evaluate`. */
  readonly values: Float64Array;
  /** Of the last `evaluate` with derivatives: the gradients, each divided by its size in `norms`. */
  readonly rows: Float64Array[] = [];
  readonly norms: Float64Array;
  private readonly conditions: Conditions;
  private readonly mesh: Mesh;
  private readonly clock: Clock;
  private readonly scales: Float64Array;
  /** Its logarithm, at the reference. */
  private readonly firstDuration: number;

  constructor(conditions: Conditions, { mesh, u }: OnMesh, clock: Clock, scales: Float64Array) {
    this.conditions = conditions;
    this.mesh = mesh;
    this.clock = clock;
    this.scales = scales;
    this.count = conditions.ends.count + Number(conditions.knotsMove ?? false) + (conditions.integrals?.count ?? 0);
    this.firstDuration = u[mesh.size];
    this.values = zeros(this.count);
    this.norms = zeros(this.count);
  }

  /** False if the derivatives are asked for, and those of some condition are all 0 or not finite. */
  evaluate(u: Float64Array, withDerivatives: boolean): boolean {
    const { ends, integrals, knotsMove } = this.conditions;
    for (let b = 0; b < this.count && withDerivatives; b++) this.rows[b] = this.rows[b]?.fill(0) ?? zeros(u.length);
    this.atEnds(u, withDerivatives);
    if (knotsMove) this.values[ends.count] = u[this.mesh.size] - this.firstDuration;
    if (knotsMove && withDerivatives) this.rows[ends.count][this.mesh.size] = 1;
    if (integrals) this.integrate(integrals, u, withDerivatives);
    return !withDerivatives || this.normalise();
  }

  private atEnds(u: Float64Array, withDerivatives: boolean): void {
    const { mesh } = this;
    const { n, size, stride, parametersAt, scheme } = mesh;
    const { ends } = this.conditions;
    const w = Float64Array.of(...u.subarray(0, n), ...mesh.endOf(u), ...mesh.parameters(u));
    const jacobian = withDerivatives ? zeros(ends.count * w.length) : undefined;
    ends.evaluate(w, this.values.subarray(0, ends.count), jacobian);
    for (let b = 0, first = 0; jacobian && b < ends.count; b++, first += w.length) {
      const row = this.rows[b];
      for (let i = 0; i < n; i++) {
        row[i] += jacobian[first + i];
        for (let l = 0; l <= scheme.degree; l++)
          row[size - stride + l * n + i] += scheme.ends[l] * jacobian[first + n + i];
      }
      row.set(jacobian.subarray(first + 2 * n, first + w.length), parametersAt);
    }
  }

  private integrate(integrals: IntegralConditions, u: Float64Array, withDerivatives: boolean): void {
    const { mesh, clock, values, rows } = this;
    const { n, stride, size, parametersAt } = mesh;
    const { degree, nodes, weights } = mesh.scheme;
    const { count } = integrals;
    const first = this.count - count;
    const z = Float64Array.of(...mesh.withParameters(u, u), 0);
    const g = zeros(count);
    const jacobian = withDerivatives ? zeros(count * z.length) : undefined;
    const times = clock.times(u);
    const slopes = jacobian ? clock.slopes(u) : [];
    values.fill(0, first);
    for (let j = 0; j < mesh.intervals; j++) {
      const duration = mesh.duration(u, j);
      for (let l = 1, at = j * stride + n; l <= degree; l++, at += n) {
        const weight = duration * weights[l - 1];
        for (let i = 0; i < n; i++) z[i] = u[at + i];
        z[z.length - 1] = times[j] + nodes[l] * (times[j + 1] - times[j]);
        integrals.evaluate(z, g, jacobian, at);
        for (let b = 0; b < count; b++) values[first + b] += weight * g[b];
        for (let b = 0, from = 0; jacobian && b < count; b++, from += z.length) {
          const row = rows[first + b];
          for (let i = 0; i < n; i++) row[at + i] = weight * jacobian[from + i];
          row[size + j] += weight * g[b];
          for (let c = 0; c < slopes.length; c++) {
            const pace = (1 - nodes[l]) * slopes[c][j] + nodes[l] * slopes[c][j + 1];
            row[parametersAt + c] += weight * (jacobian[from + n + c] + (pace && pace * jacobian[from + z.length - 1]));
          }
        }
      }
    }
  }

  /** Reflections mix the rows of the chain, so a condition's units must not decide its size. */
  private normalise(): boolean {
    const { scales, norms } = this;
    const { n, size, parametersAt } = this.mesh;
    this.rows.forEach((row, b) => {
      let norm = 0;
      for (let i = 0; i < n; i++) for (let e = i; e < size; e += n) norm += Math.abs(row[e]) * scales[i];
      for (let i = n; i < scales.length; i++) norm += Math.abs(row[parametersAt + i - n]) * scales[i];
      norm ||= Math.abs(row[size]);
      for (let e = 0; e < row.length; e++) row[e] /= norm;
      norms[b] = norm;
    });
    return allFinite(norms) && !norms.includes(0);
  }
}
