import type { System } from '@bautin/equations';
import { eigenvalues, withSlowEigenvalues } from '@bautin/linalg';
import { jacobianAt } from './full-matrix.ts';
import { BISECTION_STEPS, EXPONENTS, RATE_CHANGE, type Sensitivity, ZERO_RATE } from './sensitivity.ts';

/** Numerical derivatives move an eigenvalue by up to this many times their error, relative to the fastest rate. */
const DERIVATIVE_NOISE = 100;

/**
 * Bisection takes it that a larger change alters more. A periodic term comes back, so the result stands only if these
 * parts of it alter nothing. They are near no simple fraction, and a sine fails each three times in four.
 */
const RECHECKED: readonly number[] = [0.382, 0.236, 0.146];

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
    for (;;) {
      for (const width of BISECTION_STEPS) if (this.alters(index, 10 ** (high - width))) high -= width;
      const size = 10 ** high;
      const part = high > EXPONENTS[0] ? RECHECKED.find((each) => this.alters(index, each * size)) : undefined;
      if (part === undefined) return size;
      high += Math.log10(part);
    }
  }
}
