// The rules of docs/architecture.md on what may import what.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { parseAst } from 'vitest/node';
import { ROOT } from '../run-command.ts';

const ORDER = [
  'linalg',
  'equations',
  'integration',
  'results',
  'continuation',
  'bifurcations',
  'orbits',
  'options',
  'simulation',
  'diagrams',
  'models',
  'formats',
  'plot',
  'explorer',
  'bautin',
];
const ENGINE = ['integration', 'continuation', 'bifurcations', 'orbits', 'simulation', 'diagrams'];
const WITHOUT_ENGINE = ['formats', 'plot'];

/** Tests, and the models that they share, which a package may offer beside its index. */
const TEST_CODE = /(\.test|\/test-models)\.ts$/;

const PACKAGES = join(ROOT, 'packages');

/** What a file imports or exports from, statically or not, types included. */
function specifiersIn(text, file) {
  const specifiers = [];
  const visit = (node) => {
    if (typeof node !== 'object' || node === null) return;
    const literal = node.callee?.name === 'require' ? node.arguments[0] : node.source;
    if (typeof literal?.value === 'string') specifiers.push(literal.value);
    for (const key in node) visit(node[key]);
  };
  visit(parseAst(text, { lang: file.endsWith('x') ? 'tsx' : /\.d\.c?ts$/.test(file) ? 'dts' : 'ts' }, file));
  return specifiers;
}

/** The rule that an import breaks, if any. `file` is relative to packages/. */
function breach(file, specifier) {
  const [own] = file.split('/');
  if (specifier.startsWith('.')) {
    return posix.join(posix.dirname(file), specifier).startsWith(`${own}/`) ? undefined : 'not through an index';
  }
  if (/^bautin(\/|$)/.test(specifier)) return 'not from above';
  const [scope, other, ...inner] = specifier.split('/');
  if (scope !== '@bautin') return undefined;
  const isTestCode = TEST_CODE.test(file);
  if (inner.length > 0 && !(isTestCode && inner.join() === 'test-models')) return 'not through an index';
  if (!ORDER.slice(0, ORDER.indexOf(own)).includes(other)) return 'not from above';
  if (WITHOUT_ENGINE.includes(own) && ENGINE.includes(other) && !isTestCode) return 'from the engine';
  return undefined;
}

test('imports of every form are seen, and text that looks like one is not', () => {
  const text = `import type { A } from 'a'; export * from 'b'; export { c } from 'c'; import 'd';
    type E = import('e').E; const f = () => [import('f'), require('g'), "import h from 'h'"];`;
  expect(specifiersIn(text, 'file.ts')).toEqual([...'abcdefg']);
});

test.each([
  ['orbits/src/a/b.ts', '../c.ts', undefined],
  ['orbits/src/a.ts', '@bautin/linalg', undefined],
  ['orbits/src/a.ts', '../../linalg/src/index.ts', 'not through an index'],
  ['orbits/src/a.ts', '@bautin/linalg/src/lu.ts', 'not through an index'],
  ['orbits/src/a.ts', '@bautin/equations/test-models', 'not through an index'],
  ['orbits/src/a.test.ts', '@bautin/equations/test-models', undefined],
  ['orbits/src/a.test.ts', '@bautin/diagrams', 'not from above'],
  ['orbits/src/a.ts', 'bautin/core', 'not from above'],
  ['plot/src/a.ts', '@bautin/diagrams', 'from the engine'],
  ['plot/src/a.test.ts', '@bautin/diagrams', undefined],
])('%s importing %s: %s', (file, specifier, expected) => {
  expect(breach(file, specifier)).toBe(expected);
});

test('the order lists every package', () => {
  expect(readdirSync(PACKAGES).sort()).toEqual(ORDER.toSorted());
});

test.each(ORDER)('%s imports only what it may', (name) => {
  const files = readdirSync(join(PACKAGES, name, 'src'), { recursive: true })
    .filter((file) => /\.(tsx?|cts|cjs)$/.test(file))
    .map((file) => posix.join(name, 'src', file.replaceAll('\\', '/')));
  expect(files).toContain(`${name}/src/index.ts`);
  const breaches = files.flatMap((file) =>
    specifiersIn(readFileSync(join(PACKAGES, file), 'utf8'), file).flatMap((specifier) => {
      const rule = breach(file, specifier);
      return rule ? `${file} imports ${specifier}: ${rule}` : [];
    }),
  );
  expect(breaches).toEqual([]);
});

// biome.json has the rule's options, by which imports of types count too.
test('there is no circle of imports', () => {
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const flags = ['--only=suspicious/noImportCycles', '--error-on-warnings', '--colors=off'];
  const { status, stderr } = spawnSync(process.execPath, [biome, 'lint', ...flags, '.'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});
