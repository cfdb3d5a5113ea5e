// What integration found, as something to choose.
import type { Drawing, Point } from '@bautin/plot';
import { type Attractor, type ProfileShaped, type Result, shapedPoints } from '@bautin/results';
import type { Selection } from '../selection.ts';

/** How near to the bar between an attractor's extrema a click must be, in pixels. */
const REACH = 24;
/** Irregular motion is shown for this many of the result's usual periods, and a cycle for this many of its own. */
const TURNS = { irregular: 30, periodic: 2 } as const;
/** If the result has no period at all. It is the default of `simulate`. */
const USUAL_TIME = 100;

/** Unbounded motion is not drawn, and has no series to show. */
export function choosable({ attractors = [] }: Result): Attractor[] {
  return attractors.filter(({ kind }) => kind !== 'unbounded');
}

/** Where a later result has no attractor, the nearest point of a branch takes its place. */
export function selectionOfAttractor(result: Result, attractor: Attractor): Selection {
  const { parameters } = attractor;
  const sample = choosable(result).indexOf(attractor);
  return { view: 'diagram', kind: 'cycle', branch: 0, index: 0, part: 0, parameters, sample };
}

/** The chosen one, or its successor in a result for other values. With no branch to choose from, the first is shown. */
export function chosenAttractor(result: Result, selection: Selection | undefined): Attractor | undefined {
  const all = choosable(result);
  if (selection?.sample === undefined) return result.branches.length === 0 ? all[0] : undefined;
  const [name] = Object.keys(result.param);
  const gap = ({ parameters }: Attractor): number => Math.abs(parameters[name] - selection.parameters[name]);
  return all.reduce<Attractor | undefined>(
    (best, each) => (best && gap(best) <= gap(each) ? best : each),
    all[selection.sample],
  );
}

/** The attractor whose bar is nearest to a pixel. `placesOf` gives the ends of that bar. */
export function pickAttractor(
  { project }: Pick<Drawing, 'project'>,
  result: Result,
  placesOf: (attractor: Attractor) => readonly Point[],
  [x, y]: Point,
): { attractor: Attractor; at: Point; gap: number } | undefined {
  const near = choosable(result).flatMap((attractor) => {
    const ends = placesOf(attractor).map(project);
    if (ends.length === 0) return [];
    const heights = ends.map(([, height]) => height);
    const at: Point = [ends[0][0], Math.max(Math.min(...heights), Math.min(Math.max(...heights), y))];
    return { attractor, at, gap: Math.hypot(at[0] - x, at[1] - y) };
  });
  return near.filter(({ gap }) => gap < REACH).sort((a, b) => a.gap - b.gap)[0];
}

/** Its last state and its extent, in the form of a point of a branch. */
export function pointOfAttractor({ parameters, state, max, min }: Attractor): ProfileShaped {
  const values = Object.fromEntries(Object.entries(state).map(([name, value]) => [name, [value]]));
  return { shape: 'profile', parameters, state, max, min, orbit: { t: [0], values } };
}

/** How long to simulate it. The median passes over the long cycles beside a loop. */
export function timeOfAttractor(result: Result, { period }: Attractor): number {
  if (period) return TURNS.periodic * period;
  const periods = [...result.branches.flatMap(shapedPoints), ...result.special, ...choosable(result)]
    .flatMap((point) => ('period' in point && point.period) || [])
    .sort((a, b) => a - b);
  if (periods.length > 0) return TURNS.irregular * periods[periods.length >> 1];
  return Math.abs(result.model.simulation?.time ?? USUAL_TIME);
}
