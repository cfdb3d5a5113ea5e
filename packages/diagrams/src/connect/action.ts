// A path between two equilibria that is as nearly an orbit as descent can make it. It lowers the action
//
//     S = ∫ |dx/dt − f(x, c)|² dt,
//
// over the path and the free parameter c, by the method of Levenberg and Marquardt. S is 0 at a connection, and unlike
// shooting, the descent does not care how many modes grow or decay. The midpoint rule serves, since this is only a guess.
import { jacobianAt } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { addScaled, type Band, bandOf, combine, dot, ShiftedBand, zeros } from '@bautin/linalg';

/** The damping starts at this part of the diagonal, and changes by this factor after each trial. */
const FIRST_DAMPING = 1e-2;
const DAMPING_FACTOR = 4;
/** A step that must be damped more than this has met a minimum. */
const MOST_DAMPING = 1e6;
/** So has one that lowers the action by less than this part. */
const LEAST_GAIN = 1e-3;
const MOST_TRIALS = 60;
/** The rows that hold the ends and the pin weigh this much more than the rest, so that they are all but met. */
const HELD = 10;

export interface Path {
  readonly times: readonly number[];
  /** A whole z at each time, all with the same parameters. */
  readonly states: readonly Float64Array[];
}

/** Variable `index` has `value` at the node `node`. That fixes the phase, and keeps a pulse from shrinking to nothing. */
export interface Pin {
  readonly node: number;
  readonly index: number;
  readonly value: number;
}

/** One residual, and its slopes: by the unknowns of the path from `first` on, and by the free parameter. */
type Visit = (value: number, first: number, slopes: Float64Array, byFree: number) => void;

/** The residuals have no units: variables are in parts of `scales`, and time in that of `rate`. */
function visitRows(
  system: System,
  { times, states }: Path,
  pin: Pin,
  scales: Float64Array,
  rate: number,
  visit: Visit,
): void {
  const n = system.dimension;
  const width = states[0].length;
  const [f, slopes] = [zeros(n), zeros(2 * n)];
  const rows = (node: number, next: number, weight: number): void => {
    const [a, b] = [states[node], states[next]];
    const z = a.map((value, i) => (value + b[i]) / 2);
    const jacobian = jacobianAt(system, z);
    const perTime = next > node ? 1 / (times[next] - times[node]) : 0;
    system.rhs(z, f);
    for (let i = 0; i < n; i++) {
      const factor = weight / scales[i];
      for (let j = 0; j < n; j++) {
        const [own, half] = [i === j ? perTime : 0, jacobian[i * width + j] / 2];
        slopes[j] = factor * (next > node ? -own - half : -2 * half);
        slopes[n + j] = factor * (own - half);
      }
      const value = factor * ((b[i] - a[i]) * perTime - f[i]);
      visit(value, node * n, next > node ? slopes : slopes.subarray(0, n), -factor * jacobian[i * width + n]);
    }
  };
  const last = times.length - 1;
  for (let node = 0; node < last; node++) rows(node, node + 1, Math.sqrt((times[node + 1] - times[node]) / rate));
  for (const end of [0, last]) rows(end, end, HELD / rate);
  const factor = HELD / scales[pin.index];
  visit(factor * (states[pin.node][pin.index] - pin.value), pin.node * n + pin.index, Float64Array.of(factor), 0);
}

/** The pattern of the normal equations: each node is tied to its two neighbours. */
function blockTridiagonal(nodes: number, n: number): Band {
  const [starts, columns]: number[][] = [[0], []];
  for (let row = 0; row < nodes * n; row++) {
    const node = Math.floor(row / n);
    for (let j = Math.max(0, node - 1) * n; j < Math.min(nodes, node + 2) * n; j++) columns.push(j);
    starts.push(columns.length);
  }
  return bandOf({ n: nodes * n, width: nodes * n, starts: Int32Array.from(starts), columns: Int32Array.from(columns) });
}

export class Descent {
  private readonly system: System;
  private readonly rate: number;
  private readonly band: Band;
  private readonly solver: ShiftedBand;

  /** For paths of so many nodes. `rate` is typical of the saddles. */
  constructor(system: System, nodes: number, rate: number) {
    this.system = system;
    this.rate = rate;
    this.band = blockTridiagonal(nodes, system.dimension);
    this.solver = new ShiftedBand(this.band, zeros(this.band.columns.length));
  }

  /** The path at which the descent ends, and its action. */
  from(first: Path, pin: Pin, scales: Float64Array): { path: Path; action: number } {
    const actionOf = (each: Path): number => {
      let sum = 0;
      visitRows(this.system, each, pin, scales, this.rate, (value) => {
        sum += value * value;
      });
      return sum;
    };
    let [path, action] = [first, actionOf(first)];
    for (let trial = 0, damping = FIRST_DAMPING; trial < MOST_TRIALS && damping < MOST_DAMPING; trial++) {
      const next = this.step(path, pin, scales, damping);
      const lower = actionOf(next);
      const isLower = lower < action;
      const hasEnded = isLower && lower > (1 - LEAST_GAIN) * action;
      if (isLower) [path, action] = [next, lower];
      if (hasEnded) break;
      damping *= isLower ? 1 / DAMPING_FACTOR : DAMPING_FACTOR;
    }
    return { path, action };
  }

  /** Solves (JᵀJ + damping · its diagonal) · step = −Jᵀr. The free parameter borders the band, and is eliminated last. */
  private step(path: Path, pin: Pin, scales: Float64Array, damping: number): Path {
    const { system, solver } = this;
    const { starts, columns } = this.band;
    const n = system.dimension;
    const [entries, gradient, border] = [zeros(columns.length), zeros(this.band.n), zeros(this.band.n)];
    let [corner, ofFree] = [0, 0];
    visitRows(system, path, pin, scales, this.rate, (value, first, slopes, byFree) => {
      corner += (1 + damping) * byFree * byFree;
      ofFree += value * byFree;
      for (let i = 0; i < slopes.length; i++) {
        const at = starts[first + i] + first - columns[starts[first + i]];
        for (let j = 0; j < slopes.length; j++) entries[at + j] += slopes[i] * slopes[j];
        entries[at + i] += damping * slopes[i] * slopes[i];
        gradient[first + i] += value * slopes[i];
        border[first + i] += byFree * slopes[i];
      }
    });
    solver.replace(entries);
    solver.factor({ re: 0, im: 0 });
    const response = border.slice();
    solver.solveReal(gradient);
    solver.solveReal(response);
    const change = (ofFree - dot(border, gradient)) / (corner - dot(border, response)) || 0;
    addScaled(gradient, -change, response);
    const moved = (z: Float64Array, node: number): Float64Array =>
      combine(z, -1, Float64Array.of(...gradient.subarray(node * n, (node + 1) * n), change, 0));
    return { times: path.times, states: path.states.map(moved) };
  }
}
