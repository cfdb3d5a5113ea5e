// Only one branch passes through a hyperbolic equilibrium. If two end at the same one, a step has jumped between them.

import type { Branch, EquilibriumPoint } from '@bautin/results';
import { describeParameters } from '@bautin/results';

const SAME_STATE = 1e-9;
/** Equilibria that are merely close, as beside a fold, differ in an eigenvalue's sign. */
const SAME_EIGENVALUE = 1e-3;

interface Exit {
  readonly id: number;
  readonly point: EquilibriumPoint;
  readonly points: readonly EquilibriumPoint[];
}

/** Where a branch of equilibria leaves the range at a hyperbolic point. */
function exitsOf({ id, kind, points, ends }: Branch): Exit[] {
  if (kind !== 'equilibrium' || points.length < 2) return [];
  return [points[0], points[points.length - 1]].flatMap((point, end) =>
    ends[end].reason === 'range' && point.stable !== null ? { id, point, points } : [],
  );
}

function coincide({ point: a, points }: Exit, { point: b }: Exit): boolean {
  return (
    Object.keys(a.parameters).every((name) => a.parameters[name] === b.parameters[name]) &&
    Object.keys(a.state).every((name) => {
      const gap = Math.abs(a.state[name] - b.state[name]);
      return points.some(({ state }) => gap <= SAME_STATE * Math.abs(state[name]));
    }) &&
    a.eigenvalues.every(
      ({ re, im }, k) => Math.abs(re - (b.eigenvalues[k]?.re ?? re)) <= SAME_EIGENVALUE * Math.hypot(re, im),
    )
  );
}

export function overlapWarnings(branches: readonly Branch[]): string[] {
  const exits = branches.flatMap(exitsOf);
  return exits.flatMap((exit, index) => {
    const earlier = exits.slice(0, index).find((other) => coincide(other, exit));
    if (!earlier) return [];
    const who =
      earlier.id === exit.id ? `Both ends of branch ${exit.id} lie` : `Branches ${earlier.id} and ${exit.id} end`;
    return `${who} at the same equilibrium at ${describeParameters(exit.point.parameters)}. Branches were too close to be told apart, so points may be missing or listed twice. Try a narrower range, or measure the variables from their usual values.`;
  });
}
