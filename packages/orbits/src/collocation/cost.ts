// The arithmetic of collocation, for the allowance of work: polynomials in the number of variables, fitted to timings.

const cubic = ([a, b, c]: readonly number[], n: number): number => a + n * n * (b + n * c);

/** One interval of one factorisation, with its share of residuals and solves. */
export const intervalCost = (n: number): number => cubic([2700, 150, 3], n);

/** The use of one transfer matrix of the linearised flow, with its share of the eigenvalues and the periodic Schur form. */
export const transferCost = (n: number): number => cubic([650, 22, 1], n);

/** Solving a substep for such a matrix. */
export const substepCost = (n: number): number => cubic([1100, 50, 3.3], n);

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

/** With delays, for n variables and so many delayed values: setting up and factoring the stages of one interval. */
export const delayedStagesCost = (n: number, inputs: number): number => cubic([5000, 400, 40], n) + 1000 * inputs;

/** One interval of one sweep through them. */
export const delayedSweepCost = (n: number, inputs: number): number => cubic([120, 50, 0], n) + inputs * (120 + 10 * n);

/** Setting up and factoring a dense system. */
export const eliminationCost = (size: number): number => cubic([0, 10, 0.15], size);
