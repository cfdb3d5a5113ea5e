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
}

export interface Answer {
  branches: readonly { id: number; kind: string }[];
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
const SHARED: ReadonlySet<string> = new Set(['BP', 'BPC', 'PD', 'CP', 'BT', 'GH', 'ZH', 'HH']);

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
function disagreements(expected: Expected, found: Point): string[] {
  const { rtol = 1e-4, floor = 1e-3 } = expected;
  const words = (['on', 'stable', 'criticality', 'of'] as const)
    .filter((field) => field in expected && `${found[field]}`.toLowerCase() !== `${expected[field]}`.toLowerCase())
    .map((field) => `${field} is ${found[field]}, expected ${expected[field]}`);
  const numbers = (['state', 'max', 'min'] as const).flatMap((field) =>
    Object.entries(expected[field] ?? {}).map(([name, wanted]) => ({
      label: `${field}.${name}`,
      value: entry(found[field], name),
      wanted,
    })),
  );
  if (expected.period !== undefined) {
    numbers.push({ label: 'period', value: found.period ?? Number.NaN, wanted: expected.period });
  }
  const wrong = numbers.filter(
    ({ value, wanted }) => !(Math.abs(value - wanted) <= rtol * Math.max(floor, Math.abs(wanted))),
  );
  return [...words, ...wrong.map(({ label, value, wanted }) => `${label} is ${value}, expected ${wanted}`)];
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

/** Every expected point needs a found point of its own, and of the complete types nothing else may be found. */
export function judge({ expect, complete = [] }: Expectations, { branches, special }: Answer): Verdict {
  const found = special.map((point) => ({ ...point, on: branches.find(({ id }) => id === point.branch)?.kind }));
  const holders = largestMatching(
    expect.map((wanted) =>
      found.flatMap((point, index) => (isAt(wanted, point) && !disagreements(wanted, point).length ? [index] : [])),
    ),
  );
  const met = new Map([...holders].map(([index, wanted]) => [wanted, found[index]]));
  const unmet = expect.filter((_, index) => !met.has(index));
  const spare = found.filter((_, index) => !holders.has(index));

  const missing = unmet.map((wanted) => {
    const [closest] = spare
      .filter((point) => isAt(wanted, point))
      .map((point) => disagreements(wanted, point))
      .sort((a, b) => a.length - b.length);
    return `${locate(wanted)}: ${closest?.join('; ') ?? 'not found'}`;
  });
  const extra = spare.flatMap((point) => {
    // A point that nearly meets an expectation has been reported with it.
    if (!complete.includes(point.type) || unmet.some((wanted) => isAt(wanted, point))) return [];
    if (!expect.some((wanted) => isAt(wanted, point))) return `${locate(point)}: spurious`;
    return SHARED.has(point.type) ? [] : `${locate(point)}: repeated`;
  });
  const errors = [...holders].map(([index, wanted]) => parameterError(expect[wanted], found[index]));
  const comparisons = expect.flatMap((wanted, index) => compare(wanted, met.get(index)));
  return { faults: [...missing, ...extra], worstError: Math.max(0, ...errors), comparisons };
}
