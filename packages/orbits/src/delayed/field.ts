// The right-hand side of a delay equation, and its derivatives, at every node of a cycle.
import { type Delays, entriesOf } from '@bautin/equations';
import { zeros } from '@bautin/linalg';
import type { Mesh } from '../collocation/mesh.ts';
import { Readings } from './readings.ts';

/** A variable at a delay, on which f depends. */
export interface Input {
  readonly lag: number;
  readonly variable: number;
  /** Its place among the arguments of f. */
  readonly column: number;
}

export function inputsOf({ lags, delayed }: Delays): Input[] {
  const [n, first] = [delayed.dimension, lags.start.length];
  const columns = new Set(entriesOf(delayed).map((at) => at % delayed.start.length));
  return [...columns]
    .filter((column) => column >= first)
    .map((column) => ({ lag: Math.floor((column - first) / n), variable: (column - first) % n, column }));
}

export class DelayedField {
  /** It gives the layout alone. The durations are those of the unknowns. */
  readonly mesh: Mesh;
  readonly inputs: readonly Input[];
  readonly readings: Readings;
  /** The delays, and the derivatives of each by the parameters. */
  readonly lags: Float64Array;
  readonly lagSlopes: readonly Float64Array[];
  /** f, as a function on the mesh. */
  readonly flows: Float64Array;
  /** For each entry of `flows`, a row of this `width`: its derivatives by the state, the parameters and the inputs. */
  readonly jacobians: Float64Array;
  readonly width: number;
  /** For each node, the derivative of each input by the time. */
  readonly speeds: Float64Array;
  private readonly delays: Delays;
  private readonly lagJacobian: Float64Array;
  private readonly wide: Float64Array;

  constructor(delays: Delays, mesh: Mesh, withDerivatives: boolean) {
    const { dimension: count, start } = delays.lags;
    const nodes = withDerivatives ? mesh.size / mesh.n : 0;
    this.delays = delays;
    this.mesh = mesh;
    this.inputs = inputsOf(delays);
    this.readings = new Readings(mesh, count);
    this.lags = zeros(count);
    this.lagJacobian = zeros(count * start.length);
    this.lagSlopes = Array.from(this.lags, (_, k) =>
      this.lagJacobian.subarray(k * start.length + mesh.n, (k + 1) * start.length),
    );
    this.flows = zeros(mesh.size);
    this.width = start.length + this.inputs.length;
    this.jacobians = zeros(nodes * mesh.n * this.width);
    this.speeds = zeros(nodes * this.inputs.length);
    this.wide = zeros(mesh.n * delays.delayed.start.length);
  }

  evaluate(u: Float64Array): void {
    const { mesh, readings, lags, delays, flows } = this;
    const { n } = mesh;
    const own = mesh.withParameters(u, u);
    delays.lags.linearise(own, lags, this.lagJacobian);
    readings.locate(mesh, u, lags);
    const [z, f] = [zeros(delays.delayed.start.length), zeros(n)];
    z.set(own);
    for (let node = 0, r = 0; node * n < mesh.size; node++) {
      for (let i = 0; i < n; i++) z[i] = u[node * n + i];
      for (let at = own.length; at < z.length; at += n, r++) {
        mesh.evaluate(u, readings.intervals[r], readings.parts[r], z, at);
        mesh.advance(z, at, -readings.turns[r]);
      }
      if (this.jacobians.length > 0) this.differentiate(u, node, z, f);
      else delays.delayed.rhs(z, f);
      for (let i = 0; i < n; i++) flows[node * n + i] = f[i];
    }
  }

  /** Overwrites the delayed values in `z` with their slopes. */
  private differentiate(u: Float64Array, node: number, z: Float64Array, f: Float64Array): void {
    const { mesh, readings, inputs, lags, jacobians, width, wide } = this;
    const { n } = mesh;
    const first = width - inputs.length;
    this.delays.delayed.linearise(z, f, wide);
    for (let i = 0, to = node * n * width; i < n; i++) {
      for (let c = 0; c < first; c++) jacobians[to++] = wide[i * z.length + c];
      for (let q = 0; q < inputs.length; q++) jacobians[to++] = wide[i * z.length + inputs[q].column];
    }
    for (let k = 0, r = node * lags.length; k < lags.length; k++, r++)
      mesh.evaluate(u, readings.intervals[r], readings.parts[r], z, first + k * n, true);
    for (let q = 0; q < inputs.length; q++) {
      const duration = readings.durations[readings.intervals[node * lags.length + inputs[q].lag]];
      this.speeds[node * inputs.length + q] = z[inputs[q].column] / duration;
    }
  }
}
