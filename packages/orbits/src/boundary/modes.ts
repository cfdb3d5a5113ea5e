// The modes of the linearised equations, frozen in the middle of each interval. A constant solution shows nothing of
// them, and yet they decide its branch points: one for each half turn that they make over the whole interval.
import { eigenvalues, tabulate, zeros } from '@bautin/linalg';
import type { Clock } from '../collocation/clock.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { KNOT, type Sampler } from '../collocation/sampler.ts';

export interface Modes {
  /** For each interval: the angle by which its fastest oscillation turns. */
  readonly angles: Float64Array;
  /** The sum of the angles of all oscillations, over all intervals. */
  readonly phase: number;
}

export function modesOf(sampler: Sampler, clock: Clock, mesh: Mesh, u: Float64Array, scales: Float64Array): Modes {
  const { n } = mesh;
  const columns = scales.length + 1;
  const [state, rows] = [zeros(n), zeros(n * columns)];
  let phase = 0;
  sampler.useParametersOf(mesh, u, clock);
  sampler.useScales(scales);
  const angles = tabulate(mesh.intervals, (j) => {
    mesh.evaluate(u, j, 0.5, state, 0);
    sampler.useNodes(j, KNOT, 0.5);
    sampler.linearise(1, state, 0, rows, 0);
    const jacobian = tabulate(n * n, (e) => rows[Math.floor(e / n) * columns + (e % n)]);
    const own = (eigenvalues(jacobian, n)?.values ?? []).map(({ im }) => Math.max(0, im) * mesh.duration(u, j));
    for (const angle of own) phase += angle;
    return Math.max(0, ...own);
  });
  return { angles, phase };
}
