// What the page asks of its workers. Arguments and answers are plain data.

import {
  type BranchTask,
  type Computation,
  connectInSteps,
  curvesInSteps,
  diagramInSteps,
  type ModelOrResult,
  type Result,
  type Solution as SolutionResult,
  solution,
} from '@bautin/diagrams';
import { InputError, messageOf, saveModel } from '@bautin/equations';
import { decodeText, MODEL_EXTENSIONS, readerOf } from '@bautin/formats';
import { models } from '@bautin/models';
import { readResult, shapeOf } from '@bautin/results';
import { type BetweenJob, solveBetween } from './between.ts';
import { modelOf } from './model-cache.ts';
import type { Call } from './problems/call.ts';
import { classOf } from './problems/classes.ts';
import type { Excerpt } from './problems/excerpt.ts';
import type { AnyPoint } from './selection.ts';
import { type Solution, solve } from './solution.ts';
import type { SolutionJob } from './solutions/types.ts';
import {
  editedSource,
  newSource,
  type Source,
  sourceOfModel,
  sourceOfOde,
  UNTITLED,
  withoutFolders,
} from './source.ts';
import { type Work, workOn, workOnResult } from './work.ts';

/** A first try stops after this many milliseconds with what it has, so that a slow model still follows its slider. */
const FIRST_TRY = 250;
/** A second try shows what it has at times that grow by this factor, so that copying and drawing stay a small part of it. */
const SHOWING_RATIO = 1.5;

/** Takes a part of an answer, while the work goes on. */
type Show<T> = (part: T) => void;

export interface Answer<T> {
  value: T;
  /** It is not all. Unless more is coming, it is to be asked for again, without a limit on time. */
  isPartial?: boolean;
  /** The worker is still at it, and will answer again. */
  isMoreComing?: boolean;
}

export interface OpenedFile {
  name: string;
  bytes: Uint8Array;
}

const IN_STEPS: Readonly<
  Record<BranchTask, (of: ModelOrResult, options: object) => Computation<Result, () => Result>>
> = { diagram: diagramInSteps, curves: curvesInSteps, connect: connectInSteps };

/** The curves of a first try are those of equilibria. A part with no other curve could show less, unless slices are adding to them. */
function addsToFirstTry({ kind, options }: Call, { branches }: Result): boolean {
  const hasManySlices = Boolean(options.search || options.regions);
  return kind !== 'curves' || branches.some((branch) => hasManySlices || shapeOf(branch) !== 'state');
}

/** The first try at curves leaves out what takes further slices, and the cycles if it can. */
function hasty(call: Call): object {
  const { search, regions, isoPeriod, ...options } = call.options;
  const quick = call.from ? undefined : classOf(call).quickCurves;
  return { ...options, follow: quick?.filter((type) => options.follow?.includes(type) ?? true) ?? options.follow };
}

function compute(call: Call, isFirstTry: boolean, show?: Show<Result>): Answer<Result> {
  const { kind, from } = call;
  const own = from?.result ?? modelOf(call.model);
  const start = Date.now();
  const progress = (): boolean => !isFirstTry || Date.now() <= start + FIRST_TRY;
  const steps = IN_STEPS[kind](own, { ...(isFirstTry && kind === 'curves' ? hasty(call) : call.options), progress });
  for (let due = start + SHOWING_RATIO * FIRST_TRY; ; ) {
    const { done, value } = steps.next();
    if (done) return { value, isPartial: isFirstTry && (kind === 'curves' || value.stopped === true) };
    if (isFirstTry || !show || Date.now() < due) continue;
    const part = value();
    if (addsToFirstTry(call, part)) show(part);
    due = start + SHOWING_RATIO * (Date.now() - start);
  }
}

/** The names of the files that a model includes. */
function includedBy({ name, bytes }: OpenedFile): string[] {
  const lines =
    /\.json$/i.test(name) || readerOf(name)?.format === 'sbml'
      ? []
      : decodeText(bytes).matchAll(/^[ \t]*#include[ \t]+(.*\S)/gim);
  return [...lines].map(([, path]) => withoutFolders(path));
}

/** The first model or result that no other file includes. The others are what it may read. */
function open(files: readonly OpenedFile[]): Work {
  const included = files.flatMap(includedBy);
  const known = files.filter(({ name }) => readerOf(name) || /\.json$/i.test(name));
  const main = known.find(({ name }) => !included.includes(name)) ?? known[0];
  if (!main) {
    const remedy = /\.m?[jt]s$/i.test(files[0].name) ? ` For a plugin, run "bautin explore ${files[0].name}".` : '';
    const endings = MODEL_EXTENSIONS.join(', ');
    throw new InputError(`${files[0].name} is neither a model file (${endings}) nor a saved result (.json).${remedy}`);
  }
  const reader = readerOf(main.name);
  // Only an .ode file is edited as it was written.
  if (reader && reader.format !== 'ode') {
    return workOn(sourceOfModel(saveModel(reader.read(main.bytes, { file: main.name })), main.name));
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
  compute(call: Call, isFirstTry: boolean, show?: Show<Result>): Answer<Result>;
  solve(job: SolutionJob): Answer<Solution>;
  respond(cycle: Excerpt): Answer<SolutionResult>;
  between(job: BetweenJob): Answer<AnyPoint>;
  edit(change: { source: Source; text: string }): Answer<Source>;
  /** Files, the name of a built-in model, or `UNTITLED` for a new one. */
  open(what: readonly OpenedFile[] | string): Answer<Work>;
}

function builtIn(name: string): Work {
  if (name === UNTITLED) return workOn(newSource());
  const model = Object.values(models).find((each) => each.name === name);
  if (!model) throw new InputError(`There is no built-in model ${name}.`);
  return workOn(sourceOfModel(saveModel(model), name));
}

const TASKS: Tasks = {
  compute,
  solve: (job) => ({ value: solve(job) }),
  respond: ({ result, point }) => ({ value: solution(result, point, { response: true }) }),
  between: (job) => ({ value: solveBetween(job) }),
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

/** `post` is given the parts that come before the reply. */
export function reply({ task, argument, isFirstTry }: Request, post?: (part: Reply<unknown>) => void): Reply<unknown> {
  const show = post && ((value: unknown): void => post({ value, isPartial: true, isMoreComing: true }));
  try {
    return TASKS[task](argument as never, isFirstTry, show);
  } catch (error) {
    return { error: messageOf(error) };
  }
}
