import type { System } from '@bautin/equations';
import { combine, eigenvalues, maxAbs, withSlowEigenvalues } from '@bautin/linalg';
import { jacobianAt } from './full-matrix.ts';
import { BISECTION_STEPS, EXPONENTS, RATE_CHANGE, type Sensitivity, ZERO_RATE } from './sensitivity.ts';

/** Numerical derivatives move an eigenvalue by up to this many times their error, relative to the fastest rate. */
const DERIVATIVE_NOISE = 100;

/**
 * Bisection takes it that a larger change alters more, but a periodic term comes back. So its result is tried again at
 * these parts of it, which are near no simple fraction. A sine shows itself at each about one time in three.
 */
const RECHECKED: readonly number[] = Array.from({ length: 16 }, (_, k) => 0.4 * (((k + 1) * Math.SQRT2) % 1));
/** Eigenvalues are found only where the Jacobian has moved by this part of its move at the result: more than in proportion. */
const DISPROPORTION = 0.5;
/** Doubling the change from below cannot pass over the first third of a period, in which a sine alters the rate. */
const SCAN_FACTOR = 2;

/** The moduli of the eigenvalues, in rising order. Units do not change them. */
function ratesAt(system: System, z: Float64Array): number[] | undefined {
  const n = system.dimension;
  const matrix = jacobianAt(system, z).filter((_, e) => e % z.length < n);
  const found = eigenvalues(matrix, n);
  return (
    found &&
    withSlowEigenvalues(matrix, n, found)
      .map(({ value }) => Math.hypot(value.re, value.im))
      .sort((a, b) => a - b)
  );
}

/** The rates are the moduli of all eigenvalues. */
export class EigenvalueSensitivity implements Sensitivity {
  readonly slowRate: number;
  private readonly system: System;
  private readonly z: Float64Array;
  private readonly rates: number[];

  constructor(system: System, places: readonly Float64Array[]) {
    const all = places.map((place) => ratesAt(system, place) ?? []);
    this.system = system;
    [this.z] = places;
    [this.rates] = all;
    const fastest = Math.max(0, ...all.flat());
    this.slowRate = Math.max(0, ...all.map((rates) => rates.find((rate) => rate > ZERO_RATE * fastest) ?? 0)) || 1;
  }

  alters(index: number, change: number): boolean {
    const moved = ratesAt(this.system, this.z.with(index, this.z[index] + change));
    const noise = DERIVATIVE_NOISE * this.system.derivativeError[0] * (this.rates.at(-1) ?? 0);
    return (
      !moved ||
      this.rates.some((rate, k) => Math.abs(moved[k] - rate) > RATE_CHANGE * Math.max(rate, this.slowRate) + noise)
    );
  }

  nonlinearSize(index: number): number {
    let high = EXPONENTS.find((exponent) => this.alters(index, 10 ** exponent));
    if (high === undefined || high === EXPONENTS[0]) return 0;
    for (const width of BISECTION_STEPS) if (this.alters(index, 10 ** (high - width))) high -= width;
    const size = 10 ** high;
    if (!this.altersBelow(index, size)) return size;
    let least = 10 ** EXPONENTS[0];
    while (least < size && !this.alters(index, least)) least *= SCAN_FACTOR;
    return least;
  }

  private altersBelow(index: number, size: number): boolean {
    const { system, z } = this;
    const here = jacobianAt(system, z);
    const move = (change: number): number =>
      maxAbs(combine(jacobianAt(system, z.with(index, z[index] + change)), -1, here));
    const least = DISPROPORTION * move(size);
    return RECHECKED.some((part) => move(part * size) > least && this.alters(index, part * size));
  }
}
