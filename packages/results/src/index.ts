export * from './ends.ts';
export type * from './phase-plane.ts';
export * from './provenance.ts';
export type * from './result.ts';
export type * from './simulation.ts';
