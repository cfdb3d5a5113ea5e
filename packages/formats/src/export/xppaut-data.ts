// XPPAUT's files of results: columns separated by blanks, with no header.

import {
  axesOf,
  defaultQuantity,
  extremaOf,
  hasTrivialMultiplier,
  type PackedSimulation,
  quantityOf,
  type Result,
  type ShapedPoint,
  type Simulation,
  withQuantities,
} from '@bautin/results';
import { rowsInPieces } from '../rows.ts';
import { type CodedBranch, codedBranches, periodOf } from './codes.ts';

/** Spelt so that MATLAB, NumPy and gnuplot all read it. */
function row(values: readonly (number | null)[]): string {
  return `${values.map((value) => String(value ?? Number.NaN).replace('Infinity', 'Inf')).join(' ')}\n`;
}

function rows(result: Result, cells: (point: ShapedPoint, type: number, of: CodedBranch) => number[]): string {
  return codedBranches(result)
    .flatMap((coded) =>
      coded.points.map((point, index) =>
        row(cells(point, (coded.ofCycles ? 3 : 1) + (coded.stable[index] ? 0 : 1), coded)),
      ),
    )
    .join('');
}

/** `output.dat`: t, the variables, then the auxiliary outputs. It comes a piece at a time. */
export function toOutputDat({ t, values, variables }: Simulation | PackedSimulation): Iterable<string> {
  const columns = [...new Set([...variables, ...Object.keys(values)])].map((name) => values[name]);
  return rowsInPieces([t, ...columns], ' ', 'NaN');
}

/** `diagram.dat`: x, the largest and smallest y, type, branch, curve. `y` is as for a picture. */
export function toDiagramDat(saved: Result, y: string = defaultQuantity(saved)): string {
  const quantity = quantityOf(saved, y);
  const result = withQuantities(saved);
  const [first] = axesOf(result);
  // XPPAUT gives an equilibrium the period 0.
  const absent = quantity.kind === 'period' || quantity.kind === 'frequency' ? 0 : Number.NaN;
  const span = (point: ShapedPoint): number[] => {
    const [high = absent, low = high] = quantity.valuesAt(point);
    return [high, low];
  };
  return rows(result, (point, type, { branch, curve }) => [
    point.parameters[first],
    ...span(point),
    type,
    branch.id,
    curve,
  ]);
}

/** For each variable a pair (real, imaginary): the multipliers of a cycle, or exp(λ) for an equilibrium. */
function multipliersOf(point: ShapedPoint, result: Result): number[] {
  if (point.shape === 'profile') return result.variables.flatMap(() => [Number.NaN, Number.NaN]);
  const logarithms =
    point.shape === 'orbit'
      ? [
          ...(hasTrivialMultiplier(result) ? [[0, 0]] : []),
          ...point.multipliers.map(({ logModulus, angle }) => [logModulus, angle]),
        ]
      : point.eigenvalues.map(({ re, im }) => [re, im]);
  // Each conservation law adds a multiplier of 1, unless the others are unknown too.
  const isPartial = point.shape === 'orbit' ? point.multipliers.length === 0 || point.leadingOnly : point.rightmostOnly;
  const filler = isPartial ? Number.NaN : 0;
  return Array.from({ length: result.variables.length }, (_, index) => {
    const [size, angle] = logarithms[index] ?? [filler, filler];
    const isReal = angle === 0 || angle === Math.PI;
    return [Math.exp(size) * Math.cos(angle), isReal ? 0 : Math.exp(size) * Math.sin(angle)];
  }).flat();
}

/** `allinfo.dat`: type, branch, curve, two parameters, period, maxima, minima, multipliers. */
export function toAllInfoDat(result: Result): string {
  const { param, variables } = result;
  const [first, second] = Object.keys(param);
  return rows(result, (point, type, { branch, curve, ofCycles }) => {
    const { max, min } = extremaOf(point);
    return [
      type,
      ofCycles ? -branch.id : branch.id,
      curve,
      point.parameters[first],
      second === undefined ? 0 : point.parameters[second],
      periodOf(point),
      ...variables.map((name) => max[name]),
      ...variables.map((name) => min[name]),
      ...multipliersOf(point, result),
    ];
  });
}
