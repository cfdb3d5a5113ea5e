// Where a new slice looks for what its first branch does not lead to: beside what the other slices and the curves know.
import type { Held } from '@bautin/equations';
import { type CyclePoint, type EquilibriumPoint, holds, type Range, widthOf } from '@bautin/results';
import { valueAt } from '../behaviour/range-parts.ts';
import type { Problem } from '../options/problem.ts';
import type { Entry } from '../planner/branch.ts';
import type { Planner } from '../planner/planner.ts';
import type { Station } from '../search/stations.ts';

/** Each station costs a solve on every branch, so only so many lie on other slices, and so many beside curves. */
const ON_SLICES = 3;
const BESIDE_CURVES = 4;
/** A station is this part of the range from a curve, on either side, since the solutions of a fold exist only on one. */
const BESIDE = 0.004;
/** The stations with scattered states, and the part of the usual number of states that each gets. */
const SCATTERED = { stations: 5, share: 1 / 4 };
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** What is needed here of an earlier slice. */
interface Known {
  readonly held: Held;
  readonly planner: Planner;
}

/** Where a branch passes a value of one parameter: the nearer of the two points, and the other parameters there. */
interface Passage {
  readonly entry: Entry;
  at(name: string): number;
}

function passages({ branches }: Planner, name: string, value: number): Passage[] {
  return branches.flatMap(({ entries }) =>
    entries.slice(1).flatMap((after, k) => {
      const [a, b] = [entries[k].record.parameters, after.record.parameters];
      if (a[name] < value === b[name] < value) return [];
      const part = (value - a[name]) / (b[name] - a[name]);
      return { entry: part < 0.5 ? entries[k] : after, at: (of: string) => a[of] + part * (b[of] - a[of]) };
    }),
  );
}

/** The state of an equilibrium, or the first of an orbit. */
function stateOf({ system }: Problem, { record }: Entry): Float64Array {
  const { orbit, state } = record as Partial<CyclePoint & EquilibriumPoint>;
  return Float64Array.from(
    system.names.slice(0, system.dimension),
    (name) => orbit?.values[name][0] ?? state?.[name] ?? Number.NaN,
  );
}

/** Newton's method finds equilibria and the orbits of maps and forced systems. Other cycles are found only if they attract. */
function stationWith(problem: Problem, value: number, entries: readonly Entry[]): Station {
  const { discrete, forcing } = problem.system;
  const isOrbit = ({ record }: Entry): boolean => 'orbit' in record;
  const states = (some: Entry[]): Float64Array[] =>
    some.map((entry) => stateOf(problem, entry)).filter((state) => state.every(Number.isFinite));
  return {
    value,
    share: 0,
    solutions: states(entries.filter((entry) => discrete || forcing || !isOrbit(entry))),
    attractors: states(entries.filter((entry) => isOrbit(entry) && entry.record.stable !== false)),
  };
}

function sizeOf({ solutions = [], attractors = [] }: Station): number {
  return solutions.length + attractors.length;
}

/** The earlier slice in the same parameter that is nearest. */
function nearestBeside(held: Held, slices: readonly Known[]): Known | undefined {
  const distance = (slice: Known): number => Math.abs(slice.held.value - held.value);
  return slices.filter((slice) => slice.held.index === held.index).sort((a, b) => distance(a) - distance(b))[0];
}

/** `problem` is that of the new slice, and `curves` has the curves so far. */
export function stationsOn(held: Held, problem: Problem, slices: readonly Known[], curves: Planner): Station[] {
  const [[name], [range]]: [readonly string[], readonly Range[]] = [problem.names, problem.ranges];
  const heldName = curves.problem.names[held.index];
  const entriesOf = (slice: Known | undefined, of: string, value: number): Entry[] =>
    slice ? passages(slice.planner, of, value).map(({ entry }) => entry) : [];
  const onSlices = slices
    .filter((slice) => slice.held.index !== held.index)
    .map((slice) => stationWith(problem, slice.held.value, entriesOf(slice, heldName, held.value)))
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .filter((station, k, all) => all.findIndex(({ value }) => value === station.value) === k);
  const besideCurves = passages(curves, heldName, held.value)
    .filter(({ entry }) => entry.branch?.kind.name.startsWith('LP'))
    .flatMap(({ entry, at }) =>
      [-BESIDE, BESIDE].map((part) => stationWith(problem, at(name) + part * widthOf(range), [entry])),
    )
    .filter(({ value }) => holds(range, value));
  // Successive slices have theirs at different places, and so cover the plane together.
  const scattered = Array.from({ length: SCATTERED.stations }, (_, k) => {
    const value = valueAt(range, (k + (((slices.length + 1) * GOLDEN) % 1)) / SCATTERED.stations);
    const beside = entriesOf(nearestBeside(held, slices), name, value);
    const { solutions, attractors = [] } = stationWith(problem, value, beside);
    // The initial state often leads to the attractor that the model was made for, wherever that exists.
    const starts = attractors.length > 0 ? attractors : [problem.system.start.slice(0, problem.system.dimension)];
    return { value, share: SCATTERED.share, solutions, attractors: starts };
  });
  return [...onSlices.slice(0, ON_SLICES), ...besideCurves.slice(0, BESIDE_CURVES), ...scattered];
}
