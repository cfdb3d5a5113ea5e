// The part of the plane to show when the user names none.
import { naturalSizes } from '@bautin/continuation';
import { periodAt, principalTurn, type System } from '@bautin/equations';
import { intoView, MOST_SADDLES, type Orbit, orbitFrom, separatricesOf } from './orbits.ts';
import { type Box, isInside, type Place, placeIn, separation, velocityAt, widthsOf } from './plane.ts';
import { gridOver, placeOf, type Rest, restsFrom } from './rests.ts';

export const MARGIN: number = 0.12;
/** In natural sizes: how far equilibria are sought and a runaway is shown, and where an orbit counts as one. */
const NEAR = 3;
const FAR = 1e8;
/** Where equilibria repeat, as a pendulum's do, the nearest few stand for them. */
const FEW_RESTS = 3;

/** The least box that holds the places, with a margin. A side with no extent gets that of `sizes`. */
export function boxAround(places: readonly Place[], sizes: Place, margin: number): Box {
  const [x, y] = sizes.map((size, i): Place => {
    const low = places.reduce((least, place) => Math.min(least, place[i]), Infinity);
    const high = places.reduce((most, place) => Math.max(most, place[i]), -Infinity);
    const room = high - low > 1e-6 * size ? margin * (high - low) : size;
    return [low - room, high + room];
  });
  return [x, y];
}

/** Whether the variable starts positive and the flow keeps it so, as it does a concentration. */
function staysPositive(system: System, places: readonly Place[], box: Box, i: number): boolean {
  const wall = Array.from({ length: 11 }, (_, k) => placeIn(box, k / 10, k / 10));
  const leaves = ([x, y]: Place): boolean => velocityAt(system, i === 0 ? [0, y] : [x, 0])[i] < 0;
  return places[0][i] > 0 && places.every((place) => place[i] >= -1e-6 * widthsOf(box)[i]) && !wall.some(leaves);
}

/** Whether the shift from one equilibrium to another leaves the flow as it is, as seen at a place of no significance. */
function isPeriodic(system: System, rests: readonly Place[], box: Box): boolean {
  const probe = placeIn(box, 0.3819, 0.6913);
  const velocity = velocityAt(system, probe);
  const isPeriod = (a: Place, b: Place): boolean =>
    velocityAt(system, [probe[0] + b[0] - a[0], probe[1] + b[1] - a[1]]).every(
      (rate, i) => Math.abs(rate - velocity[i]) <= 1e-7 * Math.abs(velocity[i]),
    );
  return rests.slice(0, FEW_RESTS).some((a, k) => rests.slice(k + 1).some((b) => isPeriod(a, b)));
}

function isBounded(system: System, { places, end }: Orbit, box: Box): boolean {
  if (end !== 'time') return end === 'laps';
  const last = places[places.length - 1];
  const widths = widthsOf(box);
  return restsFrom(system, [last], widths).some((rest) => separation(placeOf(rest), last, widths) < 0.1);
}

/** A box that holds the trajectories, the equilibria, and the separatrices that do not run away. */
export function defaultView(system: System, starts: readonly Place[], time: number | undefined): Box {
  const natural = starts.map((start) => naturalSizes(system, Float64Array.of(...start), []));
  const [width, height] = [0, 1].map((i) => Math.max(...natural.map((sizes) => sizes[i])));
  const sizes: Place = [width, height];
  system.setScales(Float64Array.of(...sizes));
  const reach = (places: readonly Place[]): Box =>
    boxAround(
      places.flatMap(([x, y]): Place[] => [
        [x - NEAR * width, y - NEAR * height],
        [x + NEAR * width, y + NEAR * height],
      ]),
      sizes,
      0,
    );
  const near = reach(starts);

  const held = starts.flatMap((start) => {
    const orbit = orbitFrom(system, start, near, {
      time,
      stop: (place) => !isInside(near, intoView(system, near, place), FAR),
    });
    const isWhole =
      orbit.end === 'turns' ||
      (time !== undefined && orbit.end === 'time' && orbit.places.every((place) => isInside(near, place, 100)));
    const exit = orbit.places.findIndex((place) => !isInside(near, place, 0));
    return exit < 0 || isWhole || isBounded(system, orbit, near) ? orbit.places : orbit.places.slice(0, exit);
  });
  const core = boxAround(held, sizes, 0);
  const positive = [0, 1].map((i) => staysPositive(system, held, core, i));
  const seeds = [...starts, ...gridOver(core, 5, 5), ...gridOver(reach(held), 21, 21)];
  const found = restsFrom(system, seeds, sizes).filter((rest) =>
    placeOf(rest).every((value, i) => !positive[i] || value >= -1e-9 * sizes[i]),
  );
  const distance = (rest: Rest): number => separation(placeOf(rest), starts[0], sizes);
  // Many degenerate ones are points of a curve of equilibria, which has no place of its own to show.
  const isolated = found
    .filter(({ type }) => found.length <= FEW_RESTS || type !== 'degenerate')
    .sort((a, b) => distance(a) - distance(b));
  const repeats = isPeriodic(system, isolated.map(placeOf), core);
  const rests = repeats ? isolated.slice(0, FEW_RESTS) : isolated;
  const shown = [...held, ...rests.map(placeOf)];
  const first = boxAround(shown, sizes, MARGIN);
  const branches = separatricesOf(system, rests.slice(0, MOST_SADDLES), first);
  // Where the pattern repeats, a separatrix that passes the few equilibria shown belongs to the next repeat.
  const staysBy = ({ places }: Orbit): boolean =>
    first.some(([low, high], i) => places.every((place) => place[i] >= low && place[i] <= high));
  const hasAngles = Boolean(system.angles?.length);
  const returning = branches.filter(
    (branch) =>
      !branch.stable && ['laps', 'turns', 'stopped'].includes(branch.end) && (!repeats || hasAngles || staysBy(branch)),
  );
  const all = shown.concat(...returning.map(({ places }) => places));
  const [x, y] = boxAround(all, sizes, MARGIN).map(([low, high], i): Place => {
    const period = periodAt(system.angles, i);
    return period ? principalTurn(period) : [positive[i] ? Math.max(low, -0.02 * high) : low, high];
  });
  return [x, y];
}
