// The cubic coefficient of a period doubling of a forced response. With x = x₀ + εv + ε²h/2 + ε³k/6 + …,
//
//     v′ = J v,                              v(T) = −v(0)
//     h′ = J h + B(v, v),                    h(T) = h(0)
//     k′ = J k + 3B(v, h) + C(v, v, v),      k(T) = −k(0) − c·v(0)
//
// where B and C are the second and third derivatives of f along the response. Each is solved on the response's own mesh,
// as a boundary-value problem. The doubling is supercritical where c < 0.
import type { System } from '@bautin/equations';
import { dot, type StageBatch, type StageSolver, stageSolver, tabulate, zeros } from '@bautin/linalg';
import type { Mesh } from '../collocation/mesh.ts';
import { stageBatch } from '../collocation/stages.ts';
import { INSIDE } from '../collocation/timed-sampler.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { ClosedLinks, type Links } from '../floquet/closed-links.ts';

export interface FlipCoefficient {
  /** c, for a v whose mean square at the knots is 1 in the cycle's scales. */
  readonly value: number;
  /** The sum of the sizes of its terms. */
  readonly size: number;
}

/** y′ = J y + g along a response, in its scales at the knots and in the model's units on the mesh. */
class Variational implements Links {
  readonly links: Float64Array;
  readonly k: number;
  private readonly mesh: Mesh;
  private readonly batch: StageBatch;
  private readonly solver: StageSolver;
  /** For each stage: its (x, p, t), and its place in a function on the mesh. */
  private readonly stages: { z: Float64Array; at: number }[] = [];

  constructor(timed: System, { curve, mesh }: Cycle, u: Float64Array) {
    const { n, intervals, scheme } = mesh;
    this.mesh = mesh;
    this.batch = stageBatch(curve.family.system, scheme, intervals);
    const { jacobians, durations, scales, columns, transfers } = this.batch;
    const [f, jacobian] = [zeros(n), zeros(n * columns)];
    for (let j = 0, row = 0; j < intervals; j++) {
      durations[j] = mesh.duration(u, j);
      scales.set(curve.scales.subarray(0, n), j * n);
      for (let l = 1, node = j * scheme.nodes.length + 1; l <= scheme.degree; l++, node++) {
        // Radau's last stage is kept on this side of a jump.
        const time = mesh.period(u) * mesh.timeOf(node) * (1 - INSIDE);
        const z = Float64Array.of(...mesh.withParameters(u, u, node * n), time);
        this.stages.push({ z, at: node * n });
        timed.linearise(z, f, jacobian);
        for (let i = 0; i < n; i++, row += columns)
          for (let c = 0; c < n; c++) jacobians[row + c] = (jacobian[i * columns + c] * scales[c]) / scales[i];
      }
    }
    this.links = transfers;
    this.k = columns - n;
    this.solver = stageSolver(this.batch, false);
    this.solver.condense(intervals);
  }

  /** Takes g from the place of each stage and from functions there. Gives what g adds to the end of each interval. */
  drive(
    functions: readonly Float64Array[],
    g: (z: Float64Array, values: Float64Array[]) => Float64Array,
  ): Float64Array {
    const { n, intervals } = this.mesh;
    const { jacobians, columns, scales } = this.batch;
    this.stages.forEach(({ z, at }, stage) => {
      const rates = g(
        z,
        functions.map((values) => tabulate(z.length, (i) => (i < n ? values[at + i] : 0))),
      );
      for (let i = 0; i < n; i++) jacobians[(stage * n + i) * columns + n] = rates[i] / scales[i];
    });
    this.solver.condense(intervals);
    return tabulate(intervals * n, (e) => this.links[e * columns + n]);
  }

  /** The solution at the stages, from that at the knots. */
  expand(atKnots: Float64Array): Float64Array {
    const { n, intervals, size } = this.mesh;
    const { columns } = this.batch;
    const knots = zeros(intervals * columns);
    for (let j = 0; j < intervals; j++) {
      knots.set(atKnots.subarray(j * n, (j + 1) * n), j * columns);
      knots[j * columns + n] = 1;
    }
    const values = zeros(size);
    this.solver.expand(values, knots);
    return values;
  }
}

/** The periodic solution at the knots. The border's unknown is removed by a multiple of the solution without g. */
function periodic(equations: Variational, { n, intervals }: Mesh, gains: Float64Array): Float64Array {
  const closed = new ClosedLinks(n, intervals, 1);
  closed.findBorders(equations, 0);
  const free = closed.solve(equations, 0);
  const driven = tabulate(free.length, (e) => -(gains[e] ?? 0));
  closed.chain.solve(driven);
  const amount = driven[gains.length] / free[gains.length];
  return driven.map((entry, e) => entry - amount * free[e]);
}

/** At a response with a multiplier −1. It has poles where another is −1 or 1. */
export function flipCoefficient(timed: System, cycle: Cycle, u: Float64Array): FlipCoefficient {
  const { mesh } = cycle;
  const { n, intervals } = mesh;
  const equations = new Variational(timed, cycle, u);
  const closed = new ClosedLinks(n, intervals, 1);
  closed.findBorders(equations, Math.PI);
  const [[right], [left]] = [closed.right, closed.left];
  const atKnots = right.map((entry) => entry * Math.sqrt(intervals));
  const v = equations.expand(atKnots);
  const [second, third] = [zeros(n), zeros(n)];
  const square = equations.drive([v], (z, [a]) => {
    timed.second(z, a, a, second);
    return second;
  });
  const h = equations.expand(periodic(equations, mesh, square));
  const gains = equations.drive([v, h], (z, [a, b]) => {
    timed.second(z, a, b, second);
    timed.third(z, a, a, a, third);
    return third.map((entry, i) => entry + 3 * second[i]);
  });
  // Row j of the left vector goes with knot j + 1, and the last row with the factor −1.
  const overlap = dot(left.subarray(0, n), atKnots.subarray(n, 2 * n));
  const terms = gains.map((gain, e) => ((e < gains.length - n ? gain : -gain) * left[e]) / overlap);
  return {
    value: terms.reduce((sum, term) => sum + term, 0),
    size: terms.reduce((sum, term) => sum + Math.abs(term), 0),
  };
}
