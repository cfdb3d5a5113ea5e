// Closed curves that no slice crosses. Beside one, the real part of an eigenvalue comes near 0 along a slice, and turns back.
import { withHeldEntry } from '@bautin/equations';
import { type CyclePoint, type EquilibriumPoint, type Range, widthOf } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { Entry } from '../planner/branch.ts';
import type { Computation } from '../planner/computation.ts';
import type { Plane, Slice } from './plane.ts';

/** A near miss is nearer to 0 than this part of the real part's size at a peak beside it. */
const NEAR = 0.9;
/** One that has a smaller one within this part of the ranges, which spans the next slice, is on the way to that one. */
const NEIGHBOURHOOD = 0.2;
/** The parts of the range by which the first slices lie beside a near miss, and by which a later one can lie further. */
const PROBE = 0.03;
const LONGEST_MOVE = 0.15;
const MOST_SLICES = 8;
/** If the size is not expected to fall below this part of the least so far, its minimum is short of 0. */
const PROGRESS = 0.9;
const TRUSTED_GAP = 1.5 * PROBE;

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

/** The lowest point of the parabola through three, if it has one. */
function vertexOf(
  [a, b, c]: readonly number[],
  [f, g, h]: readonly number[],
): { at: number; least: number } | undefined {
  const [left, right] = [(g - f) / (b - a), (h - g) / (c - b)];
  const bend = (right - left) / (c - a);
  const at = (a + b) / 2 - left / (2 * bend);
  return bend > 0 && Number.isFinite(at) ? { at, least: g - bend * (b - at) ** 2 } : undefined;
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
      const values = three.map(({ value }) => value);
      const vertex = vertexOf(values, sizes.slice(k - 1, k + 2));
      const isSound = vertex && vertex.least > 0 && (vertex.at - values[0]) * (vertex.at - values[2]) < 0;
      const [value, least] = isSound ? [vertex.at, vertex.least] : [values[1], size];
      const nearness = least / Math.max(peakFrom(k, -1), peakFrom(k, 1));
      return nearness < NEAR ? { slice, values: withHeldEntry([value], slice.held), size: least, nearness } : [];
    });
  });
}

function distanceIn({ ranges }: Problem, a: Float64Array, b: Float64Array): number {
  return Math.max(...ranges.map((range, k) => Math.abs(a[k] - b[k]) / widthOf(range)));
}

/** The held value of the next slice, from the near misses of those so far, the smallest first. Nothing if 0 is out of reach. */
function nextValue(misses: readonly NearMiss[], [low, high]: Range): number | undefined {
  const heldAt = ({ slice }: NearMiss): number => slice.held.value;
  const [best] = misses;
  const row = misses.toSorted((a, b) => heldAt(a) - heldAt(b));
  const first = Math.max(0, Math.min(row.length - 3, row.indexOf(best) - 1));
  const three = row.slice(first, first + 3);
  const offsets = three.map((miss) => (heldAt(miss) - heldAt(best)) / (high - low));
  const [before, after] = [offsets[0], offsets[offsets.length - 1]];
  const vertex =
    three.length === 3
      ? vertexOf(
          offsets,
          three.map(({ size }) => size),
        )
      : undefined;
  let move = vertex?.at ?? (-Math.sign(before + after) || Math.sign((low + high) / 2 - heldAt(best)) || 1) * PROBE;
  if (vertex && vertex.least > PROGRESS * best.size) {
    // A parabola is trusted only over short gaps, so a long one is halved first.
    const wider = after > -before ? after : before;
    if (before * after === 0 || Math.abs(wider) < TRUSTED_GAP) return undefined;
    move = wider / 2;
  }
  const step = Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, move)) * (high - low);
  const next = Math.max(low, Math.min(high, heldAt(best) + step));
  return row.some((miss) => heldAt(miss) === next) ? undefined : next;
}

/**
 * Minimises the size of a near miss over the held parameter, by parabolic interpolation through parallel slices. That
 * is exact for a real part that is quadratic in the parameters, however narrow or slanted the curve on which it is 0.
 */
function* pursue(plane: Plane, first: NearMiss, withCycles: boolean, goesOn: () => boolean): Computation {
  const { problem } = plane.planner;
  const { held } = first.slice;
  const misses = [first];
  while (misses.length <= MOST_SLICES && goesOn()) {
    const value = nextValue(misses, problem.ranges[held.index]);
    if (value === undefined) return;
    const distance = ({ values }: NearMiss): number => distanceIn(problem, values, misses[0].values);
    const slice = yield* plane.slice({ held: { ...held, value }, withCycles });
    // Where the real part crosses 0 the slice has special points in place of the near miss.
    const [miss] = nearMissesOn(slice).sort((a, b) => distance(a) - distance(b));
    if (!miss) return;
    misses.push(miss);
    misses.sort((a, b) => a.size - b.size);
  }
}

/** Takes slices toward each place at which those so far suggest a closed curve, the nearest miss first. */
export function* pursueNearMisses(plane: Plane, withCycles: boolean, goesOn: () => boolean): Computation {
  const { problem } = plane.planner;
  const misses = plane.slices.flatMap(nearMissesOn).sort((a, b) => a.size - b.size);
  const isLeast = ({ values }: NearMiss, k: number): boolean =>
    !misses.slice(0, k).some((smaller) => distanceIn(problem, smaller.values, values) < NEIGHBOURHOOD);
  for (const miss of misses.filter(isLeast).sort((a, b) => a.nearness - b.nearness))
    yield* pursue(plane, miss, withCycles, goesOn);
}
