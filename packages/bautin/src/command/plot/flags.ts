// The flags of `plot`. Their order matters: each `--panel` begins a section with results and flags of its own.
import { InputError } from '@bautin/equations';
import { CELL_OPTIONS, GRID_OPTIONS } from '@bautin/plot';
import { Command } from 'commander';
import { collectPaths } from '../flags/flag-values.ts';
import { addFlags } from '../flags/option-flags.ts';
import { addPicture } from '../flags/shared-flags.ts';
import type { Section } from './run.ts';

const PANEL = '--panel';

export function addPlotFlags(command: Command, results: string): Command {
  command
    .argument(results, '.json files from --out or --json')
    .optionsGroup('Overlays and panels:')
    .option('--name <text>', "a result's name in the legend; repeat for each, in their order", collectPaths)
    .option(PANEL, 'begin a panel: the results and options of the picture that follow are its own');
  return addPicture(addFlags(command, { ...GRID_OPTIONS, ...CELL_OPTIONS }), 'saved');
}

/** `args` have been parsed as a whole, so each flag is known and its value has the right form. */
export function sectionsOf(args: readonly string[]): Section[] {
  const starts = [-1, ...args.flatMap((arg, k) => (arg === PANEL ? k : []))];
  return starts.map((start, k) => {
    const command = addPlotFlags(new Command(), '[results...]').configureOutput({ outputError: () => {} });
    command.exitOverride(({ message }) => {
      throw new InputError(message.replace(/^error: /, ''));
    });
    command.parse(args.slice(start + 1, starts[k + 1]), { from: 'user' });
    return { files: command.args, flags: command.opts() };
  });
}
