// The phase response of a saved cycle and the interaction of two copies, with what must be said of them.
import type { Point } from '@bautin/continuation';
import { algebraicOf, InputError } from '@bautin/equations';
import {
  areAdjointsPractical,
  type Cycle,
  coarseAndFine,
  interactionOf,
  type Response,
  responseOf,
  type Track,
} from '@bautin/orbits';
import type { Interaction } from '@bautin/results';
import { describePoint } from '../saved/saved-point.ts';
import type { SolvedPoint } from '../saved/solve-again.ts';
import { couplingOf } from './coupling.ts';

/** A response with a larger relative error is refused, and one with an error above the second is given with a warning. */
export const MOST_ERROR: number = 0.05;
const NOTABLE_ERROR = 1e-3;

/** A multiplier with a larger log |μ| is not the critical one of a special point. */
const OUTSIDE = 1e-3;

const WITHOUT_RESPONSE: Readonly<Record<string, string>> = {
  LPC: 'at a fold of cycles it is infinite',
  BPC: 'where branches of cycles cross there is no single one',
};

export function assertAffordable({ solution: { mesh, curve } }: Point<Cycle>): void {
  if (curve.family.system.delays)
    throw new InputError('For a model with delays, the adjoint of a cycle is not computed, nor its phase response.');
  if (areAdjointsPractical(mesh)) return;
  throw new InputError(
    `The adjoint of a cycle of ${mesh.n} variables on ${mesh.intervals} intervals would take too much memory. A result of lower accuracy has fewer intervals.`,
  );
}

export function checkedResponse(saved: SolvedPoint, cycle: Point<Cycle>): { track: Track; response: Response } {
  const { special, branch, point, problem } = saved;
  assertAffordable(cycle);
  const known = WITHOUT_RESPONSE[special?.type ?? ''] ?? WITHOUT_RESPONSE[branch.kind];
  const reason = point.neutral ? 'the cycle is one of a family that exists at the same parameters' : known;
  const tracks = reason ? undefined : coarseAndFine(cycle);
  const response = tracks && responseOf(tracks);
  if (!response || !(response.error < MOST_ERROR)) {
    const unresolved = 'it changes with the mesh, as it does on a canard, or very near to a fold or a loop';
    throw new InputError(`There is no phase response for ${describePoint(saved)}: ${reason ?? unresolved}.`);
  }
  const { model, system, warnings } = problem;
  if (response.error > NOTABLE_ERROR)
    warnings.add(`The response may be wrong by ${(100 * response.error).toPrecision(1)}% of its mean size.`);
  const grows = point.shape === 'orbit' && point.multipliers.some(({ logModulus }) => logModulus > OUTSIDE);
  if (grows || point.stable === false)
    warnings.add('The cycle is unstable. Its response holds only for a kick after which the state returns to it.');
  const algebraic = algebraicOf(model);
  if (algebraic.length > 0)
    warnings.add('The constraints undo a kick to an algebraic unknown at once, so its own response is 0.');
  const determined = system.variables
    .filter((name) => !system.names.includes(name) && !algebraic.includes(name))
    .map((name) => `"${name}"`);
  if (determined.length > 0) {
    warnings.add(
      `A kick that changes a conserved total changes the cycle. So each response is to a kick that is made up for in ${determined.join(', ')}, whose own response is 0.`,
    );
  }
  return { track: tracks[1], response };
}

export function checkedInteraction(
  { model, warnings }: SolvedPoint['problem'],
  track: Track,
  response: Response,
  coupling: Record<string, string>,
): Interaction {
  const { locked, ...averaged } = interactionOf(track, response, couplingOf(model, track, coupling));
  if (locked.length === 0)
    warnings.add('The interaction function is even, so to first order the copies keep any phase that they are given.');
  return {
    coupling,
    ...averaged,
    locked: locked.map(({ phase, rate, H }) => ({ phase, stable: rate === 0 ? null : rate < 0, rate, H: H + 0 })),
  };
}
