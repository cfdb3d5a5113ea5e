// The equations as the editor shows them: the draft, with the values of the sliders in place of its own.
import { entryOf, type SavedModel } from '@bautin/equations';
import { outlineOf, type Span } from '@bautin/formats';
import { spellingIn } from '../source.ts';
import { defaultValue, modelWithValues, presentValue, type Work } from '../work.ts';

type Change = readonly [span: Span, text: string];

function changed(text: string, changes: readonly Change[]): string {
  const lastFirst = changes.toSorted(([[a]], [[b]]) => b - a);
  return lastFirst.reduce((whole, [[from, to], part]) => whole.slice(0, from) + part + whole.slice(to), text);
}

/** Finds the number that `text` has for a name of the model. */
function numbersIn(text: string, { source }: Work): (name: string) => Change | undefined {
  const { values } = outlineOf(text);
  return (name) => {
    const span = values.get(spellingIn(source, name).toLowerCase());
    return span && [span, text.slice(...span)];
  };
}

function draftWith(work: Work, values: Work['values']): string {
  const numberOf = numbersIn(work.draft, work);
  const changes = Object.entries(values).flatMap(([name, value]): Change[] => {
    const own = numberOf(name);
    return own && Number(own[1]) !== value ? [[own[0], `${value}`]] : [];
  });
  return changed(work.draft, changes);
}

export function shownText(work: Work): string {
  return draftWith(work, work.values);
}

/**
 * The work whose `shownText` is `text`. A slider's value that still stands there does not enter the draft, so that it
 * can be reset, and the slider keeps its range.
 */
export function withTyping(work: Work, text: string): Work {
  const [before, after] = [work.draft, text].map((each) => numbersIn(each, work));
  const restored: Change[] = [];
  const values = Object.entries(work.values).map(([name, value]) => {
    const [own, typed] = [before(name), after(name)];
    if (own && typed?.[1] === `${value}` && Number(own[1]) !== value) restored.push([typed[0], own[1]]);
    return [name, Number(typed?.[1] ?? value)] as const;
  });
  const finite = values.filter(([, value]) => Number.isFinite(value));
  return { ...work, draft: changed(text, restored), values: Object.fromEntries(finite) };
}

/** The values that differ from the model's. A total is among them by the initial state that holds it. */
function movedValues(work: Work): Work['values'] {
  const { model } = work.source;
  const { parameters, variables } = modelWithValues(work) ?? model;
  const own = { ...model.parameters, ...model.variables };
  return Object.fromEntries(Object.entries({ ...parameters, ...variables }).filter(([name, to]) => to !== own[name]));
}

/** The file to download. A parameter of an array or of an included file cannot be given again, and is in a comment. */
export function downloadedText(work: Work): string {
  const values = movedValues(work);
  const text = draftWith(work, values);
  const numberOf = numbersIn(text, work);
  const lines = Object.entries(values).flatMap(([name, value]) => {
    const start = entryOf(work.source.model.variables, name) === undefined ? '# Give bautin --set' : 'init';
    return numberOf(name) ? [] : `${start} ${spellingIn(work.source, name)}=${value}\n`;
  });
  if (lines.length === 0) return text;
  const [end] = outlineOf(text).done ?? [text.length];
  return `${text.slice(0, end).replace(/(?<!\n)$/, '\n')}${lines.join('')}${text.slice(end)}`;
}

/** The names whose values have been changed, and have no number of their own in the text, or have followed others. */
export function namesNotShown(work: Work): string[] {
  const numberOf = numbersIn(work.draft, work);
  const { source, values } = work;
  const hasFollowed = (name: string): boolean =>
    !Object.hasOwn(values, name) && presentValue(work, name) !== defaultValue(source, name);
  return [
    ...Object.keys(values).filter((name) => !numberOf(name)),
    ...Object.keys(source.model.initial ?? {}).filter(hasFollowed),
  ];
}

/** What follows `done`, unless it is only comments. */
export function ignoredIn(text: string): Span | undefined {
  const end = outlineOf(text).done?.[1] ?? text.length;
  return /^[ \t]*[^\s#"]/m.test(text.slice(end)) ? [end + 1, text.length] : undefined;
}

/** The formulas of a model that no .ode file can hold, to be read. */
export function listingOf(model: SavedModel): string {
  const { equations = {}, algebraic = [], discrete, events = [], functions, definitions, aux } = model;
  const assignments = (formulas: object = {}): string[] => Object.entries(formulas).map((pair) => pair.join(' = '));
  const head = (name: string): string => (algebraic.includes(name) ? '0' : `${name}${discrete ? '(t+1)' : "'"}`);
  const groups = [
    Object.entries(equations).map(([name, formula]) => `${head(name)} = ${formula}`),
    ...[definitions, functions, aux].map(assignments),
    events.map(({ when, isCondition, delay, priority, remember, set }) => {
      const timing = [delay && `, after ${delay}`, priority && `, with priority ${priority}`].filter(Boolean).join('');
      return `when ${when}${isCondition ? '' : ' passes 0'}${timing}: ${assignments({ ...remember, ...set }).join('; ')}`;
    }),
  ];
  return groups.flatMap((lines) => (lines.length ? lines.join('\n') : [])).join('\n\n');
}
