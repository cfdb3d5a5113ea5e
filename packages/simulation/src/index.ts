export { phase } from './phase/phase.ts';
export type * from './phase/types.ts';
export { simulate } from './trajectories/simulate.ts';
export type * from './trajectories/types.ts';
