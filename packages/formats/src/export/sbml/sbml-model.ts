// A model as SBML Level 3 Version 2. It has no reactions, so each quantity is a `parameter`, with a rule if it changes.
import { type Declaration, listFormulas, type Model, type SavedModel, saveModel, surveyNoise } from '@bautin/equations';
import { volumeWarnings } from '../omissions.ts';
import { ShortNames } from '../short-names.ts';
import { withStartCopies } from '../start-copies.ts';
import { eventLines } from './events.ts';
import { IDS, SbmlFormulas } from './formulas.ts';
import { element, listOf, notes } from './markup.ts';
import { choice, id, math, number, operator, refuse, type Term, TIME, ZERO } from './terms.ts';

export interface SbmlExport {
  readonly text: string;
  /** The id in the file of each variable and parameter. */
  readonly names: ReadonlyMap<string, string>;
  /** The names that had to change, and what the file leaves out. */
  readonly warnings: readonly string[];
}

/** It is a valid id, but most simulators take it for the time. */
const RESERVED = ['time'];

function refuseOtherClasses(model: Model): void {
  if (model.discrete) refuse(`The map ${model.name}`, 'its time is continuous');
  const noise = surveyNoise(model);
  const [first] = noise ? [noise.wiener, noise.markov, noise.draws, noise.constants, noise.initial].flat() : [];
  if (first) refuse(`The noise of "${first}"`, 'its core has no random numbers');
}

function omissions({ angles = {}, boundary, forcing, simulation: { start = 0 } = {} }: SavedModel): string[] {
  return [
    start !== 0 && `A run in SBML starts at the time 0, which stands for t = ${start}.`,
    forcing !== undefined && `SBML cannot declare the period of the forcing, ${forcing}.`,
    Object.keys(angles).length > 0 && `SBML cannot declare angles: ${Object.keys(angles).join(', ')}.`,
    boundary !== undefined && 'The boundary conditions are left out.',
  ].filter((text) => text !== false);
}

export function toSbml(definition: Model): SbmlExport {
  const model = saveModel(definition);
  const { declarations, copies } = withStartCopies(model, listFormulas(definition));
  refuseOtherClasses(definition);
  const { variables, parameters, algebraic = [], events = [], tables = {} } = model;
  const inSection = (wanted: Declaration['section']): Map<string, Declaration> =>
    new Map(declarations.filter(({ section }) => section === wanted).map((each) => [each.name, each]));
  const [definitions, equations, histories, starts] = (['definitions', 'equations', 'history', 'initial'] as const).map(
    inSection,
  );
  const values = [...Object.keys(variables), ...Object.keys(parameters)];
  const declared = new Set([
    ...values,
    ...copies.keys(),
    ...definitions.keys(),
    ...inSection('functions').keys(),
    ...Object.keys(tables),
  ]);
  // An output that only shows the quantity of its name is that quantity. Any other of such a name needs an id of its own.
  const outputs = [...inSection('aux').values()].filter(
    ({ name, text }) => !declared.has(name) || text.trim() !== name,
  );
  const ids = new ShortNames([...declared, ...outputs.map(({ name }) => name)], RESERVED, IDS);
  const outputIds = outputs.map(({ name }) => (declared.has(name) ? ids.fresh(name) : ids.of(name)));

  const formulas = new SbmlFormulas(model, [...values, ...copies.keys()], ids);
  for (const declaration of declarations) {
    if (declaration.section === 'definitions') formulas.define(declaration);
    if (declaration.section === 'functions') formulas.declareFunction(declaration);
  }
  const assigned = (variable: string, value: Term): string[] => element('assignmentRule', { variable }, math(value));
  const rules = [
    ...[...formulas.definitions].flatMap(([variable, value]) => assigned(variable, value)),
    ...outputs.flatMap((output, i) => assigned(outputIds[i], formulas.numberOf(output))),
    ...Object.keys(variables).flatMap((name) => {
      const content = math(formulas.numberOf(equations.get(name) as Declaration));
      return algebraic.includes(name)
        ? element('algebraicRule', {}, content)
        : element('rateRule', { variable: ids.of(name) }, content);
    }),
  ];
  const initially = (symbol: string, value: Term): string[] => element('initialAssignment', { symbol }, math(value));
  const initial = [
    ...[...copies].flatMap(([copy, name]) => initially(ids.of(copy), id(ids.of(name)))),
    ...values.flatMap((name) => {
      const [past, first] = [histories, starts]
        .map((section) => section.get(name))
        .map((each) => each && formulas.numberOf(each));
      // An initial assignment holds at all times up to 0, which is where a delay finds it.
      const value = past ? choice(operator('lt', TIME, ZERO), past, first ?? number(variables[name])) : first;
      return value ? initially(ids.of(name), value) : [];
    }),
  ];
  const jumps = eventLines(model, ids, formulas, inSection('events'));

  const [labels, descriptions, units] = [model.labels, model.descriptions, model.units].map(
    (texts) => new Map(Object.entries(texts ?? {})),
  );
  const quantity = (name: string, own: string, constant: boolean, value?: number): string[] => {
    const description = descriptions.get(name);
    const title = labels.get(name) ?? description ?? (own === name ? undefined : name);
    return element(
      'parameter',
      { id: own, name: title, value, constant },
      notes([description === title ? undefined : description, units.get(name) && `Unit: ${units.get(name)}`]),
    );
  };
  const set = new Set(events.flatMap((event) => Object.keys(event.set)));
  const quantities = [
    ...Object.entries(variables).flatMap(([name, value]) => quantity(name, ids.of(name), false, value)),
    ...Object.entries(parameters).flatMap(([name, value]) => quantity(name, ids.of(name), !set.has(name), value)),
    ...[...copies.keys()].flatMap((copy) => quantity(copy, ids.of(copy), true)),
    ...[...definitions.keys()].flatMap((name) => quantity(name, ids.of(name), false)),
    ...outputs.flatMap(({ name }, i) => quantity(name, outputIds[i], false)),
  ];

  const changes = [
    ...[...declared].map((name) => [name, ids.of(name)]),
    ...outputs.map(({ name }, i) => [name, outputIds[i]]),
  ]
    .filter(([name, own]) => name !== own)
    .map(([name, own]) => `${own} for "${name}"`);
  const warnings = [
    ...(changes.length > 0 ? [`The SBML has the id ${changes.join(', ')}.`] : []),
    ...omissions(model),
    ...volumeWarnings(definition),
  ];
  const content = element('model', { id: ids.fresh(model.name), name: model.name }, [
    ...notes([model.description, model.citation, ...warnings]),
    ...listOf('FunctionDefinitions', formulas.functionLines),
    ...listOf('Parameters', quantities),
    ...listOf('InitialAssignments', initial),
    ...listOf('Rules', rules),
    ...listOf('Events', jumps),
  ]);
  const root = element(
    'sbml',
    { xmlns: 'http://www.sbml.org/sbml/level3/version2/core', level: 3, version: 2 },
    content,
  );
  return {
    text: `<?xml version="1.0" encoding="UTF-8"?>\n${root.join('\n')}\n`,
    names: new Map(values.map((name) => [name, ids.of(name)])),
    warnings,
  };
}
