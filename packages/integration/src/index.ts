export { toDecimal } from './decimal.ts';
export { Integrator } from './integrator.ts';
export { iterate } from './iteration.ts';
export { FastestRate } from './noise/fastest-rate.ts';
export { fixedStepCount, integrateInFixedSteps, type Stepping } from './noise/fixed-steps.ts';
export { integrate, type Outcome, type Run, type RunSettings, type Stretch } from './trajectory.ts';
