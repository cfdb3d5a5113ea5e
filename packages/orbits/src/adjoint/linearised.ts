// Solutions of the variational equation along a cycle, and of its adjoint:
//
//     v′ = J v,           v(T) = exp(i·angle) v(0)
//     w′ = −Jᵀ w − g,     w(0) = exp(i·angle) w(T)
//
// Each is a boundary-value problem, so no error grows round the cycle. The scheme is Radau's, run in the direction in
// which fast modes decay: backward for the adjoint. The mesh is the cycle's, cut finer where the solution needs it,
// since an adjoint has layers where the cycle has none.
import { dot, maxAbs, type StageBatch, type StageSolver, stageSolver, tabulate, zeros } from '@bautin/linalg';
import { changeScales } from '../collocation/local-scales.ts';
import { Mesh } from '../collocation/mesh.ts';
import { radau } from '../collocation/scheme.ts';
import { stageBatch } from '../collocation/stages.ts';
import { ClosedLinks } from '../floquet/closed-links.ts';
import { Piecewise } from './piecewise.ts';
import type { Track } from './track.ts';

export interface LinearProblem {
  readonly adjoint: boolean;
  readonly angle: number;
  /** g at a time from 0 to 1. Only with the angle 0. */
  readonly forcing?: (time: number) => Float64Array;
  /** The pieces to begin with. Default: those of the cycle. */
  readonly breaks?: Float64Array;
}

export interface LinearSolution {
  /** The solution without g, of any size: its real part, and its imaginary part if it has one. Then one with g. */
  readonly parts: readonly Piecewise[];
  /** The relative error that was left where the mesh could be cut no finer; else 0. */
  readonly shortfall: number;
}

const SCHEME = radau(5);
/** The leading coefficient of Legendre's polynomial of that degree on [0, 1]. */
const LEGENDRE_LEAD = 252;
/** A solution is resolved down to this part of its largest size. Times the tolerance, that is near its rounding. */
const LEAST_SIZE = 1e-6;
const LEAST_ERROR = 1e-13;
/** A piece is halved at most this often in a pass, since in a layer its error does not yet fall as a power of its width. */
const MOST_HALVINGS = 3;
const MOST_PASSES = 14;
/** No piece is cut below this part of the period, where its times would have few digits. */
const NARROWEST = 1e-12;
/** These bound the time in a small model, and the memory in a large one to a gigabyte: a piece takes some 40 n² numbers. */
const MOST_PIECES = 20_000;
const MOST_ENTRIES = 3e6;

/** Whether the memory allows the adjoints of a cycle, whose mesh is halved for them. */
export function areAdjointsPractical({ n, intervals }: Mesh): boolean {
  return 2 * intervals * n ** 2 <= MOST_ENTRIES;
}

/** The equations on one mesh. Its pieces, `scales` and knots go in the order in which they are solved. */
class Discretised {
  readonly mesh: Mesh;
  /** For each piece. Those of an adjoint are the inverses of the cycle's. */
  readonly scales: Float64Array[] = [];
  private readonly problem: LinearProblem;
  private readonly batch: StageBatch;
  private readonly solver: StageSolver;

  constructor(track: Track, problem: LinearProblem, breaks: Float64Array) {
    const { system, orbit, period } = track;
    const { adjoint, forcing } = problem;
    const [n, count, width] = [system.dimension, breaks.length - 1, system.start.length];
    const pieceOf = (j: number): number => (adjoint ? count - 1 - j : j);
    const widths = tabulate(count, (j) => breaks[pieceOf(j) + 1] - breaks[pieceOf(j)]);
    this.problem = problem;
    this.mesh = new Mesh(SCHEME, n, widths);
    this.batch = stageBatch(system, SCHEME, count);
    const { jacobians, durations, columns } = this.batch;
    const [z, f, jacobian] = [track.z.slice(), zeros(n), zeros(n * width)];
    for (let j = 0, at = 0; j < count; j++) {
      const from = breaks[pieceOf(j)];
      const own = track.local[orbit.pieceAt(from)];
      const scales = tabulate(n, (i) => (adjoint ? 1 / own[i] : own[i]));
      this.scales.push(scales);
      this.batch.scales.set(scales, j * n);
      durations[j] = period * widths[j];
      for (const node of SCHEME.nodes.subarray(1)) {
        const time = from + widths[j] * (adjoint ? 1 - node : node);
        system.linearise(orbit.at(time, z), f, jacobian);
        const g = forcing?.(time);
        for (let i = 0; i < n; i++, at += columns) {
          for (let c = 0; c < n; c++)
            jacobians[at + c] = (jacobian[adjoint ? c * width + i : i * width + c] * scales[c]) / scales[i];
          if (g) jacobians[at + n] = g[i] / scales[i];
        }
      }
    }
    this.solver = stageSolver(this.batch, false);
  }

  solve(seed: number): Float64Array[] {
    const { n, intervals } = this.mesh;
    const { angle, forcing } = this.problem;
    const { columns, transfers } = this.batch;
    this.solver.condense(intervals);
    for (let j = 0; j < intervals; j++)
      changeScales(transfers, j * n * columns, n, columns, this.scales[j], this.scales[(j + 1) % intervals]);
    const source = { links: transfers, k: columns - n };
    const closed = new ClosedLinks(n, intervals, angle === 0 || angle === Math.PI ? 1 : 2);
    closed.findBorders(source, angle, seed);
    weighBorder(closed);
    const free = closed.solve(source, angle);
    const parts = Array.from({ length: closed.copies }, (_, copy) => this.expand(free.subarray(copy * n), closed, 0));
    if (!forcing) return parts;
    const forced = tabulate(free.length, (e) => (e < intervals * n ? -transfers[e * columns + n] : 0));
    closed.chain.solve(forced);
    return [...parts, this.expand(forced, closed, 1)];
  }

  /** Each piece but the first starts from the end of the one before, in which the fast modes of q's jump have decayed. */
  private expand(solved: Float64Array, { chain }: ClosedLinks, forcing: number): Float64Array {
    const { n, intervals, stride, size } = this.mesh;
    const { columns, transfers } = this.batch;
    const [knots, values] = [zeros(intervals * columns), zeros(size)];
    for (let j = 0; j < intervals; j++) {
      for (let i = 0; i < n; i++) {
        const row = transfers.subarray(((j - 1) * n + i) * columns);
        const before = (j - 1) * chain.n;
        const start = j === 0 ? solved[i] : dot(solved.subarray(before, before + n), row) + forcing * row[n];
        knots[j * columns + i] = start;
        values[j * stride + i] = start * this.scales[j][i];
      }
      knots[j * columns + n] = forcing;
    }
    this.solver.expand(values, knots);
    return values;
  }
}

/**
 * Discretisation moves the multiplier a little, which q makes up for by a jump at each knot. Jumps in proportion to
 * |x|²·left are the least relative to x, and so do not swamp it where it is small.
 */
function weighBorder(closed: ClosedLinks): void {
  const { n, length } = closed.chain;
  const [[right], [left]] = [closed.right, closed.left];
  const sizes = tabulate(length, (j) => maxAbs(right.subarray(j * n, (j + 1) * n)));
  const least = LEAST_SIZE * maxAbs(sizes);
  const weighted = left.map((entry, e) => entry * Math.max(least, sizes[(Math.floor(e / n) + 1) % length]) ** 2);
  closed.useBorders(right, weighted);
}

/**
 * For each piece, the last term of its Legendre series. It counts against the solution's size on that piece, and against
 * the variable's own greatest size: the response to a fast variable is small, and is multiplied by a large rate.
 */
function errorsOf({ mesh, scales }: Discretised, parts: readonly Float64Array[], tolerance: number): Float64Array {
  const { n, intervals, stride } = mesh;
  const { degree, basis } = SCHEME;
  const [sizes, peaks] = [zeros(intervals), zeros(n)];
  for (const values of parts) {
    values.forEach((value, e) => {
      const j = Math.floor(e / stride);
      const size = Math.abs(value) / scales[j][e % n];
      sizes[j] = Math.max(sizes[j], size);
      peaks[e % n] = Math.max(peaks[e % n], size);
    });
  }
  const least = Math.max(LEAST_SIZE, LEAST_ERROR / tolerance) * maxAbs(peaks) || 1;
  return sizes.map((size, j) => {
    let error = 0;
    for (const values of parts) {
      for (let i = 0, first = j * stride; i < n; i++, first++) {
        let lead = 0;
        for (let l = 1; l <= degree; l++)
          lead += basis[l * (degree + 1) + degree] * (values[first + l * n] - values[first]);
        const against = scales[j][i] * Math.max(least, Math.min(size, peaks[i]));
        error = Math.max(error, Math.abs(lead) / (LEGENDRE_LEAD * against));
      }
    }
    return error;
  });
}

/** By bisection, so that the meshes of different solutions share their breaks exactly. */
function cut(from: number, to: number, halvings: number): number[] {
  if (!(halvings > 0) || to - from < NARROWEST) return [to];
  const middle = (from + to) / 2;
  return [...cut(from, middle, halvings - 1), ...cut(middle, to, halvings - 1)];
}

/** Not finite if the equations are singular. */
export function solveLinearised(track: Track, problem: LinearProblem): LinearSolution {
  const { tolerance, seed, system } = track;
  const most = Math.min(MOST_PIECES, MOST_ENTRIES / system.dimension ** 2);
  for (let pass = 1, breaks = problem.breaks ?? track.orbit.breaks; ; pass++) {
    const discretised = new Discretised(track, problem, breaks);
    const parts = discretised.solve(seed);
    const groups = problem.forcing ? parts.map((part) => [part]) : [parts];
    const errors = groups
      .map((group) => errorsOf(discretised, group, tolerance))
      .reduce((a, b) => a.map((error, j) => Math.max(error, b[j])));
    if (problem.adjoint) errors.reverse();
    const halvings = errors.map((error) => Math.min(MOST_HALVINGS, Math.log2(error / tolerance) / SCHEME.degree));
    const finer = Float64Array.from([0, ...[...halvings].flatMap((count, j) => cut(breaks[j], breaks[j + 1], count))]);
    if (finer.length === breaks.length || finer.length > most || pass === MOST_PASSES) {
      const worst = maxAbs(errors);
      return {
        parts: parts.map((values) => new Piecewise(breaks, discretised.mesh, values, problem.adjoint)),
        shortfall: worst <= tolerance ? 0 : worst,
      };
    }
    breaks = finer;
  }
}
