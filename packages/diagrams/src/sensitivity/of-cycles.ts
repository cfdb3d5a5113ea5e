// The derivatives of a period, or of the place of a special cycle. Where a test g(p, α) stays 0, dp/dα = −g_α / g_p.
import type { Point } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { resized } from '@bautin/linalg';
import {
  type Cycle,
  coarseAndFine,
  type Gradient,
  lobesOf,
  multiplierGradient,
  periodGradient,
  singularGradient,
  type Term,
  type Track,
} from '@bautin/orbits';
import type { Multiplier } from '@bautin/results';
import type { SolvedPoint } from '../saved/solve-again.ts';
import { assertAffordable } from '../solutions/phase-response.ts';
import type { Target } from './target.ts';
import type { Derivative, Derivatives } from './variations.ts';

/** The point itself is this part of the accuracy away from its true place, on either mesh. */
const PLACE_ERROR = 0.1;
/** The ways of a loop part if they would move at rates that differ by this part of the terms in them. */
const PARTING = 0.01;

function torusAngle(multipliers: readonly Multiplier[]): number {
  const pairs = multipliers.filter(({ angle }) => angle > 0 && angle < Math.PI);
  return pairs.sort((a, b) => Math.abs(a.logModulus) - Math.abs(b.logModulus))[0]?.angle ?? Number.NaN;
}

const GRADIENTS: Readonly<Record<string, (track: Track, multipliers: readonly Multiplier[]) => Gradient>> = {
  cycle: periodGradient,
  LPC: singularGradient,
  HOM: singularGradient,
  'iso-period': singularGradient,
  PD: (track) => multiplierGradient(track, Math.PI),
  NS: (track, multipliers) => multiplierGradient(track, torusAngle(multipliers)),
};

function sumOf(terms: readonly Term[], indices: Iterable<number> = terms.keys()): Term {
  let [sum, size] = [0, 0];
  for (const k of indices) {
    sum += terms[k][0];
    size += terms[k][1];
  }
  return [sum, size];
}

/** Nothing if the cycle is not regular. */
export function cycleDerivatives(
  { point, problem }: SolvedPoint,
  cycle: Point<Cycle>,
  base: System,
  { defines, of }: Target,
): Derivatives | undefined {
  const n = base.dimension;
  assertAffordable(cycle);
  const tracks = coarseAndFine(cycle, defines === 'HOM');
  if (!tracks) return undefined;
  const fine = tracks[1];
  const scales = base.start.map((value, i) => fine.scales[i] ?? (Math.abs(value) || 1));
  base.setScales(scales);
  problem.system.setScales(fine.scales);
  const gradients = tracks.map((track) => GRADIENTS[defines](track, point.shape === 'orbit' ? point.multipliers : []));
  const termsOf = (system: System, column: number): Term[][] =>
    gradients.map((gradient, k) => gradient.terms(system, system.start.with(n, tracks[k].z[n]), column));
  const own = defines === 'cycle' ? undefined : termsOf(base, base.names.indexOf(of));
  const relative = gradients[1].error + PLACE_ERROR * problem.tolerance + base.derivativeError[1];
  const estimate = (terms: readonly Term[][], k: number, indices?: readonly number[]): Term => {
    const [sum, size] = sumOf(terms[k], indices);
    if (!own) return [sum, size];
    const [slope, slopeSize] = sumOf(own[k], indices);
    return [-sum / slope, (size + Math.abs(sum / slope) * slopeSize) / Math.abs(slope)];
  };
  const derivative = (terms: readonly Term[][]): Derivative => {
    const [[rough], [value, size]] = [estimate(terms, 0), estimate(terms, 1)];
    return { value, error: Math.abs(value - rough) + relative * size };
  };
  const lobes = defines === 'HOM' ? lobesOf(fine, gradients[1]) : [];
  return {
    ofFree: (k) => derivative(termsOf(base, n + k)),
    ofOther: ({ scale }, system) => {
      system.setScales(resized(scales, scales.length + 1).with(-1, scale));
      const terms = termsOf(system, scales.length);
      const [first, ...rest] = lobes.map((lobe) => estimate(terms, 1, lobe));
      const parts = rest.some(([value, size]) => Math.abs(value - first[0]) > PARTING * (size + first[1]));
      return parts ? 'breaks the symmetry that closes all the ways of this loop at once' : derivative(terms);
    },
  };
}
