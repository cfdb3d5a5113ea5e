import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, explore, launch, settled } from './browser.ts';

// Its fold is at applied_current = -leak_conductance.
const PLUGIN = {
  name: 'membrane',
  parameters: { applied_current: 1, leak_conductance: 1 },
  variables: { membrane_voltage: 1 },
  equations: { membrane_voltage: 'applied_current + leak_conductance - membrane_voltage^2' },
  units: { applied_current: 'nA' },
  ranges: { applied_current: [-4, 4] },
};
const TYPED = "par applied_current=1\ninit u=1\nu'=applied_current+3-u^2\n";

const math = (content) => `<math xmlns="http://www.w3.org/1998/Math/MathML">${content}</math>`;
const rates = Array.from(
  { length: 80 },
  (_, k) => `<parameter id="k${k}" name="rate number ${k}" value="1" constant="true"/>`,
);
/** x' = k0 - x, with an event that waits, which no .ode file can hold. */
const SBML = `<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model id="late">
<listOfParameters>${rates.join('')}<parameter id="x" value="0" constant="false"/></listOfParameters>
<listOfRules><rateRule variable="x">${math('<apply><minus/><ci>k0</ci><ci>x</ci></apply>')}</rateRule></listOfRules>
<listOfEvents><event useValuesFromTriggerTime="false">
<trigger initialValue="true" persistent="true">${math('<apply><gt/><ci>x</ci><cn>50</cn></apply>')}</trigger>
<delay>${math('<cn>2</cn>')}</delay>
<listOfEventAssignments><eventAssignment variable="x">${math('<cn>0</cn>')}</eventAssignment></listOfEventAssignments>
</event></listOfEvents></model></sbml>`;

describe.skipIf(!CHROMIUM && !process.env.BAUTIN_NEEDS_BROWSER)('the work in the explorer', () => {
  let [folder, browser, page, faults] = [];
  beforeAll(async () => {
    browser = await launch();
    folder = mkdtempSync(join(tmpdir(), 'bautin-'));
    writeFileSync(join(folder, 'membrane.mjs'), `export default ${JSON.stringify(PLUGIN)};`);
    ({ page, faults } = await explore(browser, folder, ['membrane.mjs'], {
      viewport: { width: 1366, height: 768 },
    }));
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });
  afterEach(() => expect(faults).toEqual([]));

  const eventually = (read) => expect.poll(read, { timeout: 20_000 });
  const button = (name, on = page) => on.getByRole('button', { name, exact: true }).first();
  const field = (name, on = page) => on.getByLabel(name, { exact: true });
  const text = (selector, on = page) => on.locator(selector).first().textContent();
  const range = () => Promise.all(['from', 'to'].map((end) => field(`Parameter ${end}`).inputValue()));
  const fold = async () =>
    Number(
      await page
        .locator('.lists tbody tr', { hasText: 'LP 1' })
        .first()
        .evaluate((row) => row.cells[2].textContent),
    );
  const type = async (name, ...parts) => {
    await field(name).fill(parts[0]);
    for (const part of parts.slice(1))
      await (/^[A-Z]/.test(part) ? page.keyboard.press(part) : page.keyboard.insertText(part));
  };
  const write = async (key, typed, on = page) => {
    await button('Equations', on).click();
    await on.locator('.cm-content').press(key);
    await on.keyboard.insertText(typed);
  };
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
    return readFileSync(await file.path(), 'utf8');
  };
  const choose = (name, content) =>
    page.locator('[type="file"]').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  const restart = async () => {
    await button('Start over').click();
    await eventually(() => text('h1')).toBe('membrane');
  };

  test('a range takes both ends before it is judged, and a refused entry says why until Escape', async () => {
    await type('Parameter from', '150', 'Tab', '300', 'Enter');
    expect([await range(), await page.locator('.refusal').count()]).toEqual([['150', '300'], 0]);
    await type('Parameter from', '400', 'Enter');
    expect(await text('.refusal')).toContain('400 is not below 300');
    await type('Parameter from', '0,2', 'Tab');
    expect(await text('.refusal')).toContain('such as 0.2');
    await page.keyboard.press('Escape');
    expect([await range(), await page.locator('.refusal').count()]).toEqual([['150', '300'], 0]);
    await type('Parameter from', '0.288996171', 'Tab', '0.288996179', 'Enter');
    expect(await range()).toEqual(['0.288996171', '0.288996179']);
    expect(await field('Parameter to').evaluate((input) => input.scrollWidth - input.clientWidth)).toBe(0);
    await type('Parameter from', '-5', 'Tab', '5', 'Enter');
  });

  test('the first click on Download gives the result of the value just typed', async () => {
    await settled(page);
    await type('leak_conductance', '1.5');
    expect(JSON.parse(await download('Download JSON')).special[0].parameters.applied_current).toBeCloseTo(-1.5, 9);
  });

  test('the editor has the values of the sliders, keeps them over an edit, and marks what follows done', async () => {
    await write('Control+End', 'par forgotten=1');
    expect(await text('.cm-content')).toContain('leak_conductance=1.5');
    expect(await text('.ignored')).toBe('par forgotten=1');
    await eventually(() => text('.title p')).toBe('edited');
    expect([await range(), await field('leak_conductance').inputValue()]).toEqual([['-5', '5'], '1.5']);
    expect(await download('Download .ode')).toContain('leak_conductance=1.5');
    await button('Parameters').click();
    await button('Reset').click();
    await eventually(fold).toBeCloseTo(-1, 8);
    await button('Undo').click();
    await eventually(fold).toBeCloseTo(-1.5, 8);
  });

  test('a typed model is its own, and outlasts a refused file, two choices and a reload', async () => {
    await write('Control+a', TYPED);
    await eventually(fold).toBeCloseTo(-3, 8);
    expect([await text('h1'), await text('#diagram .drawn')]).toEqual(['untitled', expect.not.stringContaining('nA')]);
    await button('New').click();
    await eventually(() => text('.cm-content')).toContain('r+x-x^3');
    await choose('bad.ode', "x'=+\n");
    expect(await text('.notice.fault')).toContain('bad.ode: Line 1');
    await restart();
    expect(await text('.notice')).toMatch(/equations for untitled.*Undo/);
    await page.reload();
    await button('History').click();
    await button('Go back', page.locator('.history li', { hasText: "u'=" })).click();
    await eventually(fold).toBeCloseTo(-3, 8);
  });

  test('two tabs keep their own work', async () => {
    const other = await page.context().newPage();
    await other.goto(page.url());
    await write('Control+End', '# in the second', other);
    await write('Control+End', '# in the first');
    const holds = (part) => page.evaluate((sought) => Object.values(localStorage).join().includes(sought), part);
    await eventually(() => holds('# in the second')).toBe(true);
    await other.close();
    await page.reload();
    expect(await text('.cm-content')).toMatch(/u\^2# in the first$/);
    expect(await holds('# in the second')).toBe(true);
  });

  test('Down opens the list of models, and loads none', async () => {
    await field('Built-in model').press('ArrowDown');
    expect(await field('Built-in model').evaluate((list) => list.matches(':open'))).toBe(true);
    await page.keyboard.press('Escape');
    expect(await text('h1')).toBe('untitled');
  });

  test('an SBML file opens with its descriptions, and what .ode cannot hold can only be read', async () => {
    await choose('late.xml', SBML);
    await eventually(() => text('h1')).toBe('late');
    await field('Find a parameter').fill('number 77');
    expect(await page.locator('.parameter .name').allTextContents()).toEqual([
      expect.stringContaining('rate number 77'),
    ]);
    await button('Equations').click();
    expect(await text('.equations')).toMatch(/not edited.*delay cannot be written.*x' = k0 ?- ?x.*after 2/s);
  });

  test('a dropped archive opens', async () => {
    const bytes = [...zipSync({ 'packed.xml': Buffer.from(SBML) })];
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(content)], 'packed.omex'));
      return transfer;
    }, bytes);
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    await eventually(() => text('h1')).toBe('packed');
    await eventually(() => text('#diagram')).toContain('stable');
  });

  test.each([
    ['delayed', "par p=1\ninit x=0\nx'=-p*delay(x,1)\n@ delay=5, parmin=1, parmax=1.6", /HB 1.*1\.570796/],
    ['constrained', "par p=1\ninit x=1\nx'=y-x^2\n0=y-p-0.5\nsolve y=1\n@ parmin=-1, parmax=2", /LP 1.*0\.5/],
    ['noisy', "par p=1\nwiener w\ninit x=1\nx'=p+0.25-x^2+0.1*w\n@ parmin=-1, parmax=2", /LP 1.*0\.25/],
  ])('a %s model opens', async (name, content, point) => {
    await choose(`${name}.ode`, content);
    await eventually(() => text('.lists')).toMatch(point);
  });

  test('where storage is forbidden, the page says so and Undo still works', async () => {
    await page.addInitScript(() => {
      const get = () => {
        throw new DOMException('Access is denied.', 'SecurityError');
      };
      for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(window, name, { get });
    });
    await page.reload();
    await type('leak_conductance', '2', 'Enter');
    await restart();
    expect(await text('.notice.fault')).toContain('a reload will lose it');
    await button('Undo').click();
    await eventually(fold).toBeCloseTo(-2, 8);
  });
});
