import { BranchingCurve, FlipCurve, MapFoldCurve, type SingularCurve, TorusCurve } from '@bautin/bifurcations';
import { Scales, spectrumOfEquilibrium } from '@bautin/continuation';
import type { Iterate } from '@bautin/equations';
import type { Complex } from '@bautin/linalg';
import type { AnyMapCurveKind } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import { fastestRateAt, pairRate } from '../equilibrium-curves/open.ts';

/** How far t may be beyond 0 or 4 at a strong resonance: rounding splits a double multiplier by far less. */
const BEYOND_RESONANCE = 1e-4;

/** t = 2 − 2·cos θ, for the two multipliers that are nearest to exp(±iθ). `modes` are the multipliers less 1. */
function torusUnknown(modes: readonly Complex[]): number | undefined {
  const pairs = modes.flatMap((a, i) =>
    modes
      .filter((b, j) => j > i && a.im === -b.im && (a.im === 0 || a.re === b.re))
      .map((b) => ({ t: -(a.re + b.re), misfit: Math.abs((1 + a.re) * (1 + b.re) - a.im * b.im - 1) })),
  );
  const [nearest] = pairs.filter(({ t }) => Math.abs(t - 2) < 2 + BEYOND_RESONANCE).sort((a, b) => a.misfit - b.misfit);
  return nearest && Math.max(0, nearest.t);
}

/** The curve of a kind through an orbit, and its unknowns there. `sizes` are those of the state. */
export function mapCurveAt(
  { ranges, work }: Problem,
  kind: AnyMapCurveKind,
  iterate: Iterate,
  z: Float64Array,
  sizes: Float64Array,
): { curve: SingularCurve; u: Float64Array } | undefined {
  const scales = new Scales(sizes, ranges, z, iterate.angles);
  if (kind !== 'NS') {
    const curve =
      kind === 'BP'
        ? new BranchingCurve(iterate, scales, work, true)
        : new (kind === 'LP' ? MapFoldCurve : FlipCurve)(iterate, scales, work);
    return curve.anchor(z) ? { curve, u: z } : undefined;
  }
  const t = torusUnknown(spectrumOfEquilibrium(iterate, z, scales.values)?.modes ?? []);
  if (t === undefined) return undefined;
  // No multiplier on the unit circle is further than 2 from 1, however large the others are.
  const rate = pairRate(Math.sqrt(t), Math.min(2, fastestRateAt(iterate, z, scales.values)));
  const u = Float64Array.of(...z.subarray(0, sizes.length), t, ...z.subarray(sizes.length));
  const curve = new TorusCurve(
    iterate,
    new Scales(Float64Array.of(...sizes, rate ** 2 / 4), ranges, u, iterate.angles),
    work,
    rate,
  );
  return curve.anchor(u) ? { curve, u } : undefined;
}
