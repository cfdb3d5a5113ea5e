// The quantities of an orbit of which only samples are known: one that was saved, or a turn found by integration.
import { named, type Outputs } from '@bautin/equations';
import type { Orbit } from '../points.ts';
import type { OrbitQuantities } from './fields.ts';
import { outputsOver, type PiecewiseOrbit } from './measure.ts';

/** Between two samples, the orbit is the polynomial through this many on each side: of degree 5, near that of collocation. */
const MOST_ON_A_SIDE = 3;
/** Where the spacing changes abruptly, fewer are used: until the Lagrange polynomials magnify errors by less than this. */
const MOST_MAGNIFICATION = 10;
const TOLERANCE = 1e-6;
/** The Gauss rule that is exact for degree 5, on [0, 1]. */
const GAUSS_NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

/** Beyond its ends the orbit repeats, shifted by what an angle gains in a turn. */
function extended(column: readonly number[], rows: readonly number[]): Float64Array {
  const gaps = rows.length - 1;
  const gain = column[rows[gaps]] - column[rows[0]];
  const values = new Float64Array(gaps + 2 * MOST_ON_A_SIDE);
  for (let k = 0; k < values.length; k++) {
    const turns = Math.floor((k - MOST_ON_A_SIDE) / gaps);
    values[k] = column[rows[k - MOST_ON_A_SIDE - turns * gaps]] + turns * gain;
  }
  return values;
}

/** `at` gives the variables, `parameters`, and the time. Beside the ends of an open orbit, the samples used lie to one side. */
export function interpolated(
  { t, values }: Orbit,
  variables: readonly string[],
  parameters: number[],
  isOpen: boolean,
): PiecewiseOrbit {
  const rows = [...t.keys()].filter((k) => k === 0 || t[k] > t[k - 1]);
  const times = extended(t, rows);
  const columns = variables.map((name) => extended(values[name], rows));
  const z = Float64Array.from([...variables.map(() => 0), ...parameters, 0]);
  const weights = new Float64Array(2 * MOST_ON_A_SIDE);
  const [nodes, reciprocals] = [weights.slice(), weights.slice()];
  const firstOf = (left: number, side: number): number =>
    isOpen
      ? Math.min(Math.max(left + 1 - side, MOST_ON_A_SIDE), MOST_ON_A_SIDE + rows.length - 2 * side)
      : left + 1 - side;
  const widest = isOpen ? Math.min(MOST_ON_A_SIDE, rows.length >> 1) : MOST_ON_A_SIDE;
  /** Of the Lagrange polynomials of a piece, in which time goes from 0 to 1: their nodes, and 1 over their denominators. */
  const prepare = (left: number, side: number): void => {
    const rate = 1 / (times[left + 1] - times[left]);
    for (let l = 0; l < 2 * side; l++) nodes[l] = (times[firstOf(left, side) + l] - times[left]) * rate;
    for (let own = 0; own < 2 * side; own++) {
      let product = 1;
      for (let other = 0; other < 2 * side; other++) if (other !== own) product *= nodes[own] - nodes[other];
      reciprocals[own] = 1 / product;
    }
  };
  /** Fills `weights`, and gives the sum of their sizes. */
  const weigh = (side: number, part: number): number => {
    for (let l = 0, before = 1; l < 2 * side; before *= part - nodes[l++]) weights[l] = reciprocals[l] * before;
    let sum = 0;
    for (let l = 2 * side - 1, after = 1; l >= 0; after *= part - nodes[l--]) {
      weights[l] *= after;
      sum += Math.abs(weights[l]);
    }
    return sum;
  };
  let [prepared, side] = [-1, 0];
  const turnTo = (piece: number): void => {
    prepared = piece;
    for (side = widest; ; side--) {
      prepare(piece + MOST_ON_A_SIDE, side);
      if (side === 1 || weigh(side, 0.5) < MOST_MAGNIFICATION) return;
    }
  };
  const duration = t[rows[rows.length - 1]] - t[0];
  return {
    isOpen,
    knots: rows.map((row) => (t[row] - t[0]) / duration),
    at: (piece, part) => {
      const left = piece + MOST_ON_A_SIDE;
      if (piece !== prepared) turnTo(piece);
      weigh(side, part);
      const first = firstOf(left, side);
      for (let i = 0; i < columns.length; i++) {
        const column = columns[i];
        let change = 0;
        for (let l = 0; l < 2 * side; l++) change += weights[l] * (column[first + l] - column[left]);
        z[i] = column[left] + change;
      }
      // The outputs of a forced model read the time.
      z[z.length - 1] = t[rows[piece]] + part * (t[rows[piece + 1]] - t[rows[piece]]);
      return z;
    },
  };
}

/** `parameters` are the values of the free ones. The orbit must have two samples or more. */
export function quantitiesOfSamples(
  samples: Orbit,
  variables: readonly string[],
  parameters: number[],
  outputs: Outputs,
  isOpen: boolean = false,
): OrbitQuantities {
  const orbit = interpolated(samples, variables, parameters, isOpen);
  const { knots } = orbit;
  const mean = new Float64Array(variables.length);
  let square = 0;
  for (let j = 0; j + 1 < knots.length; j++) {
    for (let l = 0; l < GAUSS_NODES.length; l++) {
      const z = orbit.at(j, GAUSS_NODES[l]);
      const weight = GAUSS_WEIGHTS[l] * (knots[j + 1] - knots[j]);
      for (let i = 0; i < mean.length; i++) {
        mean[i] += weight * z[i];
        square += weight * z[i] * z[i];
      }
    }
  }
  return { mean: named(variables, mean), norm: Math.sqrt(square), ...outputsOver(orbit, outputs, TOLERANCE) };
}
