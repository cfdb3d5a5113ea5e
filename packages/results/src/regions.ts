import type { AttractorKind, Verdict } from './attractor.ts';

/** A closed polygon in the two parameters, the first one first. Its last corner joins its first. */
export type Polygon = [first: number, second: number][];

/** A connected part of the box. */
export interface Patch {
  /** The first is its boundary, and any others are holes in it. */
  outlines: Polygon[];
}

/** What a model can do besides resting and repeating itself. */
export type OtherBehaviour = Exclude<AttractorKind, 'equilibrium' | 'cycle'> | Verdict;

/** A part of the box all over which the model has the same numbers of stable states. */
export interface Region extends Patch {
  /** How many stable ones there are. Mirror images count apart. */
  equilibria: number;
  cycles: number;
  /** What else integration found in it. */
  others?: OtherBehaviour[];
  /** A cascade of period doublings was cut off at its edge, so it has cycles of longer periods that are not counted. */
  cascade?: true;
  /** Its counts disagree with each other or with a neighbour's, and no curve was found to explain it; or the work ran out before they were checked. */
  doubtful?: true;
}
