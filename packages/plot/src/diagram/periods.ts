// Curves of fixed period have a colour, and an entry in the legend, for each period.
import { type AnyBranch, fixedPeriodOf, KINDS, periodRemark, type Result } from '@bautin/results';
import { GREY, INDIGO, OLIVE, ORANGE, SKY } from '../colours.ts';
import type { Stroke } from '../figure/figure.ts';
import { byStability, named, type Strokes } from './styles.ts';

/** By rising period. No curve of bifurcations has one of these, unless it is asked for. */
const COLOURS: readonly string[] = [OLIVE, INDIGO, SKY, GREY, ORANGE];
/** Thinner than the curves of bifurcations, and thinner again each time the colours are used anew. */
const THINNER = 0.7;

/** The legend knows strokes by identity, so those of a result are made once. */
const made = new WeakMap<Result['branches'], Map<number | undefined, Strokes>>();

function strokesOf({ branches }: Result): Map<number | undefined, Strokes> {
  const known = made.get(branches);
  if (known) return known;
  const byPeriod = new Map(branches.map((branch) => [fixedPeriodOf(branch), branch]));
  const periods = [...byPeriod.keys()].filter((period) => period !== undefined).sort((a, b) => a - b);
  const strokes = new Map<number | undefined, Strokes>(
    periods.map((period, k) => {
      const branch = byPeriod.get(period) as AnyBranch;
      const name = KINDS[branch.kind].plural + periodRemark(branch);
      const own = byStability(COLOURS[k % COLOURS.length], name, THINNER ** (1 + Math.floor(k / COLOURS.length)));
      return [period, named(own, branch.kind)];
    }),
  );
  made.set(branches, strokes);
  return strokes;
}

/** Nothing for a branch on which the period is not fixed. */
export function periodStrokes(result: Result, branch: AnyBranch): Strokes | undefined {
  return strokesOf(result).get(fixedPeriodOf(branch));
}

export function legendOfPeriods(result: Result): Stroke[] {
  return [...strokesOf(result).values()].flatMap((strokes) => Object.values(strokes));
}
