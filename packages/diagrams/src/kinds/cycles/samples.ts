// The samples of an orbit that a result keeps.
import { byName } from '@bautin/equations';
import type { Profile } from '@bautin/orbits';
import type { AnyBranch, CyclePoint, Orbit, Result } from '@bautin/results';
import { KINDS } from '@bautin/results';

/**
 * Straight lines between the samples kept pass within √accuracy of each variable's extent of those dropped: their error
 * is O(h²), where that of cubics is O(h⁴). It is never more than this part, which is under a pixel in a picture.
 */
const COARSEST = 1e-3;
/** For a variable of one sign, nor more than this part of its value, so that it keeps its shape on a logarithmic axis. */
const OF_VALUE = 0.03;
/** Numbers are rounded to at most this part of the accuracy. */
const LAST_DIGIT = 0.1;
/** An extent below this part of a variable's size is rounding, which no samples are kept for. */
const NOISE = 1e-10;
/** The powers of ten that are exact, so that a quotient by one prints as a short decimal. */
const POWERS: readonly number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** To a multiple of a power of ten that is no more than `unit`. */
function rounded(value: number, unit: number): number {
  const decimals = Math.max(0, Math.ceil(-Math.log10(unit)));
  return (decimals < POWERS.length ? Math.round(value * POWERS[decimals]) / POWERS[decimals] : value) + 0;
}

/**
 * The rows of a polygon that passes within a slack of every row, in one sweep. A chord from the last row kept, a, is
 * near enough to row k if its slope lies in (x_k − x_a ± slack) / (t_k − t_a). A row is kept when the chord to the next
 * leaves the intersection of these intervals, for any variable.
 */
function rowsWithin({ times, states, max, min }: Profile, extents: readonly number[], part: number): number[] {
  const width = extents.length;
  const hasOneSign = extents.map((_, i) => min[i] > 0 || max[i] < 0);
  const [lows, highs] = [extents.map(() => -Infinity), extents.map(() => Infinity)];
  const rows = [0];
  for (let row = 1, anchor = 0; row < times.length; row++) {
    const span = times[row] - times[anchor];
    let fits = true;
    for (let i = 0; i < width && fits; i++) {
      const value = states[row * width + i];
      const rise = value - states[anchor * width + i];
      const slack = Math.min(part * extents[i], hasOneSign[i] ? OF_VALUE * Math.abs(value) : Infinity);
      fits = row === anchor + 1 || (rise >= lows[i] * span && rise <= highs[i] * span);
      lows[i] = Math.max(lows[i], (rise - slack) / span);
      highs[i] = Math.min(highs[i], (rise + slack) / span);
    }
    if (fits) continue;
    anchor = --row;
    rows.push(anchor);
    lows.fill(-Infinity);
    highs.fill(Infinity);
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
  const last = times.length - 1;
  const timeAt = (row: number): number =>
    row === 0 || row === last
      ? times[row]
      : rounded(times[row], digit * Math.min(times[row] - times[row - 1], times[row + 1] - times[row]));
  const valueAt = (row: number, i: number): number => {
    const value = states[row * width + i];
    // A concentration keeps its digits through the decades that it falls.
    return row === 0 || row === last ? value + 0 : rounded(value, digit * Math.min(extents[i], Math.abs(value)));
  };
  return { t: rows.map(timeAt), values: byName(variables, (i) => rows.map((row) => valueAt(row, i))) };
}

/** A copy in which the orbit of each ordinary point is cut to its first sample. */
export function withSpecialOrbits<R extends Result>(result: R): R {
  const { variables, special } = result;
  const places = new Set(special.map(({ branch, index }) => `${branch} ${index}`));
  const cut = (point: CyclePoint): CyclePoint => ({
    ...point,
    orbit: { t: [0], values: byName(variables, (i) => [point.orbit.values[variables[i]][0]]) },
  });
  const branches = result.branches.map((branch: AnyBranch) => {
    if (KINDS[branch.kind].shape !== 'orbit') return branch;
    const points = branch.points as CyclePoint[];
    return { ...branch, points: points.map((point, k) => (places.has(`${branch.id} ${k}`) ? point : cut(point))) };
  });
  return { ...result, branches };
}
