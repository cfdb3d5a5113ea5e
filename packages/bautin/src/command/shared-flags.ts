// The flags that several commands take.
import { MODEL_OPTIONS, type Table } from '@bautin/options';
import { type Command, Option } from 'commander';
import { SWEEP_OPTIONS } from '../sweep/table.ts';
import { collectNames, collectPaths, collectSwept, readRange, readShard } from './flag-values.ts';
import { addFlags, withoutModel } from './option-flags.ts';

export function addComputation(command: Command, table: Table): Command {
  return addFlags(command.optionsGroup('What to compute:'), withoutModel(table));
}

export function addModel(command: Command): Command {
  command.argument('<model>', 'a built-in name, an .ode file, a .ts, .js or .mjs plugin, or an installed package');
  return addFlags(command.optionsGroup('The model:'), MODEL_OPTIONS);
}

export function addSweep(command: Command): Command {
  addFlags(command.optionsGroup('A sweep:'), SWEEP_OPTIONS, { over: collectSwept, shard: readShard });
  command.options.find(({ long }) => long === '--folder')?.conflicts('json');
  return command;
}

export function addPicture(command: Command, y: string): Command {
  command
    .optionsGroup('The picture:')
    .option('--y <name>', y, collectNames)
    .option('--xlim <low:high>', 'zoom on the x axis', readRange)
    .option('--ylim <low:high>', 'zoom on the y axis', readRange)
    .option('--xlog', 'a logarithmic x axis')
    .option('--ylog', 'a logarithmic y axis');
  return addOutput(command);
}

export function addAllPoints(command: Command): Command {
  return command
    .optionsGroup('The picture:')
    .option('--all-points', 'name every special point, branch and warning of a crowded result');
}

export function addAcross(command: Command): Command {
  return command
    .optionsGroup('The picture:')
    .option('--x <name>', 'a variable to put across a simulation, in place of time');
}

export function addOutput(command: Command): Command {
  return command
    .optionsGroup('The picture:')
    .option('--title <text>', 'a title above the picture')
    .option('--xlabel <text>', 'the title of the x axis')
    .option('--ylabel <text>', 'the title of the y axis')
    .optionsGroup('Output:')
    .option(
      '-o, --out <file>',
      "write .svg, .png, .csv, .json, XPPAUT's .dat or AUTO's b.NAME; repeatable (default: an SVG)",
      collectPaths,
    );
}

export function jsonOption(): Option {
  return new Option('--json', 'print one JSON document, and write no file').conflicts('out');
}
