// For each branch, plans.json holds the cheapest mesh, step and tolerance of a grid at which AUTO still finds every
// expected point, and stops as soon as the branch is done. No user has that hindsight: this is AUTO at its best.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../tests/run-command.ts';
import { withConstants } from '../peers/auto.ts';

/** Names stand where AUTO's own file has the numbers of parameters and variables. */
type Constant = number | string[] | Record<string, number | number[]>;

export interface PlannedRun {
  /** The `index`-th point of a type in an earlier run, or null to start at the constant `U`. */
  from: { run: number; type: string; index: number } | null;
  constants: Record<string, Constant>;
}

/** The runs that answer a conformance case, by its name. */
export const PLANS: ReadonlyMap<string, readonly PlannedRun[]> = new Map(
  Object.entries<PlannedRun[]>(JSON.parse(readFileSync(join(ROOT, 'benchmarks/race/plans.json'), 'utf8'))),
);

/** What holds where a plan is silent. */
export const DEFAULTS: Readonly<Record<string, number>> = {
  IPS: 1,
  ILP: 1,
  ISP: 2,
  ISW: 1,
  NTST: 50,
  NCOL: 4,
  IAD: 3,
  IPLT: 0,
  NBC: 0,
  NINT: 0,
  NPR: 100000,
  MXBF: 0,
  IID: 0,
  JAC: 1,
  IADS: 1,
};

/** A run ends at its `UZSTOP` values, so the exported range must not end it first. */
const OPEN_RANGE: Readonly<Record<string, string>> = { RL0: '-1e300', RL1: '1e300' };

/** AUTO's number for a name, from the `parnames` or `unames` of an exported constants file. */
function numberOf(exported: string, table: string, name: string): number {
  const entries = exported.match(new RegExp(`^${table} = \\{([^}]*)\\}`, 'm'))?.[1] ?? '';
  const entry = [...entries.matchAll(/(\d+):'([^']*)'/g)].find((each) => each[2].toLowerCase() === name.toLowerCase());
  if (!entry) throw new Error(`The plan names ${name}, which is not among the ${table} of the export.`);
  return Number(entry[1]);
}

/** The constants file of a planned run. `exported` is the one that `bautin export` wrote. */
export function constantsOf(exported: string, { constants }: PlannedRun): string {
  function spell(key: string, value: Constant): string | number {
    if (typeof value === 'number') return value;
    const number = (name: string): number => numberOf(exported, key === 'U' ? 'unames' : 'parnames', name);
    if (Array.isArray(value)) return `[${value.map(number)}]`;
    const pairs = Object.entries(value).flatMap(([name, values]) =>
      [values].flat().map((each) => `${number(name)}: ${each}`),
    );
    // One pair to a line, because AUTO cuts long lines.
    return `{${pairs.join(',\n  ')}}`;
  }
  const spelled = Object.entries(constants).map(([key, value]) => [key, spell(key, value)]);
  return withConstants(exported, { ...DEFAULTS, ...OPEN_RANGE, ...Object.fromEntries(spelled) });
}
