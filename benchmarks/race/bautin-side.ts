import { join } from 'node:path';
import { type Case, runCase } from '../../tests/conformance/cases.ts';
import { ROOT } from '../../tests/run-command.ts';
import { runProgram } from '../peers/programs.ts';
import type { Entrant, Performance } from './entrant.ts';
import { median } from './sampling.ts';
import type { WarmResult } from './warm.ts';

type Command = ReturnType<typeof runCase>;

/** The built library and command with their defaults. Both answers must pass the whole case. */
export function enterBautin(problem: Case): Entrant {
  const commands: Command[] = [];
  return { takeTurn: () => commands.push(runCase(problem)), finish: () => performanceOf(problem, commands) };
}

/** Times the library too, which needs one long run. */
function performanceOf(problem: Case, commands: readonly Command[]): Performance {
  const { output } = runProgram(ROOT, join(ROOT, 'node_modules/.bin/jiti'), ['benchmarks/race/warm.ts', problem.name]);
  const library: WarmResult = JSON.parse(output.split('\n')[0]);
  return {
    ...library,
    cold: median(commands.map(({ seconds }) => seconds)),
    megabytes: Math.max(...commands.map(({ megabytes }) => megabytes)),
    faults: [...new Set([library, ...commands].flatMap(({ faults }) => faults))],
  };
}
