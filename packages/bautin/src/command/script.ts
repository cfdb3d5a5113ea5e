// The command is one script, whose bytecode the build saves beside it. Compiling it would take a fifth of the time of a
// small diagram, and Node 20 can load saved bytecode only for a script, not for a module.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import zlib from 'node:zlib';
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

const CHECKSUM_BYTES = 4;

/**
 * V8 runs bytecode unchecked, so that damage crashes the process or changes its results, and it compares only the length
 * of the text. So the file ends with a CRC-32 of both. Node has `crc32` from 20.15 and 22.2; before, no bytecode is used.
 */
function checksum(text: Buffer, bytecode: Buffer): Buffer {
  const bytes = Buffer.alloc(CHECKSUM_BYTES);
  bytes.writeUInt32LE(zlib.crc32(bytecode, zlib.crc32(text)));
  return bytes;
}

/** Saves the bytecode of the functions that have run so far. */
export function saveBytecode(script: Script, dist: string): void {
  if (!zlib.crc32) return;
  const [path, bytecode] = [bytecodePath(dist), script.createCachedData()];
  writeFileSync(`${path}.tmp`, Buffer.concat([bytecode, checksum(readFileSync(scriptPath(dist)), bytecode)]));
  renameSync(`${path}.tmp`, path);
}

/** The saved bytecode, if it is whole and was made from this text. */
function readBytecode(text: Buffer, dist: string): Buffer | undefined {
  if (!zlib.crc32) return undefined;
  let file: Buffer;
  try {
    file = readFileSync(bytecodePath(dist));
  } catch {
    return undefined;
  }
  const bytecode = file.subarray(0, -CHECKSUM_BYTES);
  return checksum(text, bytecode).equals(file.subarray(-CHECKSUM_BYTES)) ? bytecode : undefined;
}

/** Without bytecode that suits, it is compiled from its text. */
export function commandScript(dist: string): Script {
  const filename = scriptPath(dist);
  const text = readFileSync(filename);
  return new Script(text.toString(), { filename, cachedData: readBytecode(text, dist) });
}

export function loadCommand(script: Script, dist: string, require: (name: string) => unknown): typeof command {
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, require, pathToFileURL(scriptPath(dist)).href);
  return loaded.exports as typeof command;
}
