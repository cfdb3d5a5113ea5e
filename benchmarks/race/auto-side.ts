import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from '../../tests/conformance/cases.ts';
import { LAUNCHER } from '../../tests/run-command.ts';
import { type AutoRun, buildAuto, runAuto, withConstants } from '../peers/auto.ts';
import { isInstalled, runProgram } from '../peers/programs.ts';
import { faultsOfAuto, followsCycles, typeOf } from './auto-answer.ts';
import { type Entrant, entryOf, type Performance } from './entrant.ts';
import { constantsOf, DEFAULTS, type PlannedRun } from './plans.ts';
import { median } from './sampling.ts';

/** A row of `fort.9` after a Newton iteration: branch, point, iteration from 1, parameter, norm. */
const ITERATION = /^ *-?\d+ +-?\d+ +[1-9]\d* +\S+E\S+ +\S+E\S+ *$/gm;

/** A run, with the input that repeats it. */
interface Replayed extends AutoRun {
  constants: string;
  restart: string;
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

function replay(folder: string, exported: string, plan: readonly PlannedRun[]): Replayed[] {
  const runs: Replayed[] = [];
  for (const planned of plan) {
    const { from } = planned;
    const start = from && runs[from.run].points.filter((point) => typeOf(point) === from.type)[from.index];
    if (from && !start) throw new Error(`AUTO's run ${from.run} has no ${from.type} of index ${from.index}.`);
    const constants = withConstants(constantsOf(exported, planned), { IRS: start?.label ?? 0 });
    const restart = from ? runs[from.run].solutions : '';
    runs.push({ ...runAuto(folder, constants, restart), constants, restart });
  }
  return runs;
}

/** Repeats a run, untimed, with diagnostics on. The memory is NaN without GNU time. */
function inspect(folder: string, { constants, restart }: Replayed): { iterations: number; megabytes: number } {
  writeFileSync(join(folder, 'fort.2'), withConstants(constants, { IID: 2 }));
  writeFileSync(join(folder, 'fort.3'), restart);
  const [program, ...args] = [...(isInstalled('time') ? ['time', '-f', 'peak %M'] : []), './auto.exe'];
  const kibibytes = Number(runProgram(folder, program, args).output.match(/^peak (\d+)$/m)?.[1]);
  const iterations = readFileSync(join(folder, 'fort.9'), 'utf8').match(ITERATION)?.length ?? 0;
  return { iterations, megabytes: (kibibytes * 1024) / 1e6 };
}

/** AUTO, built in `folder` on the output of `bautin export`, replaying a plan. */
export function enterAuto(problem: Case, plan: readonly PlannedRun[], folder: string): Entrant {
  const { model, param, set } = entryOf(problem);
  const flags = ['--param', param, ...set.flatMap((setting) => ['--set', setting]), '--out', 'model.f90'];
  runProgram(folder, process.execPath, [LAUNCHER, 'export', model, ...flags]);
  const exported = readFileSync(join(folder, 'c.model'), 'utf8');
  const samples: { building: number; runs: Replayed[]; idle: AutoRun[] }[] = [];
  return {
    takeTurn(): void {
      const building = buildAuto(folder, 'model.f90');
      const runs = replay(folder, exported, plan);
      // Runs of two steps measure what a warm process would not pay: starting, and reading the files.
      const idle = runs.map(({ constants, restart }) => runAuto(folder, withConstants(constants, { NMX: 2 }), restart));
      samples.push({ building, runs, idle });
    },
    finish(): Performance {
      const [running, idling] = (['runs', 'idle'] as const).map((kind) =>
        sum(plan.map((_, index) => median(samples.map((sample) => sample[kind][index].seconds)))),
      );
      const [{ runs }] = samples;
      const points = runs.map((run) => run.points);
      const inspections = runs.map((run) => inspect(folder, run));
      return {
        warm: running - idling,
        cold: median(samples.map(({ building }) => building)) + running,
        steps: sum(points.map(({ length }) => length - 1)),
        factorisations: sum(inspections.map(({ iterations }) => iterations)),
        intervals: Math.max(
          0,
          ...plan.filter(followsCycles).map(({ constants }) => Number(constants.NTST ?? DEFAULTS.NTST)),
        ),
        megabytes: Math.max(...inspections.map(({ megabytes }) => megabytes)),
        faults: faultsOfAuto(problem, plan, points),
      };
    },
  };
}
