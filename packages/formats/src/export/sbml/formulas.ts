// A model's formulas as MathML, with the functions that they call.
import type { Declaration, SavedModel } from '@bautin/equations';
import { type NameRules, ShortNames } from '../short-names.ts';
import { type Builder, DEFINED, INFIX, INLINE, minus, plus, tableTerm } from './built-ins.ts';
import { element } from './markup.ts';
import {
  asNumber,
  bounded,
  call,
  id,
  idsIn,
  isDelay,
  math,
  number,
  PI,
  partsOf,
  refuse,
  substituted,
  type Term,
  TIME,
} from './terms.ts';

/** SBML's type SId. */
export const IDS: NameRules = { first: /^[a-z_]/i, longest: Number.POSITIVE_INFINITY, ignoresCase: false };

/** Stands for an argument until its id is chosen. No id of a file is spelt so. */
export const placeholder = (name: string): string => `(${name})`;

/** Takes a model's definitions and functions in order of dependency. */
export class SbmlFormulas {
  /** The `functionDefinition` elements. */
  readonly functionLines: string[] = [];
  /** By id. */
  readonly definitions: Map<string, Term> = new Map();
  private readonly ids: ShortNames;
  private readonly values: Map<string, Term>;
  private readonly functions: Map<string, Builder> = new Map();
  private readonly functionIds: string[] = [];

  /** `names` are those of the values that have no formula. */
  constructor({ simulation: { start = 0 } = {}, tables = {} }: SavedModel, names: readonly string[], ids: ShortNames) {
    this.ids = ids;
    this.values = new Map([
      ['pi', PI],
      ['t', start === 0 ? TIME : plus(TIME, number(start))],
      ...names.map((name) => [name, id(ids.of(name))] as const),
    ]);
    for (const [name, table] of Object.entries(tables)) {
      const body = bounded(tableTerm(table, id(placeholder('x'))), `tables.${name}`);
      this.functions.set(name, this.declared(ids.of(name), ['x'], body));
    }
  }

  define(declaration: Declaration): void {
    const own = this.ids.of(declaration.name);
    this.definitions.set(own, this.numberOf(declaration));
    this.values.set(declaration.name, id(own));
  }

  declareFunction(declaration: Declaration): void {
    const { name, argumentNames } = declaration;
    const body = this.numberOf(declaration);
    // A function takes values, and a delay needs the formula of its argument.
    const writtenOut: Builder = (...args) =>
      substituted(body, new Map(argumentNames.map((local, i) => [placeholder(local), asNumber(args[i])])));
    const hasDelay = partsOf(body).some(isDelay);
    this.functions.set(name, hasDelay ? writtenOut : this.declared(this.ids.of(name), argumentNames, body));
  }

  /** A number or a truth value. */
  termOf({ section, name, formula, argumentNames }: Declaration): Term {
    const field = `${section}.${name}`;
    const stack: Term[] = [];
    for (const step of formula) {
      if (step.kind === 'number') stack.push(number(step.value));
      else if (step.kind === 'name')
        stack.push(
          argumentNames.includes(step.name) ? id(placeholder(step.name)) : (this.values.get(step.name) as Term),
        );
      else if (step.kind === 'call') stack.push(this.builder(step.name, field)(...stack.splice(-step.count)));
      else if (step.kind === 'infix') stack.push((INFIX.get(step.symbol) as Builder)(...stack.splice(-2)));
      else if (step.symbol === '-') stack.push(minus(stack.pop() as Term));
    }
    return bounded(stack[0], field);
  }

  numberOf(declaration: Declaration): Term {
    return asNumber(this.termOf(declaration));
  }

  /** `values` by id, and with them every definition that they change, written out. */
  withDefinitions(values: ReadonlyMap<string, Term>, isKept?: Parameters<typeof substituted>[2]): Map<string, Term> {
    const all = new Map(values);
    for (const [name, body] of values.size > 0 ? this.definitions : []) {
      const changed = substituted(body, all, isKept);
      if (changed !== body) all.set(name, changed);
    }
    return all;
  }

  /** The ids on which a term depends, through definitions too. */
  sourcesOf(root: Term): Set<string> {
    const sources = idsIn(root);
    for (const name of sources) for (const other of idsIn(this.definitions.get(name) ?? id(name))) sources.add(other);
    return sources;
  }

  private builder(name: string, field: string): Builder {
    const known = this.functions.get(name) ?? INLINE.get(name);
    if (known) return known;
    const [argumentNames, build] = DEFINED.get(name) ?? refuse(field, `its MathML has no function "${name}"`);
    const body = build(...argumentNames.map((local) => id(placeholder(local))));
    const builder = this.declared(this.ids.fresh(name), argumentNames, body);
    this.functions.set(name, builder);
    return builder;
  }

  /** A function in SBML sees only its arguments, so the model's values that it reads, and the time, become further ones. */
  private declared(name: string, argumentNames: readonly string[], body: Term): Builder {
    const own = argumentNames.map(placeholder);
    const captured = [...idsIn(body)].filter((each) => !own.includes(each));
    const locals = new ShortNames([], [...this.functionIds, name, 'time'], IDS);
    const wanted = [...argumentNames, ...captured.map((each) => (each === TIME.text ? 't' : each))];
    const bound = wanted.map((each) => locals.fresh(each));
    const closed = substituted(body, new Map([...own, ...captured].map((each, i) => [each, id(bound[i])])));
    this.functionIds.push(name);
    for (const line of element('functionDefinition', { id: name }, math(closed, bound))) this.functionLines.push(line);
    return (...args) => call(name, [...args.map(asNumber), ...captured.map(id)]);
  }
}
