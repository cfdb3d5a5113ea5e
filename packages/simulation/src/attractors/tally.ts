// The averages and outputs of motion that does not repeat, from the ends of its steps. Those scatter over the attractor.
import { named, type Outputs } from '@bautin/equations';
import { zeros } from '@bautin/linalg';
import { type OrbitQuantities, outputFields } from '@bautin/results';

/** Over one stretch of a run. */
export class Tally {
  private readonly outputs: Outputs;
  /** The variables, and then the free parameters. */
  private readonly z: Float64Array;
  private readonly out: Float64Array;
  /** Each of these holds the variables, the sum of their squares, and then the outputs. */
  private readonly last: Float64Array;
  private readonly integrals: Float64Array;
  private readonly max: Float64Array;
  private readonly min: Float64Array;
  private duration: number = 0;

  constructor(variables: number, parameters: Float64Array, outputs: Outputs) {
    const count = outputs.names.length;
    this.outputs = outputs;
    this.z = zeros(variables + parameters.length);
    this.z.set(parameters, variables);
    this.out = zeros(count);
    this.last = zeros(variables + 1 + count);
    this.integrals = zeros(this.last.length);
    this.max = zeros(count).fill(-Infinity);
    this.min = zeros(count).fill(Infinity);
  }

  /** Takes in the state after a step of this length, by the trapezoidal rule. */
  add(state: Float64Array, step: number): void {
    const { z, out, max, min } = this;
    const n = state.length;
    let square = 0;
    for (let i = 0; i < n; i++) {
      z[i] = state[i];
      square += state[i] * state[i];
      this.advance(i, state[i], step);
    }
    this.advance(n, square, step);
    this.duration += step;
    if (out.length > 0) this.outputs.read(z, out);
    for (let k = 0; k < out.length; k++) {
      this.advance(n + 1 + k, out[k], step);
      max[k] = Math.max(max[k], out[k]);
      min[k] = Math.min(min[k], out[k]);
    }
  }

  /** Over several stretches together. Nothing if no time has passed, or the state has overflowed. */
  static quantitiesOf(parts: readonly Tally[], variables: readonly string[]): OrbitQuantities {
    const total = (of: (part: Tally) => number): number => parts.reduce((sum, part) => sum + of(part), 0);
    const [{ outputs, last }] = parts;
    const mean = last.map((_, i) => total(({ integrals }) => integrals[i]) / total(({ duration }) => duration));
    const n = variables.length;
    if (!Number.isFinite(mean[n])) return {};
    const measures = outputs.names.map((_, k): [number, number, number] => [
      Math.max(...parts.map(({ max }) => max[k])),
      Math.min(...parts.map(({ min }) => min[k])),
      mean[n + 1 + k],
    ]);
    return { mean: named(variables, mean), norm: Math.sqrt(mean[n]), ...outputFields(outputs, measures) };
  }

  private advance(i: number, value: number, step: number): void {
    this.integrals[i] += (step * (value + this.last[i])) / 2;
    this.last[i] = value;
  }
}
