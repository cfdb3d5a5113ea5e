// What a result says of identical cells.

/** The permutations of the variables that leave the equations as they are. */
export interface ModelSymmetry<V extends string = string> {
  /** How many there are, the identity among them. */
  order: number;
  /** One variable of each cell, in sets of cells that can be exchanged. Patterns are given in these. */
  cells: V[][];
  /** They generate all the others. Each is a list of cycles: [["x1", "x2"], ["y1", "y2"]] exchanges two cells. */
  generators: V[][][];
}

export type PatternName = 'symmetric' | 'in phase' | 'antiphase' | 'rotating wave' | 'clusters' | 'asymmetric';

export const PATTERN_NAMES: readonly PatternName[] = [
  'symmetric',
  'in phase',
  'antiphase',
  'rotating wave',
  'clusters',
  'asymmetric',
];

/** The symmetry that the solutions of a branch keep. */
export interface Pattern<V extends string = string> {
  /** Equilibria that keep all of it are `symmetric`, and cycles `in phase`. With `clusters`, some cells are equal. */
  name: PatternName;
  /** The sets of cells that are equal at all times. */
  equal: V[][];
  /** Cells that do the same one after the other, at equal intervals over the period. Each stands for those equal to it. */
  waves: V[][];
}

/** The fields that the branches of a diagram have if the model has a symmetry. */
export interface BranchSymmetry {
  pattern?: Pattern;
  /** How many branches the symmetry makes of this one, itself included. Up to 24 are each in the result. */
  images?: number;
  /** The `id` of the branch that was computed, if this one is its image. */
  imageOf?: number;
}
