import { type EndedBranch, faultsOfEnds } from './ends.ts';
import { type ExpectedRegion, faultsOfRegions, type Region } from './regions.ts';

type Named = Readonly<Record<string, number>>;

/** The fields of a special point that cases speak of. */
interface Point {
  type: string;
  parameters: Named;
  /** The stated absolute error of each parameter. */
  error?: Named;
  /** The kind of its branch. */
  on?: string;
  state?: Named;
  max?: Named;
  min?: Named;
  period?: number;
  /** The whole turns that each angle makes in a period. */
  winding?: Named;
  stable?: boolean | null;
  criticality?: string;
  of?: string;
}

export interface Expected extends Point {
  /** Parameters must agree within tol × max(1, |expected|). */
  tol: number;
  /** Other numbers must agree within rtol × max(floor, |expected|). */
  rtol?: number;
  floor?: number;
}

export interface Expectations {
  expect: readonly Expected[];
  /** Types of which every point is in `expect`. */
  complete?: readonly string[];
  /** False points, which no point may match. */
  absent?: readonly Expected[];
  /** The full turn of each variable that is an angle. Its values must agree within rtol of a turn, modulo a turn. */
  angles?: Named;
  regions?: readonly ExpectedRegion[];
}

export interface Answer {
  param?: Readonly<Record<string, readonly [low: number, high: number]>>;
  branches: readonly (EndedBranch & { kind: string })[];
  regions?: readonly Region[];
  special: readonly (Point & { branch: number })[];
}

/** A parameter of an expected point, beside that of the point which matches it. */
export interface Comparison {
  type: string;
  parameter: string;
  /** NaN, as is the error, if no point matches. */
  value: number;
  reference: number;
  /** Relative to max(1, |reference|). */
  error: number;
  /** The absolute error that the point states for itself. NaN if it states none. */
  stated: number;
  /** The absolute error that the case allows. */
  allowed: number;
}

export interface Verdict {
  /** None if the case passes. */
  faults: string[];
  /** The largest error in a parameter among the matched points, relative to max(1, |expected|). */
  worstError: number;
  /** In the order of `expect`. Absent if there was no answer to judge. */
  comparisons?: Comparison[];
}

/** Points where branches meet, which may be listed once for each. */
const SHARED: ReadonlySet<string> = new Set('BP BPC PD CP BT GH ZH HH R1 R2 GPD NCH'.split(' '));

/** Names are matched without regard to case. NaN, which agrees with nothing, stands for a missing value. */
function entry(values: Named | undefined, name: string): number {
  const key = Object.keys(values ?? {}).find((other) => other.toLowerCase() === name.toLowerCase());
  return (key === undefined ? undefined : values?.[key]) ?? Number.NaN;
}

function compare({ type, parameters, tol }: Expected, found: Point | undefined): Comparison[] {
  return Object.entries(parameters).map(([parameter, reference]) => {
    const value = entry(found?.parameters, parameter);
    const size = Math.max(1, Math.abs(reference));
    const stated = entry(found?.error, parameter);
    return {
      type,
      parameter,
      value,
      reference,
      error: Math.abs(value - reference) / size,
      stated,
      allowed: tol * size,
    };
  });
}

function parameterError(expected: Expected, found: Point): number {
  return Math.max(...compare(expected, found).map(({ error }) => error));
}

function isAt(expected: Expected, found: Point): boolean {
  return found.type === expected.type && parameterError(expected, found) <= expected.tol;
}

/** How a point at the right place differs from the one expected. */
function disagreements(expected: Expected, found: Point, angles?: Named): string[] {
  const { rtol = 1e-4, floor = 1e-3 } = expected;
  const words = (['on', 'stable', 'criticality', 'of'] as const)
    .filter((field) => field in expected && `${found[field]}`.toLowerCase() !== `${expected[field]}`.toLowerCase())
    .map((field) => `${field} is ${found[field]}, expected ${expected[field]}`);
  const windings = Object.entries(expected.winding ?? {})
    .filter(([name, wanted]) => entry(found.winding, name) !== wanted)
    .map(([name, wanted]) => `winding.${name} is ${entry(found.winding, name)}, expected ${wanted}`);
  const numbers = (['state', 'max', 'min'] as const).flatMap((field) =>
    Object.entries(expected[field] ?? {}).map(([name, wanted]) => ({
      label: `${field}.${name}`,
      value: entry(found[field], name),
      wanted,
      turn: entry(angles, name),
    })),
  );
  if (expected.period !== undefined) {
    numbers.push({ label: 'period', value: found.period ?? Number.NaN, wanted: expected.period, turn: Number.NaN });
  }
  const wrong = numbers.filter(({ value, wanted, turn }) => {
    if (Number.isNaN(turn)) return !(Math.abs(value - wanted) <= rtol * Math.max(floor, Math.abs(wanted)));
    const turns = (value - wanted) / turn;
    return !(Math.abs(turns - Math.round(turns)) <= rtol);
  });
  return [
    ...words,
    ...windings,
    ...wrong.map(({ label, value, wanted }) => `${label} is ${value}, expected ${wanted}`),
  ];
}

/** A largest matching of a bipartite graph (Kuhn's method): for each found point, the expected one that has it. */
function largestMatching(candidates: readonly (readonly number[])[]): Map<number, number> {
  const holders = new Map<number, number>();
  function seat(wanted: number, tried: Set<number>): boolean {
    for (const found of candidates[wanted]) {
      if (tried.has(found)) continue;
      tried.add(found);
      const holder = holders.get(found);
      if (holder === undefined || seat(holder, tried)) {
        holders.set(found, wanted);
        return true;
      }
    }
    return false;
  }
  for (const wanted of candidates.keys()) seat(wanted, new Set());
  return holders;
}

function locate({ type, parameters }: Point): string {
  return `${type} at ${Object.entries(parameters).map(([name, value]) => `${name} = ${value}`)}`;
}

/**
 * Every expected point needs a found point of its own, and of the complete types nothing else may be found. No absent
 * point may be found, and the ends and regions must be true.
 */
export function judge(expectations: Expectations, answer: Answer): Verdict {
  const { expect, complete = [], absent = [], angles, regions = [] } = expectations;
  const { branches, special } = answer;
  const matches = (wanted: Expected, point: Point): boolean =>
    isAt(wanted, point) && disagreements(wanted, point, angles).length === 0;
  const found = special.map((point) => ({ ...point, on: branches.find(({ id }) => id === point.branch)?.kind }));
  const holders = largestMatching(
    expect.map((wanted) => found.flatMap((point, index) => (matches(wanted, point) ? [index] : []))),
  );
  const met = new Map([...holders].map(([index, wanted]) => [wanted, found[index]]));
  const unmet = expect.filter((_, index) => !met.has(index));
  const spare = found.filter((_, index) => !holders.has(index));

  const missing = unmet.map((wanted) => {
    const [closest] = spare
      .filter((point) => isAt(wanted, point))
      .map((point) => disagreements(wanted, point, angles))
      .sort((a, b) => a.length - b.length);
    return `${locate(wanted)}: ${closest?.join('; ') ?? 'not found'}`;
  });
  const extra = spare.flatMap((point) => {
    // A point that nearly meets an expectation has been reported with it.
    if (!complete.includes(point.type) || unmet.some((wanted) => isAt(wanted, point))) return [];
    if (!expect.some((wanted) => isAt(wanted, point))) return `${locate(point)}: spurious`;
    return SHARED.has(point.type) ? [] : `${locate(point)}: repeated`;
  });
  const forbidden = absent
    .filter((unwanted) => found.some((point) => matches(unwanted, point)))
    .map((unwanted) => `${locate(unwanted)}: must be absent`);
  const faults = [
    ...missing,
    ...extra,
    ...forbidden,
    ...faultsOfEnds(answer),
    ...faultsOfRegions(regions, answer.regions ?? []),
  ];
  const errors = [...holders].map(([index, wanted]) => parameterError(expect[wanted], found[index]));
  const comparisons = expect.flatMap((wanted, index) => compare(wanted, met.get(index)));
  return { faults, worstError: Math.max(0, ...errors), comparisons };
}
