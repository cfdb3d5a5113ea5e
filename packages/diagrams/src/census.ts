// Every branch is solved for at some values across the range, so that a solution found there can be told new or known.
import { type Detection, type Level, naturalSizes, type Point, slackAt } from '@bautin/continuation';
import { type Cycle, profileOf } from '@bautin/orbits';
import type { Range } from '@bautin/results';
import { cyclePlace, cyclePoint } from './cycle-records.ts';
import type { Problem } from './options/problem.ts';
import { type Place, samePlace } from './seed.ts';

const STATIONS = 32;

/** The solutions that are known at one value of the parameter. */
export interface Station {
  readonly level: Level;
  readonly equilibria: Float64Array[];
  readonly cycles: Place[];
}

export class Census {
  readonly stations: readonly Station[];

  constructor(range: Range) {
    const [low, high] = range;
    const decades = low * high > 0 && Math.max(high / low, low / high) > 100;
    this.stations = Array.from({ length: STATIONS }, (_, k) => {
      // From just inside one edge to just inside the other, and on no round number, where special points often are.
      const part = 0.00173 + (0.99631 * k) / (STATIONS - 1);
      const value = decades ? low * (high / low) ** part : low + part * (high - low);
      return { level: { index: -1, value, slack: slackAt(range, value) }, equilibria: [], cycles: [] };
    });
  }

  /** These two note a point of a branch, and give the detections that the user wants. */
  noteEquilibrium<S>(detections: readonly Detection<S>[], z: Float64Array): Detection<S>[] {
    return detections.filter((detection) => !this.stationOf(detection)?.equilibria.push(z));
  }

  noteCycle<S>(detections: readonly Detection<S>[], place: () => Place): Detection<S>[] {
    return detections.filter((detection) => !this.stationOf(detection)?.cycles.push(place()));
  }

  private stationOf<S>({ level }: Detection<S>): Station | undefined {
    return this.stations.find((station) => station.level === level);
  }
}

export function withCensus(problem: Problem): Problem {
  const census = new Census(problem.ranges[0]);
  const levels = [...problem.course.levels, ...census.stations.map(({ level }) => level)];
  return { ...problem, census, course: { ...problem.course, levels } };
}

/** Whether an equilibrium is new at a station, where it is known from then on. */
export function admitEquilibrium({ system, ranges }: Problem, { equilibria }: Station, z: Float64Array): boolean {
  const sizes = naturalSizes(system, z, ranges);
  const isKnown = equilibria.some((known) => sizes.every((size, i) => Math.abs(known[i] - z[i]) < 1e-6 * size));
  return !isKnown && equilibria.push(z) > 0;
}

export function admitCycle(problem: Problem, { cycles }: Station, point: Point<Cycle>): boolean {
  const place = cyclePlace('cycle', cyclePoint(problem, point, profileOf(point)), problem, point);
  return !cycles.some((known) => samePlace(known, place)) && cycles.push(place) > 0;
}
