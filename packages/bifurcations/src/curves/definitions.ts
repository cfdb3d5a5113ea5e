// The definitions of the points on curves of equilibria, each as a defect that is 0 there.
import { type Point, spectrumOfEquilibrium } from '@bautin/continuation';
import { type Complex, dot } from '@bautin/linalg';
import { nearNullSpaces } from '../bordering.ts';
import { DERIVATIVE_SAFETY, Expansion } from '../expansion.ts';
import { mapCoefficients } from '../maps/normal-forms.ts';
import { hopfCoefficients } from '../normal-forms/hopf.ts';
import type { Critical } from './singular-curve.ts';

/** How far along the tangent the defect is compared. Special points are located far more finely. */
const BESIDE = 1e-3;

/** The k-th least, from 0; infinite if there are too few. */
function least(values: readonly number[], k: number): number {
  return values.toSorted((a, b) => a - b)[k] ?? Infinity;
}

function moduli(modes: readonly Complex[]): number[] {
  return modes.map(({ re, im }) => Math.hypot(re, im));
}

/** The distance from the axis of each pair whose frequency is clear of that. */
function dampings(modes: readonly Complex[]): number[] {
  return modes.filter(({ re, im }) => im > Math.abs(re)).map(({ re }) => Math.abs(re));
}

/** At an equilibrium with these eigenvalues, beside the point `found`. */
type Defect = (modes: readonly Complex[], expansion: Expansion, found: Critical) => number;

const DEFECTS: Readonly<Record<string, Defect>> = {
  BT: (modes) => least(moduli(modes), 1),
  // For a map the modes are the multipliers less 1.
  R1: (modes) => least(moduli(modes), 1),
  R2: (modes) => least(moduli(modes.map(({ re, im }) => ({ re: re + 2, im }))), 1),
  GPD: (_, expansion) => Math.abs(mapCoefficients(expansion, Math.PI)?.lyapunov ?? Number.NaN),
  CH: (modes, expansion, { critical: [pair] }) => {
    const distance = ({ re, im }: Complex): number => Math.hypot(re - pair.re, im - Math.abs(pair.im));
    const [{ re, im }] = modes.toSorted((a, b) => distance(a) - distance(b));
    return Math.abs(mapCoefficients(expansion, Math.atan2(im, 1 + re))?.lyapunov ?? Number.NaN);
  },
  ZH: (modes) => Math.max(least(moduli(modes), 0), least(dampings(modes), 0)),
  HH: (modes) => least(dampings(modes), 1),
  CP: (_, expansion) => {
    const spaces = nearNullSpaces(expansion);
    return spaces ? Math.abs(dot(spaces.left[0], expansion.form(spaces.right[0], spaces.right[0]))) : Number.NaN;
  },
  GH: (modes, expansion, { critical: [{ im: omega }] }) => {
    const [nearest] = modes.toSorted((a, b) => Math.hypot(a.re, a.im - omega) - Math.hypot(b.re, b.im - omega));
    return Math.abs(hopfCoefficients(expansion, nearest.im)?.lyapunov ?? Number.NaN);
  },
};

function noiseOf(type: string, { expansion, hopf, rest }: Critical): number {
  if (type === 'GH' || type === 'GPD' || type === 'CH') return hopf?.noise ?? 0;
  if (type === 'CP') return DERIVATIVE_SAFETY * expansion.system.derivativeError[1] * expansion.largestRate();
  return Math.max(0, ...rest.noise);
}

/**
 * The defect at a point, less its noise, over the smaller of those on either side; which needs no scale. It is about 0 at
 * a zero. A test also changes sign by a jump, where the model has one, and through infinity, where a time constant passes
 * 0: there it is about 1 or more. It is 0 for a type whose test is all its definition.
 */
export function relativeDefect(type: string, { tangent, solution }: Point<Critical>): number {
  const defect = DEFECTS[type];
  if (!defect) return 0;
  const { system, z, scales, n } = solution.expansion;
  const here = defect([...solution.critical, ...solution.rest.modes], solution.expansion, solution);
  const beside = [BESIDE, -BESIDE].map((step) => {
    const place = z.map((value, i) => value + step * tangent[i < n ? i : i + tangent.length - z.length]);
    const expansion = new Expansion(system, place, scales);
    const modes = spectrumOfEquilibrium(system, place, scales)?.modes;
    return modes ? defect(modes, expansion, solution) : Number.NaN;
  });
  const excess = here - noiseOf(type, solution);
  // One side may be outside the model's domain.
  return excess <= 0 ? 0 : excess / Math.min(...beside.filter((value) => !Number.isNaN(value)));
}
