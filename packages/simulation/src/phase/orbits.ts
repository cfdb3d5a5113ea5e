// Trajectories and separatrices.

import { dynamicsOf, periodAt, type System } from '@bautin/equations';
import { integrate, type Outcome, type Stretch } from '@bautin/integration';
import { fastestRate } from '@bautin/linalg';
import { type Box, isInside, jacobianAt, type Place, separation, velocityAt, widthsOf } from './plane.ts';
import { placeOf, type Rest } from './rests.ts';

export interface Orbit {
  places: Place[];
  end: Outcome | 'laps' | 'turns' | 'stopped';
}

const TOLERANCE = 1e-8;
/** Chords miss the orbit by about this part of the box. */
const SMOOTHNESS = 1e-4;
const MAX_HALVINGS = 6;
/** An orbit with no duration of its own ends after this many laps, or this many of its fastest time scale. */
const LAPS = 12;
const LONG = 1e7;
const MAX_STEPS = { open: 6000, timed: 100_000 } as const;
/** As parts of the box: where a separatrix begins, where it has reached an equilibrium, and where it is lost to view. */
const DEPARTURE = 1e-6;
const ARRIVAL = 2e-4;
const LOST = 30;
/** Separatrices of more saddles than this would fill the picture, and take long. */
export const MOST_SADDLES = 30;

function sampled(stretch: Stretch, from: number, to: number, widths: Place, halvings: number): Place[] {
  const middle = (from + to) / 2;
  const [a, b, c] = [from, middle, to].map((time): Place => {
    const [x, y] = stretch.at(time);
    return [x, y];
  });
  const isStraight = separation(b, [(a[0] + c[0]) / 2, (a[1] + c[1]) / 2], widths) < SMOOTHNESS;
  if (isStraight || halvings === 0) return [c];
  return [
    ...sampled(stretch, from, middle, widths, halvings - 1),
    ...sampled(stretch, middle, to, widths, halvings - 1),
  ];
}

/** The same state, with each angle in the middle of the box, since some turn of it is in view. */
export function intoView({ angles }: System, box: Box, [x, y]: Place): Place {
  const moved = (value: number, i: number): number => (periodAt(angles, i) ? (box[i][0] + box[i][1]) / 2 : value);
  return [moved(x, 0), moved(y, 1)];
}

export interface Course {
  /** The duration. Without one the orbit runs until it rests or has made its laps. */
  time?: number;
  backward?: boolean;
  stop?(place: Place): boolean;
}

export function orbitFrom(system: System, start: Place, box: Box, { time, backward, stop }: Course): Orbit {
  const widths = widthsOf(box);
  const crossing = Math.max(...velocityAt(system, start).map((speed, i) => Math.abs(speed) / widths[i]));
  const rate = Math.max(fastestRate(jacobianAt(system, start), 2, 2) || 0, crossing);
  const places = [start];
  if (crossing === 0) return { places, end: 'time' };
  if (!Number.isFinite(rate)) return { places, end: 'failed' };
  const { stretches } = integrate(dynamicsOf(system, Float64Array.of(...start)), {
    start: 0,
    duration: time ?? (backward ? -LONG : LONG) / rate,
    tolerance: TOLERANCE,
    maxSteps: time === undefined ? MAX_STEPS.open : MAX_STEPS.timed,
  });
  const [headings, turns] = [
    [0, 0],
    [0, 0],
  ];
  for (let next = stretches.next(); ; next = stretches.next()) {
    if (next.done) {
      // The laps of a stiff cycle take many steps, and two of them show it.
      const hasLapped = time === undefined && next.value === 'step-limit' && Math.min(...turns) >= 4;
      return { places, end: hasLapped ? 'laps' : next.value };
    }
    const { from, to } = next.value;
    if (from === to) continue;
    const before = places[places.length - 1];
    places.push(
      ...sampled(next.value, from, to, widths, isInside(box, intoView(system, box, before), 2) ? MAX_HALVINGS : 1),
    );
    const here = places[places.length - 1];
    if (stop?.(here)) return { places, end: 'stopped' };
    for (const i of [0, 1]) {
      const heading = Math.sign(here[i] - before[i]);
      if (heading * headings[i] < 0) turns[i]++;
      headings[i] = heading || headings[i];
    }
    if (time === undefined && Math.min(...turns) > 2 * LAPS) return { places, end: 'laps' };
    if (
      time === undefined &&
      system.angles?.some(({ index, period }) => Math.abs(here[index] - start[index]) > LAPS * period)
    )
      return { places, end: 'turns' };
  }
}

/** Four for each saddle, each beginning at it. One that is lost to view ends as unbounded. */
export function separatricesOf(system: System, rests: readonly Rest[], box: Box): (Orbit & { stable: boolean })[] {
  const widths = widthsOf(box);
  const branchesOf = (saddle: Place, re: number): (Orbit & { stable: boolean })[] => {
    const [a, b, c, d] = jacobianAt(system, saddle);
    const length = (vector: Place): number => separation(vector, [0, 0], widths);
    // The eigenvector from either row of J − λ. With the box's widths in, both have the same units.
    const byFirst: Place = [b * widths[1], (re - a) * widths[1]];
    const bySecond: Place = [(re - d) * widths[0], c * widths[0]];
    const vector = length(byFirst) > length(bySecond) ? byFirst : bySecond;
    return [1, -1].map((side) => {
      const step = (side * DEPARTURE) / length(vector);
      let hasLeft = false;
      const stop = (place: Place): boolean => {
        hasLeft ||= separation(place, saddle, widths) > 2 * ARRIVAL;
        const reaches = (rest: Rest): boolean => separation(place, placeOf(rest), widths) < ARRIVAL;
        return !isInside(box, place, LOST) || (hasLeft && rests.some(reaches));
      };
      const start: Place = [saddle[0] + step * vector[0], saddle[1] + step * vector[1]];
      const { places, end } = orbitFrom(system, start, box, { backward: re < 0, stop });
      const isLost = !isInside(box, places[places.length - 1], LOST);
      return { places: [saddle, ...places], end: isLost ? 'unbounded' : end, stable: re < 0 };
    });
  };
  return rests.flatMap((rest) =>
    rest.type === 'saddle' ? rest.eigenvalues.flatMap(({ re }) => branchesOf(placeOf(rest), re)) : [],
  );
}
