import { readFileSync, rmSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { inScratchProject, runBlock } from '../manual/examples.ts';
import { scratchFolder } from '../package/scratch-folder.ts';
import { CHROMIUM, explore, launch, NO_CHROMIUM, settled } from './browser.ts';

const skips = !CHROMIUM && !process.env.BAUTIN_NEEDS_BROWSER;
if (skips) process.stderr.write(`\nThe explorer's tests in a browser are skipped. ${NO_CHROMIUM}\n\n`);

// Its Hopf point is at b = 1 + a².
const BRUSSELATOR = `par b=1.5, a=1
init x=1, y=1.5
x'=a-(b+1)*x+x^2*y
y'=b*x-x^2*y
@ parmin=1, parmax=6
done
`;

describe.skipIf(skips)('the explorer in Chromium', () => {
  const { path, save, bautin } = scratchFolder();
  let [browser, page, faults] = [];
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page?.context().close();
    expect(faults).toEqual([]);
  });

  const open = async (line, options) => {
    save('cell.ode', BRUSSELATOR);
    ({ page, faults } = await explore(browser, path('.'), line.split(' '), options));
  };
  const eventually = (read) => expect.poll(read, { timeout: 30_000 });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (name) => page.getByLabel(name, { exact: true });
  const enter = async (name, value) => {
    await field(name).fill(`${value}`);
    await field(name).press('Enter');
    await settled(page);
  };
  /** The parameter of each special point of a type. */
  const listed = (type, table = 'Special points') =>
    page
      .locator(`table[aria-label="${table}"] tbody tr`)
      .evaluateAll(
        (rows, wanted) =>
          rows
            .filter((row) => row.cells[0].textContent.startsWith(`${wanted} `))
            .map((row) => row.cells[2].textContent),
        type,
      );
  const hopf = async (table) => Number((await listed('HB', table))[0]);
  const summary = () => page.locator('.solution .summary').innerText();
  /** The pixel at parts of a chart's frame, from its lower left corner. */
  const pixel = async (chart, across, up) => {
    const { x, y, width, height } = await page.locator(`${chart} .drawn path[stroke-width="0.8"]`).last().boundingBox();
    // The box holds the ticks too.
    return [x + 5.4 + across * (width - 5.8), y + 0.4 + (1 - up) * (height - 5.8)];
  };
  const drag = async (from, to) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 5 });
    await page.mouse.up();
    await settled(page);
  };
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent('download'), button(name).first().click()]);
    return readFileSync(await file.path());
  };
  const copied = async (what) => {
    await button(`Copy ${what}`).first().click();
    const text = await page.locator('dialog[open] pre').textContent();
    await page.keyboard.press('Escape');
    return text;
  };
  const drop = async (name, text) => {
    const dataTransfer = await page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.text], file.name));
        return transfer;
      },
      { name, text },
    );
    await page.dispatchEvent('body', 'drop', { dataTransfer });
  };
  const retype = async (line, text) => {
    await page
      .locator('.cm-line')
      .nth(line - 1)
      .click();
    await page.keyboard.press('Home');
    await page.keyboard.press('Shift+End');
    await page.keyboard.insertText(text);
  };

  // Locked to its drive for |w - 1| < k.
  test('takes the forcing and the angles from the command line', async () => {
    save('driven.ode', "par w=1, k=0.2\nx' = 1 - k*sin(x - w*t)\n");
    await open('driven.ode --param w=0.7:1.3 --forcing 2*pi/w --angle x');
    expect((await listed('LPC')).map(Number).sort()).toEqual([0.8, 1.2]);
  });

  test('opens on the diagram, with ten digits of its Hopf points', async () => {
    await open('atri');
    expect(await listed('HB')).toEqual(['0.2889961786', '0.4949960611']);
    expect(await page.locator('#diagram .drawn').textContent()).toContain('stable cycles');
  });

  test('redraws while a slider is held, and ends on its last value', async () => {
    await open('cell.ode');
    const { x, y, width, height } = await field('a slider').boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 0.7 * width, y + height / 2, { steps: 10 });
    await eventually(hopf).toBeGreaterThan(2.5);
    await page.mouse.move(x + 0.9 * width, y + height / 2, { steps: 30 });
    await page.mouse.up();
    await settled(page);
    const a = Number(await field('a').inputValue());
    expect(a).toBeGreaterThan(1.7);
    expect(await hopf()).toBeCloseTo(1 + a * a, 8);
  });

  test('takes a typed value, refuses what is no number, and keeps its work over a reload', async () => {
    await open('cell.ode');
    await enter('a', 1.5);
    await enter('a', '1,7');
    expect(await field('a').evaluate((input) => input.validationMessage)).toMatch(/Type a number/);
    await page.reload();
    await settled(page);
    expect(await hopf()).toBeCloseTo(3.25, 8);
    await button('Start over').click();
    await eventually(hopf).toBeCloseTo(2, 8);
  });

  test('drops a slow computation for a newer one', async () => {
    await open('hodgkinHuxley');
    await field('gk').fill('30');
    await field('gk').press('Enter');
    await page.getByText('more is being computed').waitFor();
    await enter('gna', 0);
    expect(await page.locator('.tables').innerText()).toContain('No special point was found');
  });

  test('shows a cycle that is clicked, arrows along its branch, and starts a trajectory', async () => {
    await open('cell.ode');
    await page.getByLabel('Vertical axis').selectOption('period');
    await button('HB 1').click();
    expect(await summary()).toMatch(/HB 1: Hopf, supercritical\s+b\s=\s2,/);
    expect(await page.locator('.solution').innerText()).toMatch(/Eigenvalues[\s\S]*± 1i/);
    const marker = await page.locator('#diagram .marked').boundingBox();
    await page.mouse.click(...(await pixel('#diagram', 0.995, 0.94)));
    expect(await summary()).toMatch(/Stable cycle\s+b\s=\s6,/);
    expect((await page.locator('#diagram .marked').boundingBox()).x).toBeGreaterThan(marker.x + 300);
    await page.keyboard.press('ArrowLeft');
    expect(await summary()).toMatch(/Stable cycle\s+b\s=\s5\.\d+,/);
    await settled(page);
    expect(await page.locator('.solution').innerText()).toMatch(
      /Two periods[\s\S]*x nullcline[\s\S]*Floquet multipliers/,
    );
    const legend = () => page.locator('.plane .drawn').textContent();
    expect(await legend()).not.toContain('trajectory');
    await page.mouse.click(...(await pixel('.plane', 0.8, 0.8)));
    await eventually(legend).toContain('trajectory');
  });

  test('zooms into the tangle of the Atri model, hovers, and is led back by the table', async () => {
    await open('atri');
    const width = async () => {
      const [, low, high] = /--xlim (\S+):(\S+)/.exec(await copied('Command'));
      return [Number(low), Number(high)];
    };
    await button('HB 1').click();
    await page.locator('#diagram .surface').focus();
    for (let count = 0; count < 13; count++) await page.keyboard.press('+');
    const [low, high] = await width();
    expect(high - low).toBeLessThan(0.0015);
    expect([low < 0.288996, high > 0.288997]).toEqual([true, true]);
    const { x, y } = await page.locator('#diagram .marked').boundingBox();
    await page.mouse.move(x + 8, y + 8);
    expect(await page.getByRole('tooltip').innerText()).toMatch(/HB 1: Hopf, subcritical\nμ = 0.2889962/);
    await drag(await pixel('#diagram', 0.8, 0.1), await pixel('#diagram', 0.3, 0.1));
    expect(((await width())[0] - low) / (high - low)).toBeCloseTo(0.5, 1);
    await button('HB 4').click();
    const [from, to] = await width();
    expect((from + to) / 2).toBeCloseTo(0.494996, 5);
  });

  test('marks an error at its line, keeps the diagram, and follows the mended equation', async () => {
    await open('cell.ode');
    await button('Equations').click();
    await retype(3, "x'=a-(b+1)*x+x^2*why");
    expect(await page.getByRole('alert').innerText()).toMatch(/Line 3, column 18: Unknown name "why"/);
    expect(await page.locator('.cm-line').nth(2).locator('.cm-lintRange-error').innerText()).toBe('why');
    expect(await hopf()).toBeCloseTo(2, 8);
    await retype(3, "x'=2*a-(b+1)*x+x^2*y");
    await eventually(hopf).toBeCloseTo(5, 8);
    expect(await page.locator('.cm-lintRange-error, [role="alert"]').count()).toBe(0);
    await page.getByLabel('Built-in model').selectOption('lorenz');
    await eventually(() => listed('BP')).toHaveLength(1);
    await button('Undo').click();
    await eventually(hopf).toBeCloseTo(5, 8);
  });

  test('opens a dropped model and a dropped result, and says what is wrong with a bad file', async () => {
    await open('atri');
    await drop('bad.ode', "par a=1\nx'=a+\n");
    expect(await page.getByRole('alert').innerText()).toMatch(/bad\.ode: Line 2/);
    await drop('cell.ode', BRUSSELATOR);
    await eventually(hopf).toBeCloseTo(2, 8);
    const saved = bautin('diagram cell.ode --set a=2 --at 3 --json').stdout;
    await drop('run.json', saved);
    await eventually(() => listed('UZ')).toEqual(['3']);
    expect(`${await download('Download JSON')}`).toBe(saved);
    await enter('a', 1.2);
    expect(await hopf()).toBeCloseTo(2.44, 8);
  });

  test('shows the saved result of a plain function, and says what it cannot do with it', async () => {
    save(
      'own.mjs',
      `export default { name: 'own', parameters: { b: 1 }, variables: { x: 1, y: 1 },
        rhs: ({ x, y }, { b }) => ({ x: 1 - (b + 1) * x + x * x * y, y: b * x - x * x * y }) };`,
    );
    bautin('diagram own.mjs --param b=1:3 --out run.json');
    await open('run.json');
    expect(await hopf()).toBeCloseTo(2, 5);
    expect(await page.locator('.sidebar').innerText()).toContain('plain function');
  });

  test('downloads what the command and the program that it gives make too', async () => {
    await open('cell.ode --set a=1.2');
    await page.getByLabel('Vertical axis').selectOption('y');
    await button('Zoom in').first().click();
    const svg = `${await download('Download SVG')}`;
    expect(`${(await download('Download PNG')).subarray(1, 4)}`).toBe('PNG');
    expect(`${await download('Download CSV')}`).toMatch(
      /^branch,kind,type,param\.b,[\s\S]*\n1,equilibrium,HB,2\.4[34]/,
    );
    expect(JSON.parse(await download('Download JSON')).special[0].parameters.b).toBeCloseTo(2.44, 10);
    const [command, program] = [await copied('Command'), await copied('TypeScript')];
    // The last digits of exp and log differ between engines, and with them the places of the steps.
    const texts = (picture) => picture.match(/(?<=>)[^<>\n]+(?=<)/g);
    inScratchProject((folder) => {
      runBlock({ language: 'ode', info: 'title="cell.ode"', code: BRUSSELATOR }, folder);
      for (const [language, code] of Object.entries({ sh: command, ts: program })) {
        runBlock({ language, info: '', code }, folder);
        expect(texts(readFileSync(`${folder}/cell-b.svg`, 'utf8'))).toEqual(texts(svg));
        rmSync(`${folder}/cell-b.svg`);
      }
    });
  });

  test('slices two parameters along a line that is dragged', async () => {
    await open('cell.ode --param b=1:6 --param a=0.5:2');
    expect(await page.locator('#curves .drawn').textContent()).toContain('supercritical Hopf');
    await drag(await pixel('#curves', 0.9, 1 / 3), await pixel('#curves', 0.9, 2 / 3));
    const a = Number(await field('a').inputValue());
    expect(a).toBeCloseTo(1.5, 1);
    expect(await hopf('Special points of the slice')).toBeCloseTo(1 + a * a, 8);
  });

  test('starts the curves from a moved slice if the first had none', async () => {
    await open('cell.ode --param b=1:3 --param a=0.5:2 --set a=2');
    expect(await page.locator('.tables').first().innerText()).toContain('no point to start a curve from');
    await enter('a', 1);
    await eventually(() => page.locator('#curves').textContent()).toContain('supercritical Hopf');
  });

  test('keeps the sliders under a chart in place when its legend shrinks', async () => {
    await open('atri', { viewport: { width: 768, height: 1000 } });
    const top = async () => (await field('K1 slider').boundingBox()).y;
    const before = await top();
    await enter('K1', 1);
    expect([await listed('HB'), await top()]).toEqual([[], before]);
  });

  test('offers a way out of stored work that cannot be drawn', async () => {
    await open('cell.ode');
    await enter('a', 1.5);
    await page.addInitScript(() => {
      for (const [key, text] of Object.entries(localStorage))
        localStorage.setItem(key, JSON.stringify({ ...JSON.parse(text), axes: {} }));
    });
    await page.reload();
    await button('Reset the view').click();
    await eventually(hopf).toBeCloseTo(3.25, 8);
  });

  test('searches for a branch that is not connected', async () => {
    save('isola.ode', "par p=0\ninit x=0\nx'=-x*((x-3)^2+p^2-1)\n");
    await open('isola.ode --param p=-2:2 --bounds x=-1:6');
    expect(await listed('LP')).toEqual([]);
    await page.getByLabel('Search for disconnected branches').check();
    await eventually(async () => (await listed('LP')).map(Number).sort()).toEqual([-1, 1]);
  });

  test('has a control for an option, which its flag sets and an empty field resets', async () => {
    await open('cell.ode --max-steps 2');
    expect(await listed('HB')).toEqual([]);
    await page.getByText('Options', { exact: true }).click();
    expect(await field('Limit on steps').inputValue()).toBe('2');
    await enter('Limit on steps', '');
    await eventually(hopf).toBeCloseTo(2, 8);
    expect(await field('Limit on steps').inputValue()).toBe('3000');
  });

  test('keeps markup in a model as text', async () => {
    const markup = '</script></title><img src=x onerror=alert(1)><!--<script>';
    const model = {
      name: markup,
      description: markup,
      parameters: { p: 1, constructor: 1 },
      variables: { x: 1, y: 0 },
      equations: { x: 'p - constructor*x', y: 'x - y' },
      descriptions: { constructor: markup },
      units: { x: markup },
    };
    save('odd.mjs', `export default ${JSON.stringify(model)};`);
    await open('odd.mjs');
    await button('Equations').click();
    for (const part of ['h1', '.sliders', '#diagram .drawn', '.cm-content'])
      expect(await page.locator(part).first().textContent()).toContain(markup);
    expect([await page.title(), await page.locator('img:not(.cm-widgetBuffer)').count()]).toEqual([
      `${markup} – bautin`,
      0,
    ]);
  });

  test.each([1280, 1024, 768])('fits a width of %i pixels, in the dark', async (width) => {
    await open('mechanochemical', { viewport: { width, height: 800 }, colorScheme: 'dark' });
    await button('Equations').click();
    await eventually(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    const ink = () => page.evaluate(() => getComputedStyle(document.querySelector('#diagram .drawn text')).fill);
    expect(Math.min(...(await ink()).match(/\d+/g))).toBeGreaterThan(200);
  });
});
