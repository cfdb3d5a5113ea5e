export * from '@bautin/results';
export {
  type FoundPoint,
  type Heading,
  type RawSteps,
  type SteppingOptions,
  type StepsEnd,
  type StepWith,
  stepsFromOrbit,
  stepsFromSpecial,
  stepsFromStart,
} from './by-hand.ts';
export { curves } from './curves.ts';
export { diagram } from './diagram.ts';
export type * from './options/options.ts';
export { type CurveStep, followCurve, type OwnCurve } from './own-curve.ts';
export { phase } from './phase/phase.ts';
export type * from './phase/types.ts';
export { simulate } from './simulation/simulate.ts';
export type * from './simulation/types.ts';
