// The exponent of a simulation, over the part of it that is kept.
import { type Dynamics, hasSwitches, type Model } from '@bautin/equations';
import type { RunSettings, Stretch } from '@bautin/integration';
import { EPSILON } from '@bautin/linalg';
import type { Exponent } from '@bautin/results';
import { Tangent } from './tangent.ts';

/** The error of an exponent is that of a short sample, so more accurate steps would add nothing. */
const TOLERANCE = 1e-6;
/** The error of a plain function's Jacobian, which is made of central differences. */
const DIFFERENCES = 1e-8;
/** A perturbation that vanishes within this first part of the run has met an accident of the start. */
const EARLY = 0.1;

export class ExponentOfRun {
  private readonly model: Model;
  private readonly tangent: Tangent;
  private readonly first: number;
  private readonly direction: number;
  private measured: number = 0;

  constructor(model: Model, dynamics: Dynamics, { first, duration }: RunSettings & { readonly first: number }) {
    const isMap = model.discrete === true;
    const scales = dynamics.start.slice(0, dynamics.dimension).map((value) => Math.abs(value) || 1);
    const tolerance = isMap ? (model.rhs ? DIFFERENCES : dynamics.dimension * EPSILON) : TOLERANCE;
    this.model = model;
    this.first = first;
    this.direction = Math.sign(duration);
    this.tangent = new Tangent(dynamics, { isMap, start: first, span: duration, tolerance, scales });
  }

  add(stretch: Stretch): void {
    const elapsed = (stretch.to - this.first) * this.direction;
    if (elapsed <= 0) return;
    this.measured = elapsed;
    this.tangent.follow(stretch);
  }

  get result(): { exponent?: Exponent; warnings: string[] } {
    const { tangent, model } = this;
    const { exponent } = tangent;
    const none = (cause: string): { warnings: string[] } => ({
      warnings: [`No Lyapunov exponent is given: ${cause}.`],
    });
    if (tangent.hasFailed)
      return none('a derivative is not finite on the way, or an event sets a parameter from the state');
    if (tangent.trouble === 'vanished' && tangent.growth.duration < (1 - EARLY) * this.measured)
      return none('a small perturbation vanishes to rounding, as on a superstable orbit, where it is minus infinity');
    if (!exponent) return none('too little of the run is left after the transient');
    const doubt =
      'The equations switch with the state. If a rate jumps there, the Lyapunov exponent is wrong: it takes no account of such jumps.';
    return { exponent, warnings: !model.discrete && hasSwitches(model) ? [doubt] : [] };
  }
}
