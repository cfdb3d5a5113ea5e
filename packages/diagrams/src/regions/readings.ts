// What the diagram of a slice says is stable, along its line.
import {
  type AnyBranch,
  type Attractor,
  type Diagram,
  doublingsOf,
  hasStability,
  holds,
  hullOf,
  isUnfinished,
  type Range,
  runsOf,
  shapedPoint,
  stablePartsOf,
  stepStability,
} from '@bautin/results';
import type { Counts } from './changes.ts';
import { AGREEMENT } from './chords.ts';
import type { Chart, Pin } from './cuts.ts';
import type { Line } from './lines.ts';

/** A part of a line along which the counts are constant. */
export interface Reading extends Counts {
  readonly range: Range;
  /** A branch that may be stable here was left unfinished or undecided, so the counts are lower bounds. */
  readonly isUnsure: boolean;
  /** It lies beyond the last doubling that was followed. */
  readonly cascade: boolean;
}

export interface Transect {
  readonly line: Line;
  readonly readings: readonly Reading[];
  readonly pins: readonly Pin[];
  /** What integration found that is neither an equilibrium nor a cycle, and where along the line. */
  readonly others: readonly { readonly at: number; readonly attractor: Attractor }[];
}

/** A place at which a stable branch is lost from sight, and the direction in which it was going. */
interface Loss {
  readonly at: number;
  readonly toward: number;
}

type Along = (point: { parameters: Record<string, number> }) => number;

function unfinishedEnds(diagram: Diagram, along: Along): Loss[] {
  return diagram.branches.flatMap((branch: AnyBranch) => {
    if (!hasStability(branch)) return [];
    const steps = stepStability(branch, diagram.special);
    return branch.ends.flatMap((end, side) => {
      if (!(isUnfinished(end) || end.reason === 'period-limit') || !steps.at(side ? -1 : 0)) return [];
      const [before, at] = (side ? branch.points.slice(-2) : [branch.points[1], branch.points[0]]).map(along);
      return { at, toward: Math.sign(at - before) };
    });
  });
}

function undecidedSteps(diagram: Diagram, along: Along): Range[] {
  return diagram.branches.flatMap((branch) =>
    stepStability(branch, diagram.special).flatMap((stable, k) => {
      const ends = branch.points.slice(k, k + 2);
      return stable === null && !ends.some(({ neutral }) => neutral) ? [hullOf(ends.map(along))] : [];
    }),
  );
}

/** From a loss to where the next stable solution begins. */
function rangeBeyond({ at, toward }: Loss, sheets: readonly Range[]): Range {
  if (toward > 0) return [at, Math.min(1, ...sheets.map(([low]) => low).filter((low) => low > at - AGREEMENT))];
  return [Math.max(0, ...sheets.map(([, high]) => high).filter((high) => high < at + AGREEMENT)), at];
}

/** `fixed` has the value of the parameter that is held. */
export function transectOf(
  diagram: Diagram,
  line: Line,
  fixed: Readonly<Record<string, number>>,
  chart: Chart,
  maxDoublings: number,
): Transect {
  const [name] = Object.keys(diagram.param);
  const alongValue = (value: number): number => chart.placeOf({ ...fixed, [name]: value })[line.axis];
  const along: Along = ({ parameters }) => alongValue(parameters[name]);
  const parts = stablePartsOf(diagram);
  const sheets = parts.flatMap(({ branch, sheets: own }) => {
    const point = shapedPoint(branch, 0);
    const isRest = chart.isRest({ ...point, parameters: { ...fixed, ...point.parameters } });
    // A family that is too large to be listed is counted through its one branch.
    const copies =
      diagram.branches.some(({ imageOf }) => imageOf === branch.id) || branch.imageOf ? 1 : (branch.images ?? 1);
    return own.map(([low, high]) => ({ isRest, copies, range: [alongValue(low), alongValue(high)] as Range }));
  });
  const ranges = sheets.map(({ range }) => range);
  const lastDoublings = parts
    .filter(({ branch }) => doublingsOf(diagram, branch) >= maxDoublings)
    .flatMap(({ bounds, range: [low, high] }) =>
      bounds
        .filter(
          ({ type, id }) =>
            type === 'PD' && !diagram.branches.some(({ ends }) => ends.some((end) => end.special === id)),
        )
        .filter((point) => !('criticality' in point) || point.criticality !== 'subcritical')
        .map((point) => ({ at: along(point), toward: Math.sign(2 * point.parameters[name] - low - high) })),
    );
  const unsure = [
    ...undecidedSteps(diagram, along),
    ...unfinishedEnds(diagram, along).map((loss) => rangeBeyond(loss, ranges)),
  ];
  const samples = (diagram.attractors ?? []).map((attractor) => ({ at: along(attractor), attractor }));
  const isSolution = ({ kind }: Attractor): boolean => kind === 'equilibrium' || kind === 'cycle';

  const breaks = [0, 1, ...ranges.flat(), ...unsure.flat()].sort((a, b) => a - b);
  const pieces = breaks.slice(1).flatMap((high, k): Reading[] => {
    const range: Range = [breaks[k], high];
    if (high - breaks[k] < AGREEMENT) return [];
    const middle = (breaks[k] + high) / 2;
    const cascade = lastDoublings.some(({ at, toward }) => Math.abs(range[toward > 0 ? 0 : 1] - at) < AGREEMENT);
    // A solution that integration found and no branch shows is counted, but nothing tells how far it reaches.
    const found = samples.filter(({ at, attractor }) => !cascade && isSolution(attractor) && holds(range, at));
    const count = (isRest: boolean): number =>
      sheets
        .filter((sheet) => sheet.isRest === isRest && holds(sheet.range, middle))
        .reduce((sum, { copies }) => sum + copies, 0) +
      Number(
        found.some(
          ({ attractor }) =>
            chart.isRest({ ...attractor, parameters: { ...fixed, ...attractor.parameters } }) === isRest,
        ),
      );
    const isUnsure = !cascade && (found.length > 0 || unsure.some((each) => holds(each, middle)));
    return [{ range, equilibria: count(true), cycles: count(false), isUnsure, cascade }];
  });
  const isSame = (a: Reading, b: Reading): boolean =>
    a.equilibria === b.equilibria && a.cycles === b.cycles && a.isUnsure === b.isUnsure && a.cascade === b.cascade;
  return {
    line,
    readings: runsOf(pieces, isSame).map((run) => ({ ...run[0], range: hullOf(run.flatMap(({ range }) => range)) })),
    pins: [...new Set(parts.flatMap(({ bounds }) => bounds))].map(({ type, parameters, max, state }) => ({
      type,
      place: chart.placeOf({ ...fixed, ...parameters }),
      max: max ?? state ?? {},
    })),
    others: samples.filter(({ attractor }) => !isSolution(attractor)),
  };
}
