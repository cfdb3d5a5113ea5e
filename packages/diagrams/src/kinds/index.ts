// The kinds of branch that each task can follow.
import type { Problem } from '../options/problem.ts';
import type { BranchKind } from '../planner/branch-kind.ts';
import { boundaryFolds, boundarySolutions } from './boundary/kinds.ts';
import { CYCLE_CURVES } from './cycle-curves/kind.ts';
import { cycles } from './cycles/kind.ts';
import { equilibria } from './equilibria/kind.ts';
import { EQUILIBRIUM_CURVES } from './equilibrium-curves/kind.ts';
import { fixedPoints } from './fixed-points/kind.ts';
import { LOOP_CURVES } from './loops/kind.ts';
import { MAP_CURVES } from './map-curves/kind.ts';
import type { TwoParameterKind } from './two-parameters.ts';

export const DIAGRAM_KINDS: readonly BranchKind[] = [equilibria, cycles, fixedPoints, boundarySolutions];

export const CURVE_KINDS: readonly TwoParameterKind[] = [...EQUILIBRIUM_CURVES, ...CYCLE_CURVES, ...LOOP_CURVES];

/** The curves of a map, and of a boundary-value problem, have the names of those of a flow. */
export function curveKindsOf({ system }: Problem): readonly TwoParameterKind[] {
  if (system.boundary) return [boundaryFolds];
  return system.discrete ? MAP_CURVES : CURVE_KINDS;
}
