// The homoclinic loops beside a Bogdanov-Takens point, to first order. For w₀' = w₁, w₁' = β₁ + β₂·w₁ + a·w₀² + b·w₀·w₁,
//
//     β₁ = −4ε⁴/a     β₂ = (10/7)·(b/a)·ε²     w₀ = (2 − 6·sech² ξ)·ε²/a     ξ' = ε·(1 − (6/7)·(b/a)·ε·tanh ξ)
//
// The strained time ξ is that of the Lindstedt-Poincaré method, as in the predictor of Al-Hdaibat, Govaerts, Kuznetsov
// and Meijer, SIAM J. Appl. Dyn. Syst. 15 (2016) 952.
import { addScaled, type Complex, combine, dot, maxAbs, rescale, resized, unitVector } from '@bautin/linalg';
import type { Expansion } from '../expansion.ts';
import { type BogdanovTakens, bogdanovTakensForm } from './bogdanov-takens.ts';

/** At ξ = ±LONGEST the loop is within 3e-5 of its extent from the saddle. */
const LONGEST = 6;
const SAMPLES = 160;

export interface SmallLoop {
  readonly times: number[];
  readonly states: Float64Array[];
  readonly saddle: Float64Array;
  readonly parameters: Float64Array;
  /** The parameter that changes most, for its scale, from one loop to the next. */
  readonly leading: 0 | 1;
}

/** The changes of z, in its scales, that raise β₁ and β₂ by 1. The second is along the curve of folds. */
function unfolding(expansion: Expansion, { q0, q1, p0, p1, a, solve }: BogdanovTakens): Float64Array[] {
  const { n } = expansion;
  const [s, t] = [n, n + 1].map((column) => dot(p1, expansion.times(unitVector(n + 2, column))));
  const [across, along] = [Float64Array.of(s, t), Float64Array.of(-t, s)].map((change) =>
    resized(q0, n + 2).map((_, i) => (i < n ? 0 : change[i - n] / (s * s + t * t))),
  );
  along.set(rescale(solve(expansion.times(along)), -1));
  addScaled(along, -dot(p1, expansion.form(q0, along)) / (2 * a), resized(q0, n + 2));
  const trace = dot(p0, expansion.form(q0, along)) + dot(p1, expansion.form(q1, along));
  return [across, rescale(along, 1 / trace)];
}

/**
 * The loop for each ε, given as a part of that at which the expansion fails: where the loop or the parameters have
 * crossed their scales, or ε is as large as a/b or as the third least of the eigenvalues `modes`. Nothing at a degenerate point.
 */
export function smallLoopsAt(
  expansion: Expansion,
  modes: readonly Complex[],
): ((part: number) => SmallLoop) | undefined {
  const form = bogdanovTakensForm(expansion);
  if (!form) return undefined;
  const { n, z, scales } = expansion;
  const { p1, a, b, solve } = form;
  const [q0, q1] = [form.q0, form.q1].map((q) => resized(q, n + 2));
  const [across, along] = unfolding(expansion, form);
  const reach = Math.min(
    Math.sqrt(Math.abs(a) / (6 * maxAbs(q0))),
    Math.sqrt(Math.abs(a / b) / maxAbs(along)),
    (Math.abs(a) / (4 * maxAbs(across))) ** (1 / 4),
    Math.abs(a / b),
    ...modes
      .map(({ re, im }) => Math.hypot(re, im))
      .sort((x, y) => x - y)
      .slice(2, 3),
  );
  if (!(reach > 0)) return undefined;
  return (part) => {
    const epsilon = part * reach;
    const [size, strain] = [epsilon ** 2 / a, (6 * b * epsilon) / (7 * a)];
    const centre = rescale(along.slice(), (10 / 7) * b * size);
    const shift = rescale(across.slice(), -4 * epsilon ** 2 * size - dot(p1, expansion.form(centre, centre)) / 2);
    const zAt = (xi: number): Float64Array => {
      const [tanh, sech2] = [Math.tanh(xi), Math.cosh(xi) ** -2];
      const linear = combine(centre, size * (2 - 6 * sech2), q0);
      addScaled(linear, 12 * size * epsilon * sech2 * tanh * (1 - strain * tanh), q1);
      // The centre manifold takes up the terms of order ε⁴, but for those that drive w₁.
      const drive = combine(expansion.times(shift), 1 / 2, expansion.form(linear, linear));
      const bend = resized(solve(combine(drive, -dot(p1, drive), form.q1)), n + 2);
      return z.map((value, i) => value + scales[i] * (linear[i] + shift[i] - bend[i]));
    };
    const places = Array.from({ length: SAMPLES + 1 }, (_, k) => LONGEST * ((2 * k) / SAMPLES - 1));
    const timeAt = (xi: number): number =>
      (xi + strain * Math.log(Math.cosh(xi) - strain * Math.sinh(xi))) / (epsilon * (1 - strain ** 2));
    const saddle = zAt(Infinity);
    return {
      times: places.map(timeAt),
      states: places.map((xi) => zAt(xi).slice(0, n)),
      saddle: saddle.slice(0, n),
      parameters: saddle.slice(n),
      leading: Math.abs(along[n]) > Math.abs(along[n + 1]) ? 0 : 1,
    };
  };
}
