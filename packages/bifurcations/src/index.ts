export { FoldCurve } from './curves/fold-curve.ts';
export { HopfCurve, NeutralSaddleCurve, NodeFocusCurve } from './curves/pair-curves.ts';
export type { Critical, SingularCurve } from './curves/singular-curve.ts';
export { Expansion } from './expansion.ts';
export { bautinCoefficients, bogdanovTakensCoefficients, cuspCoefficients } from './normal-forms/codimension-two.ts';
export {
  type Criticality,
  criticalityOf,
  criticalPair,
  type Hopf,
  hopfAt,
  lyapunovInModelUnits,
} from './normal-forms/hopf.ts';
export { crossingDirection } from './points/branch-point.ts';
export { EquilibriumBranch, parameterSlope, specialPointNear } from './points/equilibrium-branch.ts';
export { closestPair, nodeFocusEvent } from './points/node-focus.ts';
