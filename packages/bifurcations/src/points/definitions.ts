// What must hold at a special point of equilibria, beyond the change of sign that led to it.
import type { Equilibrium, Point, Spectrum } from '@bautin/continuation';

function growingModes({ modes }: Spectrum): number {
  return modes.filter(({ re }) => re > 0).length;
}

/**
 * Where the parameter turns between two points, an eigenvalue passes 0 if the turn is a fold. None does at the tip of a
 * pitchfork, nor on an asymptote, where only rounding turns the parameter.
 */
export function isFoldBetween(before: Point<Equilibrium>, after: Point<Equilibrium>): boolean {
  const [a, b] = [before.solution.spectrum, after.solution.spectrum];
  return a.rest === Infinity || b.rest === Infinity || (growingModes(a) + growingModes(b)) % 2 === 1;
}
