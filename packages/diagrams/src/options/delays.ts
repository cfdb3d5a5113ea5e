// What can be asked of a model with delays.
import { type Delays, InputError, named, type System } from '@bautin/equations';
import { describeParameters, type Range } from '@bautin/results';
import type { CheckedOptions, Task } from './table.ts';

/** The curves in two parameters that are followed with delays. */
export const DELAYED_CURVES: readonly string[] = ['LP', 'HB', 'BP'];

/** Each point takes a few hundred inversions of a full complex matrix, which is a second in all at this size. */
const MOST_VARIABLES = 100;
/** A lag is a formula, so its sign is tried at the ends of so many equal parts of each range. */
const PARTS = 32;
/** A lag that is this part of its greatest value below 0 is 0 with rounding error. */
const ROUNDING = 1e-12;

/** The first thing asked for that is not computed with delays, and why, or what to do. */
function unavailable(options: CheckedOptions, task: Task): string | undefined {
  const { follow = [], isoPeriod = [], nodeFocus, neutralSaddles, regions, verify } = options;
  const ofOrbits = task === 'curves' ? follow.find((type) => !DELAYED_CURVES.includes(type)) : undefined;
  if (options.bvp) return 'boundary-value problems are not solved';
  if (task === 'connect') return 'connecting orbits are not computed';
  if (nodeFocus || follow.includes('NF')) return 'nodes and foci are not told apart: there are always complex roots';
  if (ofOrbits) return `curves of type ${ofOrbits} are not followed. Its curves are LP, HB and BP`;
  if (isoPeriod.length > 0) return 'curves of fixed period are not followed';
  if (neutralSaddles) return 'neutral saddles are not followed';
  if (regions) return 'regions are not counted, since the curves of cycles that bound them are not followed';
  return verify ? 'a diagram is not verified by integration. To check a point, simulate there' : undefined;
}

function checkLags({ start, dimension: n, names }: System, { lags }: Delays, ranges: readonly Range[]): void {
  const places = ranges.reduce(
    (soFar, [low, high], k) =>
      soFar.flatMap((z) =>
        Array.from({ length: PARTS + 1 }, (_, j) => z.with(n + k, low + ((high - low) * j) / PARTS)),
      ),
    [start],
  );
  const values = places.map((z) => {
    const out = new Float64Array(lags.dimension);
    lags.rhs(z, out);
    return out;
  });
  const greatest = values.reduce((most, each) => Math.max(most, ...each.filter(Number.isFinite)), 0);
  const at = values.findIndex((each) => each.some((lag) => lag < -ROUNDING * greatest));
  if (at < 0) return;
  const place = describeParameters(named(names.slice(n), places[at].subarray(n)));
  const lag = Number(Math.min(...values[at]).toPrecision(6));
  throw new InputError(`At ${place} a delay is ${lag}. Keep to values at which no delay is negative.`);
}

/** Throws an `InputError` for what is not computed with delays. Gives warnings of what is left out unasked. */
export function checkDelays(system: System, options: CheckedOptions, task: Task, ranges: readonly Range[]): string[] {
  const { delays, dimension, discrete, forcing } = system;
  if (!delays) return [];
  if (discrete)
    throw new InputError(
      'A map with delays can only be simulated. For a diagram, give each earlier value a variable of its own.',
    );
  const cause = forcing ? 'periodic forcing is not analysed. It can be simulated' : unavailable(options, task);
  if (cause) throw new InputError(`For a model with delays, ${cause}.`);
  if (dimension > MOST_VARIABLES)
    throw new InputError(
      `A model with delays can be analysed with up to ${MOST_VARIABLES} variables, and this one has ${dimension}. It can be simulated.`,
    );
  checkLags(system, delays, ranges);
  return task === 'curves' && !options.follow
    ? [
        'With delays, only the curves of equilibria are followed (LP, HB and BP), and none of cycles or of homoclinic orbits.',
      ]
    : [];
}
