// A model as a flow in the plane of two of its variables.
import {
  type Angle,
  algebraicOf,
  assertPeriodic,
  buildSystem,
  InputError,
  iterateOf,
  type Model,
  resolveName,
  type System,
} from '@bautin/equations';
import type { Path, Range } from '@bautin/results';

export type Place = readonly [x: number, y: number];
export type Box = readonly [x: Range, y: Range];
/** 2 × 2, by rows. */
type Matrix = readonly number[];

export interface Plane {
  /** Its z is (x, y). */
  readonly system: System;
  readonly frozen: readonly string[];
}

export function widthsOf([x, y]: Box): Place {
  return [x[1] - x[0], y[1] - y[0]];
}

/** The place at given fractions of the box's sides. */
export function placeIn([x, y]: Box, across: number, up: number): Place {
  return [x[0] + across * (x[1] - x[0]), y[0] + up * (y[1] - y[0])];
}

/** `margin` is a fraction of each side. */
export function isInside(box: Box, place: Place, margin: number): boolean {
  return box.every(([low, high], i) => Math.max(low - place[i], place[i] - high) <= margin * (high - low));
}

export function separation(a: Place, b: Place, widths: Place): number {
  return Math.hypot((a[0] - b[0]) / widths[0], (a[1] - b[1]) / widths[1]);
}

/** Adding 0 turns −0, which JSON cannot keep, into 0. */
export function pathOf(places: readonly Place[]): Path {
  return { x: places.map(([x]) => x + 0), y: places.map(([, y]) => y + 0) };
}

/** Reused, because nullclines ask for some hundred thousand velocities. */
const SCRATCH = { z: new Float64Array(2), f: new Float64Array(2) } as const;

export function velocityAt(system: System, place: Place): Place {
  const { z, f } = SCRATCH;
  z[0] = place[0];
  z[1] = place[1];
  system.rhs(z, f);
  return [f[0], f[1]];
}

export function jacobianAt(system: System, place: Place): Float64Array {
  const jacobian = new Float64Array(4);
  system.linearise(Float64Array.of(...place), new Float64Array(2), jacobian);
  return jacobian;
}

/** A zero entry ignores its factor, so that a pole of one equation does not spread to the other. */
function times([a, b, c, d]: Matrix, u: number, v: number): Place {
  return [(a && a * u) + (b && b * v), (c && c * u) + (d && d * v)];
}

/** The axes in which the plane repeats. It does not in an angle that turns only together with another. */
function anglesOn({ angles = [], names }: System, axes: readonly string[]): Angle[] {
  return angles
    .filter((angle) => !angle.tiedTo && !angles.some(({ tiedTo }) => tiedTo?.index === angle.index))
    .map(({ index, period }) => ({ index: axes.indexOf(names[index]), period }))
    .filter(({ index }) => index >= 0);
}

/** A system of dimension 2 in the coordinates x and y, which are affine in its own. Undefined if they are not independent. */
function inCoordinates(system: System, x: string, y: string): System | undefined {
  if (system.dimension !== 2) return undefined;
  const size = system.start.length;
  const shown = (u: number, v: number): Place => {
    const state = new Float64Array(system.variables.length);
    system.fullState(system.start.with(0, u).with(1, v), state);
    return [state[system.variables.indexOf(x)], state[system.variables.indexOf(y)]];
  };
  const origin = shown(0, 0);
  // A power of two so large that the totals of conservation laws are lost in rounding beside it.
  const far = 2 ** 400;
  const [first, second] = [shown(far, 0), shown(0, far)].map((place) =>
    place.map((value, i) => (value - origin[i]) / far),
  );
  const forward = [first[0], second[0], first[1], second[1]];
  const [a, b, c, d] = forward;
  const determinant = a * d - b * c;
  if (!(Math.abs(determinant) > 1e-9 * Math.abs(a * d))) return undefined;
  const backward = [d, -b, -c, a].map((entry) => entry / determinant);

  const [z, wide] = [system.start.slice(), new Float64Array(2 * size)];
  const own = (place: Float64Array): Float64Array => {
    [z[0], z[1]] = times(backward, place[0] - origin[0], place[1] - origin[1]);
    return z;
  };
  const direction = (u: Float64Array): Float64Array =>
    Float64Array.of(...times(backward, u[0], u[1]), ...z.slice(2).fill(0));
  const convert = (out: Float64Array): void => {
    [out[0], out[1]] = times(forward, out[0], out[1]);
  };
  return {
    dimension: 2,
    angles: anglesOn(system, [x, y]),
    names: [x, y],
    variables: [x, y],
    start: Float64Array.of(...shown(system.start[0], system.start[1])),
    derivativeError: system.derivativeError,
    rhs: (place, f) => {
      system.rhs(own(place), f);
      convert(f);
    },
    linearise: (place, f, jacobian) => {
      system.linearise(own(place), f, wide);
      convert(f);
      for (const j of [0, 1]) {
        const column = times([wide[0], wide[1], wide[size], wide[size + 1]], backward[j], backward[2 + j]);
        [jacobian[j], jacobian[2 + j]] = times(forward, ...column);
      }
    },
    second: (place, u, v, out) => {
      system.second(own(place), direction(u), direction(v), out);
      convert(out);
    },
    third: (place, u, v, w, out) => {
      system.third(own(place), direction(u), direction(v), direction(w), out);
      convert(out);
    },
    setScales: (scales) =>
      system.setScales(
        Float64Array.of(
          ...times(backward.map(Math.abs), scales[0], scales[1]),
          ...z.slice(2).map((held) => Math.abs(held) || 1),
        ),
      ),
    fullState: (place, out) => out.set(place.subarray(0, 2)),
  };
}

/** Of a map, the displacement f(x) − x, which changes with the coordinates as a rate does. */
export function changeOf(model: Model, frozen: readonly string[]): System {
  const system = buildSystem(model, frozen);
  if (system.delays)
    throw new InputError(
      'A model with delays has no phase plane: its rates depend on the past as well as on the point. Simulate it, and plot one variable against another.',
    );
  assertPeriodic(system);
  return system.discrete ? iterateOf(system, 1) : system;
}

/** Where conservation laws leave two degrees of freedom, the plane is exact. Otherwise the other variables are frozen. */
export function planeOf(model: Model, across?: string, up?: string): Plane {
  const algebraic = algebraicOf(model);
  const variables = Object.keys(model.variables).filter((name) => !algebraic.includes(name));
  if (variables.length < 2) {
    const kind = algebraic.length > 0 ? ' with differential equations' : '';
    throw new InputError(
      `A phase plane needs two variables${kind}, and ${model.name} has ${variables.length ? `only ${variables[0]}` : 'none'}.`,
    );
  }
  const unknown = [across, up].find((name) => name !== undefined && algebraic.includes(name));
  if (unknown) throw new InputError(`"${unknown}" is an algebraic unknown, and cannot be an axis of a phase plane.`);
  const [xs, ys] = [across, up].map((name) =>
    name === undefined ? variables : [resolveName(name, variables, 'variable', model)],
  );
  const pairs = xs.flatMap((x) => ys.flatMap((y) => (x === y ? [] : [[x, y]])));
  if (pairs.length === 0) throw new InputError(`x and y are both "${xs[0]}". A phase plane needs two variables.`);
  const whole = changeOf(model, []);
  for (const [x, y] of pairs) {
    const system = inCoordinates(whole, x, y);
    if (system) return { system, frozen: [] };
  }
  const [x, y] = pairs[0];
  const frozen = variables.filter((name) => name !== x && name !== y);
  const system = whole.dimension > 2 && inCoordinates(changeOf(model, frozen), x, y);
  if (system) return { system, frozen };
  throw new InputError(`${x} and ${y} have no phase plane: a conservation law keeps them on one line.`);
}
