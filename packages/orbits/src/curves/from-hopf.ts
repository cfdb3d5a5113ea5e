// The curves of special cycles that leave a curve of Hopf points: folds at a Bautin point, and torus points at a
// zero-Hopf or double Hopf point. The small cycles form a surface, with their amplitude r and the place s along the Hopf
// curve as coordinates. In each normal form the special ones have s = O(r²), and their condition is linear in s. So the
// cycle at s = 0 is a guess from which Newton's method converges, with r held.
import { correctFromAfar, Failure, normalTo, type Point } from '@bautin/continuation';
import { addScaled, resized, tabulate, weightedNorm, zeros } from '@bautin/linalg';
import type { CycleSettings } from '../cycles/cycle-branch.ts';
import type { Cycle, CycleCurve } from '../cycles/cycle-curve.ts';
import { REACH } from '../cycles/from-orbit.ts';
import type { SpecialCycle } from './special-cycle.ts';
import { withAngles } from './special-cycle-curve.ts';
import { type SpecialCycleType, specialCurveThrough } from './special-kinds.ts';
import { withBothFree } from './two-parameters.ts';

const MOST_ITERATIONS = 10;
/** After a correction this small, what remains is of the order of rounding. */
const SETTLED = 1e-8;

/** The cycle near `u` that differs from it in neither of two directions. */
function cycleAcross(cycles: CycleCurve, guess: Float64Array, held: readonly Float64Array[]): Float64Array | undefined {
  const borders = held.map((direction) => normalTo(cycles, direction));
  const [u, step] = [guess.slice(), zeros(guess.length)];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    cycles.work.factorisations++;
    if (!cycles.factor(u, borders, step)) break;
    cycles.solve(step.fill(0, -held.length));
    addScaled(u, -1, step);
    const size = weightedNorm(cycles.weights, step);
    if (size < SETTLED) return u;
    if (!(size < REACH)) break;
  }
  return undefined;
}

/**
 * The special cycle with the amplitude of `small`, an ellipse round the point that the curve leaves. `second` is the
 * second parameter there, and `along` the tangent of the Hopf curve, in the state and both parameters.
 */
export function smallSpecialCycle(
  type: SpecialCycleType,
  small: Point<Cycle>,
  second: number,
  along: Float64Array,
  settings: CycleSettings,
): (ReturnType<typeof specialCurveThrough> & { point: Point<SpecialCycle> }) | undefined {
  const { cycles, reference } = withBothFree(small, { index: 1, value: second }, settings, true);
  const { n, size, parametersAt } = cycles.mesh;
  const growth = resized(small.tangent, reference.length);
  const drift = tabulate(reference.length, (e) => (e < size ? along[e % n] : 0));
  drift.set(along.subarray(n), parametersAt);
  const u = cycleAcross(cycles, reference, [growth, drift]);
  const solution = u && cycles.describe(u);
  if (!u || !solution || solution instanceof Failure) return undefined;
  const made = specialCurveThrough(
    type,
    { u, tangent: growth, solution },
    { index: 1, value: u[u.length - 1] },
    settings,
    [growth, drift],
  );
  const border = normalTo(made.curve, withAngles(zeros(1), made.u.length - u.length, growth));
  const point = correctFromAfar(made.curve, made.u, border, REACH);
  return point instanceof Failure || point.solution.kind.doubt(point) ? undefined : { ...made, point };
}
