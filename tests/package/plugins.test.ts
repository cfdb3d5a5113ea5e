import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

const { path, save, written, bautin } = scratchFolder();

/** A fold at p = 0. */
const FOLD = `{
  name: 'fold', parameters: { p: 1 }, variables: { x: 1 }, equations: { x: 'p - x^2' }, ranges: { p: [-1, 2] },
}`;
const PLAIN = `export default ${FOLD};`;
const DEFINED = `import { defineModel } from 'bautin';\nimport 'bautin/core';\nexport default defineModel(${FOLD});`;
const withField = (field) => `export default { ...${FOLD}, ${field} };`;

function expectFold({ status, stdout, stderr }) {
  expect([status, stderr]).toEqual([0, '']);
  const { param, special } = JSON.parse(stdout);
  expect(param).toEqual({ p: [-1, 2] });
  expect(special).toMatchObject([{ type: 'LP', parameters: { p: expect.closeTo(0, 9) } }]);
}

test.each([
  ['plain.js', PLAIN],
  ['plain.mjs', PLAIN],
  ['common.js', `module.exports = ${FOLD};`],
  ['typed.ts', `import type { Model } from 'bautin';\nconst fold: Model = await ${FOLD};\nexport default fold;`],
  ['defined.ts', DEFINED],
  ['defined.js', DEFINED],
  ['defined.mjs', DEFINED],
  ['odd#name%20.ts', PLAIN],
  ['odd#name%20.mjs', PLAIN],
])('%s loads where nothing is installed, and leaves nothing behind', (name, text) => {
  save(name, text);
  expectFold(bautin(`diagram ${name} --json`));
  expect(written()).toEqual([]);
});

test.each(['defined.ts', 'defined.mjs'])(
  '%s loads where bautin is installed, whose library the command does not share',
  (name) => {
    mkdirSync(path('node_modules'));
    symlinkSync(ROOT, path('node_modules/bautin'));
    save(name, DEFINED);
    expectFold(bautin(`diagram ${name} --json`));
  },
);

test('a plugin in another folder finds its own imports', () => {
  save('models/parts/fold.ts', DEFINED);
  save('models/cell.ts', "export { default } from './parts/fold.ts';");
  save('work/notes.txt', '');
  expectFold(bautin('diagram ../models/cell.ts --json', 'work'));
});

test.each(['@lab/cells', '@lab/cells/fold', '@lab/cells/fold.js'])('%s is found from the current folder', (name) => {
  const entry = { import: './main.js' };
  const exports = { '.': entry, './fold': entry, './fold.js': entry };
  save('node_modules/@lab/cells/package.json', JSON.stringify({ name: '@lab/cells', type: 'module', exports }));
  save('node_modules/@lab/cells/main.js', DEFINED);
  save('work/notes.txt', '');
  expectFold(bautin(`diagram ${name} --json`, 'work'));
});

test('a built-in name comes before a package', () => {
  save('node_modules/atri/index.js', `module.exports = ${FOLD};`);
  expect(JSON.parse(bautin('check atri --json').stdout).variables).toHaveProperty('c');
});

test('a plugin neither spoils the JSON nor keeps the command alive', () => {
  save(
    'decay.mjs',
    `console.log('loading'); setInterval(() => {}, 1000);
     export default { name: 'decay', parameters: { k: 3 }, variables: { x: 2 }, rhs: ({ x }, { k }) => ({ x: -k * x }) };`,
  );
  const { status, stdout, stderr } = bautin('check decay.mjs --json');
  expect([status, JSON.parse(stdout).rhs, stderr]).toEqual([0, { x: -6 }, 'loading\n']);
});

test('check shows what a plugin says of itself', () => {
  save(
    'told.mjs',
    withField(`citation: 'a textbook', units: { p: 'mM' }, descriptions: { p: 'supply' }, simulation: { time: 5 },
      parameters: { p: 1, constructor: 2 }, events: [{ when: 'x - 2', set: { x: '0' } }]`),
  );
  const { stdout } = bautin('check told.mjs');
  expect(stdout).toMatch(/^p +1 +mM +-1:2 +supply\nconstructor +2$/m);
  expect(stdout).toContain('Simulation: --time 5\nEvent: when x - 2 rises through 0, x = 0');
  expect(stdout).toContain('From a textbook');
  expect(bautin('curves told.mjs').stderr).toContain('--param p=-1:2 --param constructor=0:1');
});

test.each([
  ['syntax.ts', 'const a = 1;\nexport default { name: ; };', /Syntax error at syntax.ts:2/],
  ['syntax.mjs', 'const a = 1;\nexport default { name: ; };', /Syntax error at syntax.mjs:2/],
  ['named.ts', `export const model = ${FOLD};`, /no default export/],
  ['named.mjs', `export const model = ${FOLD};`, /no default export/],
  ['empty.ts', '', /no default export/],
  ['throws.mjs', "throw new Error('no luck');", /no luck/],
  ['throws.ts', "throw 'no luck';", /no luck/],
  ['imports.ts', `import './gone.ts';\n${PLAIN}`, /gone.ts/],
  ['waits.mjs', `await new Promise(() => {});\n${PLAIN}`, /never comes/],
  ['number.js', 'export default 3;', /object/],
  ['value.ts', withField("parameters: { p: 'one' }"), /parameters\.p/],
  ['range.mjs', withField('ranges: { q: [0, 1] }'), /ranges/],
  ['formula.ts', DEFINED.replace('x^2', 'z'), /equations\.x.*"z"/],
])('the fault in %s gets one line', (name, text, message) => {
  save(name, text);
  const { status, stdout, stderr } = bautin(`diagram ${name}`);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(new RegExp(`^bautin: Cannot load ${name}: .*\n$`));
  expect(stderr).toMatch(message);
});

test.each([
  ['gone.ts', /gone.ts: there is no such file/],
  ['no-such-package', /No package of that name/],
  ['fs', /Unknown model/],
])('%s is not a model', (name, message) => {
  expect(bautin(`check ${name}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
