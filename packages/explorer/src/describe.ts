// Points of a result in words.

import { describeEigenvalue, withDigits } from '@bautin/formats';
import { symbolOf } from '@bautin/plot';
import type { Eigenvalue, Multiplier, Result } from '@bautin/results';
import { KINDS, type ShapedPoint, SPECIAL_TYPES, shapedPoint } from '@bautin/results';
import { type Place, specialAt } from './selection.ts';

const MOST_LISTED = 6;

export function short(value: number, digits: number = 6): string {
  return withDigits(value, 0, digits);
}

/** Such as "Stable cycle" or "HB 4: Hopf, subcritical". */
export function headline(result: Result, place: Place): string {
  const branch = result.branches[place.branch];
  const special = specialAt(result, place);
  if (special && !SPECIAL_TYPES[special.type].requested) {
    const { name, limit } = SPECIAL_TYPES[special.type];
    const remark = limit ? 'longest cycle computed' : special.criticality;
    return `${special.type} ${special.id}: ${name}${remark ? `, ${remark}` : ''}`;
  }
  const { singular, plural } = KINDS[branch.kind];
  const { stable } = shapedPoint(branch, place.index);
  if (stable === undefined) return `On the curve of ${plural}`;
  if (stable === null) return `${singular[0].toUpperCase()}${singular.slice(1)}, stability undecided`;
  return `${stable ? 'Stable' : 'Unstable'} ${singular}`;
}

/** The parameters, the period, and some variables. */
export function valuesOf(point: ShapedPoint, variables: readonly string[]): string[] {
  const range = (name: string): string =>
    point.shape !== 'state' ? `${short(point.min[name], 4)} to ${short(point.max[name], 4)}` : short(point.state[name]);
  return [
    ...Object.entries(point.parameters).map(([name, value]) => `${symbolOf(name)} = ${short(value, 7)}`),
    ...(point.shape === 'orbit' ? [`period = ${short(point.period)}`] : []),
    ...variables.map((name) => `${symbolOf(name)} = ${range(name)}`),
  ];
}

/** By its logarithm where a number could not hold it. */
function describeMultiplier({ logModulus, angle }: Multiplier): string {
  const isReal = angle === 0 || angle === Math.PI;
  const modulus = Math.exp(logModulus);
  if (Math.abs(logModulus) < 9)
    return describeEigenvalue({ re: modulus * Math.cos(angle), im: isReal ? 0 : modulus * Math.sin(angle) });
  const exponent = Math.floor(logModulus / Math.LN10);
  const size = `${short(10 ** (logModulus / Math.LN10 - exponent), 2)}e${exponent}`;
  return isReal ? `${angle ? '-' : ''}${size}` : `a pair of modulus ${size}`;
}

/** At a bifurcation, the growth that is nearest to 0 is rounding if it is this small beside the rest. */
const CRITICAL = 1e-6;

/** The growth of each mode, with those on the boundary at exactly 0. */
function settled(point: ShapedPoint, growths: readonly number[], size: number): number[] {
  const isDecided = typeof point.stable === 'boolean';
  const nearest = Math.min(...growths.map(Math.abs));
  const limit = isDecided ? 0 : Math.min(CRITICAL * size, Math.max(nearest, 1e-12 * size));
  return growths.map((growth) => (Math.abs(growth) <= limit ? 0 : growth));
}

export function eigenvaluesOf(point: ShapedPoint & { eigenvalues: Eigenvalue[] }): Eigenvalue[] {
  const { eigenvalues } = point;
  const size = eigenvalues.length > 1 ? Math.max(...eigenvalues.map(({ re, im }) => Math.hypot(re, im))) : 1;
  return settled(
    point,
    eigenvalues.map(({ re }) => re),
    size,
  ).map((re, k) => ({ re, im: eigenvalues[k].im }));
}

export function multipliersOf(point: ShapedPoint & { multipliers: Multiplier[] }): Multiplier[] {
  const { multipliers } = point;
  return settled(
    point,
    multipliers.map(({ logModulus }) => logModulus),
    1,
  ).map((logModulus, k) => ({ logModulus, angle: multipliers[k].angle }));
}

/** The point at a place. Rounding splits the double zero of a Bogdanov-Takens point by its square root, which is undone. */
export function pointAt(result: Result, place: Place): ShapedPoint {
  const point = shapedPoint(result.branches[place.branch], place.index);
  const special = specialAt(result, place);
  if (point.shape !== 'state' || !special || !SPECIAL_TYPES[special.type].doubleZero) return point;
  const zeros = point.eigenvalues.toSorted((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im)).slice(0, 2);
  return { ...point, eigenvalues: point.eigenvalues.map((each) => (zeros.includes(each) ? { re: 0, im: 0 } : each)) };
}

/** The leading eigenvalues or multipliers, each pair once. */
export function spectrumOf(point: ShapedPoint): string {
  if (point.shape === 'profile') return '';
  const all =
    point.shape === 'orbit'
      ? multipliersOf(point)
          .filter(({ angle }) => angle >= 0)
          .map(describeMultiplier)
      : eigenvaluesOf(point)
          .filter(({ im }) => im >= 0)
          .map(describeEigenvalue);
  return all.slice(0, MOST_LISTED).join(', ') + (all.length > MOST_LISTED ? ', …' : '');
}
