// After Kuznetsov, SIAM J. Numer. Anal. 36 (1999) 1104, for a critical eigenvector of length 1 in the model's units.
import type { ComplexVector } from '@bautin/linalg';
import { conjugate, inner, sum, times } from '../complex-vectors.ts';
import type { Expansion } from '../expansion.ts';
import type { HopfCoefficients } from './hopf.ts';

/** The part of ω by which a singular resolvent is passed. The mean of both sides is off by its square. */
const BESIDE = 1e-6;

/** The second Lyapunov coefficient Re c₂ / ω in w' = (iω + c₁|w|² + c₂|w|⁴)·w. It needs derivatives up to the fifth. */
export function bautinCoefficients(
  expansion: Expansion,
  omega: number,
  { q, p, h11, h20, drive }: HopfCoefficients,
): { l2: number } | undefined {
  if (!expansion.system.along) return undefined;
  const term = (factor: number, ...directions: ComplexVector[]): ComplexVector =>
    times({ re: factor, im: 0 }, expansion.complexForm(...directions));
  const [qc, h02] = [conjugate(q), conjugate(h20)];
  const g21 = inner(p, drive);
  const lessG21 = (factor: number, vector: ComplexVector): ComplexVector =>
    times({ re: -factor * g21.re, im: -factor * g21.im }, vector);
  const h30 = expansion.resolvent(3 * omega, sum([term(1, q, q, q), term(3, q, h20)]));
  // iω − A is singular along q, and multiplies conj(q) by 2iω. The rest is the mean of the solutions at either side,
  // less any part along q.
  const mirrored = times(inner(conjugate(p), drive), qc);
  const across = sum([drive, lessG21(1, q), times({ re: -1, im: 0 }, mirrored)]);
  const sides = sum([BESIDE, -BESIDE].map((part) => expansion.resolvent(omega * (1 + part), across)));
  const h21 = sum([
    times({ re: 0.5, im: 0 }, sides),
    times(inner(p, sides), times({ re: -0.5, im: 0 }, q)),
    times({ re: 0, im: -0.5 / omega }, mirrored),
  ]);
  const h12 = conjugate(h21);
  const h31 = expansion.resolvent(
    2 * omega,
    sum([
      term(1, q, q, q, qc),
      term(3, q, q, h11),
      term(3, q, qc, h20),
      term(3, h20, h11),
      term(1, qc, h30),
      term(3, q, h21),
      lessG21(3, h20),
    ]),
  );
  const h22 = expansion.resolvent(
    0,
    sum([
      term(1, q, q, qc, qc),
      term(4, q, qc, h11),
      term(1, qc, qc, h20),
      term(1, q, q, h02),
      term(2, h11, h11),
      term(2, q, h12),
      term(2, qc, h21),
      term(1, h02, h20),
      times({ re: -4 * g21.re, im: 0 }, h11),
    ]),
  );
  const g32 = inner(
    p,
    sum([
      term(1, q, q, q, qc, qc),
      term(1, q, q, q, h02),
      term(3, q, qc, qc, h20),
      term(6, q, q, qc, h11),
      term(1, qc, qc, h30),
      term(3, q, q, h12),
      term(6, q, qc, h21),
      term(3, q, h02, h20),
      term(6, q, h11, h11),
      term(6, qc, h20, h11),
      term(2, qc, h31),
      term(3, q, h22),
      term(1, h02, h30),
      term(3, h12, h20),
      term(6, h11, h21),
    ]),
  );
  return { l2: g32.re / (12 * omega * expansion.lengthInUnits(q) ** 4) };
}
