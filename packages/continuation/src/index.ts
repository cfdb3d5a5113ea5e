export * from './curve.ts';
export * from './equilibria/equilibrium-curve.ts';
export { firstStart } from './equilibria/first-equilibrium.ts';
export { ImplicitStep } from './equilibria/implicit-step.ts';
export { isIsolated } from './equilibria/isolation.ts';
export { dampedNewton, deflatedNewton } from './equilibria/newton.ts';
export { NOT_ISOLATED, NUDGE, regularStart, type Start } from './equilibria/regular-start.ts';
export { isAtRest } from './equilibria/residual.ts';
export { shiftedTogether } from './equilibria/shift-symmetry.ts';
export { spectrumAt } from './events/neutral.ts';
export { errorOf, zeroNear } from './events/root.ts';
export { isStable, ranked, unstableCount, withCriticalModes } from './events/spectrum.ts';
export { turningEvents } from './events/turning.ts';
export { Failure, OutOfWork, POLE, unlessFailed } from './failure.ts';
export { type Continuation, follow } from './follow/follow.ts';
export type { FollowOptions } from './follow/options.ts';
export { stepAtEnd } from './follow/report.ts';
export {
  entriesAt,
  jacobiansOf,
  nullDirection,
  spectrumOfEquilibrium,
  withAllEigenvalues,
} from './jacobians/choice.ts';
export { linearTerms, withConstantHistory } from './jacobians/delayed.ts';
export { jacobianAt, scaledJacobian, spectrumOf } from './jacobians/full-matrix.ts';
export type { Jacobians, SpectrumReader } from './jacobians/jacobians.ts';
export { DenseCurve } from './scales/dense-curve.ts';
export { naturalSizes } from './scales/natural-sizes.ts';
export { referenceRate, typicalRate } from './scales/rates.ts';
export { CLOSE_LENGTHS, ScaledCurve } from './scales/scaled-curve.ts';
export * from './scales/scales.ts';
export { carryOver, MAX_REMESH_SHIFT } from './steps/adaptation.ts';
export { correct, correctFromAfar, normalTo, pointAt, reversed, tangentAt } from './steps/corrector.ts';
