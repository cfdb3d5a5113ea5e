import { jacobianAt, linearTerms, withConstantHistory } from '@bautin/continuation';
import type { Delays } from '@bautin/equations';
import {
  CharacteristicMatrix,
  type Complex,
  type ComplexVector,
  type DelayedTerm,
  dot,
  type Eigenvectors,
  product,
  resized,
  tabulate,
} from '@bautin/linalg';
import { real, sum, times } from '../complex-vectors.ts';
import { Expansion } from '../expansion.ts';

/** The `Modes` of equations with delays. A history is laid out as the argument of `delays.delayed`. */
export class DelayedModes {
  readonly present: Float64Array;
  /** One for each lag of the system. */
  readonly terms: readonly DelayedTerm[];
  private readonly held: Expansion;
  private readonly delays: Delays;
  private readonly matrix: CharacteristicMatrix;
  private whole: Expansion | undefined;

  constructor(held: Expansion, delays: Delays) {
    const { present, terms } = linearTerms(delays, held.z, held.scales);
    this.held = held;
    this.delays = delays;
    this.present = present;
    this.terms = terms;
    this.matrix = new CharacteristicMatrix(present, terms);
  }

  /** With the delayed states as further directions. */
  get expansion(): Expansion {
    const { delays, held } = this;
    this.whole ??= new Expansion(
      delays.delayed,
      withConstantHistory(delays, held.z),
      withConstantHistory(delays, held.scales),
    );
    return this.whole;
  }

  /** The gradient of each lag, in scaled unknowns. */
  lagSlopes(): Float64Array[] {
    const { z, scales } = this.held;
    const slopes = jacobianAt(this.delays.lags, z);
    return this.terms.map((_, k) => product(slopes.subarray(k * z.length, (k + 1) * z.length), scales));
  }

  /** The history that is `now` at the present and `earlier(k)` at each lag. */
  historyOf(now: Float64Array, earlier: (k: number) => Float64Array): Float64Array {
    const { n, z } = this.held;
    const history = resized(now, z.length + n * this.terms.length);
    for (const k of this.terms.keys()) history.set(earlier(k), z.length + k * n);
    return history;
  }

  /** A_k·v. */
  termTimes(k: number, v: Float64Array): Float64Array {
    const { n } = this.held;
    return tabulate(n, (i) => dot(this.terms[k].matrix.subarray(i * n, (i + 1) * n), v));
  }

  eigenvectors(value: Complex): Eigenvectors {
    return this.matrix.eigenvectors(value);
  }

  slopeTimes(value: Complex, v: ComplexVector): ComplexVector {
    return this.matrix.slopeTimes(value, v);
  }

  resolvent(value: Complex, b: ComplexVector): ComplexVector {
    return this.matrix.solve(value, b);
  }

  history(value: Complex, v: ComplexVector): ComplexVector {
    const earlier = this.atLags(value, v);
    return { re: this.historyOf(v.re, (k) => earlier[k].re), im: this.historyOf(v.im, (k) => earlier[k].im) };
  }

  form(...histories: ComplexVector[]): ComplexVector {
    return this.expansion.complexForm(...histories);
  }

  change(value: Complex, v: ComplexVector, direction: Float64Array): ComplexVector {
    const earlier = this.atLags(value, v);
    const ofLags = this.lagSlopes().map((slope, k) => {
      const rate = -dot(slope, direction);
      const term = { re: this.termTimes(k, earlier[k].re), im: this.termTimes(k, earlier[k].im) };
      return times({ re: rate * value.re, im: rate * value.im }, term);
    });
    return sum([this.form(this.history(value, v), real(withConstantHistory(this.delays, direction))), ...ofLags]);
  }

  private atLags({ re, im }: Complex, v: ComplexVector): ComplexVector[] {
    return this.terms.map(({ lag }) => {
      const decay = Math.exp(-re * lag);
      return times({ re: decay * Math.cos(im * lag), im: -decay * Math.sin(im * lag) }, v);
    });
  }
}
