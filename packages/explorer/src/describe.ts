// Points of a result in words.
import type { Eigenvalue, Multiplier, Result } from '@bautin/diagrams';
import { BRANCH_NAMES, describeEigenvalue, SPECIAL_NAMES, withDigits } from '@bautin/formats';
import { symbolOf } from '@bautin/plot';
import { type AnyPoint, type Place, specialAt } from './selection.ts';

const MOST_LISTED = 6;

export function short(value: number, digits: number = 6): string {
  return withDigits(value, 0, digits);
}

/** Such as "Stable cycle" or "HB 4: Hopf, subcritical". */
export function headline(result: Result, place: Place): string {
  const { kind, points } = result.branches[place.branch];
  const special = specialAt(result, place);
  if (special && special.type !== 'UZ') {
    const isLimit = special.type === 'HOM' || special.type === 'SNIC';
    const remark = isLimit ? 'longest cycle computed' : special.criticality;
    return `${special.type} ${special.id}: ${SPECIAL_NAMES[special.type]}${remark ? `, ${remark}` : ''}`;
  }
  const point = points[place.index];
  if (!('stable' in point)) return `On the curve of ${BRANCH_NAMES[kind]}`;
  if (point.stable === null) return `${kind === 'cycle' ? 'Cycle' : 'Equilibrium'}, stability undecided`;
  return `${point.stable ? 'Stable' : 'Unstable'} ${kind}`;
}

/** The parameters, the period, and some variables. */
export function valuesOf(point: AnyPoint, variables: readonly string[]): string[] {
  const range = (name: string): string =>
    'orbit' in point ? `${short(point.min[name], 4)} to ${short(point.max[name], 4)}` : short(point.state[name]);
  return [
    ...Object.entries(point.parameters).map(([name, value]) => `${symbolOf(name)} = ${short(value, 7)}`),
    ...('orbit' in point ? [`period = ${short(point.period)}`] : []),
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
function settled(point: AnyPoint, growths: readonly number[], size: number): number[] {
  const isDecided = 'stable' in point && point.stable !== null;
  const nearest = Math.min(...growths.map(Math.abs));
  const limit = isDecided ? 0 : Math.min(CRITICAL * size, Math.max(nearest, 1e-12 * size));
  return growths.map((growth) => (Math.abs(growth) <= limit ? 0 : growth));
}

export function eigenvaluesOf(point: AnyPoint & { eigenvalues: Eigenvalue[] }): Eigenvalue[] {
  const { eigenvalues } = point;
  const size = eigenvalues.length > 1 ? Math.max(...eigenvalues.map(({ re, im }) => Math.hypot(re, im))) : 1;
  return settled(
    point,
    eigenvalues.map(({ re }) => re),
    size,
  ).map((re, k) => ({ re, im: eigenvalues[k].im }));
}

export function multipliersOf(point: AnyPoint & { multipliers: Multiplier[] }): Multiplier[] {
  const { multipliers } = point;
  return settled(
    point,
    multipliers.map(({ logModulus }) => logModulus),
    1,
  ).map((logModulus, k) => ({ logModulus, angle: multipliers[k].angle }));
}

/** The point at a place. Rounding splits the double zero of a Bogdanov-Takens point by its square root, which is undone. */
export function pointAt(result: Result, place: Place): AnyPoint {
  const point = result.branches[place.branch].points[place.index];
  if ('orbit' in point || specialAt(result, place)?.type !== 'BT') return point;
  const zeros = point.eigenvalues.toSorted((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im)).slice(0, 2);
  return { ...point, eigenvalues: point.eigenvalues.map((each) => (zeros.includes(each) ? { re: 0, im: 0 } : each)) };
}

/** The leading eigenvalues or multipliers, each pair once. */
export function spectrumOf(point: AnyPoint): string {
  const all =
    'orbit' in point
      ? multipliersOf(point)
          .filter(({ angle }) => angle >= 0)
          .map(describeMultiplier)
      : eigenvaluesOf(point)
          .filter(({ im }) => im >= 0)
          .map(describeEigenvalue);
  return all.slice(0, MOST_LISTED).join(', ') + (all.length > MOST_LISTED ? ', …' : '');
}
