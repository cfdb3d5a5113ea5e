import type { System } from '@bautin/equations';
import { zeros } from '@bautin/linalg';

/**
 * Two systems with the same unknowns, at the values `middle` ∓ `step` of a parameter that cannot be freed in the
 * formulas, as one in which it is the last free parameter. It is linear in that, so its derivatives are central differences.
 */
export function systemBetween(low: System, high: System, name: string, middle: number, step: number): System {
  const [n, size] = [low.dimension, low.start.length];
  type Evaluate = (system: System, z: Float64Array, out: Float64Array) => void;
  /** The value at z, and its slope in the parameter. */
  const both = (z: Float64Array, length: number, evaluate: Evaluate): [Float64Array, Float64Array] => {
    const [a, b] = [low, high].map((system) => {
      const out = zeros(length);
      evaluate(system, z.subarray(0, size), out);
      return out;
    });
    const slope = a.map((entry, i) => (b[i] - entry) / (2 * step));
    return [a.map((entry, i) => entry + (z[size] - middle + step) * slope[i]), slope];
  };
  const along =
    (directions: readonly Float64Array[]): Evaluate =>
    (system, z, out) => {
      const [u, v, w] = directions.map((direction) => direction.subarray(0, size));
      if (w) return system.third(z, u, v, w, out);
      if (v) return system.second(z, u, v, out);
      const jacobian = zeros(n * size);
      system.linearise(z, out, jacobian);
      for (let i = 0; i < n; i++) out[i] = u.reduce((sum, entry, j) => sum + jacobian[i * size + j] * entry, 0);
    };
  const derivative = (z: Float64Array, directions: readonly Float64Array[], out: Float64Array): void => {
    out.set(both(z, n, along(directions))[0]);
    directions.forEach((direction, k) => {
      if (direction[size] === 0) return;
      const [, slope] = both(z, n, along(directions.toSpliced(k, 1)));
      for (let i = 0; i < n; i++) out[i] += direction[size] * slope[i];
    });
  };
  const [first, second, third] = low.derivativeError;
  const differenced = (error: number): number => (error * (Math.abs(middle) || 1)) / step;
  const rates: Evaluate = (system, z, out) => system.rhs(z, out);
  return {
    dimension: n,
    names: [...low.names, name],
    start: Float64Array.from([...low.start.map((value, i) => (value + high.start[i]) / 2), middle]),
    derivativeError: [differenced(first), differenced(second), differenced(third)],
    variables: low.variables,
    rhs: (z, f) => f.set(both(z, n, rates)[0]),
    linearise: (z, f, jacobian) => {
      const [entries] = both(z, n * size, (system, at, out) => system.linearise(at, f, out));
      const [value, slope] = both(z, n, rates);
      f.set(value);
      for (let i = 0; i < n; i++)
        jacobian.set([...entries.subarray(i * size, (i + 1) * size), slope[i]], i * (size + 1));
    },
    second: (z, u, v, out) => derivative(z, [u, v], out),
    third: (z, u, v, w, out) => derivative(z, [u, v, w], out),
    setScales: (scales) => {
      for (const system of [low, high]) system.setScales(scales.subarray(0, size));
    },
    fullState: (z, out) => out.set(both(z, low.variables.length, (system, at, own) => system.fullState(at, own))[0]),
  };
}
