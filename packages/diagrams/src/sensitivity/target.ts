// Which number of a point is differentiated, and what is held meanwhile.
import { InputError, resolveName } from '@bautin/equations';
import { SPECIAL_TYPES } from '@bautin/results';
import { describePoint, type SavedPoint } from '../saved/saved-point.ts';

export interface Target {
  /** The type of special point or the kind of branch whose definition keeps holding. */
  readonly defines: string;
  /** A free parameter, a variable, or `period`. */
  readonly of: string;
  /** The free parameters that the definition leaves free, by their places. They get derivatives like any other. */
  readonly held: readonly number[];
}

/** The solutions of which a variable is differentiated. On an orbit of a map, it is that of its `state`. */
export const STATES: readonly string[] = ['equilibrium', 'fixed-point'];
const SOLUTIONS: readonly string[] = [...STATES, 'cycle'];
const CODIMENSION_ONE: readonly string[] = ['LP', 'HB', 'BP', 'NF', 'LPC', 'PD', 'NS', 'HOM', 'iso-period'];
const CODIMENSION_TWO: readonly string[] = ['CP', 'BT', 'GH', 'ZH', 'HH'];
/** Those that are differentiated for a map, and not for cycles. */
const OF_MAPS: readonly string[] = ['GPD', 'R1', 'R2', 'R3', 'R4'];

export function noSensitivity(saved: SavedPoint, reason: string): InputError {
  return new InputError(`There is no sensitivity for ${describePoint(saved)}: ${reason}.`);
}

function definitionOf(saved: SavedPoint): string {
  const { special, branch, point } = saved;
  if (point.neutral) throw noSensitivity(saved, 'it is one of a family of solutions at the same parameters');
  if (special?.multiplicity)
    throw noSensitivity(saved, `it has multiplicity ${special.multiplicity}, and a parameter can split it`);
  const own = special && !SPECIAL_TYPES[special.type].regular ? special.type : branch.kind;
  const defines = own === 'SNIC' ? 'LP' : own;
  const ofMaps = saved.result.model.discrete ? OF_MAPS : [];
  if ([...SOLUTIONS, ...CODIMENSION_ONE, ...CODIMENSION_TWO, ...ofMaps].includes(defines)) return defines;
  throw noSensitivity(saved, `it is not computed for the type ${defines}. Compute the result at two values instead`);
}

/** `asked` is the option `of`. */
export function targetOf(saved: SavedPoint, variables: readonly string[], asked: string | undefined): Target {
  const defines = definitionOf(saved);
  const free = Object.keys(saved.result.param);
  // Where a parameter turns, the point's motion along the curve changes that parameter only to second order.
  const parameters = saved.special?.of ? [saved.special.of] : free;
  const choices = STATES.includes(defines) ? variables : defines === 'cycle' ? ['period'] : parameters;
  const of = resolveName(asked ?? choices[0], choices, 'quantity to differentiate');
  const isHeld = (name: string): boolean =>
    SOLUTIONS.includes(defines) || (CODIMENSION_ONE.includes(defines) && name !== of);
  return { defines, of, held: free.flatMap((name, k) => (isHeld(name) ? k : [])) };
}
