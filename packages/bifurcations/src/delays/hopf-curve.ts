// The Hopf curve of equations with delays. With t = ω², −Δ(iω) = C − iω·E, where
//
//     C = A₀ + Σ A_k·cos(ωτ_k),     E = I + Σ A_k·sin(ωτ_k)/ω,     M = | C      −r·E |
//                                                                       | t/r·E   C   |
//
// M loses rank 2 where Δ(iω) is singular. Without delays it is the M of pair-curves.ts, and like that it is smooth in t
// through a Bogdanov-Takens point.
import type { Delays } from '@bautin/equations';
import { addScaled, combine, copyOf, dot, rescale, tabulate, zeros } from '@bautin/linalg';
import type { Blocks, NullSpaces } from '../borders.ts';
import { HopfCurve } from '../curves/pair-curves.ts';
import type { Expansion } from '../expansion.ts';
import { DelayedModes } from './delayed-modes.ts';

/** Below this |t·τ²|, the slope of sin(ωτ)/ω is taken from its series, whose next term is as small as the formula's rounding. */
const SERIES_BELOW = 1e-3;

/** cos(ωτ) and sin(ωτ)/ω for t = ω² of either sign, and the slope of the second in t. */
function phaseOf(t: number, lag: number): { cos: number; sin: number; sinSlope: number } {
  const [omega, x] = [Math.sqrt(Math.abs(t)), t * lag * lag];
  const cos = t > 0 ? Math.cos(omega * lag) : Math.cosh(omega * lag);
  const sin = t === 0 ? lag : (t > 0 ? Math.sin(omega * lag) : Math.sinh(omega * lag)) / omega;
  const sinSlope =
    Math.abs(x) < SERIES_BELOW ? lag ** 3 * (-1 / 6 + x / 60 - (x * x) / 1680) : (lag * cos - sin) / (2 * t);
  return { cos, sin, sinSlope };
}

export class DelayedHopfCurve extends HopfCurve {
  private modesAt(expansion: Expansion): DelayedModes {
    return new DelayedModes(expansion, this.system.delays as Delays);
  }

  protected override shift(u: Float64Array, expansion: Expansion): Blocks {
    const { n } = this;
    const { present, terms } = this.modesAt(expansion);
    const [diagonal, coupling] = [copyOf(present), tabulate(n * n, (e) => (e % (n + 1) === 0 ? 1 : 0))];
    for (const { lag, matrix } of terms) {
      const { cos, sin } = phaseOf(u[n], lag);
      addScaled(diagonal, cos, matrix);
      addScaled(coupling, sin, matrix);
    }
    return { ...super.shift(u, expansion), matrices: { diagonal, coupling } };
  }

  /** M commutes with (a, b) → (b, −t/r²·a), and at t = 0 that is independent of (a, b) as far as b is not 0. */
  protected override independence(_: Float64Array, lower: Float64Array): number {
    return dot(lower, lower) ** 2;
  }

  protected override conditionRows(u: Float64Array, expansion: Expansion, { right, left }: NullSpaces): Float64Array[] {
    const { n, rate } = this;
    const t = u[n];
    const modes = this.modesAt(expansion);
    const phases = modes.terms.map(({ lag }) => phaseOf(t, lag));
    const [upper, lower] = [right[0].subarray(0, n), right[0].subarray(n)];
    const rows = left.map(() => zeros(u.length));
    // Each half of M·v is C·own + factor·E·other.
    for (const { at, own, other, factor, factorSlope } of [
      { at: 0, own: upper, other: lower, factor: -rate, factorSlope: 0 },
      { at: n, own: lower, other: upper, factor: t / rate, factorSlope: 1 / rate },
    ]) {
      const covectors = left.map((w) => w.subarray(at, at + n));
      const history = modes.historyOf(own, (k) =>
        combine(rescale(copyOf(own), phases[k].cos), factor * phases[k].sin, other),
      );
      modes.expansion.gradients(history, covectors).forEach((gradient, r) => {
        const [row, w] = [rows[r], covectors[r]];
        for (let j = 0; j < gradient.length; j++) row[j < n + 2 ? j : (j - n - 2) % n] -= gradient[j];
        let slope = factorSlope * dot(w, other);
        modes.lagSlopes().forEach((lagSlope, k) => {
          const { cos, sin, sinSlope } = phases[k];
          const [ofOwn, ofOther] = [own, other].map((v) => dot(w, modes.termTimes(k, v)));
          addScaled(row.subarray(0, n + 2), t * sin * ofOwn - factor * cos * ofOther, lagSlope);
          slope += (factor * sinSlope + factorSlope * sin) * ofOther - (modes.terms[k].lag * sin * ofOwn) / 2;
        });
        row[n + 2] -= slope * this.scales.values[n];
      });
    }
    return rows;
  }
}
