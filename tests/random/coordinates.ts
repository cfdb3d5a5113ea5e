import type { Chance } from './chance.ts';
import { literal } from './skeleton.ts';

/** A change of variables x = scale · (M u + shift). */
export interface Coordinates {
  /** Lines that define each u from the x. */
  definitions: string[];
  /** The rate of each x, from the rates f of the u. */
  rates: string[];
  state: (u: readonly number[]) => number[];
}

export type Mixing = 'unmixed' | 'rotated' | 'sheared';

const combine = (a: number, x: number[], b: number, y: number[]): number[] =>
  x.map((value, i) => a * value + b * (y[i] as number));

const weighted = (weights: number[], term: (i: number) => string): string =>
  weights.flatMap((weight, i) => (weight === 0 ? [] : [`${literal(weight)}*${term(i)}`])).join('+');

/** M is a product of plane rotations or shears, so that its inverse needs no solve. */
export function drawCoordinates(chance: Chance, size: number, mixing: Mixing, decades: number): Coordinates {
  const indices = Array.from({ length: size }, (_, i) => i);
  const rows = indices.map((i) => indices.map((j) => Number(i === j)));
  const inverseColumns = structuredClone(rows);
  const apply = (matrix: number[][], i: number, j: number, [a, b, c, d]: [number, number, number, number]): void => {
    const [x, y] = [matrix[i] as number[], matrix[j] as number[]];
    matrix[i] = combine(a, x, b, y);
    matrix[j] = combine(c, x, d, y);
  };
  for (const i of mixing === 'unmixed' ? [] : indices)
    for (const j of indices.slice(0, i)) {
      const angle = chance.between(-Math.PI, Math.PI);
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      apply(rows, i, j, mixing === 'rotated' ? [c, -s, s, c] : [1, 0, s, 1]);
      apply(inverseColumns, i, j, mixing === 'rotated' ? [c, -s, s, c] : [1, -s, 0, 1]);
    }
  const shifted = chance.happens(0.7);
  const shift = indices.map(() => (shifted ? chance.between(-3, 3) : 0));
  const scale = indices.map(() => chance.decades(-decades, decades));
  const unscaled = (i: number): string => `(x${i}/${scale[i]}-${literal(shift[i] as number)})`;
  return {
    definitions: indices.map(
      (i) =>
        `u${i}=${weighted(
          inverseColumns.map((column) => column[i] as number),
          unscaled,
        )}`,
    ),
    rates: rows.map((row, i) => `${scale[i]}*(${weighted(row, (j) => `f${j}`)})`),
    state: (u: readonly number[]): number[] =>
      rows.map(
        (row, i) => (scale[i] as number) * row.reduce((sum, m, j) => sum + m * (u[j] as number), shift[i] as number),
      ),
  };
}
