export {
  branchOf,
  type ConnectOptions,
  type CurvesOptions,
  connect,
  curves,
  type DiagramOptions,
  diagram,
  type SensitivityOptions,
  type SolutionOptions,
  sensitivity,
  solution,
  solutionOf,
} from '@bautin/diagrams';
export { defineModel, InputError, type MapDefinition, type Model, type ModelDefinition } from '@bautin/equations';
export { parseOde, parseSbml, withSetFile } from '@bautin/formats';
export { type ClosedForms, closedForms, mechanochemicalWith, models } from '@bautin/models';
export {
  type DataCurve,
  type PanelsOptions,
  type PlotItem,
  type PlotOptions,
  type PlotPanel,
  plot,
  plotPanels,
} from '@bautin/plot';
export type {
  Attractor,
  BoundaryBranch,
  BoundaryCurveBranch,
  Branch,
  Connection,
  CurveBranch,
  Curves,
  CyclePoint,
  Diagram,
  EndReason,
  EquilibriumPoint,
  FixedPoint,
  MapBranch,
  MapCurveBranch,
  Narrowed,
  NarrowedPoint,
  Orbit,
  PhasePlane,
  ProfilePoint,
  Sensitivity,
  Simulation,
  Solution,
  SpecialPoint,
  SpecialType,
} from '@bautin/results';
export { readResult } from '@bautin/results';
export type { PhaseOptions, SimulateOptions } from '@bautin/simulation';
export { phase, simulate } from './from-results.ts';
export { toPdf, toPng } from './pictures/portable.ts';
export { sweep } from './sweep/portable.ts';
export type { SweepOptions, SweepRun } from './sweep/types.ts';
