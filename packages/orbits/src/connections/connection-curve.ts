import {
  type Adaptation,
  type Coordinate,
  type Curve,
  type Ending,
  type Event,
  Failure,
  type Lengths,
  type Point,
  type Work,
} from '@bautin/continuation';
import { differenceOf } from '@bautin/equations';
import { combine, copyOf, maxAbs } from '@bautin/linalg';
import type { BoundaryAdaptation, BoundaryCurve } from '../boundary/boundary-curve.ts';
import type { Mesh } from '../collocation/mesh.ts';
import { errorLimit } from '../collocation/mesh-control.ts';
import type { Connection } from './connection.ts';
import { connectionEvents, leadingModesOf, leadingRate, leastMargin } from './events.ts';
import { passesEquilibrium } from './passage.ts';
import { type Connecting, ownScales, restsAt } from './problem.ts';
import { withTails } from './tails.ts';

/** The tails keep their durations during a step, so the rates, and the amplitude too, may change by only this part. */
const MOST_CHANGE = 0.35;
/** The length along the tangent of the difference that gives the change of the rates. */
const DIFFERENCE_STEP = 1e-7;
/** An orbit whose extent has fallen to this part in one step is on its way to the equilibrium, which solves the equations too. */
const COLLAPSED = 0.3;
/** An orbit that has grown this many times is on its way to infinity. */
const ESCAPED = 1e6;
/** One that has shrunk to this part has too few digits left for the corrector. */
const VANISHED = 1e-5;
/** An orbit that passes an equilibrium within this part of its extent has about as little left to go in the parameters. */
const CLOSEST = 1e-6;
/** With |Re λ| below this part of Im λ, a tail takes some fifty turns, and ever more as the Hopf point nears. */
const LEAST_DAMPING = 1e-2;

/** Two orbits are one if their extrema at the nodes agree to the first part of the scales, and their equilibria to the second. */
const SAME_ORBIT = 2e-2;
const SAME_PLACE = 1e-4;

function isSameConnection(a: Connection, b: Connection): boolean {
  const { angles } = a.family.system;
  const agree = (own: Float64Array, other: Float64Array, part: number): boolean =>
    own.every((value, i) => Math.abs(differenceOf(angles, i, value, other[i])) <= part * a.scales[i]);
  const [own, other] = [a, b].map(({ mesh, u }) => mesh.bounds(u));
  return (
    agree(a.rests[0].z, b.rests[0].z, SAME_PLACE) &&
    agree(own.low, other.low, SAME_ORBIT) &&
    agree(own.high, other.high, SAME_ORBIT)
  );
}

export type ConnectionAdaptation = Adaptation<Connection> & { readonly curve: ConnectionCurve };

/** A curve of connecting orbits in two parameters: a boundary-value problem whose interval is fitted after each step. */
export class ConnectionCurve implements Curve<Connection> {
  readonly family: Connecting;
  readonly mesh: Mesh;
  readonly weights: Float64Array;
  readonly lengths: Lengths;
  readonly events: readonly Event<Connection>[];
  readonly work: Work;
  readonly parameters: readonly Coordinate[];
  readonly comparable: readonly number[];
  private readonly orbits: BoundaryCurve;
  private readonly scales: Float64Array;

  /** `orbits` are those of the family's `connectionProblem`, near `u`. */
  constructor(family: Connecting, orbits: BoundaryCurve, u: Float64Array) {
    this.family = family;
    this.orbits = orbits;
    this.mesh = orbits.mesh;
    this.weights = orbits.weights;
    this.lengths = orbits.lengths;
    this.work = orbits.work;
    this.parameters = orbits.parameters;
    this.comparable = orbits.comparable;
    this.events = connectionEvents(family, orbits.parameters);
    this.scales = ownScales(family, { mesh: orbits.mesh, u }, orbits.scales);
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.orbits.residual(u, out);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    return this.orbits.linearise(u, border, out);
  }

  solve(x: Float64Array): void {
    this.orbits.solve(x);
  }

  describe(u: Float64Array): Connection | Failure {
    const { family, orbits } = this;
    const orbit = orbits.describe(u);
    if (orbit instanceof Failure) return orbit;
    const { mesh } = orbit;
    const scales = ownScales(family, { mesh, u }, orbits.scales);
    if (family.sizes.every((_, i) => scales[i] < COLLAPSED * this.scales[i]))
      return new Failure('the orbit shrinks to an equilibrium');
    const rests = restsAt(family, mesh.parameters(u), scales);
    return rests ? { family, orbit, mesh, u, rests, scales } : new Failure('the equations are not finite');
  }

  stepLimit({ u, tangent, solution }: Point<Connection>): number {
    const { family, orbits, scales } = this;
    const { mesh } = orbits;
    const { n, size, parametersAt } = mesh;
    let [square, growth] = [0, 0];
    for (let e = 0; e < size; e++) {
      const i = e % n;
      const offset = (u[e] - u[parametersAt + i]) / scales[i];
      square += offset * offset;
      growth += (offset * (tangent[e] - tangent[parametersAt + i])) / scales[i];
    }
    const rests = restsAt(family, combine(mesh.parameters(u), DIFFERENCE_STEP, mesh.parameters(tangent)), scales);
    const [here, ahead] = [restsAt(family, mesh.parameters(u), scales), rests].map((each) =>
      each ? [0, 1].map((end) => leadingRate({ ...solution, rests: each }, end)) : [],
    );
    const changes = here.map((rate, end) => Math.abs(ahead[end] / rate - 1) / DIFFERENCE_STEP || 0);
    return Math.min(orbits.stepLimit({ tangent }), MOST_CHANGE / Math.max(Math.abs(growth) / square, ...changes));
  }

  adapt({ u, solution }: Pick<Point<Connection>, 'u' | 'solution'>): ConnectionAdaptation {
    const allowed = errorLimit(this.family.tolerance, maxAbs(solution.orbit.errors));
    return this.fitted(this.orbits.adapt({ u, solution: solution.orbit }), solution, false, allowed);
  }

  /** On a mesh twice as fine, and with longer tails, so that the change shows both errors. */
  refine({ u, solution }: Point<Connection>): ConnectionAdaptation {
    return this.fitted(this.orbits.refine({ u }), solution, true, Infinity);
  }

  end({ solution }: Point<Connection>): Ending<Connection> | undefined {
    const { mesh, u, rests, scales } = solution;
    const unresolved = (cause: string): Ending<Connection> => ({ reason: 'unresolved', failure: new Failure(cause) });
    if (leastMargin(solution) < 0) return unresolved('an eigenvalue of its equilibrium reaches the imaginary axis');
    if (Object.values(leadingModesOf(solution)).some(({ re, im }) => Math.abs(re) < LEAST_DAMPING * im))
      return unresolved('its equilibrium nears a Hopf point, where the orbit winds round it without end');
    const { sizes, fullSizes = sizes } = this.family;
    if (fullSizes.some((size, i) => scales[i] > ESCAPED * size)) return { reason: 'unbounded' };
    if (sizes.every((size, i) => scales[i] < VANISHED * size))
      return unresolved('the orbit shrinks to an equilibrium that is no generic Bogdanov-Takens point');
    const times = Array.from(mesh.knots.subarray(0, -1));
    const states = times.map((_, j) => u.subarray(j * mesh.stride, j * mesh.stride + mesh.n));
    return passesEquilibrium(this.family.system, { times, states }, rests[0].z.subarray(mesh.n), scales, CLOSEST)
      ? unresolved('the orbit runs into an equilibrium on its way, and so becomes two connections')
      : undefined;
  }

  coincide(a: Point<Connection>, b: Point<Connection>): boolean {
    return isSameConnection(a.solution, b.solution);
  }

  private fitted(
    inner: BoundaryAdaptation,
    { rests }: Connection,
    refined: boolean,
    allowed: number,
  ): ConnectionAdaptation {
    const { family } = this;
    const tails = withTails(family, { mesh: inner.curve.mesh, u: inner.u }, rests, refined);
    if (!tails) return { ...inner, curve: new ConnectionCurve(family, inner.curve, inner.u) };
    return {
      curve: new ConnectionCurve(family, inner.curve.near(tails, undefined, allowed), tails.u),
      u: copyOf(tails.u),
      direction: (v) => tails.direction(inner.direction(v)),
      redefined: true,
    };
  }
}
