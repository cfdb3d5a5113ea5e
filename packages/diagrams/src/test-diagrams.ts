// For tests: computing the diagram of a model in p, and reading it.
import type { Model } from '@bautin/equations';
import type { Result, SpecialPoint } from '@bautin/results';
import { expect } from 'vitest';
import { diagram } from './diagram.ts';
import type { DiagramOptions } from './options/options.ts';

type Place = readonly [type: string, p: number, error?: number];

export function run(model: Model, range: [number, number] = [-1, 1], options: Partial<DiagramOptions> = {}): Result {
  return diagram(model, { param: { p: range }, ...options });
}

/** Why each branch ends, as "range hopf". */
export function reasons({ branches }: Result): string[] {
  return branches.map(({ ends }) => ends.map(({ reason }) => reason).join(' '));
}

/** The same after the kind of each branch, as "cycle: hopf range". */
export function kindsAndReasons(result: Result): string[] {
  return reasons(result).map((ends, index) => `${result.branches[index].kind}: ${ends}`);
}

/** The same whatever the order of the branches and of their ends. */
export function sortedKindsAndReasons({ branches }: Result): string[] {
  return branches
    .map(
      ({ kind, ends }) =>
        `${kind}: ${ends
          .map(({ reason }) => reason)
          .sort()
          .join(' ')}`,
    )
    .sort();
}

export function of(result: Result, type: SpecialPoint['type']): SpecialPoint[] {
  return result.special.filter((point) => point.type === type);
}

/** The result has these special points and no others, each within its stated error, and that error is small. */
export function expectPoints(result: Result, expected: Place[], largestError: number = 1e-8): void {
  const order = (a: Place, b: Place): number => a[0].localeCompare(b[0]) || a[1] - b[1];
  const found = result.special.map(({ type, parameters, error }) => [type, parameters.p, error.p] as const).sort(order);
  expect(found.map(([type]) => type)).toEqual(expected.sort(order).map(([type]) => type));
  found.forEach(([, value, error], i) => {
    expect(Math.abs(value - expected[i][1])).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(largestError);
  });
}
