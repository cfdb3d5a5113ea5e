// The samples of an orbit that a result keeps.
import { byName } from '@bautin/equations';
import { tabulate, zeros } from '@bautin/linalg';
import type { Profile } from '@bautin/orbits';
import type { AnyBranch, CyclePoint, Orbit, Result } from '@bautin/results';
import { shapeOf } from '@bautin/results';

/**
 * Straight lines between the samples kept pass within √accuracy of each variable's extent of those dropped: their error
 * is O(h²), where that of cubics is O(h⁴). It is never more than this part, which is under a pixel in a picture.
 */
const COARSEST = 1e-3;
/** For a variable of one sign, nor more than this part of its value, so that it keeps its shape on a logarithmic axis. */
const OF_VALUE = 0.03;
/** A uniform rotation is one chord, which would show nothing of its sine, and be too little to solve for it again. */
const FEWEST_IN_TURN = 16;
/** Numbers are rounded to at most this part of the accuracy. */
const LAST_DIGIT = 0.1;
/** An extent below this part of a variable's size is rounding, which no samples are kept for. */
const NOISE = 1e-10;
/** The powers of ten that are exact, so that a quotient by one prints as a short decimal. */
const POWERS: readonly number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Rounds to multiples of powers of ten. Each power is sought from the last, which is quicker than a logarithm. */
class Rounding {
  private decimals: number = 0;

  /** To a multiple of a power of ten that is no more than `unit`. */
  of(value: number, unit: number): number {
    let { decimals } = this;
    while (decimals > 0 && unit * POWERS[decimals - 1] >= 1) decimals--;
    while (decimals < POWERS.length && unit * POWERS[decimals] < 1) decimals++;
    this.decimals = decimals;
    return (decimals < POWERS.length ? Math.round(value * POWERS[decimals]) / POWERS[decimals] : value) + 0;
  }
}

/**
 * The rows of a polygon that passes within a slack of every row, in one sweep. A chord from the last row kept, a, is
 * near enough to row k if its slope lies in (x_k − x_a ± slack) / (t_k − t_a). A row is kept when the chord to the next
 * leaves the intersection of these intervals, for any variable.
 */
function rowsWithin({ times, states, max, min, turns }: Profile, extents: readonly number[], part: number): number[] {
  const width = extents.length;
  const slacks = tabulate(width, (i) => part * extents[i]);
  // As a part of the value; and 0, for no such limit, where the variable changes sign.
  const relative = tabulate(width, (i) => (min[i] > 0 || max[i] < 0 ? OF_VALUE : 0));
  const lows = zeros(width);
  const highs = zeros(width);
  const longest = turns > 0 ? times.length / (FEWEST_IN_TURN * turns) : Infinity;
  const rows = [0];
  for (let row = 1, anchor = 0; row < times.length; row++) {
    const inverse = 1 / (times[row] - times[anchor]);
    const isFirst = row === anchor + 1;
    for (let i = 0; i < width; i++) {
      const value = states[row * width + i];
      const slope = (value - states[anchor * width + i]) * inverse;
      if (!(isFirst || (slope >= lows[i] && slope <= highs[i] && row - anchor <= longest))) {
        anchor = --row;
        rows.push(anchor);
        break;
      }
      const own = relative[i] * Math.abs(value);
      const slack = (own > 0 && own < slacks[i] ? own : slacks[i]) * inverse;
      if (isFirst || slope - slack > lows[i]) lows[i] = slope - slack;
      if (isFirst || slope + slack < highs[i]) highs[i] = slope + slack;
    }
  }
  rows.push(times.length - 1);
  return rows;
}

/** At every node of the mesh, with every digit. */
export function wholeOrbit(variables: readonly string[], { times, states }: Profile): Orbit {
  const column = (table: Float64Array, width: number, i: number): number[] => {
    const values: number[] = new Array(times.length);
    for (let row = 0; row < times.length; row++) values[row] = table[row * width + i] + 0;
    return values;
  };
  return { t: column(times, 1, 0), values: byName(variables, (i) => column(states, variables.length, i)) };
}

/** At the nodes that its shape needs, with the digits that `accuracy` supports. The first and last are exact. */
export function thinnedOrbit(variables: readonly string[], profile: Profile, accuracy: number): Orbit {
  const { times, states, max, min } = profile;
  const width = variables.length;
  const part = Math.min(COARSEST, Math.sqrt(accuracy));
  const extents = variables.map((_, i) => Math.max(max[i] - min[i], NOISE * Math.abs(max[i])));
  const rows = rowsWithin(profile, extents, part);
  const digit = LAST_DIGIT * accuracy;
  const last = rows.length - 1;
  const rounding = new Rounding();
  const t: number[] = [times[0]];
  for (let k = 1; k < last; k++) {
    const row = rows[k];
    t.push(rounding.of(times[row], digit * Math.min(times[row] - times[row - 1], times[row + 1] - times[row])));
  }
  t.push(times[rows[last]]);
  const column = (i: number): number[] => {
    const values: number[] = new Array(rows.length);
    for (let k = 0; k <= last; k++) {
      const value = states[rows[k] * width + i];
      // A concentration keeps its digits through the decades that it falls.
      values[k] = k === 0 || k === last ? value + 0 : rounding.of(value, digit * Math.min(extents[i], Math.abs(value)));
    }
    return values;
  };
  return { t, values: byName(variables, column) };
}

/** A copy in which the orbit of each ordinary point is cut to its first sample. Those of a map are short, and are what is drawn. */
export function withSpecialOrbits<R extends Result>(result: R): R {
  const { variables, special } = result;
  const places = new Set(special.map(({ branch, index }) => `${branch} ${index}`));
  const cut = (point: CyclePoint): CyclePoint => ({
    ...point,
    orbit: { t: [point.orbit.t[0]], values: byName(variables, (i) => [point.orbit.values[variables[i]][0]]) },
  });
  const branches = result.branches.map((branch: AnyBranch) => {
    if (shapeOf(branch) === 'state' || result.model.discrete) return branch;
    const points = branch.points as CyclePoint[];
    return { ...branch, points: points.map((point, k) => (places.has(`${branch.id} ${k}`) ? point : cut(point))) };
  });
  return { ...result, branches };
}
