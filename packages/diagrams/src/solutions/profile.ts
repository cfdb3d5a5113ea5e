// The solution at a point of a boundary-value problem, or a connecting orbit.
import { byName, InputError, type Model, named } from '@bautin/equations';
import type { Profile } from '@bautin/orbits';
import {
  interpolated,
  isBoundaryValued,
  lacksOrbit,
  type OrbitShaped,
  outputsIn,
  type ProfilePoint,
  type ProfileShaped,
  type Solution,
} from '@bautin/results';
import { profileAt } from '../kinds/boundary/records.ts';
import { wholeOrbit } from '../kinds/cycles/samples.ts';
import { connectionProfile } from '../kinds/loops/records.ts';
import type { Problem } from '../options/problem.ts';
import { connectionAgain } from '../saved/connection-again.ts';
import { profileAgain } from '../saved/profile-again.ts';
import { describePoint, type SavedPoint } from '../saved/saved-point.ts';
import { problemAt, wholeProblemAt } from '../saved/solve-again.ts';
import type { SolutionOptions } from './options.ts';

/** As for a cycle. */
const FEWEST_SAMPLES = 500;

type Whole = Pick<ProfilePoint, 'orbit' | 'max' | 'min'>;

/** A heteroclinic orbit is read from its samples, which at a special point are all the nodes of its mesh. */
function wholeProfile(saved: SavedPoint, point: ProfileShaped | OrbitShaped, model: Model): Whole {
  if (point.shape === 'orbit') {
    const whole = wholeProblemAt(saved, model);
    return recorded(whole, connectionProfile(whole, connectionAgain(whole, saved)));
  }
  if (!isBoundaryValued(saved.result)) {
    if (lacksOrbit(point)) throw new InputError(`The result has not kept the orbit at ${describePoint(saved)}.`);
    return point;
  }
  const problem = problemAt(saved, model);
  return recorded(problem, profileAt(problem, profileAgain(problem, saved)));
}

function recorded({ system: { variables } }: Problem, profile: Profile): Whole {
  return {
    orbit: wholeOrbit(variables, profile),
    max: named(variables, profile.max),
    min: named(variables, profile.min),
  };
}

/** The piece and the part of it, at `count` even times, or else at as many in each piece. */
function placesOn(knots: ArrayLike<number>, count: number | undefined): [piece: number, part: number][] {
  const pieces = knots.length - 1;
  const each = Math.ceil(FEWEST_SAMPLES / pieces);
  let piece = 0;
  return Array.from({ length: count ?? pieces * each + 1 }, (_, k) => {
    if (!count) return k < pieces * each ? [Math.floor(k / each), (k % each) / each] : [pieces - 1, 1];
    const time = k / (count - 1);
    while (piece < pieces - 1 && knots[piece + 1] <= time) piece++;
    return [piece, (time - knots[piece]) / (knots[piece + 1] - knots[piece])];
  });
}

export function profileBody(
  saved: SavedPoint,
  point: ProfileShaped | OrbitShaped,
  model: Model,
  { response, coupling, samples }: SolutionOptions,
): Pick<Solution, 't' | 'values' | 'max' | 'min'> {
  if (response || coupling)
    throw new InputError(`Only a cycle has a phase response, and ${describePoint(saved)} has no period.`);
  const { variables, param } = saved.result;
  const { orbit, max, min } = wholeProfile(saved, point, model);
  const parameters = Object.keys(param).map((name) => point.parameters[name]);
  const { knots, at } = interpolated(orbit, variables, parameters, true);
  const outputs = outputsIn(saved.result);
  const out = new Float64Array(outputs.names.length);
  const rows = placesOn(knots, samples).map(([piece, part]) => {
    const z = at(piece, part);
    outputs.read(z, out);
    return [z[z.length - 1], ...z.subarray(0, variables.length), ...out];
  });
  const column = (i: number): (number | null)[] =>
    rows.map((row) => (Number.isFinite(row[i + 1]) ? row[i + 1] + 0 : null));
  const values = byName([...variables, ...outputs.names], column) as Solution['values'];
  return { max, min, t: rows.map(([time]) => time + 0).with(-1, orbit.t[orbit.t.length - 1]), values };
}
