// The command is one script, whose bytecode the build saves beside it. Compiling it would take a fifth of the time of a
// small diagram, and Node 20 can load saved bytecode only for a script, not for a module.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** The names that the build leaves open in the script. `bautinUrl` stands for `import.meta.url`. */
export const SCRIPT_PARAMETERS: string = 'module, require, bautinUrl';

export type ScriptFunction = (module: { exports: object }, require: NodeJS.Require, bautinUrl: string) => void;

export function scriptPath(dist: string): string {
  return join(dist, 'command.script.js');
}

/** Bytecode suits only the Node that made it. V8 checks its own version and flags, but not the processor. */
export function bytecodePath(dist: string): string {
  return join(dist, `command-${process.version}-${process.platform}-${process.arch}.bytecode`);
}

/** Gives a `ScriptFunction` when it is run. Without bytecode that suits, it is compiled from its text. */
export function commandScript(dist: string): Script {
  const [filename, bytecode] = [scriptPath(dist), bytecodePath(dist)];
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  return new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
}
