import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, explore, launch, pixelIn, settled } from './browser.ts';

// Circles about x = c, whose radius r has p = r⁴ − q r². They fold at p = −q²/4.
const BAUTIN = `par p=-2, q=2
c=5*q
init x=10
u=x-c
g=p+q*(u^2+y^2)-(u^2+y^2)^2
x'=g*u-y
y'=u+g*y
`;

describe.skipIf(!CHROMIUM && !process.env.BAUTIN_NEEDS_BROWSER)("the explorer's charts", () => {
  let [folder, browser, page, faults] = [];
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'bautin-charts-'));
    writeFileSync(join(folder, 'circles.ode'), BAUTIN);
    browser = await launch();
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });
  afterEach(() => expect(faults).toEqual([]));

  const open = async (options) => {
    await page?.context().close();
    ({ page, faults } = await explore(browser, folder, ['circles.ode', '--param', 'p=-2:1'], options));
  };
  const button = (name, within = 'body') => page.locator(within).getByRole('button', { name, exact: true }).first();
  const press = async (name, within) => {
    await button(name, within).click();
    await settled(page);
  };
  const summary = () => page.locator('.solution .summary').innerText();
  const chosenValue = async () => Number(/p\s=\s([^\s,]+)/.exec(await summary())[1]);
  const marker = async () => {
    const { x, y, width } = await page.locator('#diagram .marked').first().boundingBox();
    return [Math.round(x + width / 2), Math.round(y + width / 2)];
  };
  const readAt = async (x, y) => {
    await page.mouse.move(x, y + 1);
    await page.mouse.move(x, y);
    return (await page.locator('#diagram .readout').innerText()).match(/(?<== )[^,]+/g).map(Number);
  };
  const isInView = (selector) =>
    page.locator(selector).evaluate((element) => {
      const { top, bottom } = element.getBoundingClientRect();
      return top >= 0 && bottom <= innerHeight + 1;
    });

  describe('on a laptop', () => {
    beforeAll(() => open({ viewport: { width: 1366, height: 768 } }));

    test('the instructions are on the first screen, and arrows work at once, but not in a field', async () => {
      expect(await isInView('.instructions')).toBe(true);
      const before = await chosenValue();
      await page.keyboard.press('ArrowRight');
      const after = await chosenValue();
      expect(after).toBeGreaterThan(before);
      await page.getByLabel('q', { exact: true }).press('ArrowLeft');
      expect(await chosenValue()).toBe(after);
    });

    test('a clicked row stays in view, and Right goes right along the unstable cycles', async () => {
      await page.getByText('and why they end').click();
      const row = 'table[aria-label="Branches"] tbody tr:last-child';
      await page.locator(row).click();
      await settled(page);
      expect(await isInView(row)).toBe(true);
      await press('HB 1');
      await page.keyboard.press('ArrowUp');
      for (const _ of [1, 2, 3]) await page.keyboard.press('ArrowLeft');
      const before = await chosenValue();
      await page.keyboard.press('ArrowRight');
      expect([await summary(), (await chosenValue()) > before]).toEqual([
        expect.stringMatching(/Unstable cycle/),
        true,
      ]);
    });

    test('a small loop fills its phase plane, and a zoom there ends with the solution that it shows', async () => {
      await settled(page);
      const width = (selector) =>
        page
          .locator(selector)
          .last()
          .evaluate((path) => path.getBBox().width);
      const loop = await page
        .locator('.plane .drawn path[stroke="#1a1a1a"]:not([stroke-width="0.8"])')
        .evaluateAll((paths) => Math.max(...paths.map((each) => each.getBBox().width)));
      expect(loop / (await width('.plane .drawn path[stroke-width="0.8"]'))).toBeGreaterThan(0.5);
      await press('Zoom out', '.plane');
      expect(await button('Fit', '.plane').isEnabled()).toBe(true);
      await press('LPC 2');
      expect(await button('Fit', '.plane').isEnabled()).toBe(false);
    });

    // The multiplier is exp(8π r²(1 − r²)), which here is in the hundreds.
    test('zoomed in, a place between points has a tooltip, and a click solves there', async () => {
      await page.evaluate(() => scrollTo(0, 0));
      await page.keyboard.press('ArrowRight');
      // From the fold, the second try takes the other side.
      if (/Stable/.test(await summary())) for (const key of ['Left', 'Right']) await page.keyboard.press(`Arrow${key}`);
      while ((await chosenValue()) < -0.85) await page.keyboard.press('ArrowRight');
      await page.locator('#diagram .surface').focus();
      for (let count = 0; count < 12; count++) await page.keyboard.press('+');
      const [start, [x, y]] = [await chosenValue(), await marker()];
      const onLine = await page
        .locator('#diagram .drawn path[stroke-dasharray]')
        .first()
        .evaluate(
          (path, near) => {
            const { left, top } = path.ownerSVGElement.getBoundingClientRect();
            const places = [0.25, 0.75].map((part) => path.getPointAtLength(part * path.getTotalLength()));
            return places
              .map((at) => [left + at.x, top + at.y])
              .find((at) => Math.hypot(at[0] - near[0], at[1] - near[1]) > 40);
          },
          [x, y],
        );
      await page.mouse.move(...onLine);
      const [, hinted] = /^Unstable cycle\np ≈ (\S+)/.exec(await page.getByRole('tooltip').innerText());
      await page.mouse.click(...onLine);
      await settled(page);
      const p = await chosenValue();
      expect(Math.abs(p - hinted)).toBeLessThan(Math.abs(p - start) / 20);
      expect(await marker()).toEqual(onLine.map((value) => expect.closeTo(value, -1.5)));
      const square = 1 - Math.sqrt(1 + p);
      const [, modulus] = /modulus ([\d.]+)/.exec(await page.locator('.solution').textContent());
      expect(modulus / Math.exp(8 * Math.PI * square * (1 - square))).toBeCloseTo(1, 2);
      await press('Fit', '#diagram');
    });

    test('the wheel keeps its place under the pointer while the numbers on the axes grow', async () => {
      const [[left], pointer] = [await pixelIn(page, '#diagram', 0, 0), await pixelIn(page, '#diagram', 0.2, 0.8)];
      const before = await readAt(...pointer);
      for (let count = 0; count < 12; count++) await page.mouse.wheel(0, -400);
      await expect.poll(async () => (await pixelIn(page, '#diagram', 0, 0))[0]).toBeGreaterThan(left + 15);
      expect(await readAt(...pointer)).toEqual(before.map((value) => expect.closeTo(value, 2.9)));
      await press('Fit', '#diagram');
    });

    test('Escape leaves Box, and a box two pixels wide zooms', async () => {
      await press('Box', '#diagram');
      await page.keyboard.press('Escape');
      expect(await button('Box', '#diagram').getAttribute('aria-pressed')).toBe('false');
      await press('Box', '#diagram');
      const [x, y] = await pixelIn(page, '#diagram', 0.5, 0.7);
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + 2, y + 120);
      await page.mouse.up();
      const [p] = await readAt(...(await pixelIn(page, '#diagram', 0.05, 0.5)));
      expect(p).toBeCloseTo(-0.5, 1.7);
    });

    test('two parameters fit and tell of their line, and a zoom that the slice has left is dropped', async () => {
      await press('Two parameters');
      for (const part of ['#curves', '#diagram', '.solution .summary']) expect(await isInView(part), part).toBe(true);
      expect(await page.locator('#curves').innerText()).toContain('Drag the line');
      expect(await button('Fit', '#diagram').isEnabled()).toBe(true);
      await page.mouse.click(...(await pixelIn(page, '#curves', 0.9, 0.2)));
      await settled(page);
      expect(await button('Fit', '#diagram').isEnabled()).toBe(false);
    });

    test.each([
      [1180, 820],
      [1024, 768],
    ])('the curves and their slice fit a tablet of %i by %i too', async (width, height) => {
      await page.setViewportSize({ width, height });
      await page.evaluate(() => scrollTo(0, 0));
      for (const part of ['#curves', '#diagram']) await expect.poll(() => isInView(part), { message: part }).toBe(true);
    });
  });

  test('on a tablet a tapped solution is in view, and a swipe on the legend scrolls the page', async () => {
    await open({ viewport: { width: 820, height: 1180 }, hasTouch: true });
    await page.touchscreen.tap(...(await pixelIn(page, '#diagram', 0.1, 0.5)));
    await expect.poll(summary).toContain('Stable equilibrium');
    expect([await isInView('.solution .summary'), await isInView('.solution .panel >> nth=0')]).toEqual([true, true]);
    const touch = await page.context().newCDPSession(page);
    const swipe = async ({ x, y }) => {
      await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
      for (const up of [30, 60, 90])
        await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x, y: y - up }] });
      await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    };
    const state = async () => [await page.evaluate(() => scrollY > 0), await button('Fit', '#diagram').isEnabled()];
    await swipe({ x: 400, y: (await pixelIn(page, '#diagram', 0.5, 0.2))[1] });
    await expect.poll(state).toEqual([false, true]);
    await press('Fit', '#diagram');
    await swipe(await page.locator('#diagram .drawn text', { hasText: 'stable equilibria' }).first().boundingBox());
    await expect.poll(state).toEqual([true, false]);
  });
});
