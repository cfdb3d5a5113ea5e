// The orbits of period K of a map f are the zeros of F(x, p) = f^K(x, p) − x, less the turns that its angles make.
// The derivatives of F are carried along the orbit by the chain rule. With J, B and C the first three of f:
//
//     u ← J·u      uv ← J·uv + B(u, v)      uvw ← J·uvw + B(uv, w) + B(uw, v) + B(vw, u) + C(u, v, w)
import { addScaled, copyOf, zeros } from '@bautin/linalg';
import type { System } from '../system.ts';

/** A place on the orbit, with the Jacobian there. */
interface Stop {
  readonly z: Float64Array;
  readonly jacobian: Float64Array;
}

/** Its `rhs` is F, so its equilibria are the map's orbits, and its eigenvalues their multipliers less 1. */
export interface Iterate extends System {
  readonly map: System;
  readonly period: number;
  /** For each variable, what whole turns add to it in one period. */
  readonly advance: Float64Array;
  /** The K places from `z` on, and the image of the last. They are overwritten by the next call at another `z`. */
  orbit(z: Float64Array): readonly Stop[];
}

export function iterateOf(map: System, period: number, advance: Float64Array = zeros(map.dimension)): Iterate {
  const { dimension: n, start } = map;
  const width = start.length;
  const stops = Array.from({ length: period + 1 }, () => ({
    z: zeros(width).fill(Number.NaN),
    jacobian: zeros(n * width),
  }));
  const [place, image] = [zeros(width), zeros(n)];

  const orbit = (z: Float64Array): readonly Stop[] => {
    if (stops[0].z.every((value, i) => value === z[i])) return stops;
    for (const stop of stops) for (let i = 0; i < width; i++) stop.z[i] = z[i];
    for (let k = 0; k < period; k++) map.linearise(stops[k].z, stops[k + 1].z, stops[k].jacobian);
    return stops;
  };
  const close = (z: Float64Array, end: Float64Array, f: Float64Array): void => {
    for (let i = 0; i < n; i++) f[i] = end[i] - z[i] - advance[i];
  };
  /** In place. The part of the parameters stays. */
  const carry = ({ jacobian }: Stop, direction: Float64Array): void => {
    image.fill(0);
    for (let i = 0; i < n; i++) for (let j = 0; j < width; j++) image[i] += jacobian[i * width + j] * direction[j];
    direction.set(image);
  };
  const addSecond = ({ z }: Stop, u: Float64Array, v: Float64Array, sum: Float64Array): void => {
    map.second(z, u, v, image);
    for (let i = 0; i < n; i++) sum[i] += image[i];
  };
  const carryPair = (stop: Stop, u: Float64Array, v: Float64Array, uv: Float64Array): void => {
    carry(stop, uv);
    addSecond(stop, u, v, uv);
  };

  return {
    dimension: n,
    names: map.names,
    start,
    derivativeError: map.derivativeError,
    operations: map.operations && period * map.operations,
    variables: map.variables,
    angles: map.angles,
    fullState: map.fullState,
    lastFault: map.lastFault,
    setScales: (scales) => {
      // Numerical derivatives change with the scales.
      stops[0].z.fill(Number.NaN);
      map.setScales(scales);
    },
    map,
    period,
    advance,
    orbit,
    rhs: (z, f) => {
      for (let i = 0; i < width; i++) place[i] = z[i];
      for (let k = 0; k < period; k++) {
        map.rhs(place, image);
        place.set(image);
      }
      close(z, place, f);
    },
    linearise: (z, f, jacobian) => {
      close(z, orbit(z)[period].z, f);
      for (let j = 0; j < width; j++) {
        place.fill(0)[j] = 1;
        for (let k = 0; k < period; k++) carry(stops[k], place);
        for (let i = 0; i < n; i++) jacobian[i * width + j] = place[i] - (i === j ? 1 : 0);
      }
    },
    second: (z, first, other, out) => {
      const [u, v, uv] = [copyOf(first), copyOf(other), zeros(width)];
      for (const stop of orbit(z).slice(0, period)) {
        carryPair(stop, u, v, uv);
        for (const direction of [u, v]) carry(stop, direction);
      }
      out.set(uv.subarray(0, n));
    },
    third: (z, first, other, last, out) => {
      const [u, v, w] = [first, other, last].map(copyOf);
      const [uv, uw, vw, uvw] = Array.from({ length: 4 }, () => zeros(width));
      for (const stop of orbit(z).slice(0, period)) {
        carryPair(stop, uv, w, uvw);
        addSecond(stop, uw, v, uvw);
        addSecond(stop, vw, u, uvw);
        map.third(stop.z, u, v, w, image);
        addScaled(uvw.subarray(0, n), 1, image);
        carryPair(stop, u, v, uv);
        carryPair(stop, u, w, uw);
        carryPair(stop, v, w, vw);
        for (const direction of [u, v, w]) carry(stop, direction);
      }
      out.set(uvw.subarray(0, n));
    },
  };
}
