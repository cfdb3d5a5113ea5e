import { defineModel, FieldError, type Model, type ModelEvent, type ModelTable, withComputed } from '@bautin/equations';
import { boundaryOf } from './boundary.ts';
import { Constants, NO_BINDINGS } from './compile/constants.ts';
import { historyLines, withHistory } from './compile/delays.ts';
import { drawnStarts, noiseFormulasOf, noiseOf, rateLines } from './compile/noise.ts';
import { Program } from './compile/program.ts';
import { Unfolder } from './compile/unfold.ts';
import { anglesOf, defaultsOf, hasDiscreteMethod, keepsPast } from './options.ts';
import type { Report } from './report.ts';
import type { Scope } from './scope.ts';
import type { Assignment, Contents, GlobalEvent } from './statements.ts';
import type { Passage } from './text/passage.ts';

/** The fields of a model that go by name, and the statement behind each entry. */
class Fields {
  readonly places: Map<string, Passage> = new Map();
  private readonly entries: Map<string, Map<string, number | string | ModelTable>> = new Map([
    ['parameters', new Map()],
  ]);

  add(field: string, name: string, value: number | string | ModelTable, place: Passage, key: string = name): void {
    this.entries.set(field, (this.entries.get(field) ?? new Map()).set(key, value));
    this.places.set(`${field}.${name}`, place);
  }

  define(name: string, argumentNames: readonly string[], text: string, place: Passage): void {
    if (argumentNames.length === 0) this.add('definitions', name, text, place);
    else this.add('functions', name, text, place, `${name}(${argumentNames.join(', ')})`);
  }

  toObject(): object {
    return Object.fromEntries([...this.entries].map(([field, entries]) => [field, Object.fromEntries(entries)]));
  }
}

/** The model that a file describes, once all its names are in `scope`. */
export function assemble(name: string, contents: Contents, scope: Scope, report: Report): Model {
  const declared = scope.all;
  if (!declared.some(({ role }) => role === 'equation')) {
    report.fail(undefined, "There is no differential equation, such as x'=-x.");
  }
  const own = [...declared, ...contents.entries.filter(({ role }) => role === 'aux' || role === 'initial')].filter(
    (each) => 'formula' in each,
  );
  const remembers = keepsPast(contents.options);
  const histories = historyLines(contents, remembers);
  const rates = rateLines(contents);
  const program = new Program(
    [...own, ...rates.flat(2), ...histories, ...contents.events.flatMap(({ when, jumps }) => [when, ...jumps])],
    scope,
    report,
    remembers,
  );
  refuseMovingConstants(program, report);
  const variables = initialState(contents, program, report);
  const unfolder = new Unfolder(program, report);
  const fields = new Fields();
  for (const assignment of own) addFormula(assignment, program, unfolder, fields, report);
  const events = contents.events.map((event) => eventOf(event, scope, unfolder, report));
  const history = new Map(histories.map((line) => [line, unfolder.textOf(line)]));
  for (const { name, place } of histories) fields.places.set(`history.${scope.get(name)?.name}`, place);
  const random = noiseFormulasOf(contents, rates, program, unfolder);
  for (const each of unfolder.instances) fields.define(each.name, each.argumentNames, each.text, each.place);
  for (const [pinned, place] of unfolder.pinned) {
    if (events.some(({ set }) => Object.hasOwn(set, pinned)))
      report.fail(place, `"${pinned}" ${SHAPES}, so no event can set it.`);
    report.warn(place, `The parameter "${pinned}" ${SHAPES}, so it is read as a "number": change it in the file.`);
  }
  const isFree = ({ role, name }: { role: string; name: string }): boolean =>
    role === 'parameter' && !unfolder.pinned.has(name);
  for (const each of declared) {
    if (each.role === 'table') fields.add('tables', each.name, each.samples, each.place);
    else if ('value' in each && isFree(each)) fields.add('parameters', each.name, each.value, each.place);
    else if ('value' in each) fields.define(each.name, [], String(each.value), each.place);
  }
  const discrete = contents.discrete ?? hasDiscreteMethod(contents.options);
  const variable = (written: string): string | undefined => {
    const declaration = scope.get(written);
    return declaration?.role === 'equation' ? declaration.name : undefined;
  };
  const defaults = {
    ...(discrete && { discrete }),
    ...(contents.algebraic && { algebraic: contents.algebraic }),
    ...anglesOf(contents.options, variable, report),
    ...defaultsOf(contents.options, declared.find(isFree)?.name, discrete, report),
  };
  const boundary = boundaryOf(contents.conditions, defaults.simulation, program, report);
  const noise = noiseOf(contents, random, program, unfolder, defaults, report);
  const { warnings } = report;
  const fixedAtStart = tablesUnderEvents(events, program, unfolder);
  const optional = {
    ...boundary,
    ...(events.length > 0 && { events }),
    ...(fixedAtStart.length > 0 && { fixedAtStart }),
    ...(warnings.length > 0 && { warnings }),
  };
  try {
    const model = defineModel({ name, variables, ...fields.toObject(), ...defaults, ...noise, ...optional } as Model);
    return withComputed(withHistory(model, history, contents, scope, report));
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const event = contents.events[Number(/^events\.(\d+)/.exec(error.field)?.[1])];
    return report.fail(fields.places.get(error.field) ?? event?.when.place, error.problem);
  }
}

/** XPPAUT does not compute a table again when an event sets one of its parameters. Gives the functions for their samples. */
function tablesUnderEvents(events: readonly ModelEvent[], program: Program, { instances }: Unfolder): string[] {
  const users = program.usersOf(events.flatMap(({ set }) => Object.keys(set)));
  const samples = new Set(
    users.filter(({ madeFor, argumentNames }) => madeFor === 'table' && argumentNames?.[0] === 't'),
  );
  const plain = [...samples].filter((sample) => !program.folded.has(sample));
  return [...plain, ...instances.filter(({ of }) => samples.has(of))].map(({ name }) => name);
}

const SHAPES = 'decides the terms of a sum, a shift or a recursion';

function addFormula(
  assignment: Assignment,
  program: Program,
  unfolder: Unfolder,
  fields: Fields,
  report: Report,
): void {
  const { role, name, argumentNames = [], place } = assignment;
  if (role === 'initial' || (role === 'function' && program.folded.has(assignment))) return;
  if (role === 'aux' && fields.places.has(`aux.${name}`))
    report.warn(place, `This aux "${name}" replaces an earlier one.`);
  const text = unfolder.textOf(assignment);
  if (role === 'equation' || role === 'aux') fields.add(role === 'aux' ? 'aux' : 'equations', name, text, place);
  else fields.define(name, argumentNames, text, place);
}

/** XPPAUT updates neither derived parameters nor tables during a run, so one that uses the state is no function of it. */
function refuseMovingConstants({ moving }: Program, report: Report): void {
  for (const [{ role, name, madeFor, place }, cause] of moving) {
    const subject = role === 'derived' ? `The derived parameter "${name}"` : madeFor === 'table' && 'The table';
    if (subject) report.fail(place, `${subject} uses "${cause}", which changes in time.`);
  }
}

function initialState(contents: Contents, program: Program, report: Report): Record<string, number> {
  const { scope } = program;
  const state = new Map(scope.all.filter(({ role }) => role === 'equation').map(({ name }) => [name, 0]));
  const variable = (name: string, place: Passage): string => {
    const declaration = scope.get(name);
    return declaration?.role === 'equation'
      ? declaration.name
      : report.unknown(place, name, [...state.keys()], 'variable');
  };
  for (const { name, value, place } of contents.initialValues) state.set(variable(name, place), value);
  const constants = new Constants(program, report, state);
  const drawn = drawnStarts(contents, program);
  for (const entry of contents.entries) {
    if (entry.role !== 'initial') continue;
    constants.place = entry.place;
    const value = drawn.has(entry) ? 0 : (constants.peek(program.codeOf(entry), NO_BINDINGS)?.value ?? Number.NaN);
    if (!Number.isFinite(value)) report.fail(entry.formula, `The initial value of "${entry.name}" is not finite.`);
    state.set(variable(entry.name, entry.place), value);
  }
  return Object.fromEntries(state);
}

function eventOf(
  { direction, when, jumps }: GlobalEvent,
  scope: Scope,
  unfolder: Unfolder,
  report: Report,
): ModelEvent {
  const canJump = ({ role }: { role: string }): boolean => role === 'equation' || role === 'parameter';
  const set = new Map<string, string>();
  for (const jump of jumps) {
    const target = scope.get(jump.name);
    if (!target) {
      const known = scope.all.filter(canJump).map(({ name }) => name);
      report.unknown(jump.place, jump.name, known, 'variable or parameter');
    }
    if (!canJump(target))
      report.fail(jump.place, `An event sets variables and parameters, and "${jump.name}" is neither.`);
    if (set.has(target.name)) report.fail(jump.place, `The event sets "${jump.name}" twice. Join the two assignments.`);
    set.set(target.name, unfolder.textOf(jump));
  }
  return { when: unfolder.textOf(when), direction, set: Object.fromEntries(set), sees: 'variables' };
}
