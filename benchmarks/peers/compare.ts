// A model's exports, run by the real programs, against bautin's results for the model itself.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagram } from 'bautin';
import { runCommand } from '../../tests/run-command.ts';
import { buildAuto, runAuto, withConstants } from './auto.ts';
import { readColumns, runXppaut } from './xppaut.ts';

const AUTO_TYPES: Readonly<Record<string, number>> = { LP: 2, HB: 3 };

export function bautin(folder: string, ...args: string[]): string {
  const { status, stdout, stderr } = runCommand(args, folder);
  if (status !== 0) throw new Error(`bautin ${args.join(' ')}: ${stderr}`);
  return stdout;
}

const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

/** The largest difference between the two `output.dat`, relative to the largest value in its column. */
export function compareWithXppaut(folder: string, model: string, flags: readonly string[]): number {
  bautin(folder, 'export', model, ...flags, '--out', 'exported.ode');
  const theirs = runXppaut(folder, 'exported.ode');
  const dt = readFileSync(join(folder, 'exported.ode'), 'utf8').match(/^@.* dt=-?([^,\s]+)/m)?.[1] as string;
  bautin(folder, 'simulate', model, ...flags, '--dt', dt, '--accuracy', '1e-11', '--out', 'ours.dat');
  const ours = readColumns(join(folder, 'ours.dat'));
  if (theirs.length !== ours.length || theirs[0].length !== ours[0].length) {
    throw new Error(`xppaut wrote ${theirs.length} × ${theirs[0].length}, bautin ${ours.length} × ${ours[0].length}.`);
  }
  return largest(
    ours[0].map((_, j) => {
      const size = largest(ours.map((row) => Math.abs(row[j]))) || 1;
      return largest(ours.map((row, i) => Math.abs(row[j] - theirs[i][j]) / size));
    }),
  );
}

export interface PointsCompared {
  folds: number;
  hopfs: number;
  /** From a point of either program to the nearest of its type of the other, relative to max(1, |parameter|). */
  distance: number;
}

function farthest(from: readonly number[], to: readonly number[]): number {
  return largest(from.map((a) => Math.min(...to.map((b) => Math.abs(a - b))) / Math.max(1, Math.abs(a))));
}

/** AUTO runs both ways from the exported start, with no other change to its constants. */
export function compareWithAuto(folder: string, model: string, flags: readonly string[]): PointsCompared {
  bautin(folder, 'export', model, ...flags, '--out', 'exported.f90');
  const { special, param }: Diagram = JSON.parse(
    bautin(folder, 'diagram', model, ...flags, '--follow', 'BP', '--json'),
  );
  const [[name, [low, high]]] = Object.entries(param);
  buildAuto(folder, 'exported.f90');
  const constants = readFileSync(join(folder, 'c.exported'), 'utf8');
  const step = Number(constants.match(/^DS = (.*)/m)?.[1]);
  const found = [step, -step]
    .flatMap((DS) => runAuto(folder, withConstants(constants, { DS })).points)
    .filter(({ values: [value] }) => value >= low && value <= high);
  const [folds, hopfs] = ['LP', 'HB'].map((type) => {
    const ours = special.filter((point) => point.type === type).map(({ parameters }) => parameters[name]);
    const theirs = found.filter((point) => point.type === AUTO_TYPES[type]).map(({ values }) => values[0]);
    return { count: ours.length, distance: Math.max(farthest(ours, theirs), farthest(theirs, ours)) };
  });
  return { folds: folds.count, hopfs: hopfs.count, distance: Math.max(folds.distance, hopfs.distance) };
}
