import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, type Run, runCommand } from '../run-command.ts';
import { type Expectations, judge, type Verdict } from './judge.ts';

export interface Case extends Expectations {
  name: string;
  tier: number;
  /** A file in models/. */
  model: string;
  /** Where the equations and the expected values come from, and how exact those are. */
  source: string;
  /** The command and its flags, without the model. */
  args: string[];
}

const FOLDER: string = join(ROOT, 'tests/conformance');

/** Every file in cases/ is a case that the product must pass. */
export function readCases(): Case[] {
  return readdirSync(join(FOLDER, 'cases'))
    .map((file): Case => JSON.parse(readFileSync(join(FOLDER, 'cases', file), 'utf8')))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function runCase(problem: Case): Verdict & Pick<Run, 'seconds' | 'megabytes'> {
  const [command, ...flags] = problem.args;
  const run = runCommand([command, join(FOLDER, 'models', problem.model), ...flags, '--json']);
  const { seconds, megabytes } = run;
  if (run.status === 0) return { ...judge(problem, JSON.parse(run.stdout)), seconds, megabytes };
  return { faults: [`exit status ${run.status}: ${run.stderr.trim()}`], worstError: Number.NaN, seconds, megabytes };
}
