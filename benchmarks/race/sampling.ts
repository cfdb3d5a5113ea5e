export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The results of calling `measure` again and again until `seconds` have passed, and at least three times. */
export function repeatFor<T>(seconds: number, measure: () => T): T[] {
  const deadline = performance.now() + 1000 * seconds;
  const samples: T[] = [];
  while (samples.length < 3 || performance.now() < deadline) samples.push(measure());
  return samples;
}
