import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { extname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { defineModel, InputError, type Model, type ModelDefinition, messageOf } from '@bautin/equations';
import { createJiti, type Jiti } from 'jiti';
import * as core from '../../core.ts';
import * as library from '../../index.ts';

/** Resolves as a module in the current folder would. */
const loader: Jiti = createJiti(resolve('plugin.js'), {
  // A lone file can import these, with no project around it.
  virtualModules: { bautin: library, 'bautin/core': core },
  // The cache would leave files in the user's project, or run code from a folder that others can write to.
  fsCache: false,
  // Otherwise a module with no default export is taken for its own.
  interopDefault: false,
});

/** The file that the user's name for a plugin stands for. */
export function pluginFile(source: string): string {
  return (extname(source) && existsSync(source) ? undefined : findPackage(source)) ?? source;
}

/** The file of an installed package, or of a module in one. */
export function findPackage(name: string): string | undefined {
  if (isBuiltin(name)) return undefined;
  try {
    return fileURLToPath(loader.esmResolve(name));
  } catch {
    return undefined;
  }
}

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"`](\.\.?\/[^'"`\n]*)['"`]/g;

/** The text of a plugin, and of all that it imports by relative paths. Node does not tell which modules it has loaded. */
export function sourcesOf(path: string): string[] {
  const files = new Set([resolve(path)]);
  const texts: string[] = [];
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    texts.push(text);
    for (const [, name] of text.matchAll(RELATIVE_IMPORT)) {
      const found = loader.esmResolve(name, { parentURL: pathToFileURL(file).href, try: true });
      if (found) files.add(fileURLToPath(found));
    }
  }
  return texts;
}

/** Rejects when Node has nothing left to do, and would otherwise end without a word. */
function stalled(): Promise<never> {
  return new Promise((_, reject) => {
    process.once('beforeExit', () => reject(new Error('It awaits something that never comes.')));
  });
}

/** One line, without the loader's list of the modules that led there. */
function reasonOf(error: unknown): string {
  return messageOf(error)
    .replace(/\nRequire stack:.*/s, '')
    .replace(/^ParseError: (.*?)\s*\n\s*(.*:\d+):\d+$/s, 'Syntax error at $2: $1')
    .replace(/\s*\n\s*/g, ' ');
}

/** The model that the module at `path` exports. `source` is what the user called it. */
export async function loadPlugin(path: string, source: string): Promise<Model> {
  // What a plugin logs must not end up in the JSON.
  globalThis.console = new console.Console(process.stderr);
  try {
    const plugin = await Promise.race([loader.import<{ default?: ModelDefinition }>(resolve(path)), stalled()]);
    if (plugin?.default === undefined) throw new Error('It has no default export, which should be the model.');
    return defineModel(plugin.default);
  } catch (error) {
    throw new InputError(`Cannot load ${source}: ${reasonOf(error).replaceAll(resolve(path), source)}`);
  }
}
