// Curves of folds, Hopf points and node-focus points, as branches of a result.
import {
  bautinCoefficients,
  bogdanovTakensCoefficients,
  type Critical,
  closestPair,
  criticalityOf,
  criticalPair,
  cuspCoefficients,
  Expansion,
  FoldCurve,
  HopfCurve,
  lyapunovInModelUnits,
  NeutralSaddleCurve,
  NodeFocusCurve,
  type SingularCurve,
} from '@bautin/bifurcations';
import {
  correct,
  type Detection,
  errorOf,
  normalTo,
  type Point,
  Scales,
  type Step,
  spectrumOf,
  unlessFailed,
  zeroNear,
} from '@bautin/continuation';
import { combine, dot, fastestRate } from '@bautin/linalg';
import type { CurveKind, CurvePoint, EndReason } from '@bautin/results';
import { type AnyPoint, type Atlas, anyTangent, type Origin, seedOnCurve } from './curve-atlas.ts';
import { equilibriumPlace, specialEquilibrium } from './equilibrium-seeds.ts';
import { stateFence } from './fences.ts';
import { parametersOf, stateOf } from './naming.ts';
import type { Problem } from './options/problem.ts';
import type { Found, Seed, Unplaced, Visit } from './seed.ts';

/** The curve of a kind through an equilibrium, and its unknowns there. Nothing if the model is not finite. */
function curveThrough(
  { system, ranges, work }: Problem,
  kind: CurveKind,
  z: Float64Array,
  sizes: Float64Array,
  atBogdanovTakens: boolean,
): { curve: SingularCurve; u: Float64Array } | undefined {
  const n = system.dimension;
  const scales = new Scales(sizes, ranges, z);
  const anchored = (curve: SingularCurve, u: Float64Array): { curve: SingularCurve; u: Float64Array } | undefined =>
    curve.anchor(u) ? { curve, u } : undefined;
  if (kind === 'LP') return anchored(new FoldCurve(system, scales, work), z);
  const { A } = new Expansion(system, z, scales.values);
  const spectrum = spectrumOf(system, A);
  if (!spectrum) return undefined;
  const value =
    kind === 'NF' ? (closestPair(spectrum)?.mean ?? 0) : atBogdanovTakens ? 0 : (criticalPair(spectrum.modes)?.im ?? 0);
  // Beside a Bogdanov-Takens point the pair is far smaller than it is going to be.
  const rate = Math.max(Math.abs(value), Math.min((fastestRate(A, n, n) || 1) / 10, 100 * Math.abs(value) || Infinity));
  const [extra, size] = kind === 'NF' ? [value, rate] : [value ** 2, rate ** 2];
  const u = Float64Array.of(...z.subarray(0, n), extra, ...z.subarray(n));
  const Curve = { HB: HopfCurve, NF: NodeFocusCurve, 'neutral-saddle': NeutralSaddleCurve }[kind];
  return anchored(new Curve(system, new Scales(Float64Array.of(...sizes, size / 4), ranges, u), work, rate), u);
}

function hopfFields(
  { hopf, critical, expansion }: Critical,
  types: readonly string[],
): Pick<CurvePoint, 'omega' | 'lyapunov' | 'criticality'> {
  if (!hopf || types.includes('BT')) return {};
  const omega = critical[0].im;
  const criticality = types.includes('GH') ? 'degenerate' : criticalityOf(hopf.lyapunov, hopf.noise);
  return criticality && !types.includes('ZH')
    ? { omega, lyapunov: lyapunovInModelUnits(hopf, expansion.scales) + 0, criticality }
    : { omega };
}

function normalFormAt(type: string, { expansion, hopf, critical }: Critical): Pick<Unplaced, 'normalForm'> {
  const compute: Record<string, () => Record<string, number> | undefined> = {
    CP: () => cuspCoefficients(expansion),
    BT: () => bogdanovTakensCoefficients(expansion),
    GH: () => hopf && bautinCoefficients(expansion, critical[0].im, hopf),
  };
  const entries = Object.entries(compute[type]?.() ?? {}).map(([name, value]): [string, number] => [name, value + 0]);
  return entries.length && entries.every(([, value]) => Number.isFinite(value))
    ? { normalForm: Object.fromEntries(entries) }
    : {};
}

/** The kinds of curve that pass through each type of point, besides the one on which it was found. */
const MEETING: Readonly<Record<string, readonly CurveKind[]>> = {
  BT: ['LP', 'HB', 'neutral-saddle'],
  ZH: ['LP', 'HB'],
  HH: [],
  GH: [],
};

function foundOn(
  atlas: Atlas,
  kind: CurveKind,
  curve: SingularCurve,
  { solution }: Point<Critical>,
  detection: Detection<Critical>,
  point: CurvePoint,
): Found<AnyPoint> {
  const { problem } = atlas;
  const { z, scales } = solution.expansion;
  const { type, turning } = detection;
  // The curve itself is defined by first derivatives.
  const error = combine(curve.zOf(detection.error), problem.system.derivativeError[0], scales);
  const { omega, lyapunov, criticality } = point;
  const period = omega && (2 * Math.PI) / omega;
  const special = specialEquilibrium(problem, z, { ...detection, error });
  if (period && kind === 'HB') {
    Object.assign(special, { period, frequency: 1 / period, omega }, criticality && { lyapunov, criticality });
    special.accuracy.period = (period * detection.error[problem.system.dimension]) / (2 * omega ** 2);
  }
  Object.assign(special, normalFormAt(type, solution), turning && { of: turning });
  if (!MEETING[type]) return { special };
  const place = equilibriumPlace(type, z, scales, error);
  atlas.cover(kind, place);
  for (const other of MEETING[type].filter((each) => each !== kind)) {
    atlas.offer({
      kind: other,
      place,
      parameters: special.parameters,
      seed: (origin) => curveSeed(atlas, origin, z, scales.slice(0, -2)),
    });
  }
  return { special, place, capacity: Infinity };
}

function visit(
  atlas: Atlas,
  kind: CurveKind,
  curve: SingularCurve,
  { point, detections }: Step<Critical>,
): Visit<AnyPoint> {
  const { system } = atlas.problem;
  const { solution } = point;
  const z = curve.zOf(point.u);
  const recorded: CurvePoint = {
    parameters: parametersOf(system, z),
    state: stateOf(system, z),
    eigenvalues: [...solution.critical, ...solution.rest.modes]
      .map(({ re, im }) => ({ re: re + 0, im: im + 0 }))
      .sort((a, b) => b.re - a.re || b.im - a.im),
    ...hopfFields(
      solution,
      detections.map(({ type }) => type),
    ),
  };
  const wanted = atlas.sift(kind, detections, () => equilibriumPlace(kind, z, solution.expansion.scales));
  return { point: recorded, found: wanted.map((detection) => foundOn(atlas, kind, curve, point, detection, recorded)) };
}

/** The curve through the equilibrium `z`, whose variables have these sizes. */
export function curveSeed(
  atlas: Atlas,
  origin: Origin,
  z: Float64Array,
  sizes: Float64Array,
): Seed<AnyPoint> | undefined {
  const { place } = origin;
  const kind = origin.kind as CurveKind;
  const fromEnd = place.kind === 'BT' && kind !== 'LP';
  const n = atlas.problem.system.dimension;
  return seedOnCurve<Critical, SingularCurve>(atlas, kind, {
    begin: () => curveThrough(atlas.problem, kind, z, sizes, fromEnd),
    allows: ({ u }) => !(kind === 'HB' && u[n] <= 0) && !(kind === 'neutral-saddle' && u[n] >= 0),
    closing: (u) => [...u.keys()],
    fence: stateFence(atlas.problem, ({ solution }) => solution.expansion.z),
    visit: (curve, step) => visit(atlas, kind, curve, step),
    stop: (reason, { solution: { expansion } }) => ({
      reason: reason as EndReason,
      arrival:
        reason === 'BT'
          ? { place: equilibriumPlace('BT', expansion.z, expansion.scales), seed: () => undefined }
          : undefined,
    }),
  });
}

/** The curve on which each of these points lies, and a test that is 0 there. */
const MEETING_POINTS = {
  GH: { kind: 'HB', test: ({ solution }: Point<Critical>): number => solution.hopf?.lyapunov ?? Number.NaN },
  BT: {
    kind: 'LP',
    test: ({ solution: { nullSpaces } }: Point<Critical>): number => dot(nullSpaces.left[0], nullSpaces.right[0]),
  },
} as const;

/** The point near the equilibrium `z` at which a curve of cycles ends. */
export function endPointNear(
  atlas: Atlas,
  type: 'GH' | 'BT',
  z: Float64Array,
  sizes: Float64Array,
): Found<AnyPoint> | undefined {
  const { kind, test } = MEETING_POINTS[type];
  const begun = curveThrough(atlas.problem, kind, z, sizes, false);
  const tangent = begun && anyTangent(begun.curve, begun.u);
  const first = tangent && unlessFailed(correct(begun.curve, begun.u.slice(), normalTo(begun.curve, tangent), 0.1));
  if (!first) return undefined;
  const { curve } = begun;
  const found = zeroNear(curve, first, test, 1e-12 + atlas.problem.system.derivativeError[2] / 100);
  if (!found) return undefined;
  const detections = [{ type, error: errorOf(curve.weights, found.point, found.uncertainty) }];
  return visit(atlas.aside(), kind, curve, { point: found.point, detections }).found[0];
}
