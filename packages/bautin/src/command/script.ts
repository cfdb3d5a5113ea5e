// The command is one script, whose bytecode the build saves beside it. Compiling it would take a fifth of the time of a
// small diagram, and Node 20 can load saved bytecode only for a script, not for a module.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type * as command from './main.ts';

/** The names that the build leaves open in the script. `bautinUrl` stands for `import.meta.url`. */
export const SCRIPT_PARAMETERS: string = 'module, require, bautinUrl';

export function scriptPath(dist: string): string {
  return join(dist, 'command.script.js');
}

/** Bytecode suits only the Node that made it. V8 checks its own version and flags, but not the processor. */
export function bytecodePath(dist: string): string {
  return join(dist, `command-${process.version}-${process.platform}-${process.arch}.bytecode`);
}

/** Without bytecode that suits, it is compiled from its text. */
export function commandScript(dist: string): Script {
  const [filename, bytecode] = [scriptPath(dist), bytecodePath(dist)];
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  return new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
}

export function loadCommand(script: Script, dist: string, require: (name: string) => unknown): typeof command {
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, require, pathToFileURL(scriptPath(dist)).href);
  return loaded.exports as typeof command;
}
