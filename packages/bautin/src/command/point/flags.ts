// The flags of the commands that work on one point of a saved result.
import { SENSITIVITY_OPTIONS, SOLUTION_OPTIONS } from '@bautin/diagrams';
import { type Command, InvalidArgumentError } from 'commander';
import { collectPaths } from '../flags/flag-values.ts';
import { addFlags } from '../flags/option-flags.ts';
import { addPicture, addPoint, jsonOption } from '../flags/shared-flags.ts';

/** A formula may hold commas, so these are only repeated. */
function collectFormulas(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const parts = text.match(/^\s*(\w+)'?\s*=(.*\S.*)$/s);
  if (!parts) throw new InvalidArgumentError('Write it as name=formula, like "v=v_other - v".');
  if (Object.hasOwn(earlier, parts[1])) throw new InvalidArgumentError(`"${parts[1]}" has a formula already.`);
  return { ...earlier, [parts[1]]: parts[2].trim() };
}

function addResult(command: Command): Command {
  command.argument('<result>', 'a .json file of diagram or curves').usage('<result> --point <id> [options]');
  return addPoint(command.optionsGroup('What to compute:'), "the special point's number in the table");
}

export function addSolutionFlags(command: Command): Command {
  addFlags(addResult(command), SOLUTION_OPTIONS, { coupling: collectFormulas });
  return addPicture(command, 'solution').addOption(jsonOption());
}

export function addSensitivityFlags(command: Command): Command {
  return addFlags(addResult(command), SENSITIVITY_OPTIONS)
    .optionsGroup('Output:')
    .option('-o, --out <file>', 'write .csv or .json; repeatable', collectPaths)
    .addOption(jsonOption());
}
