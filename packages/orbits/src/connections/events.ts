// The special points on curves of connecting orbits. All but the turns are read from the equilibria.
import { type Coordinate, type Event, type Point, turningEvents } from '@bautin/continuation';
import { type Complex, dot, maxAbs, tabulate, unitVector } from '@bautin/linalg';
import { slopeNoiseOf } from '../curves/events.ts';
import type { LeadingModes } from '../cycles/saddle.ts';
import type { Connection } from './connection.ts';
import { type Connecting, isToSaddleNode } from './problem.ts';
import { centreOf, eigenpairOf, modeAt, offsetOf } from './rest.ts';

/** The error of the mesh moves the parameters, and so the relative eigenvalues, by less than this many tolerances. */
const MESH_NOISE = 3;
/** A relative test that is larger than this where it changes sign has jumped. */
const NO_JUMP = 1e-4;
/** A relative eigenvalue, or coefficient of a fold, that is smaller than this counts as 0. */
const VANISHING = 1e-4;

const UNDEFINED: Complex = { re: Number.NaN, im: Number.NaN };

/** `place` is as for `modeAt`. */
function modeOf({ rests, family }: Connection, end: number, place: number): Complex {
  return modeAt(rests[end], family.subspaces[end], place) ?? UNDEFINED;
}

/** Those by which the orbit leaves and arrives, each above the real axis if it is one of a pair. */
export function leadingModesOf(connection: Connection): LeadingModes {
  const [unstable, stable] = [0, 1]
    .map((end) => modeOf(connection, end, 0))
    .map(({ re, im }) => ({ re, im: Math.abs(im) }));
  return { unstable, stable };
}

/** The rate against which eigenvalues are measured: the modulus of the leading ones, and at a saddle-node of the next. */
export function leadingRate(connection: Connection, end: number): number {
  const places = isToSaddleNode(connection.family) ? [-1, 1] : [-1, 0];
  return places
    .map((place) => modeOf(connection, end, place))
    .reduce((sum, { re, im }) => sum + (Math.hypot(re, im) || 0), 0);
}

/** The eigenvalues beside each gap, which must keep their sides of the imaginary axis: the end, and the place. */
function bordering({ turns }: Connecting): (readonly [end: number, place: number])[] {
  return turns
    ? [
        [0, 0],
        [1, 0],
      ]
    : [
        [0, 0],
        [1, 0],
        [0, -1],
        [1, -1],
      ];
}

/** Positive while that eigenvalue is on its side. */
function margin(connection: Connection, end: number, place: number): number {
  const side = connection.family.subspaces[end].side * (place < 0 ? -1 : 1);
  return (side * modeOf(connection, end, place).re) / leadingRate(connection, end);
}

function rounding({ solution }: Point<Connection>): number {
  return Math.max(...solution.rests.map(({ noise }, end) => Math.max(...noise) / leadingRate(solution, end)));
}

/** The centre coordinate of an end of the orbit, positive on the side on which a central orbit has it. */
export function centrality({ rests, family, mesh, u }: Connection, end: number): number {
  const { left } = centreOf(rests[0], family.subspaces[0].dimension - 1);
  return family.subspaces[end].side * dot(left, offsetOf(rests[end], end ? mesh.endOf(u) : u));
}

/** The least of the quantities that are positive on an orbit of its kind, and pass 0 where the curve ends. */
export function leastMargin(connection: Connection): number {
  const all = isToSaddleNode(connection.family)
    ? [0, 1].map((end) => centrality(connection, end))
    : bordering(connection.family).map(([end, place]) => margin(connection, end, place));
  return Math.min(...all.filter((each) => !Number.isNaN(each)));
}

/** Of a point at which `leastMargin` is 0: why its equilibrium is no saddle-node, as a clause; nothing if it is one. */
export function doubtOfFold(connection: Connection): string | undefined {
  const { rests, family } = connection;
  const [[end, place]] = isToSaddleNode(family)
    ? [[0, 0]]
    : bordering(family)
        .filter((each) => !Number.isNaN(margin(connection, ...each)))
        .sort((a, b) => margin(connection, ...a) - margin(connection, ...b));
  const [rest, mode] = [rests[end], modeOf(connection, end, place)];
  if (mode.im !== 0) return 'its equilibrium has a Hopf point there';
  const { n, z } = rest.expansion;
  const index = rest.modes.indexOf(mode);
  const { left } = eigenpairOf(rest, index);
  const unfolding = tabulate(z.length - n, (k) => dot(left, rest.expansion.times(unitVector(z.length, n + k))));
  const least = VANISHING * leadingRate(connection, end);
  return centreOf(rest, index).quadratic > least && maxAbs(unfolding) > least
    ? undefined
    : 'its equilibrium has a zero eigenvalue there, at a branch point or a cusp';
}

const neutralSaddle: Event<Connection> = {
  type: 'NSS',
  watch: true,
  test: ({ solution }) => (modeOf(solution, 0, 0).re + modeOf(solution, 1, 0).re) / leadingRate(solution, 0),
  noise: (point) => rounding(point) + MESH_NOISE * point.solution.family.tolerance,
};

/** (λ₁ − λ₂)² for the two leading eigenvalues of one side. Two real ones that cross only make it touch 0. */
function belyakov(end: number): Event<Connection> {
  const test = ({ solution }: Point<Connection>): number => {
    const [a, b] = [0, 1].map((place) => modeOf(solution, end, place));
    const square = a.im === 0 ? (a.re - b.re) ** 2 + b.im ** 2 : -4 * a.im ** 2;
    return square / (a.re ** 2 + a.im ** 2 + b.re ** 2 + b.im ** 2);
  };
  // It jumps where a real eigenvalue overtakes a complex pair.
  return { type: 'BELYAKOV', watch: true, test, noise: rounding, confirm: (point) => Math.abs(test(point)) < NO_JUMP };
}

/** A curve to a saddle touches the fold curve where it ends, so a parameter that is constant along that turns there too. */
function turns({ system, tolerance }: Connecting, parameters: readonly Coordinate[]): Event<Connection>[] {
  const slope = ({ tangent, solution }: Point<Connection>, index: number): number =>
    (tangent.at(index) as number) / (solution.scales.at(index) as number);
  return turningEvents(parameters, slope, () => slopeNoiseOf({ system, tolerance }, 0)).map((event) => ({
    ...event,
    confirm: (point, before, after) =>
      (isToSaddleNode(point.solution.family) || leastMargin(point.solution) > VANISHING) &&
      event.confirm?.(point, before, after) !== false,
  }));
}

/**
 * A curve ends at its `NCH`, with the reason `saddle-node`, or `NCH` if it is one of orbits to a saddle-node. That is a
 * non-central homoclinic orbit only if the orbit is homoclinic, and `doubtOfFold` has nothing to say.
 */
export function connectionEvents(family: Connecting, parameters: readonly Coordinate[]): Event<Connection>[] {
  const test = ({ solution }: Point<Connection>): number => leastMargin(solution);
  if (isToSaddleNode(family)) return [{ type: 'NCH', test, watch: true, ending: 'NCH' }, ...turns(family, parameters)];
  return [
    { type: 'NCH', test, watch: true, noise: rounding, ending: 'saddle-node' },
    ...(family.turns ? [neutralSaddle, belyakov(0), belyakov(1)] : []),
    ...turns(family, parameters),
  ];
}
