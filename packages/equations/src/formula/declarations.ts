import { eventFormulas } from '../events/fields.ts';
import { FieldError, InputError } from '../input-error.ts';
import type { FormulaModel } from '../model.ts';
import { suggestName, TIME } from '../names.ts';
import { noiseFormulas } from '../noise/fields.ts';
import { type BuiltIn, callablesOf } from './built-ins.ts';
import { parseFormula } from './parse.ts';
import { type Formula, ORDINARY_GRAMMAR, type Step } from './syntax.ts';
import { isName, MAX_TERMS } from './tokens.ts';

/** One formula of a model. */
export interface Declaration {
  readonly section:
    | 'equations'
    | 'definitions'
    | 'functions'
    | 'aux'
    | 'events'
    | 'history'
    | 'initial'
    | 'volumes'
    | 'noise';
  readonly name: string;
  /** The names of a function's arguments, or of what an event remembers; otherwise empty. */
  readonly argumentNames: readonly string[];
  readonly text: string;
  readonly formula: Formula;
}

/** The names that formulas may use. A declared name comes before a built-in one. */
interface Scope {
  readonly values: ReadonlySet<string>;
  readonly named: ReadonlyMap<string, Declaration>;
  readonly callables: ReadonlyMap<string, BuiltIn>;
  readonly outputs: ReadonlySet<string>;
}

export function fieldOf({ section, name }: Pick<Declaration, 'section' | 'name'>): string {
  return `${section}.${name}`;
}

/** Refuses a model whose count of terms has passed the limit at this formula. */
export function checkSize(terms: number, declaration: Declaration): void {
  if (terms > MAX_TERMS)
    throw new FieldError(fieldOf(declaration), `Written out, the model has more than ${MAX_TERMS} terms.`);
}

/** Parses a model's formulas and checks every name in them. Each comes after the definitions and functions that it uses. */
export function readDeclarations(model: FormulaModel): Declaration[] {
  const sections = ['definitions', 'functions', 'equations', 'aux', 'history', 'initial', 'volumes'] as const;
  let terms = 0;
  const read = (section: Declaration['section'], key: string, text: string): Declaration => {
    const declaration = readDeclaration(section, key, text);
    terms += declaration.formula.length;
    checkSize(terms, declaration);
    return declaration;
  };
  const all = sections.flatMap((section) =>
    Object.entries(model[section] ?? {}).map(([key, text]) => read(section, key, text as string)),
  );
  for (const [i, event] of (model.events ?? []).entries())
    for (const [key, text, argumentNames = []] of eventFormulas(event))
      all.push({ ...read('events', `${i}.${key}`, text), argumentNames });
  for (const [key, text] of noiseFormulas(model)) all.push(read('noise', key, text));
  const values = new Set([...Object.keys(model.variables), ...Object.keys(model.parameters), TIME]);
  for (const name of model.noise?.wiener ?? []) values.add(name);
  const named = new Map<string, Declaration>();
  for (const declaration of all) {
    const { section, name } = declaration;
    if (section !== 'definitions' && section !== 'functions') continue;
    if (!isName(name)) throw new FieldError(fieldOf(declaration), `"${name}" cannot be a name in formulas.`);
    if (values.has(name) || named.has(name)) throw new FieldError(fieldOf(declaration), `The name "${name}" is taken.`);
    named.set(name, declaration);
  }
  const taken = Object.keys(model.tables ?? {}).find((name) => values.has(name) || named.has(name));
  if (taken) throw new FieldError(`tables.${taken}`, `The name "${taken}" is taken.`);
  const stray = model.fixedAtStart?.find((name) => !named.has(name));
  if (stray !== undefined)
    throw new FieldError(
      'fixedAtStart',
      `"${stray}" is no definition or function. ${suggestName(stray, [...named.keys()])}`,
    );
  const scope = {
    values: values.add('pi'),
    named,
    callables: callablesOf(model),
    outputs: new Set(Object.keys(model.aux ?? {})),
  };
  return sortByDependency(new Map(all.map((declaration) => [declaration, dependencies(declaration, scope)])));
}

function readDeclaration(section: Declaration['section'], key: string, text: string): Declaration {
  const [name, ...argumentNames] = section === 'functions' ? readHead(key) : [key];
  try {
    return { section, name, argumentNames, text, formula: parseFormula(text, ORDINARY_GRAMMAR) };
  } catch (error) {
    throw error instanceof InputError ? new FieldError(fieldOf({ section, name }), error.message) : error;
  }
}

/** The name of a function, then those of its arguments. */
function readHead(head: string): string[] {
  const match = /^([^(]*)\((.*)\)$/.exec(head.trim());
  const names = match ? [match[1], ...match[2].split(',')].map((name) => name.trim()) : [head];
  const field = `functions.${names[0]}`;
  if (!match || !names.every(isName)) throw new FieldError(field, `"${head}" is not a head of the form "f(x, y)".`);
  if (new Set(names.slice(1)).size < names.length - 1) throw new FieldError(field, `"${head}" repeats an argument.`);
  return names;
}

function dependencies(declaration: Declaration, scope: Scope): Declaration[] {
  const used: Declaration[] = [];
  for (const step of declaration.formula) {
    if (step.kind !== 'name' && step.kind !== 'call') continue;
    if (step.kind === 'name' && declaration.argumentNames.includes(step.name)) continue;
    const problem = step.kind === 'name' ? faultOfName(step.name, declaration, scope) : faultOfCall(step, scope);
    if (problem) throw new FieldError(fieldOf(declaration), problem);
    const target = scope.named.get(step.name);
    if (target?.section === (step.kind === 'name' ? 'definitions' : 'functions')) used.push(target);
  }
  return used;
}

function faultOfName(name: string, user: Declaration, scope: Scope): string | undefined {
  const section = scope.named.get(name)?.section;
  if (section === 'definitions' || scope.values.has(name)) return undefined;
  if (section || scope.callables.has(name)) return `"${name}" is a function, and needs its arguments in brackets.`;
  if (scope.outputs.has(name)) return `"${name}" is an aux output, which formulas cannot use.`;
  const known = [...user.argumentNames, ...scope.values, ...namesIn(scope, 'definitions')];
  const hint = /^\d/.test(name) ? 'A product needs its "*".' : suggestName(name, known);
  return `Unknown name "${name}". ${hint}`;
}

function faultOfCall({ name, count }: Step & { kind: 'call' }, scope: Scope): string | undefined {
  const own = scope.named.get(name);
  const wanted = own?.section === 'functions' ? own.argumentNames.length : scope.callables.get(name)?.count;
  if (wanted === count) return undefined;
  if (wanted) return `"${name}" takes ${wanted} argument${wanted === 1 ? '' : 's'}, not ${count}.`;
  if (own || scope.values.has(name)) return `"${name}" is not a function. A product needs its "*".`;
  return `Unknown function "${name}". ${suggestName(name, [...namesIn(scope, 'functions'), ...scope.callables.keys()])}`;
}

function namesIn(scope: Scope, section: Declaration['section']): string[] {
  return [...scope.named.values()].filter((each) => each.section === section).map((each) => each.name);
}

/** Depth first, on a stack of its own, since chains of definitions may be long. */
function sortByDependency(unvisited: ReadonlyMap<Declaration, Declaration[]>): Declaration[] {
  const sorted = new Set<Declaration>();
  const entered = new Set<Declaration>();
  for (const root of unvisited.keys()) {
    const path = [root];
    while (path.length > 0) {
      const current = path[path.length - 1];
      entered.add(current);
      const next = unvisited.get(current)?.pop();
      if (!next) sorted.add(path.pop() as Declaration);
      else if (!entered.has(next)) path.push(next);
      else if (!sorted.has(next)) {
        const circle = [...path.slice(path.indexOf(next)), next].map((each) => each.name).join(' -> ');
        throw new FieldError(fieldOf(next), `"${next.name}" is defined in terms of itself: ${circle}.`);
      }
    }
  }
  return [...sorted];
}
