// AUTO restarts from the solutions that bautin writes, and must find the points that bautin does.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagram, SpecialType } from 'bautin';
import { buildAuto, runAuto, withConstants } from './auto.ts';
import { bautin } from './compare.ts';

export interface Restart {
  readonly model: string;
  /** Of `export` and `diagram` both. */
  readonly flags: readonly string[];
  /** The value of the parameter at which `from` is sought, if that is a `UZ`. */
  readonly at?: number;
  /** The type of the point to restart from, and the kind of its branch. */
  readonly from: readonly [type: SpecialType, kind: string];
  readonly constants: Readonly<Record<string, string | number>>;
  /** The type of the point that AUTO must then find, here and in its own numbers. */
  readonly finds: readonly [type: SpecialType, auto: number];
}

const CYCLES = { IPS: 2, ICP: '[1, 11]', NTST: 100, NMX: 1500 };
const LOAD = ['--bvp', '--param', 'lambda=0.1:4'];

export const RESTARTS: readonly Restart[] = [
  {
    model: 'atri',
    flags: ['--param', 'mu=0:0.6'],
    at: 0.1,
    from: ['UZ', 'equilibrium'],
    constants: {},
    finds: ['HB', 3],
  },
  {
    model: 'atri',
    flags: ['--param', 'mu=0.4:0.6'],
    from: ['HB', 'equilibrium'],
    constants: CYCLES,
    finds: ['LPC', 5],
  },
  {
    model: 'atri',
    flags: ['--param', 'mu=0.4:0.6'],
    at: 0.45,
    from: ['UZ', 'cycle'],
    constants: CYCLES,
    finds: ['LPC', 5],
  },
  {
    model: 'hodgkin-huxley',
    flags: ['--param', 'iapp=0:20'],
    at: 12,
    from: ['UZ', 'cycle'],
    constants: { ...CYCLES, NMX: 300 },
    finds: ['LPC', 5],
  },
  {
    model: 'rossler',
    flags: ['--param', 'a=0.05:0.38'],
    from: ['PD', 'cycle'],
    constants: { ...CYCLES, ISW: -1 },
    finds: ['PD', 7],
  },
  { model: 'bratu', flags: LOAD, at: 2, from: ['UZ', 'bvp'], constants: {}, finds: ['LP', 5] },
  {
    model: 'weighted-bratu',
    flags: ['--bvp', '--param', 'p=0.1:40'],
    at: 2,
    from: ['UZ', 'bvp'],
    constants: {},
    finds: ['LP', 5],
  },
];

/** From the first such point that AUTO finds, going either way, to the nearest other one here, relative to max(1, |parameter|). */
export function restartInAuto(folder: string, file: string, { flags, at, from, constants, finds }: Restart): number {
  bautin(folder, 'export', file, ...flags, '--out', 'exported.f90');
  const asked = at === undefined ? [] : ['--at', `${at}`];
  bautin(folder, 'diagram', file, ...flags, ...asked, '--out', 'run.json', '--out', 's.exported');
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const { special, branches }: Diagram = JSON.parse(read('run.json'));
  const start = special.find(({ type, branch }) => type === from[0] && branches[branch - 1].kind === from[1]);
  if (!start) throw new Error(`The diagram has no ${from[0]} to restart from.`);
  buildAuto(folder, 'exported.f90');
  // A file of data would take the place of the restart.
  const own = read('c.exported').replace(/^dat = .*\n/m, '');
  const step = Number(own.match(/^DS = (.*)/m)?.[1]);
  const theirs = [step, -step].flatMap((DS) => {
    const { points } = runAuto(folder, withConstants(own, { ...constants, DS, IRS: start.id }), read('s.exported'));
    return points.find(({ type }) => type === finds[1])?.values[0] ?? [];
  });
  const ours = special.filter((point) => point.type === finds[0] && point !== start);
  const values = ours.map(({ parameters }) => Object.values(parameters)[0]);
  return Math.min(...theirs.flatMap((a) => values.map((b) => Math.abs(a - b) / Math.max(1, Math.abs(a)))));
}
