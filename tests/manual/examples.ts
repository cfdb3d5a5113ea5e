import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { transformSync } from 'esbuild';
import { LAUNCHER, ROOT } from '../run-command.ts';

/**
 * A fenced block of a page. A `ts` or `python` block is a whole program. In an `sh` block, the lines that start with `bautin` or
 * `jiti` are run. A block with `title="cell.ode"` after its language is not run, but saved under that name for the blocks below it.
 */
export interface Block {
  language: string;
  /** What follows the language on the opening fence. */
  info: string;
  code: string;
}

export const FENCE: RegExp = /^```(\w*) *(.*)\n([\s\S]*?)^```$/gm;

export const HAS_PYTHON: boolean = spawnSync('python3', ['--version']).status === 0;

/** Relative to the root. */
export function pages(): string[] {
  const manual = readdirSync(join(ROOT, 'docs')).filter((file) => file.endsWith('.md'));
  return ['README.md', ...manual.sort().map((file) => `docs/${file}`)];
}

export function readPage(page: string): string {
  return readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
}

export function blocksOf(text: string): Block[] {
  return [...text.matchAll(FENCE)].map(([, language, info, code]) => ({ language, info, code }));
}

/** Calls `use` with an empty project in which the built package is installed. */
export function inScratchProject<T>(use: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'bautin-manual-'));
  try {
    mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
    symlinkSync(ROOT, join(folder, 'node_modules/bautin'));
    mkdirSync(join(folder, 'node_modules/@types'));
    symlinkSync(join(ROOT, 'node_modules/@types/node'), join(folder, 'node_modules/@types/node'));
    symlinkSync(LAUNCHER, join(folder, 'node_modules/.bin/bautin'));
    symlinkSync(join(ROOT, 'node_modules/jiti/lib/jiti-cli.mjs'), join(folder, 'node_modules/.bin/jiti'));
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }\n');
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Returns what a program prints, and throws, quoting `example`, if it fails. */
function run(folder: string, example: string, program: string, ...args: string[]): string {
  const env = { ...process.env, PATH: join(folder, 'node_modules/.bin') + delimiter + process.env.PATH };
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 60_000,
  });
  if (status !== 0) throw new Error(`Exit status ${status} from\n${example}\n\n${stderr}${stdout?.slice(0, 2000)}`);
  return stdout;
}

/** Runs a block if it is an example, and returns what it prints. */
export function runBlock({ language, info, code }: Block, folder: string): string | undefined {
  const title = info.match(/title="([\w.-]+)"/)?.[1];
  if (title) {
    writeFileSync(join(folder, title), code);
    return undefined;
  }
  if (language === 'ts') {
    writeFileSync(join(folder, 'example.js'), transformSync(code, { loader: 'ts' }).code);
    return run(folder, code, process.execPath, 'example.js');
  }
  if (language === 'python') return HAS_PYTHON ? run(folder, code, 'python3', '-c', code) : undefined;
  if (language !== 'sh') return undefined;
  const commands = code.replaceAll('\\\n', '').match(/(?<=^(npx )?)(bautin|jiti) .*/gm) ?? [];
  return commands.map((command) => run(folder, command, 'sh', '-c', command)).join('');
}

/** Compiles programs strictly against the built declarations, and throws with the compiler's complaints. */
export function checkTypes(programs: readonly string[], folder: string): void {
  const files = programs.map((code, index) => {
    const file = `example-${index + 1}.ts`;
    writeFileSync(join(folder, file), code);
    return file;
  });
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', types: ['node'] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  run(folder, 'the type checker', process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', '.');
}
