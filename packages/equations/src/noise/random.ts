// The one source of random numbers. It is counter-based: a number is a function of a key and a counter, so it can be a
// node of a formula's graph, and no run depends on the order in which others are made.
import { lgamma } from '../graph/gamma.ts';

export const DEFAULT_SEED: number = 1;

const ROTATIONS: Uint8Array = Uint8Array.of(13, 15, 26, 6, 17, 29, 16, 24);
const KEY_PARITY = 0x1bd11bda;
const block: Uint32Array = new Uint32Array(2);
const bits: DataView = new DataView(new ArrayBuffer(16));

/** Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, 2011). The array is used again. */
export function threefry(key0: number, key1: number, count0: number, count1: number): Uint32Array {
  let a = key0 | 0;
  let b = key1 | 0;
  let c = a ^ b ^ KEY_PARITY;
  let x = (count0 + a) | 0;
  let y = (count1 + b) | 0;
  for (let round = 0; round < 20; round++) {
    const turn = ROTATIONS[round & 7];
    x = (x + y) | 0;
    y = ((y << turn) | (y >>> (32 - turn))) ^ x;
    if ((round & 3) !== 3) continue;
    const first = a;
    a = b;
    b = c;
    c = first;
    x = (x + a) | 0;
    y = (y + b + (round >> 2) + 1) | 0;
  }
  block[0] = x;
  block[1] = y;
  return block;
}

/** Uniform on (0, 1), and independent for any two pairs of numbers. The result can be the key of a further family. */
export function uniform(key: number, counter: number): number {
  // Adding 0 turns −0 into 0.
  bits.setFloat64(0, key + 0);
  bits.setFloat64(8, counter + 0);
  const words = threefry(bits.getInt32(0), bits.getInt32(4), bits.getInt32(8), bits.getInt32(12));
  return (words[0] * 2 ** 20 + (words[1] >>> 12) + 0.5) / 2 ** 52;
}

/** The key of the family that has this name. */
export function keyOf(name: string): number {
  let key = 0;
  for (let i = 0; i < name.length; i++) key = uniform(key, name.charCodeAt(i));
  return key;
}

/** Above this mean the Cornish–Fisher expansion is off by under 1e-6 in probability, and a search would be long. */
const LARGE_MEAN = 1e6;

/** A Poisson number by inversion of the uniform u, outward from the mode. A large mean uses the standard normal z. */
export function poisson(mean: number, u: number, z: number): number {
  if (!(mean > 0)) return mean === 0 ? 0 : Number.NaN;
  if (mean > LARGE_MEAN) return Math.round(mean + Math.sqrt(mean) * z + (z * z - 1) / 6);
  const mode = Math.floor(mean);
  let above = Math.exp(mode * Math.log(mean) - mean - lgamma(mode + 1));
  let below = above;
  let rest = u - above;
  for (let k = 1; rest > 0 && above > 0; k++) {
    above *= mean / (mode + k);
    rest -= above;
    if (rest <= 0) return mode + k;
    below *= Math.max(0, mode - k + 1) / mean;
    rest -= below;
    if (rest <= 0) return mode - k;
  }
  return mode;
}

/** A sequence of random numbers. Those of one seed with different purposes are independent. */
export class Random {
  private readonly key: number;
  private count: number = 0;
  private spare: number = Number.NaN;

  constructor(seed: number, purpose: string) {
    this.key = uniform(seed, keyOf(purpose));
  }

  /** On (0, 1). */
  uniform(): number {
    return uniform(this.key, this.count++);
  }

  /** Standard normal, two at a time by Box and Muller's transform. */
  normal(): number {
    const { spare } = this;
    this.spare = Number.NaN;
    if (!Number.isNaN(spare)) return spare;
    const radius = Math.sqrt(-2 * Math.log(this.uniform()));
    const angle = 2 * Math.PI * this.uniform();
    this.spare = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }
}
