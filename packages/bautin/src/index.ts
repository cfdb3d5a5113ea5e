export type {
  Branch,
  CurveBranch,
  Curves,
  CurvesOptions,
  CyclePoint,
  Diagram,
  DiagramOptions,
  EquilibriumPoint,
  PhaseOptions,
  PhasePlane,
  SimulateOptions,
  Simulation,
  SpecialPoint,
} from '@bautin/diagrams';
export { curves, diagram, phase, simulate } from '@bautin/diagrams';
export { defineModel, InputError, type Model, type ModelDefinition } from '@bautin/equations';
export { parseOde } from '@bautin/formats';
export { type ClosedForms, closedForms, mechanochemicalWith, models } from '@bautin/models';
export { type DataCurve, type PlotItem, type PlotOptions, plot } from '@bautin/plot';
export { sweep } from './sweep/portable.ts';
export type { SweepRun } from './sweep/types.ts';
