// Curves of branch points, of any equations F(u) = 0 in two parameters. At such a point F′ has a left null vector. With ψ
// outside its range, the unfolded equations F(u) = β·ψ are regular, and define β on a manifold of dimension 3. The
// solutions are its level β = 0, whose two sheets cross where β has a saddle. So the curve is given by
//
//     F(u) = β·ψ,     g₁ = g₂ = 0,
//
// with g₁ and g₂ the slopes of β across the curve. These hold whether or not the branch point persists. It does so where
// β stays 0, as a symmetry or an invariant set makes it. β is eliminated, and its place in the residual holds g₁.
import { Failure } from '@bautin/continuation';
import { addScaled, combine, DenseSystem, dot } from '@bautin/linalg';

export const APART: Failure = new Failure('the branches come apart');

/** The unfolded equations at one place, factored. */
export interface Unfolded {
  readonly residual: Float64Array;
  readonly psi: Float64Array;
  /** Of the manifold: two across the curve, then one along it. */
  readonly directions: readonly Float64Array[];
  /** Of β, along the first two. */
  readonly slopes: readonly number[];
  /** The β of r = F′·x + β·ψ, where x has no part in the manifold. */
  unfolding(r: Float64Array): number;
  /** That x, for an r whose β is 0. */
  solve(r: Float64Array): Float64Array;
  /** The second derivative of β: the unfolding of F″[a, b]. */
  curvature(a: Float64Array, b: Float64Array): number;
}

/** Newton's method for those equations, by block elimination down to the three directions. */
export class CrossingSystem {
  readonly unfolded: Unfolded;
  private readonly border: Float64Array;
  private readonly reduced: DenseSystem = new DenseSystem(3);
  /** The largest second derivative of β across the curve. */
  sharpness: number = 0;

  constructor(unfolded: Unfolded, border: Float64Array) {
    this.unfolded = unfolded;
    this.border = border;
  }

  /** Writes the residual, and factors. False if the sheets do not cross at an angle. */
  factor(out: Float64Array): boolean {
    const { unfolded, reduced } = this;
    const { residual, psi, directions, slopes } = unfolded;
    out.set(combine(residual, slopes[0] - unfolded.unfolding(residual), psi));
    out[psi.length] = slopes[1];
    const [a, b, c] = directions;
    const mixed = unfolded.curvature(a, b);
    const [first, second] = [a, b].map((direction) => unfolded.curvature(direction, direction));
    reduced.matrix.set([first, mixed, unfolded.curvature(a, c), mixed, second, unfolded.curvature(b, c)]);
    for (let k = 0; k < 3; k++) reduced.matrix[6 + k] = dot(this.border, directions[k]);
    this.sharpness = Math.max(Math.abs(first), Math.abs(mixed), Math.abs(second));
    return reduced.factor();
  }

  solve(x: Float64Array): void {
    const { unfolded } = this;
    const { psi, directions } = unfolded;
    const upper = x.slice(0, psi.length);
    const first = unfolded.unfolding(upper);
    const onto = unfolded.solve(addScaled(upper, -first, psi));
    const amounts = this.reduced.solve(
      Float64Array.of(
        first - unfolded.curvature(directions[0], onto),
        x[psi.length] - unfolded.curvature(directions[1], onto),
        x[psi.length + 1] - dot(this.border, onto),
      ),
    );
    x.set(onto);
    for (let k = 0; k < 3; k++) addScaled(x, amounts[k], directions[k]);
  }
}
