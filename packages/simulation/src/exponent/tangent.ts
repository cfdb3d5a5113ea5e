// A small perturbation v of a run: v' = J(x(t))·v along the run's dense output, or v ← J·v for a map. It has an
// integrator of its own. So it leaves the run as it is, and stays accurate where that takes long steps, as at rest.
import type { Dynamics } from '@bautin/equations';
import { Integrator, type Stretch } from '@bautin/integration';
import { bandedLayout, denseLayout, dot, genericVector, type Pattern, zeros } from '@bautin/linalg';
import type { Exponent } from '@bautin/results';
import { Growth } from './growth.ts';
import { acrossJump } from './jumps.ts';

/** v is brought back to length 1 when it is this many times longer or shorter. */
const DRIFT = 100;
/** v has vanished if a step leaves it with this relative error. */
const LOST = 0.01;

export interface TangentSettings {
  readonly isMap: boolean;
  /** The time at which it begins, and the duration of the run. */
  readonly start: number;
  readonly span: number;
  readonly tolerance: number;
  /** The units in which the length of v is measured. The exponent does not depend on them, but its error does. */
  readonly scales: Float64Array;
}

export class Tangent {
  growth: Growth = new Growth();
  /** `vanished`: v became 0, to rounding, and began again. `failed`: it could not be followed. */
  trouble: 'vanished' | 'failed' | undefined = undefined;
  /** The Jacobians that it has evaluated. */
  evaluations: number = 0;
  private readonly dynamics: Dynamics;
  private readonly settings: TangentSettings;
  private readonly pattern: Pattern;
  private readonly entries: Float64Array;
  private readonly linearise: (z: Float64Array) => void;
  /** Its z is v, and then the time. */
  private readonly integrator: Integrator;
  private at: Stretch['at'];
  /** The time of `entries`. */
  private known: number = Number.NaN;
  /** The logarithm of all that v has been divided by. */
  private dropped: number = 0;
  private length: number = 1;

  constructor(dynamics: Dynamics, settings: TangentSettings) {
    const n = dynamics.dimension;
    const banded = dynamics.banded?.();
    const f = zeros(n);
    this.dynamics = dynamics;
    this.settings = settings;
    this.pattern = banded ? bandedLayout(banded.band) : denseLayout(n, n);
    this.entries = zeros(this.pattern.columns.length);
    this.linearise = (z) => (banded ? banded.linearise(z, f, this.entries) : dynamics.jacobian(z, this.entries));
    this.at = () => dynamics.start;
    const copy = (v: Float64Array, out: Float64Array): void => out.set(this.jacobianAt(v[n]));
    const linear: Dynamics = {
      ...dynamics,
      constraints: undefined,
      isSingularNear: undefined,
      start: Float64Array.of(...this.generic(), settings.start),
      rhs: (v, out) => this.multiply(v[n], v, out),
      jacobian: copy,
      banded: () => banded && { band: banded.band, linearise: (v, _, out) => copy(v, out) },
    };
    this.integrator = new Integrator(linear, linear.start, settings.span, settings.tolerance);
  }

  get hasFailed(): boolean {
    return this.trouble === 'failed';
  }

  get exponent(): Exponent | undefined {
    return this.hasFailed ? undefined : this.growth.exponent;
  }

  /** Carries v to the end of a stretch, which must hold its present time, and through the events there. */
  follow(stretch: Stretch): void {
    const { integrator, settings } = this;
    const { from, to, events } = stretch;
    if (this.hasFailed) return;
    this.at = stretch.at;
    this.known = Number.NaN;
    if (settings.isMap) {
      const image = zeros(this.dynamics.dimension);
      this.multiply(from, integrator.z, image);
      integrator.z.set(image);
      integrator.z[image.length] = to;
      if (events.length === 0) this.measure();
    }
    while (integrator.time !== to && !this.hasFailed) {
      if (integrator.advance(to)) this.measure();
      else this.trouble = 'failed';
    }
    if (events.length > 0) this.jump(stretch);
  }

  private jump({ from, to, at, events, after }: Stretch): void {
    const { dynamics, integrator, settings } = this;
    const earlier = at(from).slice();
    const before = at(to).slice();
    const sizes = before.map((value, i) => Math.max(Math.abs(value), Math.abs(earlier[i]), Math.abs(after[i])) || 1);
    sizes[sizes.length - 1] = Math.abs(to - from);
    const v = acrossJump(dynamics, { events, before, after, sizes }, integrator.z.subarray(0, -1), settings.isMap);
    if (!v) this.trouble = 'failed';
    else {
      integrator.z.set(this.withoutUnknowns(v));
      this.measure();
    }
  }

  /** Algebraic unknowns follow the other variables, and have no perturbation of their own. */
  private withoutUnknowns(v: Float64Array): Float64Array {
    for (const at of this.dynamics.constraints?.unknowns ?? []) v[at] = 0;
    return v;
  }

  private generic(): Float64Array {
    const v = this.withoutUnknowns(genericVector(this.dynamics.dimension));
    const length = Math.sqrt(dot(v, v));
    return v.map((entry, i) => (entry * this.settings.scales[i]) / length);
  }

  private measure(): void {
    const { z, time } = this.integrator;
    const { scales } = this.settings;
    let square = 0;
    for (let i = 0; i < scales.length; i++) square += (z[i] / scales[i]) ** 2;
    const length = Math.sqrt(square);
    // A derivative is a sum of terms of order 1, so the smaller it is, the fewer digits it has.
    const noise = this.settings.tolerance * (this.settings.isMap ? Math.max(1, this.length / length) : 1);
    this.length = length;
    if (length === 0 || noise > LOST) {
      this.length = 1;
      z.set(this.generic());
      this.trouble = 'vanished';
      this.growth = new Growth();
    } else if (!Number.isFinite(length)) this.trouble = 'failed';
    else {
      this.growth.add(time, this.dropped + Math.log(length), noise);
      if (length < DRIFT && length > 1 / DRIFT) return;
      this.dropped += Math.log(length);
      this.length = 1;
      for (let i = 0; i < scales.length; i++) z[i] /= length;
    }
  }

  private jacobianAt(time: number): Float64Array {
    if (time !== this.known) {
      this.linearise(this.at(time));
      this.known = time;
      this.evaluations++;
    }
    return this.entries;
  }

  private multiply(time: number, v: Float64Array, out: Float64Array): void {
    const { n, starts, columns } = this.pattern;
    const entries = this.jacobianAt(time);
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) sum += entries[e] * v[columns[e]];
      out[i] = sum;
    }
    if (this.dynamics.constraints) this.withoutUnknowns(out);
  }
}
