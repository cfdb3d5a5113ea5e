// Whether a place is an equilibrium. Newton's method alone cannot tell: beside a pole its step is as short as beside a root.
import type { System } from '@bautin/equations';
import { combine, genericVector, product, resized, zeros } from '@bautin/linalg';

/** How far away f is taken for comparison, in parts of the sizes. */
const NEARBY = 1e-2;
/** A state is at rest if f there is this part of what it is nearby: half the digits. */
const AT_REST = 1e-8;
/** Within Newton's tolerance of a pole, f is 1e5 times what it is nearby. Rounding alone seldom makes it this many. */
const AT_POLE = 100;
/** A way is searched for poles in so many pieces, up to this part of it, since the signs at a root are those of rounding. */
const PIECES = 16;
const SHORT_OF_END = 0.999;
/** These bring a point a million times nearer to a pole. */
const BISECTIONS = 20;
/** No more rates are tried in one piece, which keeps the work linear in the size of the model. */
const MOST_RATES = 4;

/** |f| at these distances from `z`, in a direction that no model singles out. */
function ratesAround(system: System, z: Float64Array, sizes: Float64Array, distances: number[]): Float64Array[] {
  const direction = resized(product(genericVector(sizes.length), sizes), z.length);
  return distances.map((distance) => {
    const f = zeros(system.dimension);
    system.rhs(combine(z, distance, direction), f);
    return f.map(Math.abs);
  });
}

/** Whether f is nothing beside what it is close by. On a fold or a branch point, Newton's method would leave such a state. */
export function isAtRest(system: System, z: Float64Array, sizes: Float64Array): boolean {
  const [here, beside] = ratesAround(system, z, sizes, [0, NEARBY]);
  return here.every((rate, i) => rate <= AT_REST * beside[i]);
}

/** Whether some rate is far larger than it is close by, on either side. */
export function isAtPole(system: System, z: Float64Array, sizes: Float64Array): boolean {
  const [here, ahead, behind] = ratesAround(system, z, sizes, [0, NEARBY, -NEARBY]);
  return here.some((rate, i) => ahead[i] + behind[i] > 0 && rate > AT_POLE * Math.max(ahead[i], behind[i]));
}

/** Whether some rate changes its sign through infinity on the straight way between two places. */
export function hasPoleBetween(system: System, from: Float64Array, to: Float64Array): boolean {
  const way = combine(to, -1, from);
  const ratesAt = (part: number): Float64Array => {
    const f = zeros(system.dimension);
    system.rhs(combine(from, part, way), f);
    return f;
  };
  const samples = Array.from({ length: PIECES }, (_, k) => ratesAt(k / PIECES)).concat([ratesAt(SHORT_OF_END)]);
  const growsToward = (i: number, k: number): boolean => {
    let [low, high] = [k / PIECES, Math.min(SHORT_OF_END, (k + 1) / PIECES)];
    for (let round = 0; round < BISECTIONS; round++) {
      const middle = (low + high) / 2;
      if (ratesAt(middle)[i] * samples[k][i] > 0) low = middle;
      else high = middle;
    }
    return Math.abs(ratesAt(low)[i]) > AT_POLE * Math.max(...samples.map((f) => Math.abs(f[i])));
  };
  return samples.slice(1).some((f, k) => {
    const changing = [...f.keys()].filter((i) => f[i] * samples[k][i] < 0);
    return changing.slice(0, MOST_RATES).some((i) => growsToward(i, k));
  });
}
