// The size of a variable is taken from its value at the start, so rounding error must not pass for a value.
import { byName, entryOf } from '@bautin/equations';
import type { ShapedPoint, SpecialPoint } from '@bautin/results';

type Values = Record<string, number>;

function mapped<T>(record: Record<string, T>, change: (value: T, name: string) => T): Record<string, T> {
  const names = Object.keys(record);
  return byName(names, (k) => change(record[names[k]], names[k]));
}

/** The solution at a special point, with 0 for each variable that is within its stated error of 0 throughout. */
export function withExactZeros(point: ShapedPoint, { accuracy }: SpecialPoint): ShapedPoint {
  const isZero = (errors: Values | undefined, name: string, ...values: number[]): boolean =>
    values.every((value) => Math.abs(value) <= (entryOf(errors, name) ?? 0));
  if (point.shape === 'state')
    return { ...point, state: mapped(point.state, (value, name) => (isZero(accuracy.state, name, value) ? 0 : value)) };
  const vanishes = (name: string): boolean => isZero(accuracy.extrema, name, point.max[name], point.min[name]);
  const [max, min] = [point.max, point.min].map((each) => mapped(each, (value, name) => (vanishes(name) ? 0 : value)));
  const values = mapped(point.orbit.values, (column, name) => (vanishes(name) ? column.map(() => 0) : column));
  return { ...point, max, min, orbit: { ...point.orbit, values } };
}
