// The point of a curve at which its cubic coefficient passes through 0.
import type { Event, Point } from '@bautin/continuation';
import type { Critical } from './singular-curve.ts';

/** The least error of a Lyapunov coefficient in scaled variables, for one whose terms all vanish. */
const LYAPUNOV_ROUNDING = 1e-14;
/** An eigenvalue below this part of the critical one is 0, to the accuracy with which a zero of the test is located. */
const ZERO_EIGENVALUE = 1e-7;

/** The sign of det(−A) for the other eigenvalues, which needs only those that grow, with the size of the nearest to 0. */
export function nearestOther({ solution: { rest } }: Point<Critical>): number {
  const sign = rest.modes.filter(({ re, im }) => im === 0 && re > 0).length % 2 ? -1 : 1;
  return rest.modes.length ? sign * Math.min(...rest.modes.map(({ re, im }) => Math.hypot(re, im))) : 1;
}

/** The coefficient has a pole where another eigenvalue is 0, which that eigenvalue cancels. `factor` cancels any other. */
export function criticalityEvent(type: string, factor: (point: Point<Critical>) => number = () => 1): Event<Critical> {
  const weight = (point: Point<Critical>): number => nearestOther(point) * factor(point);
  return {
    type,
    watch: true,
    test: (point) => (point.solution.hopf?.lyapunov ?? Number.NaN) * weight(point),
    noise: (point) => ((point.solution.hopf?.noise ?? 0) + LYAPUNOV_ROUNDING) * Math.abs(weight(point)),
    // In a symmetric model there is no such pole, and the eigenvalue alone changes the sign.
    confirm: ({ solution: { rest, critical } }) =>
      rest.modes.every(
        ({ re, im }) => Math.hypot(re, im) > ZERO_EIGENVALUE * Math.hypot(critical[0].re, critical[0].im),
      ),
  };
}
