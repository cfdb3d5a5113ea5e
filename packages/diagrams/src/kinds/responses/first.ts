// The response from which the diagram of a forced system starts.
import { isStable, type Point, parameterScale } from '@bautin/continuation';
import { InputError, type Model } from '@bautin/equations';
import { CORNER_GAP, type Cycle, haveLikeJumps, parameterValues } from '@bautin/orbits';
import type { CyclePoint } from '@bautin/results';
import type { Iterated } from '@bautin/simulation';
import { valueAt } from '../../behaviour/range-parts.ts';
import type { DiagramOptions } from '../../options/options.ts';
import { type Problem, problemOf } from '../../options/problem.ts';
import { cyclePoint } from '../cycles/records.ts';
import {
  periodsOfResponse,
  responseAboutRest,
  responseBeside,
  responseByShooting,
  responseThrough,
  settleResponse,
} from './find.ts';

/** The work for each variable in which the iterates may settle: about a thousand periods of a smooth oscillator. */
const SETTLING_WORK = 4e7;
/** With no response at the model's own value, one is sought at these parts of the range: near its middle and its ends. */
const OTHER_PARTS: readonly number[] = [0.51, 0.013, 0.987];

/** Starts for Newton's method: the initial state, the last iterate, and the mean of the late ones, which a torus surrounds. */
function guessesFrom(z: Float64Array, { x, points }: Iterated): Float64Array[] {
  const mean = x.map((_, i) => points.reduce((sum, point) => sum + point[i], 0) / points.length);
  return [z, ...[x, mean].map((state) => Float64Array.of(...state, z[x.length]))];
}

function responseAt(problem: Problem, z: Float64Array, settled: Iterated): Point<Cycle> | undefined {
  const { period } = problem;
  const isWanted = (point: Point<Cycle> | undefined): boolean =>
    point !== undefined && periodsOfResponse(point) === period;
  if (settled.kind === 'periodic' && settled.period === period) {
    const point = responseThrough(problem, Float64Array.of(...settled.x, z[settled.x.length]), period);
    if (isWanted(point)) return point;
  }
  for (const guess of guessesFrom(z, settled)) {
    const point = responseByShooting(problem, guess, period);
    if (isWanted(point)) return point;
  }
  const aboutRest = period === 1 && responseAboutRest(problem, z);
  if (aboutRest) return aboutRest;
  return settled.kind === 'unbounded' ? undefined : responseBeside(problem, guessesFrom(z, settled)[1], period);
}

/** The initial state at a value of the parameter; or just beside it, if jumps of the forcing meet there. */
function offCorner({ system, ranges }: Problem, value: number): Float64Array {
  const gap = CORNER_GAP * parameterScale(ranges[0], value) * (value < valueAt(ranges[0], 0.5) ? 1 : -1);
  const [behind, z, ahead, beyond] = [-1, 0, 1, 3].map((gaps) =>
    system.start.with(system.dimension, value + gaps * gap),
  );
  return haveLikeJumps(system, behind, z) && haveLikeJumps(system, z, ahead) ? z : beyond;
}

function fate(settled: Iterated, period: number): string {
  if (settled.kind === 'periodic' && settled.period === period)
    return 'comes to one that is not isolated, or cannot be resolved';
  if (settled.kind === 'periodic') return `settles on one of period ${settled.period}`;
  return settled.kind === 'unbounded' ? 'escapes' : 'does not settle';
}

/** That of the least period asked for, at the value `own` of the parameter if there is one. Throws an `InputError`. */
export function firstResponse(problem: Problem, own: number): Point<Cycle> {
  const { system, names, ranges, period, warnings } = problem;
  const n = system.dimension;
  let seen = '';
  for (const value of [own, ...OTHER_PARTS.map((part) => valueAt(ranges[0], part))]) {
    const z = offCorner(problem, value);
    const settled = settleResponse(problem, z, SETTLING_WORK * n * Math.min(1, problem.options.effort));
    const point = responseAt(problem, z, settled);
    if (point && seen)
      warnings.add(
        `No orbit of period ${period} was found at ${names[0]} = ${own}, so the diagram starts from one at ${Number(parameterValues(point)[0].toPrecision(6))}.`,
      );
    if (point) return point;
    seen ||= fate(settled, period);
  }
  throw new InputError(
    `No orbit of least period ${period}, in periods of the forcing, was found. At ${names[0]} = ${own} the initial state ${seen}. Give another period (period), state (init) or value (set).`,
  );
}

/** The same as a point of a result, with all its samples. */
export function firstResponseOf(model: Model, options: DiagramOptions): CyclePoint {
  const problem = problemOf(model, options, 'diagram');
  const [low, high] = problem.ranges[0];
  const point = firstResponse(problem, Math.min(high, Math.max(low, problem.system.start[problem.system.dimension])));
  return { ...cyclePoint(problem, point, true), stable: isStable(point.solution.spectrum) };
}
