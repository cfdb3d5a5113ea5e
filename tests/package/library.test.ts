import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { checkTypes, inScratchProject } from '../manual/examples.ts';
import { ROOT } from '../run-command.ts';

test('the public names are these, and can only grow', async () => {
  expect(Object.keys(await import('bautin')).sort()).toEqual([
    'InputError',
    'branchOf',
    'closedForms',
    'connect',
    'curves',
    'defineModel',
    'diagram',
    'mechanochemicalWith',
    'models',
    'parseOde',
    'parseSbml',
    'phase',
    'plot',
    'plotPanels',
    'readResult',
    'sensitivity',
    'simulate',
    'solution',
    'solutionOf',
    'sweep',
    'toPdf',
    'toPng',
    'withSetFile',
  ]);
});

test('the library bundles for a browser, and runs with nothing of Node', () => {
  const contents = `
    import { diagram, parseOde, parseSbml, plot } from 'bautin';
    import 'bautin/core';
    const exchange = parseOde("par k=1\\ninit a=1\\na' = b - k*a\\nb' = k*a - b");
    globalThis.svg = plot(diagram(exchange, { param: { k: [1, 2] } }));
    globalThis.readSbml = () =>
      parseSbml('<sbml level="3"><model><listOfParameters><parameter id="k" value="2"/></listOfParameters></model></sbml>');
  `;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    write: false,
    tsconfigRaw: {},
  });
  const page = {};
  // The XML parser makes this pattern as it loads, which only SBML may cause.
  const { text } = outputFiles[0];
  runInNewContext(text.replace(/\w+\.NC_NAME_RE ?= ?new RegExp/, 'globalThis.hasParser = $&'), page);
  expect(page.svg).toContain('stable equilibria');
  expect(page.hasParser).toBeUndefined();
  expect(page.readSbml().parameters.k).toBe(2);
  expect(page.hasParser).toBeDefined();
});

test('where code cannot be generated, formulas say so and a plain function works', () => {
  const contents = `
    import { curves, diagram, models, phase, simulate } from 'bautin';
    globalThis.messages = [diagram, curves, simulate, phase].map((run) => {
      try { run(run === curves ? models.mechanochemical : models.atri); } catch (error) { return error.message; }
    });
    const rhs = ({ x }, { p }) => ({ x: p - x * x });
    globalThis.fold = diagram({ name: 'm', parameters: { p: 1 }, variables: { x: 1 }, rhs }, { param: { p: [-1, 2] } }).special[0];
  `;
  const options = { stdin: { contents, resolveDir: ROOT }, bundle: true, write: false, tsconfigRaw: {} };
  const page = {};
  runInNewContext(buildSync(options).outputFiles[0].text, page, {
    contextCodeGeneration: { strings: false, wasm: false },
  });
  expect([...page.messages]).toEqual(Array(4).fill(expect.stringMatching(/^Formulas are compiled.*forbids/)));
  expect(page.fold.parameters.p).toBeCloseTo(0, 8);
});

test('package.json is exported, and asks for the Node that the README does', () => {
  const { engines } = createRequire(import.meta.url)('bautin/package.json');
  const [, least] = /Node \d+ \(([\d.]+) or later\)/.exec(readFileSync(`${ROOT}/README.md`, 'utf8'));
  expect(engines.node).toBe(`>=${least}`);
});

test('a misspelt name fails to compile, unless the model was read from text', () => {
  const program = `
    import { curves, defineModel, diagram, models, parseOde, phase, plot, simulate, type Curves, type Diagram } from 'bautin';
    import 'bautin/core';
    const model = defineModel({ name: 'm', parameters: { a: 1, b: 2 }, variables: { x: 0 }, equations: { x: 'a - x' } });
    const result = diagram(model, { param: { a: [0, 1] }, set: { b: 1 }, init: { x: 1 } });
    const general: Diagram = result;
    const place: number = result.special[0].parameters.a;
    plot(result, { y: 'x' });
    plot(general, { y: 'period' });
    plot(diagram(parseOde(''), { param: { any: [0, 1] }, set: { name: 1 }, init: { will: 2 } }), { y: 'do' });
    const plane = curves(model, { param: { a: [0, 1], b: [0, 1] }, follow: ['LP'], switchCurves: true });
    const anyPlane: Curves = plane;
    plot(plane, { y: 'b' });
    plot(anyPlane, { y: 'x' });
    const last: number = simulate(model, { set: { a: 2 } }).values.x[0];
    plot([phase(models.atri, { from: [{ c: 1 }] }), simulate(models.atri)]);
    // @ts-expect-error
    simulate(model, { init: { y: 1 } });
    // @ts-expect-error
    phase(models.atri, { x: 'z' });
    // @ts-expect-error
    curves(model, { param: { a: [0, 1], c: [0, 1] } });
    // @ts-expect-error
    plot(plane, { y: 'z' });
    // @ts-expect-error
    diagram(model, { param: { c: [0, 1] } });
    // @ts-expect-error
    diagram(models.atri, { param: { nu: [0, 1] } });
    // @ts-expect-error
    diagram(model, { param: { a: [0, 1] }, set: { c: 1 } });
    // @ts-expect-error
    diagram(model, { param: { a: [0, 1] }, init: { y: 1 } });
    // @ts-expect-error
    plot(result, { y: 'z' });
    // @ts-expect-error
    result.special[0].parameters.b;
    // @ts-expect-error
    result.special[0].state?.y;
    defineModel({ name: 'm', parameters: { a: 1 }, variables: { x: 0 }, equations: { x: 'a' }, ranges: { x: [0, 1] } });
    // @ts-expect-error
    defineModel({ name: 'm', parameters: { a: 1 }, variables: { x: 0 }, equations: { x: 'a' }, ranges: { y: [0, 1] } });
    // @ts-expect-error
    defineModel({ name: 'm', parameters: {}, variables: { x: 0 }, equations: { y: '1' } });
  `;
  inScratchProject((folder) => expect(() => checkTypes([program], folder)).not.toThrow());
});
