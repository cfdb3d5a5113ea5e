import type { System } from '@bautin/equations';
import { copyOf, zeros } from '@bautin/linalg';
import type { Mesh } from './mesh.ts';
import { type Pattern, patternOf } from './pattern.ts';

/** Evaluates f and its Jacobian at one state after another, in variables divided by their scales. */
export class Sampler {
  readonly system: System;
  /** The state and the parameters; the caller fills it. */
  readonly z: Float64Array;
  /** In the model's units. */
  readonly f: Float64Array;
  private readonly jacobian: Float64Array;
  private scales: Float64Array;
  private readonly inverses: Float64Array;
  private readonly pattern: Pattern;
  /** What takes each entry of the pattern to scaled variables. */
  private readonly factors: Float64Array;

  constructor(system: System) {
    this.system = system;
    this.z = copyOf(system.start);
    this.f = zeros(system.dimension);
    this.scales = zeros(this.z.length);
    this.inverses = zeros(system.dimension);
    this.pattern = patternOf(system);
    this.factors = zeros(this.pattern.rows.length);
    this.jacobian = zeros(system.dimension * this.z.length);
  }

  useParametersOf({ n, parametersAt }: Mesh, u: Float64Array): void {
    const { z } = this;
    for (let i = n; i < z.length; i++) z[i] = u[parametersAt + i - n];
  }

  /** f at each knot. */
  atKnots(mesh: Mesh, u: Float64Array): Float64Array {
    const flows = zeros(mesh.intervals * mesh.n);
    this.useParametersOf(mesh, u);
    for (let j = 0; j < mesh.intervals; j++) {
      this.moveTo(u, j * mesh.stride);
      const f = this.rhs();
      for (let i = 0; i < mesh.n; i++) flows[j * mesh.n + i] = f[i];
    }
    return flows;
  }

  moveTo(u: Float64Array, at: number): void {
    for (let i = 0; i < this.f.length; i++) this.z[i] = u[at + i];
  }

  rhs(): Float64Array {
    this.system.rhs(this.z, this.f);
    return this.f;
  }

  /** Of the state and the parameters, for `linearise`. */
  useScales(scales: Float64Array): void {
    if (scales === this.scales) return;
    this.scales = scales;
    for (let i = 0; i < this.f.length; i++) this.inverses[i] = 1 / scales[i];
    const { rows, columns } = this.pattern;
    for (let e = 0; e < rows.length; e++) this.factors[e] = scales[columns[e]] * this.inverses[rows[e]];
  }

  /**
   * Writes n rows of [df/dx, f, df/dp], but for the entries that are always 0. The column f is the derivative of
   * duration·f with respect to log(duration).
   */
  linearise(out: Float64Array, at: number): Float64Array {
    const { z, f, jacobian, factors, inverses } = this;
    const { sources, targets } = this.pattern;
    const n = f.length;
    this.system.linearise(z, f, jacobian);
    for (let e = 0; e < sources.length; e++) out[at + targets[e]] = jacobian[sources[e]] * factors[e];
    for (let i = 0, to = at + n; i < n; i++, to += z.length + 1) out[to] = f[i] * inverses[i];
    return f;
  }
}
