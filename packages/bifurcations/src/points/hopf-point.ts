import type { Equilibrium, Point } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import type { Complex, ComplexVector } from '@bautin/linalg';
import { inner } from '../complex-vectors.ts';
import { Expansion } from '../expansion.ts';
import { modesOf } from '../modes.ts';
import { type Criticality, criticalityOf, type HopfCoefficients, hopfCoefficients } from '../normal-forms/hopf.ts';

/** The Lyapunov coefficient is found again this many times the point's uncertainty along the branch, */
const SHIFT_IN_UNCERTAINTIES = 10;
/** and at least far enough for the place to differ by more than rounding. */
const LEAST_SHIFT = 1e-12;

export interface Hopf extends HopfCoefficients {
  readonly z: Float64Array;
  readonly scales: Float64Array;
  readonly omega: number;
  /** Absent where the Lyapunov coefficient is not defined. */
  readonly criticality: Criticality | undefined;
  /** The cycle of radius |w| lies at the parameter p + bend·|w|². */
  readonly bend: number;
}

/** Of the eigenvalues above the real axis, the nearest to iω; without ω, the nearest to the imaginary axis. */
export function criticalPair(modes: readonly Complex[], omega?: number): Complex | undefined {
  const distance = ({ re, im }: Complex): number => Math.hypot(re, im - (omega ?? im));
  return modes.filter(({ im }) => im > 0).sort((a, b) => distance(a) - distance(b))[0];
}

/** The normal form at a Hopf point of a branch of equilibria, whose place along the branch is known to `uncertainty`. */
export function hopfAt(
  system: System,
  point: Point<Equilibrium>,
  omega: number,
  uncertainty: number,
  axis?: ComplexVector,
): Hopf {
  const { u: z, tangent } = point;
  const { scales } = point.solution;
  const expansion = new Expansion(system, z, scales);
  const coefficients = hopfCoefficients(expansion, omega, axis);
  const { p, q, lyapunov } = coefficients;
  // A coefficient that changes sign within the error of the place has no sign.
  const shift = SHIFT_IN_UNCERTAINTIES * uncertainty + LEAST_SHIFT;
  const shifted = hopfCoefficients(
    new Expansion(
      system,
      z.map((value, i) => value + shift * tangent[i]),
      scales,
    ),
    omega,
    axis,
  );
  const noise = coefficients.noise + 2 * Math.abs(shifted.lyapunov - lyapunov);
  const direction = tangent.map((entry, i) => entry / scales[i]);
  const growth = inner(p, modesOf(expansion).change({ re: 0, im: omega }, q, direction)).re;
  const bend = (-omega * lyapunov * tangent[system.dimension]) / growth;
  return { ...coefficients, noise, z, scales, omega, bend, criticality: criticalityOf(lyapunov, noise) };
}
