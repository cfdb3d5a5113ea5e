// The flags that several commands take.
import { MODEL_OPTIONS, rowsFor, type Table } from '@bautin/options';
import { type PictureTask, PLOT_OPTIONS } from '@bautin/plot';
import { type Command, Option } from 'commander';
import { PNG_OPTIONS } from '../../pictures/types.ts';
import { SWEEP_OPTIONS } from '../../sweep/table.ts';
import {
  collectAngles,
  collectChoice,
  collectColours,
  collectNames,
  collectPaths,
  collectSwept,
  readId,
  readShard,
} from './flag-values.ts';
import { addFlags, withoutModel } from './option-flags.ts';

export function addComputation(command: Command, table: Table): Command {
  return addFlags(command.optionsGroup('What to compute:'), withoutModel(table));
}

const START_AT_POINT = 'with a saved result: take the parameters and the initial state of this special point';

/** `point` is the help for `--point`, or `false` for a command without it. */
export function addModel(command: Command, point: string | false = START_AT_POINT): Command {
  command.argument(
    '<model>',
    'a built-in name, an .ode or SBML file, a .ts, .js or .mjs plugin, a package, or a saved result',
  );
  addFlags(command.optionsGroup('The model:'), MODEL_OPTIONS, { angle: collectAngles }).option(
    '--set-file <file>',
    "parameters and the initial state from XPPAUT's .set file; --set and --init override it",
    collectPaths,
  );
  return point ? addPoint(command, point) : command;
}

/** The flags that `loadResult` and `loadPoint` read. */
export function addPoint(command: Command, help: string): Command {
  return command
    .option('--point <id>', help, readId)
    .option('--model <model>', "the saved result's model, if that is a plain function");
}

export function addSweep(command: Command): Command {
  addFlags(command.optionsGroup('A sweep:'), SWEEP_OPTIONS, { over: collectSwept, shard: readShard });
  command.options.find(({ long }) => long === '--folder')?.conflicts('json');
  return command;
}

const PICTURE_READERS = {
  y: collectNames,
  branches: collectChoice,
  markers: collectChoice,
  labels: collectChoice,
  profiles: collectChoice,
  colours: collectColours,
};

export function addPicture(command: Command, task: PictureTask): Command {
  addFlags(command.optionsGroup('The picture:'), rowsFor(PLOT_OPTIONS, task), PICTURE_READERS)
    .optionsGroup('Output:')
    .option(
      '-o, --out <file>',
      "write .svg, .png, .pdf, .csv, .json, XPPAUT's .dat or AUTO's b.NAME and s.NAME; repeatable (default: an SVG)",
      collectPaths,
    );
  return addFlags(command, PNG_OPTIONS);
}

export function jsonOption(): Option {
  return new Option('--json', 'print one JSON document, and write no file').conflicts('out');
}
