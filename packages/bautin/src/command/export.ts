import { existsSync, realpathSync } from 'node:fs';
import { join, parse } from 'node:path';
import { diagram, firstFixedPoint, firstResponseOf, stepsFromStart } from '@bautin/diagrams';
import {
  InputError,
  type Model,
  refuseDelays,
  saveModel,
  surveyNoise,
  totalsFor,
  withConditionsAlone,
} from '@bautin/equations';
import { boundaryToAuto, forcedToAuto, initialWarnings, toAuto, toOde, toSbml } from '@bautin/formats';
import type { EquilibriumPoint, ProfilePoint, Range } from '@bautin/results';
import { checkWritable, writeWhole } from './files.ts';
import type { Entries } from './flags/flag-values.ts';
import { givenRanges, ownRanges } from './flags/ranges.ts';
import { loadModel, type ModelFlags } from './loading/load-model.ts';
import { complain, print } from './terminal/terminal.ts';

interface ExportFlags extends ModelFlags {
  param?: Entries<Range>;
  out?: readonly string[];
  bvp?: boolean;
}

type Param = readonly [name: string, range: Range];

/** The solution at the model's own value of the parameter, or at the end of the range that is nearest to it. */
function firstProfile(model: Model, [varied, range]: Param): ProfilePoint {
  const own = { ...model.variables, ...model.parameters }[varied];
  const at = Math.min(Math.max(own, range[0]), range[1]);
  const { branches, warnings } = diagram(model, { param: { [varied]: range }, bvp: true, follow: [], maxSteps: 1 });
  const distance = ({ parameters }: ProfilePoint): number => Math.abs(parameters[varied] - at);
  const [first] = branches.flatMap(({ points }) => points).sort((a, b) => distance(a) - distance(b));
  if (!first) throw new InputError(`There is no solution for AUTO to start from. ${warnings.join(' ')}`);
  return first;
}

/** AUTO starts from the solution that a diagram starts from. */
function autoFiles(model: Model, [varied, range]: Param, stem: string, bvp: boolean): ReturnType<typeof toAuto> {
  if (bvp) return boundaryToAuto(model, varied, range, firstProfile(model, [varied, range]), stem);
  const param = { [varied]: range };
  if (model.discrete) return toAuto(model, varied, range, firstFixedPoint(model, { param }));
  if (model.forcing === undefined)
    return toAuto(
      model,
      varied,
      range,
      (stepsFromStart(model, { param }).next().value as { point: EquilibriumPoint }).point,
    );
  return forcedToAuto(model, varied, range, firstResponseOf(model, { param }), stem);
}

function odeFiles(model: Model, param: Param | undefined, bvp: boolean, stem?: string): ReturnType<typeof toOde> {
  const written = toOde(bvp ? withConditionsAlone(model) : model, { param, stem, fitsXppaut: true });
  for (const warning of written.warnings) complain(`Warning: ${warning}`);
  return written;
}

/** The file that was asked for, then those that belong beside it. */
function filesFor(path: string, model: Model, param: Param | undefined, bvp: boolean): [path: string, text: string][] {
  const { dir, name, ext } = parse(path);
  if (ext.toLowerCase() === '.ode') {
    const { text, tables } = odeFiles(model, param, bvp, name);
    return [[path, text], ...[...tables].map(([file, table]): [string, string] => [join(dir, file), table])];
  }
  if (/^\.(xml|sbml)$/i.test(ext)) {
    if (bvp) throw new InputError(`Cannot write ${path} with --bvp: SBML has no boundary conditions.`);
    const { text, warnings } = toSbml(model);
    for (const warning of warnings) complain(`Warning: ${warning}`);
    return [[path, text]];
  }
  if (ext !== '.f90') throw new InputError(`Cannot write ${path}: its name must end in .ode, .f90, .xml or .sbml.`);
  refuseDelays(model, 'An export to Fortran for AUTO');
  const [varied, range] = param ?? Object.entries(ownRanges(model, 1))[0];
  const { fortran, constants, orbit } = autoFiles(model, [varied, range], name, bvp);
  if (saveModel(model).events?.length) complain(`Warning: ${path} leaves out the events, which AUTO cannot follow.`);
  if (surveyNoise(model))
    complain(`Warning: ${path} has no noise: Wiener terms are 0 there, and random constants are drawn once.`);
  for (const warning of initialWarnings(model)) complain(`Warning: ${path}: ${warning}`);
  return [
    [path, fortran],
    [join(dir, `c.${name}`), constants],
    ...(orbit ? [[join(dir, `${name}.dat`), orbit] as [string, string]] : []),
  ];
}

export async function runExport(source: string, flags: ExportFlags): Promise<void> {
  const model = await loadModel(source, flags);
  const { bvp = false } = flags;
  if (flags.param && flags.param.length > 1)
    throw new InputError('An export has one varied parameter: give one --param.');
  const param = flags.param && Object.entries(givenRanges(flags.param, model, 1))[0];
  if (param && !(param[1][0] < param[1][1])) throw new InputError(`The range of "${param[0]}" must rise, as 0:1 does.`);
  if (param && totalsFor(model, [param[0]]).length) {
    throw new InputError(`An export cannot vary the conserved total "${param[0]}". Give its value with --set.`);
  }
  if (!flags.out) {
    const { text, tables } = odeFiles(model, param, bvp);
    if (tables.size) throw new InputError(`The tables of ${model.name} need files of their own: give --out NAME.ode.`);
    print(text);
  }
  const files = new Map(flags.out?.flatMap((path) => filesFor(path, model, param, bvp)));
  for (const path of files.keys()) {
    checkWritable(path);
    if (existsSync(path) && existsSync(source) && realpathSync(path) === realpathSync(source)) {
      throw new InputError(`Cannot write ${path}: it is the model's own file.`);
    }
  }
  for (const [path, text] of files) {
    writeWhole(path, text);
    print(`Wrote ${path}\n`);
  }
  for (const warning of model.warnings ?? []) complain(`Warning: ${warning}`);
}
