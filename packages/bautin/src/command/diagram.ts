// The commands that follow branches: `diagram` and `curves`.

import { type CurvesOptions, curves, type DiagramOptions, diagram, type Range, type Result } from '@bautin/diagrams';
import { InputError } from '@bautin/equations';
import type { Entries, SweptValues } from './flag-values.ts';
import { failuresOf, type JobFlags, runJob } from './job.ts';
import { loadModel, type ModelFlags } from './load-model.ts';
import { givenRanges, ownRanges } from './ranges.ts';
import { optimiseSooner } from './tuning.ts';

/** The options of the library that both commands pass on. */
type SharedOptions = Omit<DiagramOptions, 'follow' | 'verify' | 'set' | 'init'>;

export interface SharedFlags extends ModelFlags, JobFlags, Omit<SharedOptions, 'param' | 'bounds' | 'progress'> {
  param?: Entries<Range>;
  bounds?: Entries<Range>;
  over?: Entries<SweptValues>;
  threads?: number;
  folder?: string;
  shard?: readonly [k: number, n: number];
}

/** `own` holds the options that only one of the two commands has. */
async function run(source: string, flags: SharedFlags, count: 1 | 2, own: object): Promise<void> {
  const stray = (['threads', 'folder', 'shard'] as const).find((name) => flags[name] !== undefined);
  if (stray && !flags.over) throw new InputError(`--${stray} belongs to a sweep: give --over too.`);
  // In a sweep `--set` goes with each value, since a conserved total must be set after the parameters.
  const model = await loadModel(source, flags.over ? {} : flags);
  const param = flags.param ? givenRanges(flags.param, model, count) : ownRanges(model, count);
  const bounds = flags.bounds && Object.fromEntries(flags.bounds);
  const { at, search, nodeFocus, fromCycle, maxDoublings, accuracy, maxPeriod, maxSteps } = flags;
  const options = {
    param,
    at,
    bounds,
    search,
    nodeFocus,
    fromCycle,
    maxDoublings,
    accuracy,
    maxPeriod,
    maxSteps,
    ...own,
  };
  const job = {
    kind: count === 1 ? 'diagram' : 'curves',
    names: [model.name, ...Object.keys(param)],
    subject: { variables: Object.keys(model.variables).filter((name) => !Object.hasOwn(param, name)), param },
  } as const;
  if (flags.over) return (await import('./sweep.ts')).runOver(model, options, flags, job);
  optimiseSooner();
  await runJob<Result>(flags, {
    ...job,
    compute: (progress) =>
      count === 1 ? diagram(model, { ...options, progress }) : curves(model, { ...options, progress }),
    failures: failuresOf,
  });
}

export function runDiagram(
  source: string,
  flags: SharedFlags & Pick<DiagramOptions, 'follow' | 'verify'>,
): Promise<void> {
  const { follow, verify } = flags;
  return run(source, flags, 1, { follow, verify });
}

export function runCurves(
  source: string,
  flags: SharedFlags & Pick<CurvesOptions, 'follow' | 'neutralSaddles' | 'switchCurves'>,
): Promise<void> {
  const { follow, neutralSaddles, switchCurves } = flags;
  return run(source, flags, 2, { follow, neutralSaddles, switchCurves });
}
