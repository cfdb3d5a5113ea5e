// The leading Floquet multipliers, by Arnoldi's method on the linearised flow across the cycle: at each knot the part
// along the flow is dropped, which takes out the trivial multiplier.
import type { Failure, Spectrum } from '@bautin/continuation';
import { addScaled, copyOf, dot, toUnitLength } from '@bautin/linalg';
import { noiseOfMultipliers } from '../floquet/floquet.ts';
import { leadingOf } from '../floquet/leading.ts';
import type { Transfers } from './transfers.ts';

/** Straight after the transfers were factored on a cycle. */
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
  const across = (v: Float64Array): Float64Array => {
    const x = copyOf(v);
    intervals.forEach((interval, j) => {
      transfers.advance(interval, x, 0, 0, false);
      addScaled(x, -dot(x, flows[j]), flows[j]);
    });
    return x;
  };
  return leadingOf(across, flows[flows.length - 1], { floor, tolerance });
}
