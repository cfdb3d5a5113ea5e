import { modelSymmetry } from '@bautin/diagrams';
import {
  algebraicOf,
  boundarySystem,
  entryOf,
  InputError,
  type Inspection,
  inspectModel,
  intervalOf,
  type Model,
  type ModelEvent,
  type SavedModel,
  saveModel,
  surveyNoise,
} from '@bautin/equations';
import { alignColumns, describeNoise, describeSymmetry, toJson } from '@bautin/formats';
import { loadModel, type ModelFlags } from './loading/load-model.ts';
import { print } from './terminal/terminal.ts';

/** Enough to compare with another program's, and short of the rounding. */
const rounded = (value: number): string => `${Number(value.toPrecision(12))}`;

/** A row for each name, with its values and what the model says of it. */
function table(model: Model, headings: string[], ...columns: Readonly<Record<string, number>>[]): string {
  const rows = Object.keys(columns[0]).map((name) => [
    name,
    ...columns.map((column) => rounded(column[name])),
    entryOf(model.units, name) ?? '',
    entryOf(model.ranges, name)?.join(':') ?? '',
    entryOf(model.descriptions, name) ?? '',
  ]);
  return alignColumns([...headings, 'unit', 'range', 'description'], rows);
}

function describeEvent(event: ModelEvent): string {
  const { when, direction = 1, set, isCondition, atStart, delay, priority, cancellable, remember = {} } = event;
  const listing = (formulas: ModelEvent['set']): string =>
    Object.entries(formulas)
      .map(([name, formula]) => `${name} = ${formula}`)
      .join('; ');
  const change = isCondition
    ? 'turns true'
    : ['falls through 0', 'is 0 at the start', 'rises through 0'][direction + 1];
  const parts = [
    `when ${when} ${change}${atStart ? ' or has done so at the start' : ''}`,
    listing(remember) && `remembering ${listing(remember)}`,
    delay && `after a delay of ${delay}`,
    priority && `with priority ${priority}`,
    cancellable && 'unless its condition lapses first',
    listing(set),
  ];
  return `Event: ${parts.filter(Boolean).join(', ')}`;
}

function describeSimulation({ simulation = {}, events = [] }: SavedModel): string {
  const settings = Object.entries(simulation).map(([name, value]) => `--${name} ${value}`);
  return [...(settings.length ? [`Simulation: ${settings.join(' ')}`] : []), ...events.map(describeEvent)].join('\n');
}

/** A network may have thousands. */
const MOST_DELAYS = 60;

function describeDelays({ variables, parameters, history }: SavedModel, delays: Inspection['delays'] = []): string {
  const rows = delays
    .slice(0, MOST_DELAYS)
    .map(({ variable, lag, value, dependsOn }) => [
      variable,
      lag,
      rounded(value),
      dependsOn ? `the ${dependsOn}` : '',
      entryOf(history, variable) ?? rounded(entryOf(variables, variable) ?? parameters[variable]),
    ]);
  const rest = delays.length > MOST_DELAYS ? `\nand ${delays.length - MOST_DELAYS} more delays` : '';
  return alignColumns(['delayed', 'by', 'initial lag', 'varies with', 'history'], rows) + rest;
}

/** A fault in the conditions is no fault of the model, which serves every other task. */
function describeBoundary(model: Model): string {
  if (!model.boundary) return '';
  const { conditions, integrals = [], free = [] } = model.boundary;
  const [left, right] = intervalOf(model);
  const lines = [
    ...(conditions.length > 0 ? [`Boundary conditions, with x at t = ${left} and x' at t = ${right}:`] : []),
    ...conditions.map((formula) => `  ${formula} = 0`),
    ...integrals.map((formula) => `  integral of ${formula} = 0`),
    ...(free.length > 0 ? [`Free: ${free.join(', ')}`] : []),
  ];
  try {
    boundarySystem(model, []);
    return lines.join('\n');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [...lines, `Warning: --bvp would fail. ${error.message}`].join('\n');
  }
}

export async function runCheck(source: string, flags: ModelFlags & { json?: boolean }): Promise<void> {
  const model = await loadModel(source, flags);
  const inspection = inspectModel(model);
  const symmetry = modelSymmetry(model);
  const algebraic = algebraicOf(model);
  const noise = surveyNoise(model);
  if (flags.json) {
    const { description, citation, descriptions, units, ranges } = model;
    process.stdout.write(
      toJson({
        ...inspection,
        ...(algebraic.length > 0 && { algebraic }),
        history: saveModel(model).history,
        symmetry,
        noise,
        description,
        citation,
        descriptions,
        units,
        ranges,
        boundary: model.boundary,
      }),
    );
    return;
  }
  const { variables, parameters, rhs, aux, conserved, warnings } = inspection;
  const part = (isAlgebraic: boolean): Record<string, number> =>
    Object.fromEntries(Object.entries(variables).filter(([name]) => algebraic.includes(name) === isAlgebraic));
  const sections = [
    [model.name, model.description].filter(Boolean).join(': '),
    table(model, ['variable', 'initial value', model.discrete ? 'next value' : 'rate of change'], part(false), rhs),
    table(model, ['algebraic unknown', 'initial value', 'guess'], part(true), model.variables),
    algebraic.map((name) => `Constraint: 0 = ${model.equations?.[name]}`).join('\n'),
    table(model, ['parameter', 'value'], parameters),
    table(model, ['output', 'initial value'], aux),
    describeDelays(model, inspection.delays),
    describeSimulation(model),
    noise && describeNoise(noise),
    describeBoundary(model),
    conserved.map(({ name, text }) => `Conserved: ${name} = ${text}`).join('\n'),
    symmetry && describeSymmetry(symmetry),
    warnings.map((warning) => `Warning: ${warning}`).join('\n'),
    model.citation && `From ${model.citation}`,
  ];
  print(`${sections.filter((section) => section?.trim()).join('\n\n')}\n`);
}
