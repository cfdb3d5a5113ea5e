// The box as the unit square, and the diagrams of slices as lines in it.
import type { Diagram, Place, Polygon } from '@bautin/results';
import { partAt, valueAt } from '../behaviour/range-parts.ts';
import type { Problem } from '../options/problem.ts';
import type { Slice, SliceRequest } from '../plane/plane.ts';
import { resultOf } from '../planner/assemble.ts';
import type { Chart } from './cuts.ts';
import type { Line } from './lines.ts';
import { type Transect, transectOf } from './readings.ts';

export function chartOf({ names, ranges, system }: Problem): Chart {
  const { start, dimension, discrete, forcing } = system;
  return {
    placeOf: (parameters) => [partAt(ranges[0], parameters[names[0]]), partAt(ranges[1], parameters[names[1]])],
    isRest: ({ parameters, period }) => {
      if (period === undefined) return true;
      const z = Float64Array.of(...start.subarray(0, dimension), ...names.map((name) => parameters[name]));
      return discrete ? period === 1 : forcing !== undefined && Math.round(period / forcing.period(z)) === 1;
    },
  };
}

export function valuesAt({ ranges }: Problem, place: Place): Polygon[number] {
  // The corners of the box are given exactly.
  const value = (axis: number): number => (place[axis] === 1 ? ranges[axis][1] : valueAt(ranges[axis], place[axis]));
  return [value(0), value(1)];
}

export function heldOn({ ranges }: Problem, { axis, level }: Line): SliceRequest['held'] {
  const index = axis === 0 ? 1 : 0;
  return { index, value: valueAt(ranges[index], level) };
}

/** Nothing for a slice without cycles, or one that did not find a branch or an attractor. */
export function transectAlong(problem: Problem, slice: Slice): Transect | undefined {
  const { held, planner, assembly, attractors, withCycles } = slice;
  if (!withCycles || planner.stopped || assembly.branches.length + attractors.length === 0) return undefined;
  const diagram = { ...resultOf('diagram', planner.problem, assembly), attractors } as Diagram;
  const line: Line = { axis: held.index === 0 ? 1 : 0, level: partAt(problem.ranges[held.index], held.value) };
  const fixed = { [problem.names[held.index]]: held.value };
  return transectOf(diagram, line, fixed, chartOf(problem), problem.maxDoublings);
}
