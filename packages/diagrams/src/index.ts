export * from '@bautin/results';
export * from '@bautin/simulation';
export {
  firstFixedPoint,
  type RawStep,
  type RawSteps,
  type StepsEnd,
  type SwitchingOptions,
  stepsFromOrbit,
  stepsFromSpecial,
  stepsFromStart,
} from './by-hand.ts';
export { connect, connectInSteps } from './connect/connect.ts';
export { curves, curvesInSteps } from './curves.ts';
export { diagram, diagramInSteps } from './diagram.ts';
export { firstResponseOf } from './kinds/responses/first.ts';
export type * from './options/options.ts';
export type { OwnCurve } from './options/own-curve.ts';
export { type BranchTask, OPTIONS } from './options/table.ts';
export { type CurveStep, followCurve } from './own-curve.ts';
export { type Computation, runToEnd } from './planner/computation.ts';
export { branchOf, solutionOf } from './saved/places.ts';
export { describeIds, type PointChoice, withBranches } from './saved/saved-point.ts';
export { type ModelOrResult, modelFrom, type ResultOptions, rangesOf, sourceOf } from './saved/source.ts';
export { sensitivity } from './sensitivity/sensitivity.ts';
export * from './solutions/options.ts';
export { solution } from './solutions/solution.ts';
export { modelSymmetry } from './symmetry/of-model.ts';
