// The leading Floquet multipliers, by Arnoldi's method on the linearised flow across the cycle: at each knot the part
// along the flow is dropped, which takes out the trivial multiplier.
import { Failure, type Spectrum } from '@bautin/continuation';
import {
  addScaled,
  type Complex,
  copyOf,
  dominantEigenvalues,
  dot,
  type RitzValue,
  toUnitLength,
} from '@bautin/linalg';
import { noiseOfMultipliers } from '../floquet/floquet.ts';
import type { Transfers } from './transfers.ts';

/** The most products with the monodromy matrix, for one cycle. */
const MOST_PRODUCTS = 240;
/** Multipliers with log |μ| below this need not be found. */
const FAR_INSIDE = -1.5;
/** A multiplier has settled when log μ changes by less than this part of the tolerance, or this part of log |μ|. */
const SETTLED = { ofTolerance: 0.1, ofItself: 1e-4 };
/** No change below this is asked for, since sweeps round by as much. */
const LEAST_CHANGE = 1e-12;
/**
 * A crowd, such as a slow variable that does not diffuse makes, is never resolved. It is inside the unit circle once, after
 * so many checks, its outermost Ritz value moves by less than this part of its distance: one outside would have shown by then.
 */
const CROWD = { checks: 6, drift: 0.01 };

interface Mode extends Complex {
  readonly change: number;
  readonly rounding: number;
}

function logarithm({ re, im, change, rounding }: RitzValue): Mode {
  const modulus = Math.max(Math.hypot(re, im), Number.MIN_VALUE);
  // Rounding splits a double real multiplier into a pair as readily as into two real ones.
  const angle = Math.abs(im) <= rounding ? (re < 0 ? Math.PI : 0) : Math.atan2(im, re);
  return { re: Math.log(modulus), im: angle, change: change / modulus, rounding: rounding / modulus };
}

/** Straight after the transfers were factored on a cycle. `rest` is infinite if multipliers outside the circle may be missing. */
export function leadingMultipliers(transfers: Transfers, tolerance: number): Spectrum | Failure {
  const { intervals } = transfers;
  const flows = intervals.map(({ flow }) => toUnitLength(copyOf(flow)));
  let trivial = 0;
  intervals.forEach((interval, j) => {
    const x = copyOf(flows[(j || flows.length) - 1]);
    transfers.advance(interval, x, 0, 0, false);
    trivial += Math.log(Math.abs(dot(x, flows[j])));
  });
  const floor = noiseOfMultipliers(tolerance, trivial);
  if (!Number.isFinite(floor)) return new Failure('the error of the multipliers is not finite');
  const across = (v: Float64Array): Float64Array => {
    const x = copyOf(v);
    intervals.forEach((interval, j) => {
      transfers.advance(interval, x, 0, 0, false);
      addScaled(x, -dot(x, flows[j]), flows[j]);
    });
    return x;
  };
  const isOpen = ({ re, change, rounding }: Mode): boolean =>
    !(change <= Math.max(SETTLED.ofTolerance * tolerance, SETTLED.ofItself * Math.abs(re), LEAST_CHANGE, rounding));
  let spectrum: Spectrum | Failure = new Failure("Arnoldi's method did not converge");
  let checks = 0;
  for (const values of dominantEigenvalues(across, flows[flows.length - 1], MOST_PRODUCTS)) {
    if (++checks === 1) continue;
    const all = values.map(logarithm);
    const edge = all.find((mode) => isOpen(mode) || mode.re < FAR_INSIDE) ?? all[all.length - 1];
    const isInside =
      edge.re + edge.change < FAR_INSIDE ||
      !isOpen(edge) ||
      (checks >= CROWD.checks && edge.change < -CROWD.drift * edge.re);
    const isWhole = !isOpen(edge) && edge.re >= FAR_INSIDE;
    // The first is always given, with its change as its noise.
    const modes = all.filter(({ re }) => re > edge.re || re === all[0].re || isWhole);
    // Beside a huge multiplier, those near the circle are lost in rounding.
    const isSeen = isInside && (isWhole || edge.re + edge.rounding < 0);
    spectrum = {
      modes: modes.map(({ re, im }) => ({ re, im })),
      noise: modes.map(({ change, rounding }) => floor + change + rounding),
      rest: isSeen ? Math.min(edge.re, FAR_INSIDE) : Infinity,
    };
    if (isInside && (!isWhole || all.length === flows[0].length - 1)) return spectrum;
  }
  return spectrum instanceof Failure ? spectrum : { ...spectrum, rest: Infinity };
}
