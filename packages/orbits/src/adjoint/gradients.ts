// How properties of a cycle change with any parameter α. After the adjoint solves, each takes one integral:
//
//     ∫ λ·f_α dt + Σ ∫ w·f_xα v dt.
import type { System } from '@bautin/equations';
import { combine, dot, rescale, resized, tabulate, unitVector, zeros } from '@bautin/linalg';
import { solveLinearised } from './linearised.ts';
import { joinedBreaks, type Piecewise, quadratureOn } from './piecewise.ts';
import { constantProduct, responseOn } from './response.ts';
import type { Track } from './track.ts';

type Pair = readonly [w: Piecewise, v: Piecewise];

interface Sample {
  readonly time: number;
  readonly duration: number;
  readonly state: Float64Array;
  readonly lambda: Float64Array;
  readonly pairs: readonly (readonly [w: Float64Array, v: Float64Array])[];
}

/** A sum, and that of the sizes of its parts, in proportion to which it can be wrong. */
export type Term = readonly [value: number, size: number];

export interface Gradient {
  readonly samples: readonly Sample[];
  /** The relative error of its terms that shows on one mesh. */
  readonly error: number;
  /**
   * The term of each sample in the derivative along one `column` of z, for a system with the cycle's variables and any
   * free parameters. `z` has their values.
   */
  terms(system: System, z: Float64Array, column: number): Term[];
}

function gradientOf({ orbit, period }: Track, lambda: Piecewise, pairs: readonly Pair[], error: number): Gradient {
  const samples = quadratureOn(lambda.breaks).map(
    ({ time, weight }): Sample => ({
      time,
      duration: weight * period,
      state: orbit.at(time),
      lambda: lambda.at(time),
      pairs: pairs.map(([w, v]) => [w.at(time), v.at(time)]),
    }),
  );
  const terms: Gradient['terms'] = (system, place, column) => {
    const [n, width] = [system.dimension, place.length];
    const [z, f, jacobian, direction] = [place.slice(), zeros(n), zeros(n * width), unitVector(width, column)];
    return samples.map(({ state, lambda: covector, pairs: own, duration }): Term => {
      let [value, size] = [0, 0];
      const add = (term: number): void => {
        value += duration * term;
        size += duration * Math.abs(term);
      };
      z.set(state);
      system.linearise(z, f, jacobian);
      for (let i = 0; i < n; i++) add(covector[i] * jacobian[i * width + column]);
      for (const [w, v] of own) {
        system.second(z, resized(v, width), direction, f);
        for (let i = 0; i < n; i++) add(w[i] * f[i]);
      }
      return [value, size];
    });
  };
  return { samples, error, terms };
}

function times(factor: number, shape: Piecewise): Piecewise {
  return shape.with(rescale(shape.values.slice(), factor));
}

/** dT/dα = −∫ Z·f_α dt, for the phase response Z. */
export function periodGradient(track: Track): Gradient {
  const { adjoint, error } = responseOn(track);
  return gradientOf(track, times(-1, adjoint), [], error);
}

/**
 * ∫ ψ·f_α dt for the periodic adjoint ψ, of any size. It is 0 along a curve of folds of cycles, where ψ·f = 0, and along
 * a curve of constant period. For a loop that is Melnikov's integral.
 */
export function singularGradient(track: Track): Gradient {
  const { parts, shortfall } = solveLinearised(track, { adjoint: true, angle: 0 });
  return gradientOf(track, parts[0], [], shortfall);
}

/** Pairs whose products add up to Re(wᵀ·v), with w turned so that wᵀ·v is real. */
function realPairs(w: readonly Piecewise[], v: readonly Piecewise[], breaks: Float64Array): Pair[] {
  if (w.length === 1) return [[w[0], v[0]]];
  let [re, im] = [0, 0];
  for (const { time, weight } of quadratureOn(breaks)) {
    const [a, b, c, d] = [...w, ...v].map((part) => part.at(time));
    re += weight * (dot(a, c) - dot(b, d));
    im += weight * (dot(a, d) + dot(b, c));
  }
  const mixed = (first: number, second: number): Piecewise =>
    w[0].with(combine(times(first, w[0]).values, second, w[1].values));
  return [
    [mixed(re, im), v[0]],
    [mixed(im, -re), v[1]],
  ];
}

/**
 * A multiple of d log |μ| / dα, for the simple multiplier μ = exp(i·angle) with the eigenfunction v and the adjoint one w.
 * The cycle moves with α too. λ accounts for that: it is the periodic solution of
 *
 *     λ′ = −Jᵀ λ − Re wᵀ·f_xx[v, ·]     with     λ·x′ + Re wᵀ·v′ = 0.
 */
export function multiplierGradient(track: Track, angle: number): Gradient {
  const { system, orbit } = track;
  const [v, w] = [false, true].map((adjoint) => solveLinearised(track, { adjoint, angle }));
  const breaks = joinedBreaks(v.parts[0].breaks, w.parts[0].breaks);
  const pairs = realPairs(w.parts, v.parts, breaks);
  const [z, out] = [track.z.slice(), zeros(system.dimension)];
  const axes = Array.from(out, (_, i) => unitVector(z.length, i));
  const forcing = (time: number): Float64Array => {
    orbit.at(time, z);
    const here = pairs.map(([left, right]) => [left.at(time), right.at(time, zeros(z.length))]);
    return tabulate(out.length, (i) =>
      here.reduce((sum, [left, right]) => {
        system.second(z, right, axes[i], out);
        return sum + dot(left, out);
      }, 0),
    );
  };
  const { parts, shortfall } = solveLinearised(track, { adjoint: true, angle: 0, forcing, breaks });
  const [free, forced] = parts;
  const own = constantProduct(free.breaks, [[free, orbit]]).value;
  const excess = constantProduct(free.breaks, [[forced, orbit], ...pairs]).value;
  // λ = forced − (excess / own)·free, all times `own`, which is nearly 0 beside a fold of cycles.
  const lambda = free.with(combine(times(own, forced).values, -excess, free.values));
  const scaled = pairs.map(([left, right]): Pair => [times(own, left), right]);
  return gradientOf(track, lambda, scaled, shortfall + v.shortfall + w.shortfall);
}
