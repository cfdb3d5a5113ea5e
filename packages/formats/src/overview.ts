// The lines that lead a diagram's table: what is stable where.

import type { AttractorKind, Cascade, Exponent, Outline, Range, Result, SpecialPoint, Verdict } from '@bautin/results';
import {
  coexistenceOf,
  counted,
  coveredBy,
  gapsOf,
  groupsOf,
  holds,
  hullOf,
  isBoundaryValued,
  isSliver,
  KINDS,
  natureOf,
  placeOf,
  rangeOf,
  runsOf,
  sampledStretchesOf,
  widthOf,
} from '@bautin/results';
import { methodOf } from './checks.ts';
import { describeExponent, describeRange, withoutRounding } from './digits.ts';

/** A stretch of the parameter, and the periods of the cycles in it. */
interface Stretch {
  range: Range;
  periods?: Range;
}

const PERIOD_DIGITS = 4;
/** More stretches than this on a line are joined across their narrowest gaps. */
const MAX_STRETCHES = 3;

const SAMPLED: Readonly<Record<AttractorKind | Verdict, string>> = {
  equilibrium: 'At rest',
  cycle: 'Periodic',
  irregular: 'Irregular',
  chaotic: 'Chaotic',
  quasiperiodic: 'Quasiperiodic',
  unbounded: 'Unbounded',
  unsettled: 'Not settled',
};

function describePeriods(stretches: readonly Pick<Stretch, 'periods'>[]): string[] {
  const periods = stretches.flatMap((stretch) => stretch.periods ?? []);
  return periods.length ? [`period ${describeRange(hullOf(periods), PERIOD_DIGITS)}`] : [];
}

function describePlace(range: Range): string {
  const text = describeRange(range);
  if (text.includes(' to ')) return `from ${text}`;
  return `${range[0] === range[1] ? 'at' : 'near'} ${text}`;
}

/** Several stretches as one with gaps, if they cover most of it. */
function describeJoined(stretches: readonly Stretch[]): string {
  const { length } = stretches;
  const hull = hullOf(stretches.flatMap(({ range }) => range));
  const covered = stretches.reduce((sum, { range }) => sum + widthOf(range), 0);
  const isScattered = 2 * covered < widthOf(hull);
  const place = isScattered ? `in ${length} places ${describePlace(hull)}` : describePlace(hull);
  const remarks = [
    ...(length > 1 && !isScattered ? [`with ${counted(length - 1, 'gap')}`] : []),
    ...describePeriods(stretches),
  ];
  return remarks.length ? `${place} (${remarks.join(', ')})` : place;
}

/** The stretches are apart, and in rising order. */
function describeStretches(stretches: readonly Stretch[]): string {
  const gapBefore = (k: number): number => stretches[k].range[0] - stretches[k - 1].range[1];
  const places = [...stretches.keys()];
  const cuts = places
    .slice(1)
    .sort((a, b) => gapBefore(b) - gapBefore(a))
    .slice(0, MAX_STRETCHES - 1);
  const texts = runsOf(places, (_, k) => !cuts.includes(k)).map((run) => describeJoined(run.map((k) => stretches[k])));
  return texts.length > 1 ? `${texts.slice(0, -1).join(', ')} and ${texts.at(-1)}` : texts[0];
}

function line(result: Result, subject: string, given: readonly Stretch[], remark: string = ''): string[] {
  const stretches = given.map(({ range, periods }) => ({
    range: hullOf(range.map((end) => withoutRounding(rangeOf(result), end))),
    periods,
  }));
  return stretches.length ? [`${subject} ${describeStretches(stretches)}${remark}.`] : [];
}

const plain = (ranges: readonly Range[]): Stretch[] => ranges.map((range) => ({ range }));

function stableLines(result: Result, { stable }: Outline): string[] {
  return [...groupsOf(stable, ({ branch }) => branch.kind)].flatMap(([kind, parts]) => {
    const ranges = parts.map(({ range }) => range);
    const covered = coveredBy(ranges, 1, rangeOf(result));
    const wide = covered.filter((range) => !isSliver(range, rangeOf(result)));
    const stretches = (wide.length ? wide : covered).map((range) => {
      const periods = parts.flatMap((part) => (holds(range, part.range[0]) && part.periods) || []);
      return { range, periods: periods.length ? hullOf(periods) : undefined };
    });
    return line(result, `Stable ${KINDS[kind].plural}`, stretches);
  });
}

/** They come from short runs, so of several only the size is given. */
function describeExponents(exponents: readonly Exponent[]): string {
  if (exponents.length < 2) return exponents.map((one) => `; Lyapunov exponent ${describeExponent(one)}`).join('');
  const ends = hullOf(exponents.map(({ value }) => value)).map((value) => Number(value.toPrecision(1)));
  return `; Lyapunov exponent about ${[...new Set(ends)].join(' to ')}`;
}

function sampledLines(result: Result, { stable }: Outline): string[] {
  const method = methodOf(result.model);
  const runs = sampledStretchesOf(result, stable, result.attractors ?? []).flatMap((samples) =>
    runsOf(samples, (a, b) => natureOf(a) === natureOf(b)),
  );
  const lines = [...groupsOf(runs, ([first]) => natureOf(first))].flatMap(([kind, own]) => {
    const stretches = own.map((run) => {
      const periods = run.flatMap(({ period }) => period ?? []);
      const range = hullOf(run.map((sample) => placeOf(result, sample)));
      return { range, periods: periods.length ? hullOf(periods) : undefined };
    });
    const count = own.flat().length;
    const values = count > own.length ? ` at ${count} values` : '';
    const exponents = kind === 'chaotic' ? own.flat().flatMap(({ exponent }) => exponent ?? []) : [];
    return line(result, SAMPLED[kind], stretches, `, by ${method}${values}${describeExponents(exponents)}`);
  });
  const hasEnds = runs.some((run) => run.length > 1);
  return hasEnds ? [...lines, `The ends of what ${method} found are sampled values, not bifurcations.`] : lines;
}

/** As "9 LPC, 8 PD". */
export function countTypes(points: readonly SpecialPoint[]): string {
  return [...groupsOf(points, ({ type }) => type)].map(([type, own]) => `${own.length} ${type}`).join(', ');
}

function describeCascade({ members, range, isCutOff }: Cascade): string {
  const ids = [...new Set(members.map(({ branch }) => branch))];
  const branches = ids.length === 1 ? `branch ${ids[0]}` : `branch ${ids[0]} and ${counted(ids.length - 1, 'other')}`;
  const periods = describePeriods(members.map(({ period }) => ({ periods: period ? [period, period] : undefined })));
  const facts = [`${countTypes(members)} on ${branches}`, ...periods].join(', ');
  return `A cascade ${describePlace(range)}: ${facts}${isCutOff ? '; it goes on beyond these' : ''}.`;
}

/** A sentence on each thing that is stable, on where nothing is, and on each cascade. None for curves or a boundary-value problem. */
export function overviewOf(result: Result, outline: Outline): string[] {
  if (result.kind === 'curves' || isBoundaryValued(result)) return [];
  const gaps = gapsOf(result, outline.stable);
  const isSampled = (gap: Range): boolean =>
    (result.attractors ?? []).some((sample) => holds(gap, placeOf(result, sample)));
  return [
    ...stableLines(result, outline),
    ...line(result, 'Stable solutions coexist', plain(coexistenceOf(result, outline.stable))),
    ...line(result, 'No stable branch was found', plain(gaps.filter(isSampled))),
    ...sampledLines(result, outline),
    ...line(result, 'Nothing stable is known', plain(gaps.filter((gap) => !isSampled(gap)))),
    ...outline.cascades.map(describeCascade),
  ];
}
