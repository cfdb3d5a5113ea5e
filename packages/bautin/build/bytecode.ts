import { writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { bytecodePath, commandScript } from '../src/command/script.ts';

/** Saves the bytecode of all the command's functions, which V8 would otherwise compile one by one at their first call. */
export function writeBytecode(dist: string): void {
  setFlagsFromString('--no-lazy');
  const script = commandScript(dist);
  // Bytecode is marked with the flags under which it is saved, and those must be the usual ones.
  setFlagsFromString('--lazy');
  writeFileSync(bytecodePath(dist), script.createCachedData());
}
