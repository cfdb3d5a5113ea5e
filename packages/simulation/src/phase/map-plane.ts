// The plane of a map of two variables: its iterates and fixed points. The system is its displacement, f(x) − x.
import { dampedNewton, spectrumOf } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import type { PhasePlane, Range } from '@bautin/results';
import { wrap } from '../wrap.ts';
import { type Box, isInside, type Place, pathOf, separation, widthsOf } from './plane.ts';
import { gridOver, placeOf, type Rest } from './rests.ts';
import { boxAround, MARGIN } from './view.ts';

export type Drawn = Pick<PhasePlane, 'xlim' | 'ylim' | 'equilibria' | 'trajectories' | 'graph' | 'warnings'>;

export interface MapView {
  /** For each variable, its period if it is an angle. */
  readonly periods: readonly (number | undefined)[];
  readonly limits: readonly (Range | undefined)[];
  readonly starts: readonly (readonly number[])[];
  readonly time: number | undefined;
}

/** Enough to show a strange attractor. */
const ITERATIONS = 5000;
/** Iterates beyond this many times the size of the first two have run away. */
const FAR = 1e8;
/** Of an orbit that runs away, the view holds what is within this many times that size. */
const NEAR = 3;
/** A modulus within this of 1 says nothing of stability: half the digits go at a double root. */
const NEUTRAL = 1e-6;
/** Fixed points closer than this part of the view are one. */
const SAME = { simple: 1e-7, multiple: 1e-3 } as const;

/** The displacement with its whole turns dropped, so that a fixed point may be one up to those. */
export function withinHalfTurn(system: System, periods: MapView['periods']): System {
  const reduce = (f: Float64Array): void =>
    periods.forEach((period, i) => {
      if (period) f[i] -= period * Math.round(f[i] / period);
    });
  return {
    ...system,
    rhs: (z, f) => {
      system.rhs(z, f);
      reduce(f);
    },
    linearise: (z, f, jacobian) => {
      system.linearise(z, f, jacobian);
      reduce(f);
    },
  };
}

function inTurn(x: ArrayLike<number>, periods: MapView['periods']): number[] {
  return periods.map((period, i) => (period ? wrap(x[i], period) : x[i]));
}

export function imageOf(system: System, x: readonly number[], periods: MapView['periods']): number[] {
  const f = new Float64Array(x.length);
  system.rhs(Float64Array.from(x), f);
  return inTurn(
    f.map((change, i) => x[i] + change),
    periods,
  );
}

/** The iterates from each start, those of them that a view should hold, and a warning of each orbit that ends early. */
export function orbitsOf(
  system: System,
  { starts, periods }: MapView,
  count: number,
): { orbits: number[][][]; held: number[][]; warnings: string[] } {
  const warnings: string[] = [];
  const held: number[][][] = [];
  const orbits = starts.map((start) => {
    const orbit = [inTurn(start, periods)];
    const size = Math.max(...[...start, ...imageOf(system, start, periods)].filter(Number.isFinite).map(Math.abs)) || 1;
    const isWithin = (x: readonly number[], factor: number): boolean =>
      x.every((value, i) => periods[i] || Math.abs(value) <= factor * size) && x.every(Number.isFinite);
    for (let x = imageOf(system, start, periods); orbit.length <= count && isWithin(x, FAR); ) {
      orbit.push(x);
      x = imageOf(system, x, periods);
    }
    const isWhole = orbit.length > count;
    const from = start.map((value, i) => `${system.names[i]} = ${value}`).join(', ');
    if (!isWhole) warnings.push(`The iterates from ${from} run away, or leave the domain of the map.`);
    held.push(isWhole ? orbit : orbit.filter((x) => isWithin(x, NEAR)));
    return orbit;
  });
  return { orbits, held: held.flat(), warnings };
}

/** Its `eigenvalues` are the multipliers. In one dimension, y is x. */
function fixedPointAt(system: System, root: readonly number[]): Rest | undefined {
  const n = root.length;
  const jacobian = new Float64Array(n * n);
  system.linearise(Float64Array.from(root), new Float64Array(n), jacobian);
  const eigenvalues = spectrumOf(system, jacobian)?.modes.map(({ re, im }) => ({ re: re + 1, im: im + 0 }));
  if (!eigenvalues) return undefined;
  const excesses = eigenvalues.map(({ re, im }) => Math.hypot(re, im) - 1);
  const isNeutral = excesses.some((excess) => Math.abs(excess) < NEUTRAL);
  const stable = excesses.some((excess) => excess >= NEUTRAL) ? false : isNeutral ? null : true;
  const found = { x: root[0] + 0, y: root[n - 1] + 0, eigenvalues };
  if (eigenvalues[0].im !== 0) return { ...found, type: 'focus', stable };
  if (isNeutral) return { ...found, type: 'degenerate', stable: null };
  return { ...found, type: excesses[0] * excesses[n - 1] < 0 ? 'saddle' : 'node', stable };
}

/** The distinct fixed points that Newton's method reaches from the seeds. */
export function fixedPointsFrom(
  system: System,
  seeds: readonly (readonly number[])[],
  widths: Place,
  periods: MapView['periods'],
): Rest[] {
  const found: Rest[] = [];
  const sizes = Float64Array.from(periods, (_, i) => widths[i]);
  system.setScales(sizes);
  for (const seed of seeds) {
    const root = dampedNewton(system, Float64Array.from(seed), sizes);
    // Rounding must not put a point at 0 at the far end of its turn.
    const x =
      root && inTurn(root, periods).map((value, i) => (value / (periods[i] ?? Infinity) > 1 - SAME.simple ? 0 : value));
    const point = x && fixedPointAt(system, x);
    const isKnown = (other: Rest): boolean =>
      !point ||
      separation(placeOf(other), placeOf(point), widths) < SAME[other.type === 'degenerate' ? 'multiple' : 'simple'];
    if (point && !found.some(isKnown)) found.push(point);
  }
  return found.sort((a, b) => a.x - b.x || a.y - b.y);
}

/** The least range that holds the values, or for an angle its turn. */
export function rangeAround(values: readonly number[], period: number | undefined): Range {
  const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const places = values.map((value): Place => [value, value]);
  return period ? [0, period] : boxAround(places, [size, size], MARGIN)[0];
}

export function planeOfMap(system: System, view: MapView): Drawn {
  const { periods, limits, time = ITERATIONS } = view;
  const { orbits, held, warnings } = orbitsOf(system, view, time);
  const boxOf = (places: readonly (readonly number[])[]): Box => {
    const [x, y] = [0, 1].map(
      (i) =>
        limits[i] ??
        rangeAround(
          places.map((place) => place[i]),
          periods[i],
        ),
    );
    return [x, y];
  };
  const core = boxOf(held);
  const near = fixedPointsFrom(system, gridOver(core, 21, 21), widthsOf(core), periods).filter((point) =>
    isInside(core, placeOf(point), 1),
  );
  const box = boxOf([...held, ...near.map(placeOf)]);
  const seeds = [...near.map(placeOf), ...gridOver(box, 21, 21)];
  return {
    xlim: box[0],
    ylim: box[1],
    equilibria: fixedPointsFrom(system, seeds, widthsOf(box), periods).filter((point) =>
      isInside(box, placeOf(point), 1e-9),
    ),
    trajectories: orbits.map((orbit) => pathOf(orbit.map(([x, y]) => [x, y]))),
    warnings,
  };
}
