// How the errors that special points state compare with their true errors.
import type { Comparison } from '../../tests/conformance/judge.ts';

/** A stated error below this, relative to max(1, |reference|), is rounding: a few hundred units in the last place. */
const ROUNDING_LEVEL = 1e-13;
/** A stated error should be within this factor of the true one. */
const TIGHT = 100;

export interface Estimate {
  actual: number;
  covered: boolean;
  /** Only where it is `measured` does the ratio of the stated error to the true one mean anything. */
  level: 'rounding' | 'below-digits' | 'measured';
  /** Stated over true. Below the reference's digits, it is the least that this can be. */
  ratio: number;
}

/** Half a unit in the reference's last digit. One with too few digits for its own tolerance, such as 0.25, is exact. */
function resolutionOf({ reference, allowed }: Comparison): number {
  const [digits, exponent] = Math.abs(reference).toExponential().replace('.', '').split('e');
  const half = 0.5 * 10 ** (Number(exponent) - digits.length + 1);
  return Math.max(half > allowed ? 0 : half, 0.5 * Number.EPSILON * Math.abs(reference));
}

export function estimateOf(comparison: Comparison): Estimate {
  const { value, reference, stated } = comparison;
  const actual = Math.abs(value - reference);
  const resolution = resolutionOf(comparison);
  const covered = actual <= stated + resolution;
  const isRounding = covered && stated <= ROUNDING_LEVEL * Math.max(1, Math.abs(reference));
  const level = isRounding ? 'rounding' : actual <= resolution ? 'below-digits' : 'measured';
  return { actual, covered, level, ratio: stated / Math.max(actual, resolution) };
}

/** A `UZ` point is solved at exactly the value that was asked for, which says nothing. */
function isEstimated({ type, value, stated, error }: Comparison): boolean {
  return !Number.isNaN(value) && !(type === 'UZ' && stated === 0 && error === 0);
}

function describeRatios(estimates: readonly Estimate[]): string {
  const ratios = estimates.map(({ ratio }) => ratio).filter((ratio) => !Number.isNaN(ratio));
  if (ratios.length === 0) return '';
  const median = ratios.sort((a, b) => a - b)[ratios.length >> 1];
  return `median ${Number(median.toPrecision(2))}, above ${TIGHT} for ${ratios.filter((ratio) => ratio > TIGHT).length}`;
}

export function describeEstimates(outcomes: readonly { name: string; comparisons?: Comparison[] }[]): string {
  const all = outcomes.flatMap(({ name, comparisons = [] }) =>
    comparisons.filter(isEstimated).map((each) => ({ name, ...each, ...estimateOf(each) })),
  );
  if (all.length === 0) return 'No stated errors to compare.';
  const missed = all.filter(({ covered }) => !covered);
  const covered = all.length - missed.length;
  const [rounding, below, measured] = ['rounding', 'below-digits', 'measured'].map((wanted) =>
    all.filter(({ level }) => level === wanted),
  );
  const line = (group: readonly Estimate[], what: string, ratio?: string): string =>
    `${String(group.length).padStart(6)} ${what}${ratio && group.length ? `; ${ratio}: ${describeRatios(group)}` : ''}`;
  return [
    `Stated errors cover the true ones, as far as the references' digits go, for ${covered} of ${all.length} parameters of special points (${((100 * covered) / all.length).toFixed(1)}%).`,
    line(rounding, `state an error at rounding level, below ${ROUNDING_LEVEL}`),
    line(below, 'agree to all digits of the reference', 'stated over half its last digit'),
    line(measured, 'have a true error that can be measured', 'stated over true'),
    ...missed.map(
      ({ name, type, parameter, reference, stated, actual }) =>
        `Not covered: ${name}, ${type} at ${parameter} = ${reference}: stated ${stated.toExponential(1)}, true ${actual.toExponential(1)}`,
    ),
  ].join('\n');
}
