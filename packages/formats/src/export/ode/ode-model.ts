// A model as an .ode file.

import {
  boundarySystem,
  type Declaration,
  InputError,
  listDelays,
  listed,
  listFormulas,
  type Model,
  type ModelTable,
  type SavedModel,
  saveModel,
  surveyNoise,
} from '@bautin/equations';
import type { Range } from '@bautin/results';
import { initialWarnings, volumeWarnings } from '../omissions.ts';
import { commentText, LONG, ShortNames } from '../short-names.ts';
import { withStartCopies } from '../start-copies.ts';
import { delayLines } from './ode-delays.ts';
import { eventLines, eventWarnings } from './ode-events.ts';
import { MAX_LINE, OdeFormulas, RESERVED } from './ode-formulas.ts';
import { refuseOversize, spareParameters } from './ode-limits.ts';
import { noiseLines, refuseDrawnFunctions, withNoiseOptions } from './ode-noise.ts';

export interface OdeExport {
  readonly text: string;
  /** The files of the tables, by name. XPPAUT looks for them in its working directory. */
  readonly tables: ReadonlyMap<string, string>;
  /** The name in the file of each variable and parameter. */
  readonly names: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

export interface OdeExportOptions {
  /** The parameter for XPPAUT's AUTO, which takes the first that is declared. Default: that of the first range. */
  readonly param?: readonly [name: string, range: Range];
  /** What the files of tables are named after. Default: the model. */
  readonly stem?: string;
  /** Keeps within the sizes that XPPAUT can read, and scales its absolute tolerance, which `parseOde` does not need. */
  readonly fitsXppaut?: boolean;
  /** Keeps names that are too long for XPPAUT, and that `parseOde` reads. */
  readonly hasLongNames?: boolean;
}

const LIST_WIDTH = 100;
const DEFAULT_OUTPUTS = 2000;
/** Tighter than in `simulate`, since XPPAUT's absolute tolerance does not follow the size of a variable. */
const DEFAULT_TOLERANCE = 1e-10;
/** Below this size, that absolute tolerance leaves fewer than the seven digits that XPPAUT prints. */
const SMALL = 1e-3;

/** A list over as many lines as it needs. */
function listLines(keyword: string, items: readonly (readonly [string, string | number])[]): string[] {
  const lines: string[] = [];
  for (const item of items.map((pair) => pair.join('='))) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + item.length < LIST_WIDTH) lines[last] += `, ${item}`;
    else lines.push(`${keyword} ${item}`);
  }
  return lines;
}

/** What `simulate` does by default. XPPAUT's own defaults would stop at a bound of 100, or after 5000 points. */
function runOptions(
  { simulation = {}, discrete }: SavedModel,
  usesTime: boolean,
  size: number,
): [string, string | number][] {
  const { time = 100, start = 0, transient = 0, accuracy = DEFAULT_TOLERANCE } = simulation;
  const dt = discrete ? 1 : (simulation.dt ?? Math.abs(time) / DEFAULT_OUTPUTS);
  // With CVODE, XPPAUT takes `tol` for the absolute tolerance and `atol` for the relative one.
  const tol = usesTime || size === 1 ? accuracy : Number((accuracy * size).toPrecision(15));
  return Object.entries({
    total: Math.abs(time),
    dt: Math.sign(time) * dt,
    ...(start !== 0 && { t0: start }),
    ...(transient !== 0 && { trans: start + Math.sign(time) * transient }),
    // CVODE can step over a whole stimulus, and misreads delays; the Rosenbrock method stops at each output.
    ...(discrete ? { meth: 'discrete' } : { meth: usesTime ? 'stiff' : 'cvode', tol, atol: accuracy }),
    bound: 1e30,
    maxstor: Math.ceil(Math.abs(time) / dt) + 10,
  });
}

/** The power of ten above the initial values, if all are small, as concentrations in mol/l are. Otherwise 1. */
function sizeOf({ variables }: SavedModel): number {
  const largest = Object.values(variables).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest > 0 && largest < SMALL ? 10 ** Math.ceil(Math.log10(largest)) : 1;
}

/** XPPAUT has one period for all its angles, so those with another than the first go undeclared. */
function angleOptions({ angles = {} }: SavedModel, names: ShortNames): [string, string | number][] {
  const entries = Object.entries(angles) as [string, number][];
  const folded = entries.filter(([, period]) => period === entries[0][1]);
  return folded.length > 0
    ? [...folded.map(([name]): [string, string] => ['fold', names.of(name)]), ['tor_per', entries[0][1]]]
    : [];
}

function readsTime({ formula, argumentNames }: Declaration): boolean {
  return !argumentNames.includes('t') && formula.some((step) => step.kind === 'name' && step.name === 't');
}

function rangeOptions([low, high]: Range): [string, number][] {
  return Object.entries({ parmin: low, parmax: high, autoxmin: low, autoxmax: high });
}

function tableText({ from, to, values, interpolation = 'linear' }: ModelTable): string {
  return `${[{ linear: '', step: 'i', cubic: 's' }[interpolation] + values.length, from, to, ...values].join('\n')}\n`;
}

/** Whether `bdry` lines can say what the model's conditions do: they have the interval of a run, and nothing more. */
function hasPlainConditions(model: Model): boolean {
  const { boundary, simulation: { start = 0, time = 100 } = {} } = model;
  if (!boundary || boundary.integrals?.length || boundary.free?.length) return false;
  try {
    const [left, right] = boundarySystem(model, []).boundary.interval;
    return left === start && Math.abs(start + time - right) <= Number.EPSILON * (Math.abs(left) + Math.abs(right));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function conditionLines(model: Model, formulas: OdeFormulas): string[] {
  if (!hasPlainConditions(model))
    return model.boundary ? ['# The boundary conditions are left out: export with --bvp for them.'] : [];
  return (model.boundary?.conditions ?? []).map((text, i) => {
    const line = `bdry ${formulas.condition(text, Object.keys(model.variables))}`;
    if (line.length <= MAX_LINE) return line;
    throw new InputError(
      `boundary.conditions.${i} is too long for a line of an .ode file, with its definitions written out.`,
    );
  });
}

/** What the model says of itself and of its names, and which names had to change. */
function comments(model: SavedModel, pairs: readonly (readonly [string, string])[]): string[] {
  const [descriptions, units] = [{ ...model.labels, ...model.descriptions }, model.units].map(
    (texts) => new Map(Object.entries(texts ?? {})),
  );
  const notes = pairs.flatMap(([name, short]) => {
    const parts = [name !== short && `stands for ${name}`, descriptions.get(name), units.get(name)].filter(Boolean);
    return parts.length ? `${short}: ${parts.join('; ')}` : [];
  });
  // The format has no statement for it.
  const forcing = model.forcing && `Periodic in t: give bautin --forcing "${model.forcing}"`;
  return [model.name, model.description, model.citation, forcing, ...notes].flatMap((text) =>
    // At a square bracket XPPAUT would look for an array, even here.
    text ? `# ${commentText(text).replaceAll('[', '(').replaceAll(']', ')')}` : [],
  );
}

export function toOde(definition: Model, options: OdeExportOptions = {}): OdeExport {
  const model = saveModel(definition);
  const { declarations, copies } = withStartCopies(model, listFormulas(definition));
  const noise = surveyNoise(definition);
  refuseDrawnFunctions(declarations, noise);
  const { wiener = [], markov = [], constants = [], initial: drawn = [] } = noise ?? {};
  const inSection = (wanted: Declaration['section']): Map<string, Declaration> =>
    new Map(declarations.filter(({ section }) => section === wanted).map((each) => [each.name, each]));
  const [equations, outputs] = (['equations', 'aux'] as const).map(inSection);
  const byPath = new Map(declarations.map((each) => [`${each.section}.${each.name}`, each]));
  const [variables, parameters] = [Object.keys(model.variables), Object.keys(model.parameters)];
  const { algebraic = [] } = model;
  const differential = variables.filter((name) => !algebraic.includes(name));
  if (options.fitsXppaut && differential.length === 0)
    throw new InputError(`${model.name} has only constraints, and XPPAUT needs a differential equation.`);
  const tables = Object.entries(model.tables ?? {});
  const tableNames = tables.map(([name]) => name);
  const values = [...variables, ...parameters];
  const declared = [
    ...values,
    ...wiener,
    ...copies.keys(),
    ...inSection('definitions').keys(),
    ...inSection('functions').keys(),
    ...tableNames,
  ];
  const rules = options.hasLongNames ? LONG : undefined;
  const names = new ShortNames(declared, RESERVED, rules);
  const pairs = declared.map((name) => [name, names.of(name)] as const);
  // Outputs have names of their own, which may repeat the others. But an event would set an output in place of its parameter.
  const targets = (model.events ?? []).flatMap(({ set }) =>
    Object.keys(set).filter((name) => Object.hasOwn(model.parameters, name)),
  );
  const outputNames = new ShortNames(
    [...outputs.keys()],
    [...RESERVED, ...targets.map((name) => names.of(name))],
    rules,
  );

  const own = Object.entries(model.ranges ?? {}).find(([name]) => parameters.includes(name));
  const [first, range] = options.param ?? own ?? [];
  if (first !== undefined && !parameters.includes(first)) {
    throw new InputError(`"${first}" is a variable, and an .ode file cannot freeze one. Export to .f90 for that.`);
  }
  const ordered = first === undefined ? parameters : [...new Set([first, ...parameters])];
  const others = wiener.length + constants.length + copies.size;
  const spare = new Set(options.fitsXppaut ? spareParameters(model, ordered, others) : []);
  const warnings = [
    ...initialWarnings(definition),
    ...volumeWarnings(definition),
    ...eventWarnings(model),
    ...(spare.size > 0
      ? [`XPPAUT has no room for ${listed([...spare])} as parameters, so they are fixed variables.`]
      : []),
    ...[...copies].map(
      ([copy, name]) => `${names.of(copy)} is the first value of ${names.of(name)}: change both together.`,
    ),
  ];

  const delayed = listDelays(definition).map(({ variable }) => variable);
  const formulas = new OdeFormulas(names, [...values, ...wiener, ...copies.keys()], tableNames, delayed);
  for (const name of spare) formulas.defineNumber(name, model.parameters[name]);
  for (const declaration of declarations) {
    if (declaration.section === 'definitions') formulas.define(declaration, constants.includes(declaration.name));
    if (declaration.section === 'functions') formulas.declareFunction(declaration);
  }
  const statement = (declaration?: Declaration): string => formulas.write(declaration as Declaration, 'statement');
  const statements = [
    ...differential
      .filter((name) => !markov.includes(name))
      .map((name) => `${names.of(name)}'=${statement(equations.get(name))}`),
    ...algebraic.map((name) => `0=${statement(equations.get(name))}`),
    ...algebraic.map((name) => `solve ${names.of(name)}=${model.variables[name]}`),
    ...[...outputs].map(([name, output]) => `aux ${outputNames.of(name)}=${statement(output)}`),
    ...eventLines(model, names, formulas, declarations),
    ...noiseLines(model, drawn, names, (path) => formulas.write(byPath.get(path) as Declaration, 'event')),
    ...conditionLines(definition, formulas),
  ];

  const histories = inSection('history');
  const past = delayLines(definition, names, (name) => {
    const text = histories.has(name) ? formulas.write(histories.get(name) as Declaration, 'event') : undefined;
    if (!text || text.length < MAX_LINE) return text;
    throw new InputError(`history.${name} is too long for a line of an .ode file, with its definitions written out.`);
  });

  if (options.fitsXppaut) refuseOversize(model, variables.length + formulas.fixedCount + outputs.size);
  const stem = (options.stem ?? model.name).replace(/[^\w-]+/g, '_').slice(0, 40);
  const fileOf = (table: string): string => `${stem}-${names.of(table)}.tab`;
  const valuesOf = (list: readonly string[], record: Readonly<Record<string, number>>): [string, number][] =>
    list.map((name) => [names.of(name), record[name]]);
  const lines = [
    ...comments(model, [...pairs, ...[...outputs.keys()].map((name) => [name, outputNames.of(name)] as const)]),
    ...warnings.map((warning) => `# ${commentText(warning)}`),
    ...listLines('par', [
      ...valuesOf(
        ordered.filter((name) => !spare.has(name)),
        model.parameters,
      ),
      ...[...copies].map(([copy, name]) => [names.of(copy), model.parameters[name]] as const),
    ]),
    ...past,
    ...listLines('init', valuesOf(differential, model.variables)),
    ...tableNames.map((name) => `table ${names.of(name)} ${fileOf(name)}`),
    ...formulas.lines,
    ...statements,
    ...listLines('@', angleOptions(model, names)),
    ...listLines(
      '@',
      withNoiseOptions(
        runOptions(model, past.length > 0 || declarations.some(readsTime), options.fitsXppaut ? sizeOf(model) : 1),
        model,
        noise,
      ),
    ),
    ...listLines('@', range ? rangeOptions(range) : []),
    'done',
  ];
  return {
    text: `${lines.join('\n')}\n`,
    tables: new Map(tables.map(([name, table]) => [fileOf(name), tableText(table)])),
    names: new Map(pairs.slice(0, values.length)),
    warnings,
  };
}
