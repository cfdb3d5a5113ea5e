// An orbit on a mesh as AUTO has it: time from 0 to 1, and evenly spaced points in each interval.
import { interpolated, type Orbit } from '@bautin/results';

/** Collocation points to an interval. */
export const DEGREE: number = 4;
/** AUTO estimates the error on an interval from its neighbours, and needs several. */
const FEWEST_INTERVALS = 20;

/** The samples are the knots of the mesh, and its other points lie on the polynomials through them. A row has the time, `own`, then what is `added`. */
export function meshRows(
  orbit: Orbit,
  own: readonly string[],
  isOpen: boolean,
  added: (time: number) => number[],
): number[][] {
  const { knots, at } = interpolated(orbit, own, [], isOpen);
  const pieces = knots.length - 1;
  const each = DEGREE * Math.ceil(FEWEST_INTERVALS / pieces);
  return Array.from({ length: pieces * each + 1 }, (_, k) => {
    const piece = Math.min(Math.floor(k / each), pieces - 1);
    const part = k / each - piece;
    const z = at(piece, part);
    return [knots[piece] + part * (knots[piece + 1] - knots[piece]), ...z.subarray(0, -1), ...added(z[own.length])];
  });
}
