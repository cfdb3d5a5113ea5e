// A run of xppaut with CVODE, and its processor time.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProgram } from '../peers/programs.ts';
import { runXppaut } from '../peers/xppaut.ts';

/** A run this much shorter does all but the integration: it starts, reads the model, and writes as many rows. */
const IDLE = 1e-9;

export interface Task {
  readonly text: string;
  readonly time: number;
  readonly intervals: number;
}

export interface Tolerances {
  readonly relative: number;
  readonly absolute: number;
}

function write(folder: string, { text, time, intervals }: Task, { relative, absolute }: Tolerances): string {
  const method = `meth=cvode,tol=${relative.toExponential(3)},atol=${absolute.toExponential(3)}`;
  const output = `total=${time},dt=${time / intervals},maxstor=${intervals + 10},bound=1e9`;
  writeFileSync(join(folder, 'model.ode'), `${text}@ ${method}\n@ ${output}\n`);
  return 'model.ode';
}

/** Each row holds the time and the variables. */
export function xppautRows(folder: string, task: Task, tolerances: Tolerances): number[][] {
  return runXppaut(folder, write(folder, task, tolerances));
}

function processorSeconds(folder: string, file: string): number {
  // Node does not tell the processor time of a child, and the shell does.
  const script = 'TIMEFORMAT="%3U %3S"; time xppaut "$0" -silent >/dev/null 2>&1';
  const [user, system] = runProgram(folder, 'bash', ['-c', script, file]).output.replaceAll(',', '.').split(' ');
  return Number(user) + Number(system);
}

/** Of the integration alone. */
export function xppautSeconds(folder: string, task: Task, tolerances: Tolerances): number {
  const [whole, idle] = [task, { ...task, time: IDLE * task.time }].map((each) =>
    processorSeconds(folder, write(folder, each, tolerances)),
  );
  return whole - idle;
}
