import type { Functions } from '@bautin/equations';
import { zeros } from '@bautin/linalg';

/**
 * G and then G_x v, for functions G whose argument begins with so many states of n entries. In the new argument each
 * state x is followed by its own v.
 */
export function withVariation(functions: Functions, n: number, states: number): Omit<Functions, 'second'> {
  const { dimension: count, start } = functions;
  const [width, varied] = [start.length, states * n];
  const wide = width + varied;
  // Where each entry of the old argument lies in the new.
  const places = Array.from(start, (_, c) => c + n * Math.min(states, Math.floor(c / n)));
  const [x, v, unit] = [zeros(width), zeros(width), zeros(width)];
  const [values, slopes] = [zeros(count), zeros(count * width)];
  const rhs = (z: Float64Array, out: Float64Array): void => {
    for (let c = 0; c < width; c++) x[c] = z[places[c]];
    for (let c = 0; c < varied; c++) v[c] = z[places[c] + n];
    functions.linearise(x, values, slopes);
    for (let b = 0; b < count; b++) {
      let sum = 0;
      for (let c = 0; c < varied; c++) sum += slopes[b * width + c] * v[c];
      out[b] = values[b];
      out[count + b] = sum;
    }
  };
  const linearise = (z: Float64Array, out: Float64Array, jacobian: Float64Array): void => {
    rhs(z, out);
    jacobian.fill(0, 0, 2 * count * wide);
    for (let c = 0; c < width; c++) {
      unit[c] = 1;
      functions.second(x, v, unit, values);
      unit[c] = 0;
      for (let b = 0; b < count; b++) {
        jacobian[b * wide + places[c]] = slopes[b * width + c];
        jacobian[(count + b) * wide + places[c]] = values[b];
        if (c < varied) jacobian[(count + b) * wide + places[c] + n] = slopes[b * width + c];
      }
    }
  };
  const first = zeros(wide);
  for (let c = 0; c < width; c++) first[places[c]] = start[c];
  return { dimension: 2 * count, start: first, rhs, linearise };
}
