export { ownTurn } from './attractors/own-turn.ts';
export { settle } from './attractors/settle.ts';
export type { Settled, SettleSettings } from './attractors/types.ts';
export { phase } from './phase/phase.ts';
export { PHASE_OPTIONS } from './phase/table.ts';
export type * from './phase/types.ts';
export { simulate, simulateInSteps } from './trajectories/simulate.ts';
export { SIMULATE_OPTIONS } from './trajectories/table.ts';
export type * from './trajectories/types.ts';
