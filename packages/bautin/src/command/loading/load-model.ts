import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname, isAbsolute, relative, resolve, sep } from 'node:path';
import { modelFrom, type ResultOptions } from '@bautin/diagrams';
import { type ClassOptions, InputError, type Model, messageOf, resolveName, withValues } from '@bautin/equations';
import { MODEL_EXTENSIONS, type ModelReader, readerOf, withSetFile } from '@bautin/formats';
import { type AnyResult, readResult } from '@bautin/results';

import { checkReadable, readText } from '../files.ts';
import type { Entries } from '../flags/flag-values.ts';

export interface PointFlags {
  point?: number;
  model?: string;
}

export interface ModelFlags extends PointFlags {
  setFile?: readonly string[];
  set?: Entries<number>;
  init?: Entries<number>;
  forcing?: string;
  angle?: Entries<number>;
}

const MODULE_EXTENSIONS: readonly string[] = ['.ts', '.mts', '.js', '.mjs'];

/** Above the reader's own limit, so that it sees a larger file as too large. */
const MAX_BYTES_READ = 2 ** 22;
/** What a model may read from outside its own folder. */
const SHARED_FILE = /\.(ode|inc|tab)$/i;

/** A device or a pipe might never end, or never begin. */
function readBytes(path: string, most: number = MAX_BYTES_READ): Uint8Array {
  checkReadable(path);
  if (!statSync(path).isFile()) throw new InputError(`Cannot read ${path}: it is not an ordinary file.`);
  const bytes = new Uint8Array(Math.min(statSync(path).size, most));
  const descriptor = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** A file that a model names: beside the model, or else in the working directory, where XPPAUT looks. */
function readNamedFile(name: string, folder: string): Uint8Array | undefined {
  const path = [resolve(folder, name), resolve(name)].find((each) => existsSync(each));
  if (!path) return undefined;
  const real = realpathSync(path);
  const route = relative(realpathSync(folder), real);
  // Both a parent folder and a hidden file start with a dot.
  const isOutside = isAbsolute(route) || route.split(sep).some((part) => part.startsWith('.'));
  if ((isOutside || SHARED_FILE.test(name)) && !SHARED_FILE.test(real)) {
    throw new InputError(
      `Cannot read ${name}: a file that is hidden, linked or outside the model's folder must end in .ode, .inc or .tab.`,
    );
  }
  return readBytes(path);
}

/** The model of a file, with the bytes of that file and of each one that it reads. */
export function readModelFile(
  source: string,
  reader: ModelReader,
): { model: Model; bytes: Uint8Array; files: Map<string, Uint8Array> } {
  const bytes = readBytes(source, reader.maxBytes + 1);
  const files = new Map<string, Uint8Array>();
  const readFile = (name: string): Uint8Array | undefined => {
    const content = readNamedFile(name, dirname(source));
    if (content) files.set(name, content);
    return content;
  };
  return { model: reader.read(bytes, { file: source, readFile }), bytes, files };
}

async function readModule(source: string): Promise<Model> {
  const { pluginFile, loadPlugin } = await import('./load-plugin.ts');
  const path = pluginFile(source);
  checkReadable(path);
  return loadPlugin(path, source);
}

/** A built-in model, or else an installed package. */
async function namedModel(name: string): Promise<Model> {
  const all: Readonly<Record<string, Model>> = (await import('@bautin/models')).models;
  // The name that results print, such as morris-lecar, will do as well as the library's, morrisLecar.
  const printed = Object.values(all).find((model) => model.name === name);
  if (printed) return printed;
  try {
    return all[resolveName(name, Object.keys(all), 'model')];
  } catch (error) {
    const { findPackage, loadPlugin } = await import('./load-plugin.ts');
    const path = findPackage(name);
    if (path) return loadPlugin(path, name);
    throw new InputError(
      `${messageOf(error)} No package of that name is installed here, and a model's file ends in ${MODEL_EXTENSIONS.join(', ')}, .ts, .js or .mjs.`,
    );
  }
}

async function readModel(source: string): Promise<Model> {
  const reader = readerOf(source);
  if (reader) return readModelFile(source, reader).model;
  if (MODULE_EXTENSIONS.includes(extname(source).toLowerCase())) return readModule(source);
  return namedModel(source);
}

/** The code behind a plain function. Formulas need none, since the model holds all of them. */
export async function codeOf(model: Model, source: string): Promise<string[]> {
  if (!model.rhs) return [];
  const { pluginFile, sourcesOf } = await import('./load-plugin.ts');
  return sourcesOf(pluginFile(source));
}

export function classOf({ forcing, angle }: ModelFlags): ClassOptions {
  return { forcing, angle: angle && Object.fromEntries(angle) };
}

export function withFlags(model: Model, flags: ModelFlags): Model {
  const { setFile = [], set = [], init = [] } = flags;
  const filed = setFile.reduce((each, file) => withSetFile(each, readBytes(file), { file }), model);
  return withValues(filed, { set: Object.fromEntries(set), init: Object.fromEntries(init), ...classOf(flags) });
}

export function isResultFile(source: string): boolean {
  return extname(source).toLowerCase() === '.json';
}

/** A saved result of any kind, with the options of `--point` and `--model`. */
export async function loadStandIn(file: string, { point, model }: PointFlags): Promise<[AnyResult, ResultOptions]> {
  const result = readResult(readText(file), file);
  return [result, { point, model: model === undefined ? undefined : await loadModel(model, {}) }];
}

/** The model that the command line names, with the values of `--set-file`, `--set` and `--init` in place. */
export async function loadModel(source: string, flags: ModelFlags): Promise<Model> {
  if (isResultFile(source)) return withFlags(modelFrom(...(await loadStandIn(source, flags)))[0], flags);
  const stray = (['point', 'model'] as const).find((name) => flags[name] !== undefined);
  if (stray) throw new InputError(`--${stray} goes with a saved result (.json) in place of the model.`);
  return withFlags(await readModel(source), flags);
}
