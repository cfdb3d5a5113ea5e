// A loop that passes saddles more than once has a Melnikov integral for each way between them.
import { maxAbs, product } from '@bautin/linalg';
import { SLOW } from '../cycles/saddle.ts';
import type { Gradient } from './gradients.ts';
import type { Track } from './track.ts';

/** Beside a saddle the adjoint falls below this part of its greatest size. On a way that counts it rises above ten times that. */
const BESIDE_SADDLE = 1e-2;
const ON_WAY = 10 * BESIDE_SADDLE;

/** The indices of the gradient's samples on each way from one saddle to the next. */
export function lobesOf({ orbit, scales }: Track, { samples }: Gradient): number[][] {
  const sizes = Float64Array.from(samples, ({ lambda }) => maxAbs(product(lambda, scales)));
  const largest = maxAbs(sizes);
  const isAtSaddle = samples.map(
    ({ time }, k) =>
      sizes[k] < BESIDE_SADDLE * largest && orbit.slopeAt(time).every((slope, i) => Math.abs(slope) < SLOW * scales[i]),
  );
  const first = Math.max(0, isAtSaddle.indexOf(true));
  const lobes: number[][] = [[]];
  for (let count = 0; count < samples.length; count++) {
    const k = (first + count) % samples.length;
    if (!isAtSaddle[k]) lobes[lobes.length - 1].push(k);
    else if (lobes[lobes.length - 1].length > 0) lobes.push([]);
  }
  return lobes.filter((lobe) => lobe.some((k) => sizes[k] > ON_WAY * largest));
}
