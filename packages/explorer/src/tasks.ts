// What the page asks of its workers. Arguments and answers are plain data.

import { curves, diagram, type Result } from '@bautin/diagrams';
import { InputError, messageOf, saveModel } from '@bautin/equations';
import { decodeText } from '@bautin/formats';
import { models } from '@bautin/models';
import { readResult } from '@bautin/results';
import { modelOf } from './model-cache.ts';
import { type Solution, type SolutionJob, solve } from './solution.ts';
import { editedSource, type Source, sourceOfModel, sourceOfOde, withoutFolders } from './source.ts';
import { type Job, type Work, workOn, workOnResult } from './work.ts';

/** A first try stops after this many milliseconds with what it has, so that a slow model still follows its slider. */
const FIRST_TRY = 250;

export interface Answer<T> {
  value: T;
  /** It is to be asked for again, without a limit on time. */
  isPartial?: boolean;
}

export interface OpenedFile {
  name: string;
  bytes: Uint8Array;
}

function compute({ kind, model, options }: Job, isFirstTry: boolean): Answer<Result> {
  const own = modelOf(model);
  const deadline = Date.now() + FIRST_TRY;
  let isPartial = false;
  const progress = (): boolean => {
    isPartial = isFirstTry && Date.now() > deadline;
    return !isPartial;
  };
  if (kind === 'diagram') {
    const value = diagram(own, { ...options, progress });
    return { value, isPartial };
  }
  // The curves of equilibria need no cycles in the diagram that they start from.
  const value = curves(own, { ...options, progress, follow: isFirstTry ? ['LP', 'HB'] : undefined });
  return { value, isPartial: isFirstTry };
}

/** The names of the files that a model includes. */
function includedBy({ name, bytes }: OpenedFile): string[] {
  const lines = /\.json$/i.test(name) ? [] : decodeText(bytes).matchAll(/^[ \t]*#include[ \t]+(.*\S)/gim);
  return [...lines].map(([, path]) => withoutFolders(path));
}

/** The first model or result that no other file includes. The others are what it may read. */
function open(files: readonly OpenedFile[]): Work {
  const included = files.flatMap(includedBy);
  const known = files.filter(({ name }) => /\.(ode|json)$/i.test(name));
  const main = known.find(({ name }) => !included.includes(name)) ?? known[0];
  if (!main) {
    const remedy = /\.m?[jt]s$/i.test(files[0].name) ? ` For a plugin, run "bautin explore ${files[0].name}".` : '';
    throw new InputError(`${files[0].name} is neither an .ode file nor a saved result (.json).${remedy}`);
  }
  const text = decodeText(main.bytes);
  if (/\.json$/i.test(main.name)) return workOnSaved(text, main.name);
  const others = files.filter((file) => file !== main).map(({ name, bytes }) => [name, decodeText(bytes)]);
  try {
    return workOn(sourceOfOde(main.name.slice(0, -'.ode'.length), text, Object.fromEntries(others), main.name));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${main.name}: ${error.message}`) : error;
  }
}

/** A diagram opens as it was saved. Of a simulation or a phase plane, the model is taken. */
export function workOnSaved(text: string, name: string): Work {
  const result = readResult(text, name);
  return result.kind === 'diagram' || result.kind === 'curves'
    ? workOnResult(result, withoutFolders(name))
    : workOn(sourceOfModel(result.model));
}

export interface Tasks {
  compute(job: Job, isFirstTry: boolean): Answer<Result>;
  solve(job: SolutionJob): Answer<Solution>;
  edit(change: { source: Source; text: string }): Answer<Source>;
  /** Files, or the name of a built-in model. */
  open(what: readonly OpenedFile[] | string): Answer<Work>;
}

function builtIn(name: string): Work {
  const model = Object.values(models).find((each) => each.name === name);
  if (!model) throw new InputError(`There is no built-in model ${name}.`);
  return workOn(sourceOfModel(saveModel(model), name));
}

const TASKS: Tasks = {
  compute,
  solve: (job) => ({ value: solve(job) }),
  edit: ({ source, text }) => {
    const value = editedSource(source, text);
    // Throws if nothing is left to vary.
    workOn(value);
    return { value };
  },
  open: (what) => ({ value: typeof what === 'string' ? builtIn(what) : open(what) }),
};

export interface Request {
  task: keyof Tasks;
  argument: unknown;
  isFirstTry: boolean;
}

export type Reply<T> = Answer<T> | { error: string };

export function reply({ task, argument, isFirstTry }: Request): Reply<unknown> {
  try {
    return TASKS[task](argument as never, isFirstTry);
  } catch (error) {
    return { error: messageOf(error) };
  }
}
