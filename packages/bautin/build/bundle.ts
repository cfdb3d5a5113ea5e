import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';
import { SCRIPT_PARAMETERS, scriptPath } from '../src/command/script.ts';

/** Finds `@bautin/*` by path, since an install from git runs under npm, which links no workspace. */
function workspace(root: string): Plugin {
  return {
    name: 'workspace',
    setup(bundler): void {
      bundler.onResolve({ filter: /^@bautin\// }, ({ path }) => ({
        path: join(root, 'packages', path.slice('@bautin/'.length), 'src/index.ts'),
        // An index only re-exports, so a chunk that uses one name from it need not load the rest.
        sideEffects: false,
      }));
    },
  };
}

const STAND_INS: ReadonlyMap<string, string> = new Map([
  ['loader', "import { createRequire } from 'node:module'; export const load = createRequire(import.meta.url);"],
  // ndarray-linear-solve's pool of arrays asks only whether one is a Buffer, and must run in a browser.
  ['buffer', 'exports.Buffer = globalThis.Buffer ?? { isBuffer: () => false };'],
]);

/**
 * Lets bundled CommonJS require Node's own modules. The usual banner would put `node:module` in every chunk, those that
 * run in a browser too.
 */
const requireBuiltins: Plugin = {
  name: 'require-builtins',
  setup(bundler): void {
    const namespace = 'builtin';
    bundler.onResolve({ filter: /^[a-z_:]+$/ }, ({ path, kind }) =>
      kind === 'require-call' && (isBuiltin(path) || STAND_INS.has(path)) ? { path, namespace } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: STAND_INS.get(path) ?? `module.exports = require('loader').load(${JSON.stringify(path)});`,
    }));
  },
};

function optionsFor(root: string, outdir: string): BuildOptions & { metafile: true } {
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return {
    absWorkingDir: root,
    outdir,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    // Its published entry is CommonJS, from which unused code cannot be dropped.
    alias: { 'ml-matrix': join(root, 'node_modules/ml-matrix/src/index.js') },
    // Less text to parse at every start. Names are kept, for stack traces and profiles.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    external: Object.keys(dependencies),
    define: { global: 'globalThis' },
    plugins: [workspace(root), requireBuiltins],
    metafile: true,
    logLevel: 'warning',
  };
}

function inputsOf(root: string, { outputs }: Metafile): string[] {
  return Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs).map((file) => join(root, file)));
}

/** Bundles the scripts and the style that `explore` puts into a page. Returns the files that went in. */
export async function bundleExplorer(root: string, outdir: string): Promise<string[]> {
  const source = join(root, 'packages/explorer/src/page');
  const { metafile } = await build({
    ...optionsFor(root, outdir),
    entryPoints: {
      page: join(source, 'main.tsx'),
      worker: join(source, 'worker.ts'),
      style: join(source, 'style.css'),
    },
    format: 'iife',
    platform: 'browser',
    target: 'es2022',
    minify: true,
    legalComments: 'none',
  });
  // Either would end the element that holds the script, or hide its end.
  if (/<\/script|<!--/i.test(readFileSync(join(outdir, 'page.js'), 'utf8')))
    throw new Error('page.js cannot be inlined.');
  return inputsOf(root, metafile);
}

/** Bundles the command into one script, and the launcher that runs it. Returns the files that went in. */
export async function bundleCommand(root: string, outdir: string): Promise<string[]> {
  const source = join(root, 'packages/bautin/src/command');
  const shared = { ...optionsFor(root, outdir), outdir: undefined, format: 'cjs' } as const;
  await build({
    ...shared,
    entryPoints: [join(source, 'launch.ts')],
    outfile: join(outdir, 'launch.cjs'),
    plugins: [],
  });
  const { metafile } = await build({
    ...shared,
    entryPoints: [join(source, 'main.ts')],
    outfile: scriptPath(outdir),
    define: { ...shared.define, 'import.meta.url': 'bautinUrl' },
    // A script has no loader for `import()`.
    supported: { 'dynamic-import': false },
    banner: { js: `(function (${SCRIPT_PARAMETERS}) {` },
    footer: { js: '})' },
    plugins: [workspace(root)],
  });
  return inputsOf(root, metafile);
}

/** Bundles the library's entry points into chunks that they share. Returns the files that went in. */
export async function bundleLibrary(root: string, outdir: string): Promise<string[]> {
  const source = join(root, 'packages/bautin/src');
  const shared = optionsFor(root, outdir);
  const entryPoints = ['index.ts', 'node.ts', 'core.ts'].map((name) => join(source, name));
  const { metafile } = await build({ ...shared, entryPoints, splitting: true });
  // Built apart: a thread shares no module with its parent, and one file loads sooner than several.
  await build({ ...shared, entryPoints: { 'sweep-worker': join(source, 'sweep/worker.ts') } });
  return inputsOf(root, metafile);
}
