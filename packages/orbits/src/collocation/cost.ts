// The arithmetic of collocation, for the allowance of work: polynomials in the number of variables, fitted to timings.

const cubic = ([a, b, c]: readonly number[], n: number): number => a + n * n * (b + n * c);

/** One interval of one factorisation, with its share of residuals and solves. */
export const intervalCost = (n: number): number => cubic([3000, 200, 5], n);

/** One transfer matrix of the linearised flow, with its share of the periodic Schur form. */
export const transferCost = (n: number): number => cubic([2000, 100, 10], n);

/** The band matrix of one interval's stages. */
interface BandShape {
  readonly size: number;
  readonly lower: number;
  readonly upper: number;
}

/** Setting it up and factoring it, with the interval's share of residuals. */
export const bandedFactorCost = ({ size, lower, upper }: BandShape): number => size * (200 + 1.5 * lower * upper);

/** One interval of one sweep. */
export const bandedSolveCost = ({ size, lower, upper }: BandShape): number => size * (10 + lower + upper);
