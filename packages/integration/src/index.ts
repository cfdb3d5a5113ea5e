export { Integrator } from './integrator.ts';
export { iterate } from './iteration.ts';
export { integrate, type Outcome, type Run, type RunSettings, type Stretch } from './trajectory.ts';
