export * from '@bautin/results';
export * from '@bautin/simulation';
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
