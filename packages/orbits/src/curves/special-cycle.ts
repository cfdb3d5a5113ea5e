// A point of a curve of special cycles, and what defines each kind of such curve.
import { type Coordinate, coordinateOf, type Ending, type Event, type Point } from '@bautin/continuation';
import type { Cycle, CycleAdaptation, CycleCurve } from '../cycles/cycle-curve.ts';
import type { BranchingForm } from './branching-form.ts';

/**
 * What makes a cycle special, as one or two numbers that are 0 where it is. Set up at one cycle, and good near it.
 * `angle` is the further unknown of a torus curve. NaN where it is not defined.
 */
export type Singularity = (u: Float64Array, angle: number) => number[];

/** A direction in the plane of the parameters, in their scales. */
export type Heading = readonly [number, number];

export interface SpecialCycle {
  readonly cycle: Cycle;
  /** The unknowns of that cycle, on its own mesh. */
  readonly unknowns: Float64Array;
  readonly kind: SpecialKind;
  /** Two directions in which cycles go on, special or not. */
  readonly surface: readonly Float64Array[];
  /** At a fold, both move the parameters along one line. This is its direction, in their scales, with a continuous sign. */
  readonly heading: Heading;
  /** The relative error of the singularity's slopes, and so of the tangent. */
  readonly slopeError: number;
  /** The largest of those slopes. */
  readonly steepest: number;
  /** On a curve of branch points. */
  readonly branching?: BranchingForm;
}

/** All in which the curves of folds, doublings, torus points and homoclinic loops differ. */
export interface SpecialKind {
  /** 1 if the unknowns begin with the angle of a multiplier. */
  readonly angles: 0 | 1;
  events(parameters: readonly Coordinate[]): readonly Event<SpecialCycle>[];
  /** `heading` is the direction in which the parameters move. There is none yet at the start of the curve. */
  singularity(cycles: CycleCurve, u: Float64Array, angle: number, heading?: Heading): Singularity;
  /** `cycles` is the curve on whose mesh `u` lies. A point's own solution may be from the mesh before. */
  margins?(cycles: CycleCurve, u: Float64Array): number[];
  /** The finer discretisation, if it takes more than halving the mesh. */
  refine?(cycles: CycleCurve, point: Point<Cycle>): CycleAdaptation;
  /** The kind to go on with after a point, if the equations change along the curve. */
  next?(point: Point<SpecialCycle>): SpecialKind;
  /** The part of their scales by which the equations leave the parameters undecided. */
  slack?(point: Point<SpecialCycle>): number;
  /** How a point fails the definition of the curve, as a clause; nothing if it meets it. */
  doubt(point: Point<SpecialCycle>): string | undefined;
  /** What is seen at a point beyond which no step succeeds, as a clause; nothing if it looks ordinary. */
  difficulty(point: Point<SpecialCycle>): string | undefined;
  end(point: Point<SpecialCycle>): Ending<SpecialCycle> | undefined;
}

/** The parameters' entries of a change of the unknowns, in their scales. */
export function scaledParameters({ parameters, scales, mesh }: CycleCurve, v: Float64Array): number[] {
  return parameters.map((parameter, k) => v[coordinateOf(parameter, v)] / scales[mesh.n + k]);
}

/** A point of a curve as a point of the cycles that it lies among. */
export function cycleOf({ u, tangent, solution, correction }: Point<SpecialCycle>): Point<Cycle> {
  const { angles } = solution.kind;
  return { u: u.subarray(angles), tangent: tangent.subarray(angles), solution: solution.cycle, correction };
}
