// The normal form of a branch point of cycles. At fixed parameters, the unfolded equations have one solution for each
// distance s along the null vector v, with β(s) = a·s²/2 + c·s³/6. A pitchfork has a = 0, and c tells to which side it opens.
import type { Unfolded } from '@bautin/bifurcations';
import { addScaled, combine, dot, normalised, rescale, tabulate, weightedDot, zeros } from '@bautin/linalg';
import type { Mesh } from '../collocation/mesh.ts';
import type { CycleCurve } from '../cycles/cycle-curve.ts';

/** The step of the differences of β, which are of fourth order. Their truncation and their rounding are then about 10⁻⁹. */
const STEP = 5e-3;
/** For the odd parts of β at one, two and three steps. They give c·STEP³. */
const STENCIL = [-13 / 8, 1, -1 / 8];
/** The noise of a coefficient, as a part of the curvature of β, is this many times the tolerance of the mesh, and at least the second. */
const MESH_SAFETY = 10;
const LEAST_NOISE = 1e-6;

/** The coefficients are over the unfolding of v itself, so that they do not depend on the sign of ψ. */
export interface BranchingForm {
  /** v, of length 1 and with a continuous sign. */
  readonly direction: Float64Array;
  /** β over its curvature, which is the square of the gap between the branches. */
  readonly parting: number;
  readonly quadratic: number;
  /** NaN if it is no pitchfork. */
  readonly cubic: number;
  readonly noise: number;
}

function sumOf(vectors: readonly Float64Array[], amounts: ArrayLike<number>): Float64Array {
  return vectors.reduce((sum, vector, k) => addScaled(sum, amounts[k], vector), zeros(vectors[0].length));
}

/** F, without the entries of the borders. */
export function residualOf(cycles: CycleCurve, u: Float64Array): Float64Array {
  const out = zeros(u.length);
  cycles.residual(u, out);
  return out.subarray(0, -2);
}

/** What a function on the mesh adds to F as a term of the rates: it acts at the stages, and not at the knots. */
export function asForcing({ n, size, stride, widths }: Mesh, values: Float64Array): Float64Array {
  return tabulate(values.length - 2, (e) =>
    e < size && e % stride >= n ? widths[Math.floor(e / stride)] * values[e] : 0,
  );
}

/** `sharpness` is the largest curvature of β, and `before` is v at an earlier point. */
export function branchingForm(
  cycles: CycleCurve,
  u: Float64Array,
  unfolded: Unfolded,
  sharpness: number,
  before: Float64Array | undefined,
): BranchingForm {
  const { weights, mesh, family } = cycles;
  const { directions, psi } = unfolded;
  const [p, q] = [-2, -1].map((at) => tabulate(3, (k) => directions[k].at(at) as number));
  const cross = (a: Float64Array, b: Float64Array): Float64Array =>
    tabulate(3, (k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  const normal = cross(p, q);
  const v = normalised(weights, sumOf(directions, normal));
  if (before && weightedDot(weights, v, before) < 0) rescale(v, -1);
  // The directions that move one parameter by 1, and leave the other.
  const movers = [cross(q, normal), cross(normal, p)].map((each) =>
    sumOf(directions, rescale(each, 1 / dot(normal, normal))),
  );
  // One correction leaves an error in β of the order s⁴, whose odd part the stencil removes.
  const beta = (s: number): number => {
    const guess = combine(u, s, v);
    const r = residualOf(cycles, guess);
    const x = unfolded.solve(combine(r, -unfolded.unfolding(r), psi));
    return unfolded.unfolding(residualOf(cycles, addScaled(combine(guess, -1, x), 1, sumOf(movers, x.slice(-2)))));
  };
  const unit = unfolded.unfolding(asForcing(mesh, v));
  const noise = (Math.max(LEAST_NOISE, MESH_SAFETY * family.tolerance) * sharpness) / Math.abs(unit);
  const quadratic = unfolded.curvature(v, v) / unit;
  const odd = (): number =>
    STENCIL.reduce((sum, weight, k) => sum + weight * (beta((k + 1) * STEP) - beta(-(k + 1) * STEP)), 0);
  return {
    direction: v,
    parting: Math.abs(unfolded.unfolding(unfolded.residual)) / sharpness,
    quadratic,
    cubic: Math.abs(quadratic) > noise ? Number.NaN : odd() / (STEP ** 3 * unit),
    noise,
  };
}
