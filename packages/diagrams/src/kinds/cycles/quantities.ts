// The averages and outputs of a cycle, from its collocation polynomials. The samples that a result keeps are too few.

import { named, type System } from '@bautin/equations';
import { zeros } from '@bautin/linalg';
import { type OrbitQuantities, outputsOver, type PiecewiseOrbit } from '@bautin/results';
import type { Problem } from '../../options/problem.ts';
import { type Collocated, circularMean } from './rotations.ts';

/** A part of an interval that is clear of the error in the time of its knots. */
const INSIDE = 1e-7;

/** With all of the system's `variables`, and the time if that runs. */
function piecewise(
  { variables, fullState, forcing, boundary }: System,
  { u, solution: { mesh } }: Collocated,
): PiecewiseOrbit {
  const own = mesh.withParameters(u, u);
  const timeAt = variables.length + own.length - mesh.n;
  const [isTimed, left] = [forcing ?? boundary, boundary?.interval[0] ?? 0];
  const whole = variables.length === mesh.n && !isTimed ? own : zeros(timeAt + 1);
  whole.set(mesh.parameters(u), variables.length);
  return {
    knots: mesh.knots,
    at: (piece, t) => {
      mesh.evaluate(u, piece, t, own, 0);
      if (whole !== own) fullState(own, whole);
      // The ends of a piece are kept on its own side of a jump.
      if (isTimed)
        whole[timeAt] =
          left + mesh.period(u) * (mesh.knots[piece] + mesh.widths[piece] * (INSIDE + (1 - 2 * INSIDE) * t));
      return whole;
    },
  };
}

/** By the scheme's own quadrature, which is exact for the variables. An angle that rotates counts as its circular mean. */
function averagesOf({ variables, fullState }: System, point: Collocated): OrbitQuantities {
  const {
    u,
    solution: { mesh },
  } = point;
  const held = mesh.rotations.map((rotation) => ({ index: rotation.index, value: circularMean(point, rotation) }));
  const { n, stride, widths, scheme } = mesh;
  const own = mesh.withParameters(u, u);
  const whole = variables.length === n ? own : zeros(variables.length);
  const mean = zeros(variables.length);
  let square = 0;
  for (let j = 0; j < widths.length; j++) {
    for (let l = 0, at = j * stride + n; l < scheme.degree; l++) {
      for (let i = 0; i < n; i++) own[i] = u[at++];
      for (const { index, value } of held) own[index] = value;
      if (whole !== own) fullState(own, whole);
      const weight = widths[j] * scheme.weights[l];
      for (let i = 0; i < mean.length; i++) {
        mean[i] += weight * whole[i];
        square += weight * whole[i] * whole[i];
      }
    }
  }
  return { mean: named(variables, mean), norm: Math.sqrt(square) };
}

export function cycleQuantities({ system, outputs, tolerance }: Problem, point: Collocated): OrbitQuantities {
  const averages = averagesOf(system, point);
  if (outputs.names.length === 0) return averages;
  return Object.assign(averages, outputsOver(piecewise(system, point), outputs, tolerance));
}
