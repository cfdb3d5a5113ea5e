// Closed curves that no slice crosses. Beside one, the real part of an eigenvalue comes near 0 along a slice, and turns back.
import { withHeldEntry } from '@bautin/equations';
import { type CyclePoint, type EquilibriumPoint, type Range, widthOf } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { Entry } from '../planner/branch.ts';
import type { Computation } from '../planner/computation.ts';
import type { Plane, Slice } from './plane.ts';

/** A near miss is nearer to 0 than this part of the real part's size at a peak beside it. */
const NEAR = 0.9;
/** It is pursued along slices that reach this part of the range each way, which is more than the gap between slices. */
const REACH = 0.2;
/** Each of at most so many slices must bring the real part down to this part, or its extremum is short of 0. */
const MOST_SLICES = 12;
const PROGRESS = 0.97;
/** Near misses that are within this part of both ranges of a place that has been pursued lead to the same extremum. */
const SAME_PLACE = 0.1;

/** A least size, along a slice, of the real part that is nearest to 0. */
interface NearMiss {
  readonly slice: Slice;
  /** Of both parameters. */
  readonly values: Float64Array;
  readonly size: number;
  /** `size`, as a part of that at the higher of the two peaks beside it. */
  readonly nearness: number;
}

/** The growth rates of an equilibrium, or the logarithms of the moduli of an orbit's multipliers. */
function ratesAt({ record }: Entry): number[] {
  const { eigenvalues, multipliers } = record as Partial<EquilibriumPoint & CyclePoint>;
  return eigenvalues?.map(({ re }) => re) ?? multipliers?.map(({ logModulus }) => logModulus) ?? [];
}

/** The vertex of the parabola through three points, of which the middle one is the lowest. */
function vertexOf([a, b, c]: readonly number[], [f, g, h]: readonly number[]): [number, number] {
  const [left, right] = [(g - f) / (b - a), (h - g) / (c - b)];
  const bend = (right - left) / (c - a);
  const at = (a + b) / 2 - left / (2 * bend);
  const least = g - bend * (b - at) ** 2;
  return (at - a) * (at - c) < 0 && least > 0 ? [at, least] : [b, g];
}

function nearMissesOn(slice: Slice): NearMiss[] {
  return slice.planner.branches.flatMap(({ entries }) => {
    const rates = entries.map(ratesAt);
    const sizes = rates.map((each) => Math.min(...each.map(Math.abs)));
    const unstable = rates.map((each) => each.filter((rate) => rate > 0).length);
    const peakFrom = (k: number, step: number): number => {
      let top = k;
      while (sizes[top + step] >= sizes[top]) top += step;
      return sizes[top];
    };
    return sizes.flatMap((size, k) => {
      if (!(size < sizes[k - 1] && size <= sizes[k + 1])) return [];
      const three = entries.slice(k - 1, k + 2);
      const crosses = unstable[k - 1] !== unstable[k] || unstable[k + 1] !== unstable[k];
      if (crosses || three.some(({ detected }) => detected.some(({ fingerprint }) => fingerprint))) return [];
      const [value, least] = vertexOf(
        three.map((entry) => entry.value),
        sizes.slice(k - 1, k + 2),
      );
      const nearness = least / Math.max(peakFrom(k, -1), peakFrom(k, 1));
      return nearness < NEAR ? { slice, values: withHeldEntry([value], slice.held), size: least, nearness } : [];
    });
  });
}

function distanceIn({ ranges }: Problem, a: Float64Array, b: Float64Array): number {
  return Math.max(...ranges.map((range, k) => Math.abs(a[k] - b[k]) / widthOf(range)));
}

function around(range: Range, value: number): Range {
  const reach = REACH * widthOf(range);
  return [Math.max(range[0], value - reach), Math.min(range[1], value + reach)];
}

/**
 * From each near miss of the slices so far, the nearest first, takes slices in the two parameters in turn, each through
 * the near miss of the last: a coordinate descent of the real part's size. It ends where the real part crosses 0.
 */
export function* pursueNearMisses(plane: Plane, withCycles: boolean, goesOn: () => boolean): Computation {
  const { problem } = plane.planner;
  const pursued: Float64Array[] = [];
  for (const first of plane.slices.flatMap(nearMissesOn).sort((a, b) => a.nearness - b.nearness)) {
    if (pursued.some((values) => distanceIn(problem, values, first.values) < SAME_PLACE)) continue;
    let miss: NearMiss | undefined = first;
    for (let count = 0; miss && count < MOST_SLICES && goesOn(); count++) {
      const { values, size, slice: last }: NearMiss = miss;
      pursued.push(values);
      const index = last.held.index === 0 ? 1 : 0;
      const range = around(problem.ranges[1 - index], values[1 - index]);
      const slice: Slice = yield* plane.take({ held: { index, value: values[index] }, range, withCycles });
      if (plane.offer(slice) > 0) {
        yield* plane.followNew(slice);
        break;
      }
      // The first slice may have passed through the extremum in the other parameter by chance.
      const bound: number = count === 0 ? size / PROGRESS : PROGRESS * size;
      [miss] = nearMissesOn(slice)
        .filter((each) => each.size < bound)
        .sort((a, b) => distanceIn(problem, a.values, values) - distanceIn(problem, b.values, values));
    }
  }
}
