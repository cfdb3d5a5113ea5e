// The classes of problem, attractors, regions and going on from a point, in Chromium.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runCommand } from '../run-command.ts';
import { CHROMIUM, explore, launch, settled } from './browser.ts';

const FILES = {
  // Circles of radius √(p - q).
  'hopf.ode': "par p=-1,q=0\nwiener w\ng=p-q-x^2-y^2\nx'=g*x-y+0.1*w\ny'=x+g*y\naux r2=x^2+y^2\n",
  'bratu.ode': "par p=2\nu'=v\nv'=-p*exp(u)\nbdry u\nbdry u'\n@ total=1\n",
  'driven.ode': "par w=1,k=0.2\nx'=1-k*sin(x-w*t)\n",
  'nagumo.ode': "par a=0.25,c=0.3\nu'=v\nv'=-c*v-u*(1-u)*(u-a)\n",
  'lag.ode': "par a=0.6\nx'=-a*delay(x,1)\n@ delay=2\n",
  'map.ode': 'par r=2\ninit x=0.5\nx(t+1)=r*x*(1-x)\n',
};

describe.skipIf(!CHROMIUM)('the explorer', { timeout: 90_000 }, () => {
  let browser: Browser;
  let folder: string;
  let page: Page;
  let faults: string[];
  const eventually = (read) => expect.poll(read, { timeout: 40_000 });
  const textOf = (selector) => () => page.locator(selector).first().innerText();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const enter = async (label, text) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  const open = async (name) => {
    await page.locator('input[type=file]').setInputFiles(join(folder, name));
    await eventually(textOf('h1')).toBe(name.replace(/\..*/, ''));
    await settled(page);
  };
  const unfold = (name) => page.locator('summary', { hasText: name }).click();

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'bautin-problems-'));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    browser = await launch();
    ({ page, faults } = await explore(browser, folder, ['hopf.ode', '--param', 'p=-0.5:1.5']));
  }, 90_000);

  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true, force: true });
    expect(faults).toEqual([]);
  });

  test('shows a mean of an output, a run with noise and a phase response', async () => {
    await page.getByLabel('Vertical axis').selectOption('mean:r2');
    await eventually(textOf('#diagram .surface')).toContain('mean r2');
    await press('Another run');
    await eventually(textOf('.solution')).toMatch(/with noise[\s\S]*seed 2/);
    await unfold('Phase response');
    await eventually(textOf('.response')).toContain('response to x');
    await press('Copy the response as Command');
    expect(await page.locator('dialog pre').innerText()).toMatch(/bautin solution .* --response/);
    await press('Close');
  });

  test('follows a chosen point in two parameters, and then counts the regions', async () => {
    await press('HB 1');
    await press('Follow it in q');
    await eventually(textOf('#curves')).toMatch(/from the HB at p = 0[\s\S]*supercritical Hopf/);
    await press('Show all');
    await page.getByLabel('Count stable states').check();
    await eventually(textOf('#curves')).toMatch(/1 (stable )?cycle/);
    await eventually(textOf('.lists')).toMatch(/oscillation\s*1 cycle[\s\S]*“Search for disconnected branches” looks/);
  });

  test('solves a boundary-value problem at a switch', async () => {
    await open('bratu.ode');
    await unfold('Options');
    await enter('Box of states', 'u=5');
    expect(await page.getByRole('alert').filter({ hasText: 'low:high' }).count()).toBe(1);
    await enter('Box of states', 'u=-1:5');
    await page.getByLabel('Solve the boundary-value problem').check();
    await eventually(textOf('.tables')).toContain('3.51383');
    await eventually(textOf('.solution')).toMatch(/Profile[\s\S]*no stability/);
  });

  test('takes a forcing and an angle from their fields', async () => {
    await open('driven.ode');
    await enter('Parameter from', '0.7');
    await unfold('Options');
    await enter('Period of the forcing', '2*pi/w');
    await enter('Angles', 'x');
    await eventually(textOf('.tables')).toMatch(/LPC \d\s+\d\s+0\.8/);
  });

  test('opens a saved connection', async () => {
    const line = 'connect nagumo.ode --free c --from u=1 --to u=0 --param a=0.2:0.3 --out nagumo.json';
    expect(runCommand(line.split(' '), folder).status).toBe(0);
    await open('nagumo.json');
    expect(await textOf('#diagram')()).toMatch(/Connecting orbits[\s\S]*heteroclinic orbit/);
    await eventually(textOf('.solution')).toMatch(/Profile[\s\S]*this orbit/);
  });

  test('has characteristic roots and no phase plane with delays', async () => {
    await open('lag.ode');
    expect(await textOf('.solution')()).toMatch(/no phase plane[\s\S]*Characteristic roots/);
  });

  test('shows the cobweb of an attractor that is clicked', async () => {
    await open('map.ode');
    // The chaos near r = 4 reaches down to where no branch lies. The range ends at 4, and the tick of 0.2 gives a height.
    const surface = page.locator('#diagram .surface');
    const [across, up] = await Promise.all(
      [/^4(\.0)?$/, /^0\.2$/].map((tick) => surface.getByText(tick).first().boundingBox()),
    );
    await page.mouse.click(across.x + across.width / 2 - 4, up.y + up.height / 2);
    await eventually(textOf('.solution')).toMatch(/by iteration[\s\S]*Cobweb[\s\S]*iterates/);
  });
});
