export { type Gradient, multiplierGradient, periodGradient, singularGradient, type Term } from './adjoint/gradients.ts';
export { type Coupling, interactionOf } from './adjoint/interaction.ts';
export { areAdjointsPractical } from './adjoint/linearised.ts';
export { lobesOf } from './adjoint/lobes.ts';
export { type Piecewise, peakOf } from './adjoint/piecewise.ts';
export { type Response, responseOf } from './adjoint/response.ts';
export { coarseAndFine, type Track, trackOf } from './adjoint/track.ts';
export type { BoundaryCurve, BoundarySolution } from './boundary/boundary-curve.ts';
export {
  type BoundarySettings,
  branchProblem,
  doubleZeroNear,
  isLostInRounding,
  isWellPosed,
  slopeOf,
  solutionsAcross,
} from './boundary/branch.ts';
export { foldCurveThrough, withoutNullFunction } from './boundary/fold-curve.ts';
export { homotopyOfConditions, homotopyOfLength } from './boundary/homotopy.ts';
export { unseenAtZero } from './boundary/poles.ts';
export type { BoundaryProblem, OnMesh } from './boundary/problem.ts';
export { guessFrom, SINGULAR_PROBLEM, solveFrom } from './boundary/solve.ts';
export { type Connection, withoutEquilibria } from './connections/connection.ts';
export type { ConnectionCurve } from './connections/connection-curve.ts';
export { doubtOfFold, leadingModesOf, leastMargin } from './connections/events.ts';
export { cutAt } from './connections/from-cycle.ts';
export { passesEquilibrium } from './connections/passage.ts';
export { isToSaddleNode } from './connections/problem.ts';
export {
  type ConnectionGuess,
  type ConnectionStart,
  connectionNear,
  curveThroughConnection,
  otherCurveThrough,
} from './connections/start.ts';
export { cyclesMeet } from './curves/branching-cycle-curve.ts';
export { coefficientOnCurve } from './curves/criticality.ts';
export { smallSpecialCycle } from './curves/from-hopf.ts';
export { HeldCycleCurve } from './curves/held-cycle-curve.ts';
export { saddleOfLoop } from './curves/homoclinic.ts';
export { cycleOf, type SpecialCycle } from './curves/special-cycle.ts';
export type { SpecialCycleCurve } from './curves/special-cycle-curve.ts';
export { type SpecialCycleType, specialCurveThrough } from './curves/special-kinds.ts';
export { withBothFree } from './curves/two-parameters.ts';
export { logPeriodSlope, parameterSlopes, parameterValues, periodOf } from './cycles/coordinates.ts';
export { type CycleSettings, cycleNear, cyclesFromHopf, smallCycleAt } from './cycles/cycle-branch.ts';
export type { Cycle, CycleCurve, Family } from './cycles/cycle-curve.ts';
export { illConditioning } from './cycles/ends.ts';
export { costOfCycleNear, type Samples } from './cycles/from-orbit.ts';
export { type Limit, limitOf, nearsBifurcation, refinedCycle } from './cycles/infinite-period.ts';
export { type Profile, profileOf, profileOn } from './cycles/profile.ts';
export { oneTurnOf, shortestTurnOf } from './cycles/repetition.ts';
export { restoredCycle } from './cycles/restore.ts';
export { anglesOfCentre, centreOf } from './cycles/rotation.ts';
export { leadingModes } from './cycles/saddle.ts';
export { criticalChanges, cyclesFromBranchPoint, cyclesFromDoubling } from './cycles/switching.ts';
export { hasCriticalMultiplier } from './floquet/events.ts';
export { CORNER_GAP, haveLikeJumps } from './forced/corners.ts';
export { responseFromConstant } from './forced/from-rest.ts';
export { forcingPeriodsOf } from './forced/periods.ts';
export { phaseOf } from './forced/phase.ts';
export { type CycleCoefficient, cycleCoefficient, torusAngleOf } from './normal-forms/coefficient.ts';
export { areCyclesPractical, sweepsCostBeside } from './solvers/choice.ts';
