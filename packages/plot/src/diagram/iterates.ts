// The points of a map's orbits, in an order that lets a line join each to its like at the next value of the parameter.
import { byName, entryOf, turnsIn } from '@bautin/equations';
import type { AnyBranch, Orbit, PointValues, Result } from '@bautin/results';

/** An orbit is entered at another point only if that brings it this many times nearer to the one before. */
const CLEARLY_NEARER = 4;

/** A branch that was joined from two can go on from any point of its orbit. */
function inStepWith(before: Orbit, orbit: Orbit, { variables, model }: Result): Orbit {
  const period = orbit.t.length - 1;
  const distance = (shift: number, count: number): number => {
    let sum = 0;
    for (const name of variables) {
      const [own, other, turn] = [orbit.values[name], before.values[name], entryOf(model.angles, name)];
      for (let k = 0; k < count; k++) {
        const gap = own[(k + shift) % period] - other[k];
        sum += Math.abs(turn ? gap - turn * turnsIn(gap, turn) : gap);
      }
    }
    return sum;
  };
  const firsts = orbit.t.slice(1).map((_, shift) => distance(shift, 1));
  const shift = firsts.indexOf(Math.min(...firsts));
  if (!(shift > 0 && CLEARLY_NEARER * distance(shift, period) < distance(0, period))) return orbit;
  const column = (i: number): number[] => orbit.t.map((_, k) => orbit.values[variables[i]][(k + shift) % period]);
  return { t: orbit.t, values: byName(variables, column) };
}

/** The points of a branch, as they are to be drawn. */
export function pointsInStep(result: Result, branch: AnyBranch): PointValues[] {
  const points: PointValues[] = branch.points;
  if (!result.model.discrete) return points;
  let before: Orbit | undefined;
  return points.map((point) => {
    const { orbit } = point;
    before = orbit && before?.t.length === orbit.t.length ? inStepWith(before, orbit, result) : orbit;
    return before === orbit ? point : { ...point, orbit: before };
  });
}
