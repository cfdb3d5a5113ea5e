import type { Equilibrium, Point } from '@bautin/continuation';

/** The least height, over its width, of the box round a branch. */
const FLATTEST = 0.5;
/** A state that has moved less than this part of its scale is constant but for rounding. */
const CONSTANT = 1e-8;
/** Magnified rounding errors stay below this, well within what the corrector accepts. */
const MOST_NOISE = 1e-9;
/** Enough for a variable that moves in its fifth digit. */
export const MOST_MAGNIFICATION: number = 1e4;

/**
 * A variable that moves little beside its size, such as a temperature in kelvin, makes a branch flat in its scales. The
 * tip of a pitchfork is then so sharp that a step passes from it to the branch along its axis with no turn and no
 * change of sign. So in the arclength the state is weighted by the factor FLATTEST · width / height, for the box round
 * the branch so far.
 */
export class StateWeight {
  private readonly first: number;
  private factor: number;
  private origin: Float64Array | undefined;
  private height: number = 0;
  private width: number = 0;
  private noise: number = 0;

  /** At the tip itself the box is tall, so a branch that starts there keeps its `first` factor until it has spread. */
  constructor(first: number = 1) {
    this.first = first;
    this.factor = first;
  }

  /** Takes in the next point of the branch, and gives the factor from there on. */
  after({ u, correction, solution: { scales } }: Point<Equilibrium>): number {
    const n = u.length - 1;
    this.origin ??= u;
    let squares = 0;
    for (let i = 0; i < n; i++) squares += ((u[i] - this.origin[i]) / scales[i]) ** 2;
    this.height = Math.max(this.height, Math.sqrt(squares / n));
    this.width = Math.max(this.width, Math.abs(u[n] - this.origin[n]) / scales[n]);
    this.noise = Math.max(this.noise / 2, correction / this.factor);
    const wanted = this.height > CONSTANT ? (FLATTEST * Math.min(1, this.width)) / this.height : 1;
    const kept = Math.min(this.first, FLATTEST / this.height);
    this.factor = Math.max(1, Math.min(Math.max(wanted, kept), MOST_NOISE / this.noise, MOST_MAGNIFICATION));
    return this.factor;
  }
}
