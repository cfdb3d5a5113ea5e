// The work of each operation, in units of about a nanosecond, fitted to timings of models of 2 to 1000 variables.
import { jacobiansOf } from '@bautin/continuation';
import type { System } from '@bautin/equations';

/** The arithmetic that a plain function is taken to do for each variable. */
const PLAIN_OPERATIONS = 40;

export interface Costs {
  readonly rhs: number;
  /** Of a step, beyond its evaluations of f and its linear algebra. */
  readonly step: number;
  /** The Jacobian of an implicit step, with its factors and solves. */
  readonly jacobian: number;
  /** A Jacobian on the dense output, and its product with a vector. */
  readonly product: number;
  /** A step of Newton's method, and the eigenvalues of an equilibrium. */
  readonly newton: number;
  readonly spectrum: number;
}

export function rhsCostOf({ dimension: n, operations, delays }: System): number {
  const ofDelays = (delays?.lags.dimension ?? 0) * (80 + 15 * n);
  return 15 + 7 * n + (operations ?? PLAIN_OPERATIONS * n) / 2 + ofDelays;
}

export function costsOf(system: System): Costs {
  const { dimension: n, operations } = system;
  const rhs = rhsCostOf(system);
  // A plain function's Jacobian is made of central differences.
  const derivatives = 2 * rhs * (operations === undefined ? n : 1);
  const band = system.banded?.()?.band;
  const dense = derivatives + 500 + 30 * n * n + n ** 3 / 2;
  const jacobian = band
    ? derivatives + n * (350 + 60 * (band.lower + band.upper) + 8 * band.lower * band.upper)
    : dense;
  const isBanded = jacobiansOf(system).layout.columns.length < n * n;
  return {
    rhs,
    step: (system.delays ? 4 : 1) * (150 + 20 * n),
    jacobian,
    product: derivatives + 20 * n + 2 * (band?.columns.length ?? n * n),
    newton: 3000 + (isBanded ? jacobian : dense / 2),
    spectrum: isBanded ? 100 * jacobian : 10 * dense,
  };
}
