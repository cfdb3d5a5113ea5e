import type { Integrator } from '@bautin/integration';
import { copyOf, findRoot, tabulate, zeros } from '@bautin/linalg';

/** A crossing is located to this part of its step. */
const PRECISION = 1e-10;

/** A return within this distance, in scales, is worth a closer look. */
export const NEAR = 0.02;
/** A cycle is found when it is this near, in scales, and its period has stopped changing by this part. */
export const CONVERGED = 5e-4;

export interface Crossing {
  readonly time: number;
  readonly x: Float64Array;
}

/** A Poincaré section: the plane through a state that is normal to the motion there, in scaled variables. */
export class Section {
  readonly origin: Float64Array;
  private readonly normal: Float64Array;

  private constructor(origin: Float64Array, normal: Float64Array) {
    this.origin = origin;
    this.normal = normal;
  }

  /** Through the end of the run's last step. Its chord gives the direction, since f magnifies the error of a stiff variable. */
  static across({ z, previous }: Integrator, scales: Float64Array): Section {
    return new Section(
      copyOf(z),
      tabulate(scales.length, (i) => (z[i] - previous[i]) / scales[i] / scales[i] || 0),
    );
  }

  /** The parallel plane through `x`. */
  through(x: Float64Array): Section {
    return new Section(x, this.normal);
  }

  side(x: Float64Array): number {
    const { normal, origin } = this;
    let sum = 0;
    for (let i = 0; i < normal.length; i++) sum += normal[i] * (x[i] - origin[i]);
    return sum;
  }

  /** Where the run's last step passed through, in the direction of the motion at the origin. */
  crossingOf(run: Integrator): Crossing | undefined {
    const before = this.side(run.previous);
    if (!(before < 0)) return undefined;
    const after = this.side(run.z);
    if (!(after >= 0)) return undefined;
    const x = zeros(run.z.length);
    const from = run.previous[x.length - 1];
    const side = (time: number): number => this.side(run.at(time, x));
    const time = findRoot(side, { x: from, y: before }, { x: run.time, y: after }, PRECISION * (run.time - from)).x;
    return { time, x: run.at(time, x) };
  }
}
