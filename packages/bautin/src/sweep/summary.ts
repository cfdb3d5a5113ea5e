import { join } from 'node:path';
import type { Result, SpecialPoint } from '@bautin/diagrams';
import { ENDS, SPECIAL_TYPES } from '@bautin/results';
import { writeWhole } from '../command/files.ts';
import type { Plan } from './plan.ts';
import type { SweepRun } from './types.ts';

type Column = readonly [heading: string, cell: (point: SpecialPoint) => string | number | undefined];

/** Users' names have the prefixes that they have in a result's own CSV. */
function columnsOf({ param, variables }: Result): Column[] {
  return [
    ['point', ({ id }) => id],
    ['type', ({ type }) => type],
    ['branch', ({ branch }) => branch],
    ...Object.keys(param).flatMap((name): Column[] => [
      [`param.${name}`, ({ parameters }) => parameters[name]],
      [`error.${name}`, ({ error }) => error[name]],
    ]),
    ['period', ({ type, period }) => (SPECIAL_TYPES[type].limit ? 'Inf' : period)],
    ['criticality', ({ criticality }) => criticality],
    [
      'stability',
      ({ stable }) => (stable === undefined ? '' : stable === null ? 'unknown' : stable ? 'stable' : 'unstable'),
    ],
    ...(['state', 'min', 'max'] as const).flatMap((field) =>
      variables.map((name): Column => [`${field}.${name}`, (point) => point[field]?.[name]]),
    ),
  ];
}

export function statusOf({ result }: SweepRun): 'done' | 'incomplete' | 'failed' {
  if (!result) return 'failed';
  if (result.stopped) return 'incomplete';
  return result.branches.some(({ ends }) => ends.some(({ reason }) => ENDS[reason].failure)) ? 'incomplete' : 'done';
}

/** A row for each special point, and one for each value that has none. */
export class Summary {
  private readonly names: readonly string[];
  private readonly rows: (string | number | undefined)[][] = [];
  private columns: readonly Column[] = [];

  constructor({ over }: Plan) {
    this.names = over.map(([name]) => name);
  }

  add(run: SweepRun): void {
    const start = [...this.names.map((name) => run.values[name]), statusOf(run)];
    if (run.result && this.columns.length === 0) this.columns = columnsOf(run.result);
    const points = run.result?.special ?? [];
    if (points.length === 0) this.rows.push(start);
    for (const point of points) this.rows.push([...start, ...this.columns.map(([, cell]) => cell(point))]);
  }

  /** Returns the file's path. No cell needs quotes: each is a number, a fixed word or an identifier. */
  write(folder: string): string {
    const headings = [...this.names.map((name) => `over.${name}`), 'status', ...this.columns.map(([text]) => text)];
    const lines = [headings, ...this.rows].map((row) => `${headings.map((_, k) => row[k] ?? '').join(',')}\n`);
    const path = join(folder, 'summary.csv');
    writeWhole(path, lines.join(''));
    return path;
  }
}
