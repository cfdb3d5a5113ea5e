export { leadingModes, saddleOfLoop } from './curves/singularities.ts';
export { cycleOf, type SpecialCycle, type SpecialCycleCurve } from './curves/special-cycle-curve.ts';
export { type SpecialCycleType, specialCurveThrough } from './curves/special-kinds.ts';
export { type CycleSettings, cycleNear, cyclesFromHopf } from './cycles/cycle-branch.ts';
export type { Cycle } from './cycles/cycle-curve.ts';
export type { Samples } from './cycles/from-orbit.ts';
export { type Limit, limitOf, nearsBifurcation, refinedCycle } from './cycles/infinite-period.ts';
export { type Profile, profileOf } from './cycles/profile.ts';
export { cyclesFromBranchPoint, cyclesFromDoubling, halfOf } from './cycles/switching.ts';
