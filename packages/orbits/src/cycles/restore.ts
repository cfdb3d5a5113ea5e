// A cycle from the orbit that a result holds of it.

import {
  correct,
  correctFromAfar,
  Failure,
  normalTo,
  type Point,
  pointAt,
  tangentAt,
  unlessFailed,
} from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { genericVector, unitVector } from '@bautin/linalg';
import { Mesh } from '../collocation/mesh.ts';
import type { Scheme } from '../collocation/scheme.ts';
import { type CycleSettings, RULES, SCHEMES, schemeFor } from './cycle-branch.ts';
import type { Cycle, CycleCurve } from './cycle-curve.ts';
import { curveOn, durationOf, REACH, type Samples, startAtOrbit } from './from-orbit.ts';
import { rotationsOf } from './rotation.ts';

/** A time is that of a node if it is within this part of the interval. */
const ON_NODE = 1e-6;
/** A correction of a saved solution that is longer than this is rounding, magnified by a singular matrix. */
const ROUNDING_REACH = 1e-7;
/** The parameter takes its exact value if that moves the cycle by at most this many tolerances. On a fold it cannot. */
const EXACT_REACH = 10;
/** Cubics through fewer samples are no guess at a cycle. */
const FEWEST_SAMPLES = 8;

/** The mesh and the unknowns, if the samples are the nodes of a mesh of this scheme, as those of a special point are. */
function ownMesh(
  system: System,
  orbit: Samples,
  parameter: number,
  scheme: Scheme,
): { mesh: Mesh; u: Float64Array } | undefined {
  const { times, states } = orbit;
  const { nodes } = scheme;
  // Radau's last stage is the next knot, and is listed once.
  const rows = nodes.filter((node) => node < 1).length;
  const intervals = (times.length - 1) / rows;
  if (!Number.isInteger(intervals)) return undefined;
  const widths = Float64Array.from({ length: intervals }, (_, j) => times[(j + 1) * rows] - times[j * rows]);
  const fits = (width: number, j: number): boolean =>
    nodes.every((node, l) => Math.abs(times[j * rows + l] - times[j * rows] - node * width) < ON_NODE * width);
  if (!widths.every(fits)) return undefined;
  const mesh = new Mesh(scheme, system.dimension, widths, rotationsOf(system, states));
  const values = new Float64Array(mesh.size);
  for (let j = 0; j < intervals; j++)
    for (let l = 0; l < nodes.length; l++) values.set(states[j * rows + l], j * mesh.stride + l * mesh.n);
  return { mesh, u: mesh.unknowns(values, [Math.log(durationOf(orbit)), parameter]) };
}

/** The direction of the branch, where none is known yet. Any border that is not at right angles to it will do. */
function directionAt(curve: CycleCurve, u: Float64Array): Float64Array | undefined {
  const generic = genericVector(u.length).map((entry, e) => entry * Math.sqrt(curve.weights[e]));
  return tangentAt(curve, u, generic);
}

/** At right angles to the branch, which is well posed on a fold, along a canard and beside a loop too. */
function nearestCycle(curve: CycleCurve, guess: Float64Array): Point<Cycle> | Failure {
  const tangent = directionAt(curve, guess);
  return tangent ? correctFromAfar(curve, guess, normalTo(curve, tangent), REACH) : new Failure('it is singular');
}

/** Where branches cross there is no correction, and the saved solution stands if it meets the equations. */
function onOwnMesh(curve: CycleCurve, u: Float64Array): Point<Cycle> | undefined {
  const tangent = directionAt(curve, u);
  if (!tangent) return undefined;
  const corrected = unlessFailed(correct(curve, u.slice(), normalTo(curve, tangent), ROUNDING_REACH));
  if (corrected) return corrected;
  const { mesh, scales } = curve;
  const residual = new Float64Array(u.length);
  curve.residual(u, residual);
  const holds = residual.subarray(0, mesh.size).every((r, e) => Math.abs(r) <= ROUNDING_REACH * scales[e % mesh.n]);
  return holds ? pointAt(curve, u, tangent, 0) : undefined;
}

function atExactly(point: Point<Cycle>, parameter: number): Point<Cycle> {
  const { curve } = point.solution;
  const at = curve.mesh.parametersAt;
  if (point.u[at] === parameter) return point;
  const reach = EXACT_REACH * curve.family.tolerance;
  return unlessFailed(correct(curve, point.u.with(at, parameter), unitVector(point.u.length, at), reach)) ?? point;
}

/** The cycle that a result has these samples of. Its tangent may point either way along the branch. */
export function restoredCycle(orbit: Samples, parameter: number, settings: CycleSettings): Point<Cycle> | Failure {
  if (orbit.times.length < FEWEST_SAMPLES) return new Failure('its orbit has too few samples');
  const family = { ...settings, ...RULES };
  for (const scheme of SCHEMES) {
    const own = ownMesh(settings.system, orbit, parameter, scheme);
    const point = own && onOwnMesh(curveOn(family, own.mesh, own.u), own.u);
    if (point) return point;
  }
  const scheme = schemeFor(settings.system, Float64Array.of(...orbit.states[0], parameter), durationOf(orbit));
  const point = startAtOrbit(orbit, parameter, scheme, family, nearestCycle);
  return point instanceof Failure ? point : atExactly(point, parameter);
}
