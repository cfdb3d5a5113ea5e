// The curve of folds of a map, which is also followed down the edge of a tongue of locking.
//
// Toward the tip of a tongue of period q its width falls as the q-th power of the coupling. So does the fold's
// coefficient, until rounding hides at which phase of the orbit the fold lies. The phase no longer matters by then:
// every orbit of the tongue has a multiplier 1, and its parameters, to within that width. So the fold's equation gives
// way to v·(x − x₀) = 0, which holds the phase during a step, and that system is regular down to the tip.
import {
  type Adaptation,
  correct,
  correctFromAfar,
  type Ending,
  type Event,
  Failure,
  MAX_REMESH_SHIFT,
  normalTo,
  type Point,
} from '@bautin/continuation';
import type { Iterate } from '@bautin/equations';
import { combine, dot, maxAbs, rescale, resized, zeros } from '@bautin/linalg';
import { type Bordered, borderedSystem } from '../bordering.ts';
import type { NullSpaces } from '../borders.ts';
import { doubleEigenvalue, FoldCurve, quadraticTerm, unfoldingAt, unfoldingOf } from '../curves/fold-curve.ts';
import { type Critical, slopeNoise, slopeOf, turns } from '../curves/singular-curve.ts';
import { DERIVATIVE_SAFETY, type Expansion } from '../expansion.ts';
import { limitBeforeCollapse } from './collapse.ts';

/** Rounding moves the phase by ε over the width, and the corrector accepts 10⁻⁷. This leaves it a few steps in hand. */
const NARROW = 1e-6;
/** Numerical derivatives move it by their error over the width, which is kept below this. Their stated error is a bound, some 10³ times the usual one. */
const PHASE_ERROR = 2e-5;
/** The phase is let go at so many times that width, and must have been by the next. The gaps keep the choice from flickering. */
const WIDE = 3;
const TOO_WIDE = 100;
/** The coefficient is 0 at a cusp too, but there the curve runs along v: the squared cosine between them exceeds this. */
const ALONG_NULL_VECTOR = 0.99;

/** The rounding error of an iterate and its multiplier, and the size of the terms at which they tell the phase to a thousandth. */
const ROUNDING = 1e-14;
const LEAST_TERMS = 1e-11;
/** The two sides of a tongue of period q are π/q apart in phase. One shift of the phase is at most this over q. */
const LONGEST_SHIFT = 0.5;
/** Enough to cross from one side to the other, and to converge there, which a shift of this part of the longest shows. */
const MOST_SHIFTS = 20;
const SETTLED = 1e-2;

const PHASE_LOST: Failure = new Failure('the fold cannot be found again where its tongue widens');

/** How the equations change along v, to first and second order, and with the parameters. All are seen through w. */
function reducedTerms(point: Point<Critical>): { linear: number; quadratic: number; unfolding: number } {
  const { expansion, nullSpaces } = point.solution;
  const [[v], [w]] = [nullSpaces.right, nullSpaces.left];
  return {
    linear: dot(w, expansion.times(v)),
    quadratic: dot(w, quadraticTerm(point)),
    unfolding: Math.hypot(...unfoldingOf(expansion, w)),
  };
}

/** How far the parameters move, in their scales, as the orbit moves along v by its own; over the least that is resolved. */
function widthAt(point: Point<Critical>): number {
  const { linear, quadratic, unfolding } = reducedTerms(point);
  const least = Math.max(NARROW, point.solution.expansion.system.derivativeError[0] / PHASE_ERROR);
  return (Math.abs(linear) + Math.abs(quadratic)) / (unfolding * least);
}

function runsAlongNullVector({ tangent, solution: { expansion, nullSpaces } }: Point<Critical>): boolean {
  const [slopes, [v]] = [tangent.map((entry, i) => entry / expansion.scales[i]), nullSpaces.right];
  return dot(v, slopes) ** 2 > ALONG_NULL_VECTOR * dot(v, v) * dot(slopes, slopes);
}

/** How far the state and the parameters may be from the fold, in their scales, where only the phase was held. */
export function foldDefect(point: Point<Critical>): { state: number; parameters: number } {
  if (widthAt(point) > TOO_WIDE || runsAlongNullVector(point)) return { state: 0, parameters: 0 };
  const { linear, quadratic, unfolding } = reducedTerms(point);
  const noise = ROUNDING + point.solution.expansion.system.derivativeError[0];
  // Twice Newton's step, since the coefficient changes on the way.
  const state = Math.min(1, (2 * (Math.abs(linear) + noise)) / Math.abs(quadratic));
  return { state, parameters: (Math.abs(linear) * state) / unfolding };
}

/**
 * σ: how fast the multiplier leaves 1 on the surface of orbits, across the curve. It is 0 where the curve is singular, and
 * near there rounding turns the tangent by ε·|df/dz|/σ².
 */
function transversality(point: Point<Critical>): number {
  const { expansion, nullSpaces } = point.solution;
  const [{ n }, [v], [w]] = [expansion, nullSpaces.right, nullSpaces.left];
  const [first, second] = unfoldingOf(expansion, w);
  const across = zeros(n + 2);
  across.set([-second / Math.hypot(first, second), first / Math.hypot(first, second)], n);
  const drive = rescale(resized(expansion.times(across), n + 1), -1);
  across.set(borderedSystem(expansion, nullSpaces).solve(drive).subarray(0, n));
  return Math.hypot(dot(w, quadraticTerm(point)), dot(w, expansion.form(v, across)));
}

/**
 * The parameters move at right angles to w·df/dp, and at a cusp they reverse. The fold's coefficient would not serve,
 * since it also changes sign at the tip of a tongue.
 */
const cusp: Event<Critical> = {
  type: 'CP',
  watch: true,
  test: (point) => {
    const [first, second] = unfoldingOf(point.solution.expansion, point.solution.nullSpaces.left[0]);
    return first * slopeOf(point, -1) - second * slopeOf(point, -2);
  },
  noise: (point) => {
    const turn = (ROUNDING * maxAbs(point.solution.expansion.jacobian)) / transversality(point) ** 2;
    return (slopeNoise(point) + turn) * reducedTerms(point).unfolding;
  },
  // Where the curve touches one of branch points, it is w·df/dp that reverses.
  confirm: (_, before, after) => dot(unfoldingAt(before.solution), unfoldingAt(after.solution)) > 0,
};

export class MapFoldCurve extends FoldCurve {
  override readonly events: readonly Event<Critical>[] = [doubleEigenvalue('R1'), cusp, ...turns(this.parameters)];
  /** The other multipliers are not watched. */
  override readonly stability: undefined = undefined;
  /** While the phase is held: x₀, and v in the form that multiplies x − x₀. */
  private phase: { readonly at: Float64Array; readonly normal: Float64Array } | undefined;
  /** The sign of the fold's coefficient, which tells the two sides of a tongue apart. */
  private side: number = 0;

  override stepLimit(point: Point<Critical>): number {
    return Math.min(super.stepLimit(point), limitBeforeCollapse(point));
  }

  override end(point: Point<Critical>): Ending<Critical> | undefined {
    return this.phase && widthAt(point) > TOO_WIDE ? { reason: 'unresolved', failure: PHASE_LOST } : super.end(point);
  }

  override adapt(point: Point<Critical>): Adaptation<Critical> {
    const adaptation = super.adapt(point);
    const width = widthAt(point);
    if (!this.phase) {
      if (width > 1 || runsAlongNullVector(point)) return adaptation;
      this.side = Math.sign(reducedTerms(point).quadratic);
    }
    const { u } = this.towardFold(point);
    const held = this.phase;
    if (width > WIDE) {
      this.phase = undefined;
      const fold = correctFromAfar(this, u, normalTo(this, point.tangent), MAX_REMESH_SHIFT);
      if (!(fold instanceof Failure)) return { ...adaptation, u: fold.u, redefined: true };
    }
    this.phase = held;
    return { ...adaptation, u, redefined: true };
  }

  /** Holds the phase at `shift` along v from a point, in the scales, and gives the unknowns there. */
  private hold({ u, solution: { expansion, nullSpaces } }: Point<Critical>, shift: number): Float64Array {
    const [{ scales }, [v]] = [expansion, nullSpaces.right];
    const at = u.map((value, i) => (i < this.n ? value + shift * v[i] * scales[i] : value));
    this.phase = { at, normal: v.map((entry, i) => entry / scales[i]) };
    return at.slice();
  }

  /** Moves the phase to the fold on this side of the tongue, as far as rounding shows where that is, and holds it there. */
  private towardFold(from: Point<Critical>): Point<Critical> {
    const most = LONGEST_SHIFT / (this.system as Iterate).period;
    let point = from;
    for (let count = 0; count < MOST_SHIFTS; count++) {
      const { linear, quadratic } = reducedTerms(point);
      if (Math.abs(linear) + Math.abs(quadratic) < LEAST_TERMS + DERIVATIVE_SAFETY * this.system.derivativeError[0])
        break;
      // Beyond a tip the phase may be nearer to the other side, which Newton's step would lead to.
      const wanted = quadratic * this.side > 0 ? -linear / quadratic : -this.side * (Math.sign(linear) || 1) * most;
      const shift = Math.max(-most, Math.min(most, wanted));
      const next = correct(this, this.hold(point, shift), normalTo(this, from.tangent), MAX_REMESH_SHIFT);
      if (next instanceof Failure) break;
      point = next;
      if (Math.abs(shift) < SETTLED * most) break;
    }
    this.hold(point, 0);
    return point;
  }

  protected override evaluate(u: Float64Array, out: Float64Array): Bordered & { expansion: Expansion } {
    const solved = super.evaluate(u, out);
    if (this.phase) out[this.n] = dot(this.phase.normal, combine(u, -1, this.phase.at));
    return solved;
  }

  protected override conditionRows(u: Float64Array, expansion: Expansion, spaces: NullSpaces): Float64Array[] {
    if (!this.phase) return super.conditionRows(u, expansion, spaces);
    return [resized(this.phase.normal, u.length).map((entry, i) => entry * this.scales.values[i])];
  }
}
