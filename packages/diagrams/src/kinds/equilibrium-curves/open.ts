import {
  BranchingCurve,
  closestPair,
  criticalPair,
  DelayedHopfCurve,
  Expansion,
  FoldCurve,
  HopfCurve,
  NeutralSaddleCurve,
  NodeFocusCurve,
  type SingularCurve,
} from '@bautin/bifurcations';
import { jacobiansOf, referenceRate, Scales, spectrumOfEquilibrium } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import type { CurveKind } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';

export type EquilibriumCurveKind = CurveKind | 'BP';

/** The scale of the critical pair is at least this part of the model's fastest rate, unless it would have to grow more than so. */
const PART_OF_FASTEST = 0.1;
const MOST_GROWTH = 100;
/** Far enough for the rates to be of their usual order, as a part of each variable's scale. */
const BESIDE = 0.1;

export function fastestRateAt(system: System, z: Float64Array, scales: Float64Array): number {
  const { layout, jacobian } = new Expansion(system, z, scales);
  return layout.fastestRate(jacobian);
}

/** The fastest rate beside an equilibrium. At a Bogdanov-Takens point of x' = y, y' = g, that at the point itself is rounding. */
function fastestRateBeside(system: System, z: Float64Array, scales: Float64Array): number {
  const n = system.dimension;
  const beside = z.map((value, i) => (i < n ? value + BESIDE * scales[i] : value));
  const rate = fastestRateAt(system, beside, scales);
  return Number.isFinite(rate) ? rate : 0;
}

/** The scale of a pair of eigenvalues of this size. Beside a double 0 they are far smaller than they are going to be. */
export function pairRate(size: number, fastest: number): number {
  return Math.max(size, Math.min(PART_OF_FASTEST * (fastest || 1), MOST_GROWTH * size || Infinity));
}

/**
 * The curve of a kind through an equilibrium, and its unknowns there. Nothing if the model is not finite.
 * `omega` is about the frequency of the critical pair, and 0 at a Bogdanov-Takens point. Default: that of the pair nearest the axis.
 */
export function curveThrough(
  { system, ranges, work }: Problem,
  kind: EquilibriumCurveKind,
  z: Float64Array,
  sizes: Float64Array,
  omega?: number,
): { curve: SingularCurve; u: Float64Array } | undefined {
  const n = system.dimension;
  const atBogdanovTakens = omega === 0;
  const scales = new Scales(sizes, ranges, z, system.angles);
  const anchored = (curve: SingularCurve, u: Float64Array): { curve: SingularCurve; u: Float64Array } | undefined =>
    curve.anchor(u) ? { curve, u } : undefined;
  if (kind === 'LP') return anchored(new FoldCurve(system, scales, work), z);
  if (kind === 'BP') return anchored(new BranchingCurve(system, scales, work), z);
  const spectrum = spectrumOfEquilibrium(system, z, scales.values);
  if (!spectrum) return undefined;
  const value =
    kind === 'NF'
      ? (closestPair(spectrum)?.mean ?? 0)
      : atBogdanovTakens
        ? 0
        : (criticalPair(spectrum.modes, omega)?.im ?? 0);
  // The fastest rate of a field is that of its grid, so its slowest stands in.
  const fastest =
    jacobiansOf(system).referenceRate === 'slowest'
      ? referenceRate(system, z, ranges) / PART_OF_FASTEST
      : Math.max(
          fastestRateAt(system, z, scales.values),
          atBogdanovTakens ? fastestRateBeside(system, z, scales.values) : 0,
        );
  const rate = pairRate(Math.abs(value), fastest);
  const [extra, size] = kind === 'NF' ? [value, rate] : [value ** 2, rate ** 2];
  const u = Float64Array.of(...z.subarray(0, n), extra, ...z.subarray(n));
  const Curve = {
    HB: system.delays ? DelayedHopfCurve : HopfCurve,
    NF: NodeFocusCurve,
    'neutral-saddle': NeutralSaddleCurve,
  }[kind];
  return anchored(
    new Curve(system, new Scales(Float64Array.of(...sizes, size / 4), ranges, u, system.angles), work, rate),
    u,
  );
}
