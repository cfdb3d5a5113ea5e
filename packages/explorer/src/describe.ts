// Points of a result in words.

import { algebraicOf, listed } from '@bautin/equations';
import { describeEigenvalue, describeExponent, patternCell, withDigits } from '@bautin/formats';
import { symbolOf } from '@bautin/plot';
import type { Attractor, Eigenvalue, Multiplier, Result, SpecialPoint } from '@bautin/results';
import { KINDS, natureOf, type ShapedPoint, SPECIAL_TYPES, shapedPoint } from '@bautin/results';
import { type Place, specialAt } from './selection.ts';

const MOST_LISTED = 6;

export function short(value: number, digits: number = 6): string {
  return withDigits(value, 0, digits);
}

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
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
  const { singular, plural, within } = KINDS[branch.kind];
  const { stable } = shapedPoint(branch, place.index);
  if (stable === undefined) return within === 'curves' ? `On the curve of ${plural}` : capitalised(singular);
  if (stable === null) return `${capitalised(singular)}, stability undecided`;
  return `${stable ? 'Stable' : 'Unstable'} ${singular}`;
}

/** The same for the step from a point to the next. */
export function headlineOfStep(result: Result, { branch, index }: Place): string {
  const ends = [index, index + 1].map((each) => ({ branch, index: each }));
  const regular = ends.find((end) => !specialAt(result, end));
  return regular ? headline(result, regular) : `On a branch of ${KINDS[result.branches[branch].kind].plural}`;
}

/** An end below this part of the other is 0 but for the error of the solver. */
const NEGLIGIBLE = 1e-7;

function extentOf(low: number, high: number): string {
  const least = NEGLIGIBLE * Math.max(-low, high);
  return [...new Set([low, high].map((end) => short(Math.abs(end) < least ? 0 : end, 4)))].join(' to ');
}

/** A special point's type and place, with the digits that its error leaves. */
export function whereIs({ type, parameters, error }: SpecialPoint): string {
  const values = Object.entries(parameters).map(
    ([name, value]) => `${symbolOf(name)} = ${withDigits(value, error[name], 6)}`,
  );
  return `${type} at ${values.join(', ')}`;
}

/** The parameters, the period, and some variables. `isOnce`: the orbit is a pulse, whose period is only where it was cut off. */
export function valuesOf(point: ShapedPoint, variables: readonly string[], isOnce: boolean = false): string[] {
  const range = (name: string): string =>
    point.shape === 'state' ? short(point.state[name]) : extentOf(point.min[name], point.max[name]);
  return [
    ...parametersIn(point),
    ...(point.shape === 'orbit' && !isOnce ? [`period = ${short(point.period)}`] : []),
    ...variables.map((name) => `${symbolOf(name)} = ${range(name)}`),
  ];
}

function parametersIn({ parameters }: Pick<Attractor, 'parameters'>): string[] {
  return Object.entries(parameters).map(([name, value]) => `${symbolOf(name)} = ${short(value, 7)}`);
}

const MOTIONS: Readonly<Record<ReturnType<typeof natureOf>, string>> = {
  equilibrium: 'at rest',
  cycle: 'periodic',
  irregular: 'irregular',
  chaotic: 'chaotic',
  quasiperiodic: 'quasiperiodic',
  unsettled: 'not settled',
  unbounded: 'unbounded',
};

export function headlineOfAttractor({ model }: Result, attractor: Attractor): string {
  return `${capitalised(MOTIONS[natureOf(attractor)])}, by ${model.discrete ? 'iteration' : 'integration'}`;
}

/** For a menu. */
export function labelOfAttractor(attractor: Attractor): string {
  return `${parametersIn(attractor)}: ${MOTIONS[natureOf(attractor)]}`;
}

export function valuesOfAttractor(attractor: Attractor): string[] {
  const { period, exponent } = attractor;
  return [
    ...parametersIn(attractor),
    ...(period ? [`period = ${short(period)}`] : []),
    ...(exponent ? [`Lyapunov exponent ${describeExponent(exponent)}`] : []),
  ];
}

/** The pattern of identical cells on the branch at `place`, and the unknowns that constraints decide. */
export function remarksOn({ branches, model }: Result, place?: Place): string[] {
  const pattern = place && patternCell(branches[place.branch]);
  const algebraic = algebraicOf(model);
  return [
    ...(pattern ? [`Pattern: ${pattern}.`] : []),
    ...(algebraic.length > 0 ? [`The constraints decide ${listed(algebraic.map(symbolOf))}.`] : []),
  ];
}

/** By its logarithm where a number could not hold it. */
function describeMultiplier({ logModulus, angle }: Multiplier): string {
  const isReal = angle === 0 || angle === Math.PI;
  const modulus = Math.exp(logModulus);
  if (Math.abs(logModulus) < 9)
    return describeEigenvalue({ re: modulus * Math.cos(angle), im: isReal ? 0 : modulus * Math.sin(angle) });
  const exponent = Math.floor(logModulus / Math.LN10);
  // Rounding may carry into the exponent.
  const [mantissa, carry] = (10 ** (logModulus / Math.LN10 - exponent)).toExponential(1).split('e').map(Number);
  const size = `${mantissa}e${exponent + carry}`;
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
