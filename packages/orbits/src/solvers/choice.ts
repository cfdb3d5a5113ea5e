// The one place that chooses the linear algebra of cycles.
import type { Mesh } from '../collocation/mesh.ts';
import type { CycleSolver, SolverSettings } from './cycle-solver.ts';
import { DirectSolver } from './direct.ts';

export function solverFor(settings: SolverSettings, mesh: Mesh): CycleSolver {
  return new DirectSolver(settings, mesh);
}
