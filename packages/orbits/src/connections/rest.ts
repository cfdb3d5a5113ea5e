// The equilibrium at an end of a connecting orbit, and the two groups into which that end divides its eigenvalues.
import { Expansion } from '@bautin/bifurcations';
import { spectrumOf } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { apply, type Complex, combine, dot, rescale, tabulate, toUnitLength } from '@bautin/linalg';
import { rowBasis, spectralProjector } from './projection.ts';

export interface Rest {
  /** The state and the parameters. */
  readonly z: Float64Array;
  readonly expansion: Expansion;
  /** By falling real part. */
  readonly modes: readonly Complex[];
  /** The rounding error of each. */
  readonly noise: readonly number[];
}

/**
 * The orbit leaves along the `dimension` rightmost eigenvalues (side 1), or arrives along as many leftmost (side −1).
 * They are counted, and not told by their signs, so that the equations stay smooth where one passes 0.
 */
export interface Subspace {
  readonly side: 1 | -1;
  readonly dimension: number;
}

/** `scales` are those of z. Nothing if the model is not finite there. */
export function restAt(system: System, z: Float64Array, scales: Float64Array): Rest | undefined {
  const expansion = new Expansion(system, z, scales);
  const spectrum = spectrumOf(system, expansion.A);
  return spectrum && { z, expansion, modes: spectrum.modes, noise: spectrum.noise };
}

/** An eigenvalue by its place from the gap: 0 is the leading one of the subspace, 1 its next, and −1 the nearest outside. */
export function modeAt({ modes }: Rest, { side, dimension }: Subspace, place: number): Complex | undefined {
  return modes[side > 0 ? dimension - 1 - place : modes.length - dimension + place];
}

/** The middle of the gap between the two groups. NaN if there is none. */
export function middleOfGap(rest: Rest, subspace: Subspace): number {
  const [inside, outside] = [0, -1].map((place) => modeAt(rest, subspace, place)?.re ?? Number.NaN);
  return inside === outside ? Number.NaN : (inside + outside) / 2;
}

/** From the equilibrium to a state, in the scales. */
export function offsetOf({ z, expansion: { n, scales } }: Rest, state: Float64Array): Float64Array {
  return tabulate(n, (i) => (state[i] - z[i]) / scales[i]);
}

/** The right and left eigenvectors, in the scales, of a real eigenvalue with a gap on either side. left · right = 1. */
export interface Eigenpair {
  readonly right: Float64Array;
  readonly left: Float64Array;
}

/** Those of `modes[index]`. */
export function eigenpairOf({ expansion: { A, n }, modes }: Rest, index: number): Eigenpair {
  const beyond = (side: 1 | -1): Float64Array =>
    modes[index - side]
      ? spectralProjector(A, n, (modes[index].re + modes[index - side].re) / 2, side)
      : new Float64Array(n * n);
  const projector = combine(beyond(1), 1, beyond(-1)).map((entry, e) => (e % (n + 1) === 0 ? 1 : 0) - entry);
  const [left] = rowBasis(projector, n, 1);
  const right = toUnitLength(apply(projector, n, left));
  return { right, left: rescale(left, 1 / dot(left, right)) };
}

/** At a fold, s = left · offset moves as s′ = a·s². These have the sign for which a > 0: s > 0 leaves, and s < 0 arrives. */
export function centreOf(rest: Rest, index: number): Eigenpair & { readonly quadratic: number } {
  const { left, right } = eigenpairOf(rest, index);
  const a = dot(left, rest.expansion.form(right, right)) / 2;
  const sign = a < 0 ? -1 : 1;
  return { left: rescale(left, sign), right: rescale(right, sign), quadratic: Math.abs(a) };
}
