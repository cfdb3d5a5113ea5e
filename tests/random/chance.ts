import { createHash } from 'node:crypto';

/** Random numbers that depend on the key alone, so that any one model can be drawn without those before it. */
export class Chance {
  private drawn = 0;
  private readonly key: string;

  constructor(key: string) {
    this.key = key;
  }

  between(low: number, high: number): number {
    const bits = createHash('sha256')
      .update(`${this.key}/${this.drawn++}`)
      .digest()
      .readUInt32BE();
    return low + ((high - low) * bits) / 2 ** 32;
  }

  /** A power of ten, with its exponent between the two. */
  decades(low: number, high: number): number {
    return 10 ** this.between(low, high);
  }

  happens(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  sign(): number {
    return this.happens(0.5) ? 1 : -1;
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.between(0, items.length))] as T;
  }
}
