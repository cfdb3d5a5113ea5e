// From samples of an orbit to the first point of its curve of connections.
import { Failure, naturalSizes, type Point } from '@bautin/continuation';
import { nearestTurn } from '@bautin/equations';
import { combine, maxAbs, unitVector } from '@bautin/linalg';
import { BoundaryCurve } from '../boundary/boundary-curve.ts';
import type { OnMesh } from '../boundary/problem.ts';
import { firstFloors } from '../boundary/scales.ts';
import { damped, guessFrom } from '../boundary/solve.ts';
import type { CycleSettings } from '../cycles/cycle-branch.ts';
import type { Samples } from '../cycles/from-orbit.ts';
import { SCALE_MEMORY } from '../cycles/metric.ts';
import type { Connection } from './connection.ts';
import { ConnectionCurve } from './connection-curve.ts';
import { centrality } from './events.ts';
import { type Connecting, connectionProblem, ownScales, restsAt } from './problem.ts';
import { restAt } from './rest.ts';
import { withTails } from './tails.ts';

/** Two equilibria are one if they differ by less than this part of the orbit's size, but for whole turns. */
const SAME_EQUILIBRIUM = 1e-6;
/** A variable that hardly moves is measured against this part of its natural size, as much as the others vary within theirs. */
const LEAST_EXTENT = 0.05;
/** Each round refines the mesh, and brings a tail several e-folds nearer to its equilibrium. */
const MOST_ROUNDS = 24;

export interface ConnectionGuess {
  /** From beside one equilibrium to beside the other, with no jump in an angle. */
  readonly samples: Samples;
  /** The two equilibria, each in the turn in which the samples near it. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** Of both free parameters. */
  readonly parameters: ArrayLike<number>;
  /** The orbit is homoclinic to a saddle-node. */
  readonly toSaddleNode?: boolean;
  /** Of the state on ordinary orbits, if this one is far smaller. */
  readonly fullSizes?: Float64Array;
}

/** A point, and the curve that it is of. */
export interface ConnectionStart {
  readonly curve: ConnectionCurve;
  readonly point: Point<Connection>;
}

function sizesOf({ system, ranges }: CycleSettings, { samples, from, parameters }: ConnectionGuess): Float64Array {
  const n = system.dimension;
  const [low, high] = [Math.min, Math.max].map((pick) =>
    from.slice(0, n).map((value, i) => samples.states.reduce((best, state) => pick(best, state[i]), value)),
  );
  const peak = Float64Array.of(...high.map((top, i) => (top > -low[i] ? top : low[i])), ...Array.from(parameters));
  // A variable that is 0 on the orbit holds only the rounding that the others leave in it, which is no measure of it.
  const largest = maxAbs(combine(high, -1, low));
  const natural = naturalSizes(system, peak, ranges).map((size) => (size > Number.EPSILON * largest ? size : largest));
  const extent = maxAbs(natural.map((size, i) => (high[i] - low[i]) / size));
  return natural.map((size, i) => Math.max(high[i] - low[i], LEAST_EXTENT * extent * size));
}

function familyOf(settings: CycleSettings, guess: ConnectionGuess): Connecting | Failure {
  const { system } = settings;
  const n = system.dimension;
  const sizes = sizesOf(settings, guess);
  const [from, to] = [guess.from, guess.to].map((state) => state.slice(0, n));
  const turned = nearestTurn(system.angles, from, to);
  const isLoop = sizes.every((size, i) => Math.abs(turned[i] - to[i]) < SAME_EQUILIBRIUM * size);
  const scales = Float64Array.of(...sizes, ...settings.ranges.map(([low, high]) => high - low));
  const [first, last] = [from, to].map((state) =>
    restAt(system, Float64Array.of(...state, ...Array.from(guess.parameters)), scales),
  );
  if (!first || !last) return new Failure('the equations are not finite at an equilibrium');
  const sizesOfModes = first.modes.map(({ re, im }) => Math.hypot(re, im));
  const centre = sizesOfModes.indexOf(Math.min(...sizesOfModes));
  const [leaving, arriving] = guess.toSaddleNode
    ? [centre + 1, n - centre]
    : [first.modes.filter(({ re }) => re > 0).length, last.modes.filter(({ re }) => re < 0).length];
  if (!guess.toSaddleNode && (leaving + arriving !== n || leaving * arriving === 0))
    return new Failure(
      `the unstable manifold that the orbit leaves by has the dimension ${leaving}, and the stable one that it arrives by ${arriving}. One free parameter selects a connection only if neither is 0 and they add up to ${n}`,
    );
  return {
    ...settings,
    ...dimensions(leaving, arriving),
    turns: isLoop ? combine(turned, -1, from) : undefined,
    sizes,
    fullSizes: guess.fullSizes?.map((size, i) => Math.max(size, sizes[i])),
  };
}

function dimensions(leaving: number, arriving: number): Pick<Connecting, 'subspaces'> {
  return {
    subspaces: [
      { side: 1, dimension: leaving },
      { side: -1, dimension: arriving },
    ],
  };
}

function curveNear(family: Connecting, orbit: OnMesh): ConnectionCurve {
  const problem = connectionProblem(family);
  const floors = firstFloors(problem, orbit).map((floor, i) => Math.max(floor, SCALE_MEMORY * (family.sizes[i] ?? 0)));
  return new ConnectionCurve(family, new BoundaryCurve(problem, orbit, { floors }), orbit.u);
}

/** A curve with workspaces of its own, and the unknowns of this orbit on it. */
export function curveThroughConnection({ family, mesh, u }: Connection): { curve: ConnectionCurve; u: Float64Array } {
  return { curve: curveNear(family, { mesh, u }), u: u.slice() };
}

/** At a non-central homoclinic orbit: the curve of the other kind, and the unknowns near it. */
export function otherCurveThrough(connection: Connection): { curve: ConnectionCurve; u: Float64Array } {
  const { family, rests } = connection;
  const n = family.system.dimension;
  const [leaving, arriving] = family.subspaces.map(({ dimension }) => dimension);
  const sizes = rests[0].modes.map(({ re, im }) => Math.hypot(re, im));
  const centre = sizes.indexOf(Math.min(...sizes));
  if (leaving + arriving === n)
    return curveThroughConnection({ ...connection, family: { ...family, ...dimensions(centre + 1, n - centre) } });
  const [left, right] = [0, 1].map((end) => Math.abs(centrality(connection, end)));
  const unstable = left > right ? centre + 1 : centre;
  return curveThroughConnection({ ...connection, family: { ...family, ...dimensions(unstable, n - unstable) } });
}

/** Samples may stay far longer beside an equilibrium than is needed, which would only make the equations harder. */
function shortened(family: Connecting, orbit: OnMesh): OnMesh {
  const widths = Float64Array.from(family.ranges, ([low, high]) => high - low);
  const rests = restsAt(family, orbit.mesh.parameters(orbit.u), ownScales(family, orbit, widths));
  return (rests && withTails(family, orbit, rests)) ?? orbit;
}

/**
 * The connection near a guess, with one parameter held: the last (−1) or the first (−2). The tangent raises that one.
 * The mesh and the truncation are fitted to it.
 */
export function connectionNear(
  guess: ConnectionGuess,
  settings: CycleSettings,
  held: -1 | -2 = -1,
): ConnectionStart | Failure {
  const family = familyOf(settings, guess);
  if (family instanceof Failure) return family;
  const n = settings.system.dimension;
  const equilibria = (family.turns ? [guess.from] : [guess.from, guess.to]).flatMap((state) => [
    ...state.subarray(0, n),
  ]);
  let orbit = shortened(
    family,
    guessFrom(connectionProblem(family), guess.samples, [...equilibria, ...Array.from(guess.parameters)]),
  );
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const curve = curveNear(family, orbit);
    const point = damped(curve, orbit.u, unitVector(orbit.u.length, orbit.u.length + held));
    if (point instanceof Failure) return point;
    const { solution } = point;
    const isResolved = maxAbs(solution.orbit.errors) <= family.tolerance;
    if (round > 0 && isResolved && !withTails(family, solution, solution.rests)?.isLonger) return { curve, point };
    const adapted = curve.adapt(point);
    orbit = { mesh: adapted.curve.mesh, u: adapted.u };
  }
  return new Failure('no mesh and no interval of time resolve the orbit');
}
