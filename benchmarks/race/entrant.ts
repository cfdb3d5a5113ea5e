import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Case } from '../../tests/conformance/cases.ts';
import { ROOT } from '../../tests/run-command.ts';

/** How one program did on one case. Times are in seconds. */
export interface Performance {
  warm: number;
  cold: number;
  steps: number;
  factorisations: number;
  /** The size of the largest mesh. */
  intervals: number;
  /** Peak resident memory. */
  megabytes: number;
  /** None if the answer is right. */
  faults: string[];
}

/** One program on one case. The programs take turns, so that a change in the machine's speed falls on both. */
export interface Entrant {
  /** Times it once more. */
  takeTurn(): void;
  finish(): Performance;
}

export interface Entry {
  model: string;
  /** As on the command line. */
  param: string;
  at: string;
  set: string[];
}

/** The model file and flags of a case. A flag that the race would not pass on to both programs is an error. */
export function entryOf({ model, args }: Case): Entry {
  const { values } = parseArgs({
    args: args.slice(1),
    options: { param: { type: 'string' }, at: { type: 'string' }, set: { type: 'string', multiple: true } },
  });
  const { param = '', at = '', set = [] } = values;
  return { model: join(ROOT, 'tests/conformance/models', model), param, at, set };
}
