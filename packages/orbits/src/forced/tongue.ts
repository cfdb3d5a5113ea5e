// The edge of a tongue of locking, down to its tip.
//
// There the width falls as a power of the forcing, and so does the change of the critical multiplier μ with the phase of
// the orbit, until rounding hides at which phase the fold lies. So the fold's equation gives way to one that holds the
// phase. If that is off by δ, then log μ ≈ Wδ for the width W, and the parameters are off by Wδ²/2: by less than log μ.
import type { Point } from '@bautin/continuation';
import { tabulate } from '@bautin/linalg';
import { missesOf } from '../curves/multiplier-singularity.ts';
import type { Singularity, SpecialCycle, SpecialKind } from '../curves/special-cycle.ts';
import type { CycleCurve } from '../cycles/cycle-curve.ts';

/** The phase is held once W, the change of log μ in a unit of length, is this small. Its differences then have three digits left. */
const NARROW = 1e-6;
/** It is held sooner if those differences disagree by this much, unless W is large, as along a canard. */
const NOISY = { slopeError: 0.1, width: 1e-3 };
/** In units of that W: the |log μ| at which the phase is let go, and at which the curve is given up. */
const LET_GO = 0.1;
const LOST = 10;

function missAt({ solution }: Point<SpecialCycle>): number {
  return Math.abs(missesOf(solution.cycle.spectrum, 0)[0]?.re ?? Infinity);
}

/** The state at t = 0 stays in the plane across the flow. */
function heldPhase({ mesh, scales }: CycleCurve, reference: Float64Array): Singularity {
  const flow = tabulate(mesh.n, (i) => mesh.slopeAt(reference, 0, 0, i) / scales[i]);
  const [start, speed] = [reference.slice(0, mesh.n), Math.hypot(...flow)];
  return (u) => [flow.reduce((sum, slope, i) => sum + (slope * (u[i] - start[i])) / (scales[i] * speed), 0)];
}

/** The same curve of folds, which holds the phase where its tongue is too narrow. */
export function downToTips(folds: SpecialKind): SpecialKind {
  const heldFrom = (width: number): SpecialKind => {
    const held: SpecialKind = {
      ...folds,
      singularity: heldPhase,
      next: (point) => (missAt(point) > LET_GO * width ? free : held),
      slack: missAt,
      doubt: (point) => (missAt(point) > LOST * width ? 'the phase of the fold is lost in rounding' : undefined),
    };
    return held;
  };
  const free: SpecialKind = {
    ...folds,
    next: ({ solution: { steepest, slopeError, cycle } }) => {
      // The defect is about log μ over the number of intervals.
      const width = steepest * cycle.mesh.intervals;
      const isNarrow = width < (slopeError > NOISY.slopeError ? NOISY.width : NARROW);
      return isNarrow ? heldFrom(Math.max(width, NARROW)) : free;
    },
  };
  return free;
}
