import { type Angle, turnsBetween } from '@bautin/equations';
import type { Integrator } from '@bautin/integration';
import { combine, copyOf, findRoot, tabulate, zeros } from '@bautin/linalg';
import type { Angles } from './angles.ts';
import { distance } from './extent.ts';

/** A crossing is located to this part of its step. */
const PRECISION = 1e-10;

/** A return within this distance, in scales, is worth a closer look. */
export const NEAR = 0.02;
/** A crossing further from the origin than this, in scales, belongs to another part of the orbit. */
export const SAME_PART = 0.3;
/** A cycle is found when it is this near, in scales, and its period has stopped changing by this part. */
export const CONVERGED = 5e-4;

export interface Crossing {
  readonly time: number;
  readonly x: Float64Array;
  /** Of the step in which it lies. */
  readonly chord: Float64Array;
}

function normalOf(chord: Float64Array, scales: Float64Array): Float64Array {
  return tabulate(scales.length, (i) => chord[i] / scales[i] / scales[i] || 0);
}

/** A Poincaré section: the plane through a state that is normal to the motion there, in scaled variables. */
export class Section {
  readonly origin: Float64Array;
  private readonly normal: Float64Array;
  private readonly angles: Angles;

  private constructor(origin: Float64Array, normal: Float64Array, angles: Angles) {
    this.origin = origin;
    this.normal = normal;
    this.angles = angles;
  }

  /** Through the end of the run's last step. Its chord gives the direction, since f magnifies the error of a stiff variable. */
  static across({ z, previous }: Integrator, scales: Float64Array, angles: Angles): Section {
    return new Section(copyOf(z), normalOf(combine(z, -1, previous), scales), angles);
  }

  /** Through a crossing, and normal to the motion there. */
  turnedTo({ x, chord }: Crossing, scales: Float64Array): Section {
    return new Section(x, normalOf(chord, scales), this.angles);
  }

  /** The parallel plane through `x`. */
  through(x: Float64Array): Section {
    return new Section(x, this.normal, this.angles);
  }

  private side(x: Float64Array): number {
    const { normal, origin } = this;
    let sum = 0;
    for (let i = 0; i < normal.length; i++) sum += normal[i] * (x[i] - origin[i]);
    return sum;
  }

  /** The side of the copy of the origin that is nearest to `x`. */
  private levelAt(x: Float64Array): number {
    const { known } = this.angles;
    let level = 0;
    for (let k = 0; k < known.length; k++) level += this.normal[known[k].index] * this.wholeTurns(x, known[k]);
    return level;
  }

  /** Whether the run's last step passed through, in the direction of the motion at the origin. */
  isCrossedBy({ z, previous }: Integrator): boolean {
    const level = this.levelAt(z);
    return this.side(previous) < level && this.side(z) >= level;
  }

  /** Where a step that crossed did so. */
  crossingOf(run: Integrator): Crossing {
    const level = this.levelAt(run.z);
    const before = this.side(run.previous) - level;
    const after = this.side(run.z) - level;
    const x = zeros(run.z.length);
    const from = run.previous[x.length - 1];
    const side = (time: number): number => this.side(run.at(time, x)) - level;
    const time = findRoot(side, { x: from, y: before }, { x: run.time, y: after }, PRECISION * (run.time - from)).x;
    run.at(time, x);
    for (const angle of this.angles.known) x[angle.index] -= this.wholeTurns(run.z, angle);
    return { time, x, chord: combine(run.z, -1, run.previous) };
  }

  /** The same, if it is on the origin's part of the orbit. A step that stays far from there is not searched. */
  passOf(run: Integrator, scales: Float64Array): Crossing | undefined {
    const { z, previous } = run;
    const reach = SAME_PART + distance(z, previous, scales);
    if (this.angles.known.length === 0 && distance(z, this.origin, scales) > reach) return undefined;
    const crossing = this.crossingOf(run);
    return distance(crossing.x, this.origin, scales) <= SAME_PART ? crossing : undefined;
  }

  /** From the origin to the copy of it that is nearest to `x`. */
  private wholeTurns(x: Float64Array, angle: Angle): number {
    return angle.period * turnsBetween(angle, this.origin, x);
  }
}
