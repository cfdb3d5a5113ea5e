// The box in which to look for solutions, and seeded starts in it.
import { naturalSizes } from '@bautin/continuation';
import { fullState, principalTurn } from '@bautin/equations';
import { type Branch, extremaOf, type Range, shapedPoints } from '@bautin/results';
import { stateErrorOf } from '../naming.ts';
import type { Problem } from '../options/problem.ts';
import type { Station } from './stations.ts';

/** An inferred box reaches this many times as far as the diagram and the initial state do. */
const REACH = 4;
/**
 * A variable that is 0 all over the diagram, as a species that has died out is, has only the size at which it starts to
 * matter. The nearest other equilibrium is several times as far, and is usually a threshold with a stable one beyond.
 * So a root counts up to this many times that size, though the starts stay nearer.
 */
export const REACH_OF_ABSENT: number = 64;
/** A value below this part of a variable's size is 0 but for rounding. */
const NEGLIGIBLE = 1e-9;

/** The bounds that were given, and for other variables a box round what is known. It keeps the sign of a variable that has one. */
export function searchBox(
  { system, ranges, box }: Problem,
  branches: readonly Branch[],
  reachOfAbsent: number = REACH,
): Range[] {
  const start = fullState(system, system.start);
  const natural = stateErrorOf(system, system.start, naturalSizes(system, system.start, ranges));
  const records = branches
    .flatMap(shapedPoints)
    .map(extremaOf)
    .flatMap(({ min, max }) => [min, max]);
  const isAbsent = (name: string): boolean =>
    records.length > 0 &&
    records.every((record) => Math.abs(record[name]) <= NEGLIGIBLE * natural[system.variables.indexOf(name)]);
  const without = system.start.map((value, i) => (i < system.dimension && isAbsent(system.names[i]) ? 0 : value));
  const whenAbsent = stateErrorOf(system, without, naturalSizes(system, without, ranges));
  const runsOff = branches.some(({ ends }) => ends.some(({ reason }) => reason === 'unbounded'));
  return system.variables.map((name, i): Range => {
    if (box && box[i][1] < Infinity) return box[i];
    const angle = system.angles?.find(({ index }) => system.names[index] === name);
    if (angle && !angle.tiedTo) return principalTurn(angle.period);
    const values = [start[i], ...records.map((record) => record[name])].filter(
      (value) => !runsOff || Math.abs(value) < 30 * natural[i],
    );
    const [low, high] = [values.reduce((a, b) => Math.min(a, b), 0), values.reduce((a, b) => Math.max(a, b), 0)];
    const reach = REACH * Math.max(high, -low, natural[i]);
    const size = Number(Math.max(reach, isAbsent(name) ? reachOfAbsent * whenAbsent[i] : 0).toPrecision(2));
    return [low < -NEGLIGIBLE * size || high <= NEGLIGIBLE * size ? -size : 0, size];
  });
}

/** An endless, even sequence of states in the box: additive recurrence by powers of the generalised golden ratio. */
export class Scatter {
  /** The widths of the box, for the independent variables. */
  readonly sizes: Float64Array;
  readonly middle: Float64Array;
  private readonly sides: Range[];
  private readonly strides: number[];
  private count: number = 0;

  constructor({ system }: Problem, box: readonly Range[]) {
    const n = system.dimension;
    this.sides = system.names.slice(0, n).map((name) => box[system.variables.indexOf(name)]);
    this.sizes = Float64Array.from(this.sides, ([low, high]) => high - low);
    this.middle = Float64Array.from(this.sides, ([low, high]) => (low + high) / 2);
    let ratio = 2;
    for (let pass = 0; pass < 50; pass++) ratio = (1 + ratio) ** (1 / (n + 1));
    this.strides = this.sides.map((_, i) => ratio ** -(i + 1));
  }

  /** The states that are given, and then the station's share of `usual` scattered ones. */
  *startsAt({ value, share }: Station, usual: number, given: readonly Float64Array[] = []): Generator<Float64Array> {
    for (const state of given) yield Float64Array.of(...state, value);
    for (let count = Math.round(share * usual); count > 0; count--) yield this.next(value);
  }

  /** Every third is crowded toward 0, since concentrations spread over decades. */
  next(parameter: number): Float64Array {
    const count = ++this.count;
    const state = this.sides.map(([low, high], i) => {
      const part = (0.5 + (count + 100) * this.strides[i]) % 1;
      const value = low + part * (high - low);
      return count % 3 || low * high > 0 ? value : value * (Math.abs(value) / Math.max(high, -low)) ** 3;
    });
    return Float64Array.of(...state, parameter);
  }
}
