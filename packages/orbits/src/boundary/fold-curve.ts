// The folds of a boundary-value problem in two parameters. With a null function v of the linearised problem they are
// the solutions of another boundary-value problem (Moore and Spence, SIAM J. Numer. Anal. 17 (1980) 567):
//
//     x′ = f,  b = 0,  ∫ g = 0;     v′ = f_x v,  b_x v = 0,  ∫ g_x v = 0;     ∫ (v − v̄)·v̄ = 0,
//
// where v̄ is the last v. It is regular at a cusp, and its mesh resolves v too.
import {
  type Coordinate,
  type Event,
  Failure,
  type Point,
  trailingCoordinates,
  turningEvents,
} from '@bautin/continuation';
import type { Boundary, Functions, System } from '@bautin/equations';
import { type Held, withHeldEntry } from '@bautin/equations';
import { genericVector, tabulate } from '@bautin/linalg';
import { Mesh } from '../collocation/mesh.ts';
import { SCALE_MEMORY } from '../cycles/metric.ts';
import { type BoundaryAdaptation, BoundaryCurve, type BoundarySolution, type Inherited } from './boundary-curve.ts';
import { type BoundarySettings, slopeNoise, slopeOf } from './branch.ts';
import { posed } from './posed.ts';
import type { BoundaryProblem, IntegralConditions, OnMesh } from './problem.ts';
import { withVariation } from './variation.ts';

type Heading = readonly [number, number];

export interface BoundaryFold extends BoundarySolution {
  /** The line along which the parameters can move at a fold, in their scales, with a continuous sign. */
  readonly heading: Heading;
}

function eventsOf(parameters: readonly Coordinate[]): Event<BoundaryFold>[] {
  const cusp: Event<BoundaryFold> = {
    type: 'CP',
    watch: true,
    test: (point) => slopeOf(point, -2) * point.solution.heading[0] + slopeOf(point, -1) * point.solution.heading[1],
    noise: slopeNoise,
  };
  return [cusp, ...turningEvents<BoundaryFold>(parameters, slopeOf, slopeNoise)];
}

/** The integrals, and after them the one that fixes the size of v. */
function withNorm(own: IntegralConditions | undefined, { mesh, u }: OnMesh, scales: Float64Array): IntegralConditions {
  const count = own?.count ?? 0;
  return {
    count: count + 1,
    evaluate: (z, values, jacobian, at) => {
      own?.evaluate(z, values, jacobian, at);
      values[count] = 0;
      for (let i = mesh.n / 2; i < mesh.n; i++) {
        const weight = u[at + i] / scales[i] ** 2;
        values[count] += weight * (z[i] - u[at + i]);
        if (jacobian) jacobian[count * z.length + i] = weight;
      }
    },
  };
}

function foldProblem(boundary: Boundary, { ranges, tolerance, work }: BoundarySettings): BoundaryProblem {
  const { timed, conditions, integrands, landmarks } = boundary;
  const n = timed.dimension;
  const withoutV = (z: Float64Array): Float64Array => z.filter((_, i) => i < n || i >= 2 * n);
  const names = timed.names.toSpliced(n, 0, ...timed.names.slice(0, n).map((name) => `δ${name}`));
  const unused = (): never => {
    throw new Error('The equations of a fold have only first derivatives.');
  };
  const extended: System = {
    ...withVariation(timed, n, 1),
    names,
    variables: names.slice(0, 2 * n),
    derivativeError: timed.derivativeError,
    second: unused,
    third: unused,
    setScales: (scales) => timed.setScales(withoutV(scales)),
    fullState: (z, out) => out.set(z.subarray(0, 2 * n)),
  };
  const varied = (functions: Functions, states: number): Functions => ({
    ...withVariation(functions, n, states),
    second: unused,
  });
  const problem = posed({
    ...boundary,
    timed: extended,
    landmarks: { ...landmarks, read: (z, out) => landmarks.read(withoutV(z), out) },
    conditions: varied(conditions, 2),
    integrands: varied(integrands, 1),
  });
  return {
    ...problem,
    ranges,
    tolerance,
    work,
    events: eventsOf(trailingCoordinates(names.slice(2 * n, -1))),
    conditions: (reference, scales) => {
      const { ends, integrals } = problem.conditions(reference, scales);
      return { ends, integrals: withNorm(integrals, reference, scales) };
    },
  };
}

class FoldCurve extends BoundaryCurve {
  /** That of the point before. */
  private heading: Heading = [0, 1];

  /** A change in the equations of v leaves those of x satisfied, so it too moves the parameters along the heading. */
  override describe(u: Float64Array): BoundaryFold | Failure {
    const solution = super.describe(u);
    if (solution instanceof Failure) return solution;
    const { n, size, stride } = this.mesh;
    const isStageOfV = (e: number): boolean => e < size && e % stride >= n && e % n >= n / 2;
    const change = genericVector(u.length).map((entry, e) => (isStageOfV(e) ? entry * this.scales[e % n] : 0));
    this.solve(change);
    const [p, q] = change.slice(-2).map((entry, k) => entry / this.scales[n + k]);
    const length = Math.hypot(p, q) * (p * this.heading[0] + q * this.heading[1] < 0 ? -1 : 1);
    return { ...solution, heading: length ? [p / length, q / length] : this.heading };
  }

  override adapt(point: Point<BoundaryFold>): BoundaryAdaptation {
    return FoldCurve.headed(super.adapt(point), point);
  }

  override refine(point: Point<BoundaryFold>): BoundaryAdaptation {
    return FoldCurve.headed(super.refine(point), point);
  }

  protected override successor(problem: BoundaryProblem, reference: OnMesh, inherited: Inherited): FoldCurve {
    return new FoldCurve(problem, reference, inherited);
  }

  private static headed(adaptation: BoundaryAdaptation, { solution }: Point<BoundaryFold>): BoundaryAdaptation {
    (adaptation.curve as FoldCurve).heading = solution.heading;
    return adaptation;
  }
}

/** The curve through a fold in the first parameter, whose tangent is v, and unknowns on it. `boundary` has both parameters. */
export function foldCurveThrough(
  { u, tangent, solution: { mesh, curve } }: Point<BoundarySolution>,
  held: Held,
  boundary: Boundary,
  settings: BoundarySettings,
): { curve: BoundaryCurve; u: Float64Array } {
  const { n } = mesh;
  const wide = new Mesh(mesh.scheme, 2 * n, mesh.widths, 'open');
  const values = tabulate(wide.size, (e) => (e % (2 * n) < n ? u : tangent)[Math.floor(e / (2 * n)) * n + (e % n)]);
  const start = wide.unknowns(values, withHeldEntry(u.subarray(mesh.periodAt), held));
  const floors = tabulate(2 * n, (i) => SCALE_MEMORY * curve.scales[i % n]);
  return { curve: new FoldCurve(foldProblem(boundary, settings), { mesh: wide, u: start }, { floors }), u: start };
}

/** Unknowns of a fold, or a change of them, without v. */
export function withoutNullFunction(wide: Mesh, u: Float64Array): OnMesh {
  const n = wide.n / 2;
  return {
    mesh: new Mesh(wide.scheme, n, wide.widths, 'open'),
    u: u.filter((_, e) => e >= wide.size || e % wide.n < n),
  };
}
