// Built as CommonJS, which starts sooner than a module.
import { pathToFileURL } from 'node:url';
import type * as command from './main.ts';
import { commandScript, type ScriptFunction, scriptPath } from './script.ts';

const loaded = { exports: {} };
const load: ScriptFunction = commandScript(__dirname).runInThisContext();
load(loaded, require, pathToFileURL(scriptPath(__dirname)).href);
void (loaded.exports as typeof command).main(process.argv.slice(2));
