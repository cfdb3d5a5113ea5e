// pnpm explorer: how soon a slider's change is on screen. With --picture, it also remakes the manual's screenshot.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { CHROMIUM, explore, launch, NO_CHROMIUM, settled } from '../../tests/explorer/browser.ts';
import { ROOT } from '../../tests/run-command.ts';
import { median } from '../race/sampling.ts';

const LIMIT = 100;
const MOVES = 60;

/** In milliseconds, from the slider's event until the frame that shows the new diagram has been painted. */
function timeMove(page: Page, value: number): Promise<number> {
  return page.evaluate(async (to) => {
    const slider = document.querySelector('[aria-label="K1 slider"]') as HTMLInputElement;
    const card = document.querySelector('#diagram') as Element;
    const start = performance.now();
    await new Promise<void>((resolve, reject) => {
      setTimeout(() => reject(new Error('The diagram was not redrawn.')), 10_000);
      const observer = new MutationObserver(() => {
        if (card.getAttribute('aria-busy') !== 'false') return;
        observer.disconnect();
        // A task that is queued from a frame's callback runs after that frame's painting.
        requestAnimationFrame(() => setTimeout(resolve));
      });
      observer.observe(card.querySelector('.drawn') as Element, { childList: true });
      slider.valueAsNumber = to;
      slider.dispatchEvent(new Event('input', { bubbles: true }));
    });
    return performance.now() - start;
  }, value);
}

async function main(): Promise<number> {
  if (!CHROMIUM) {
    console.error(NO_CHROMIUM);
    return 2;
  }
  const [folder, browser] = [mkdtempSync(join(tmpdir(), 'bautin-explorer-')), await launch()];
  try {
    const { page } = await explore(browser, folder, ['atri']);
    if (process.argv.includes('--picture'))
      await page.screenshot({ path: join(ROOT, 'docs/images/explorer.png'), fullPage: true });
    // About as long as it takes to reach for a slider.
    await page.waitForTimeout(1000);
    // From the value of the model up to 54, and down to 38.
    const times: number[] = [];
    for (let move = 0; move < MOVES; move++) {
      times.push(await timeMove(page, Number((46 + 0.4 * (move < 20 ? move + 1 : 38 - move)).toFixed(1))));
      await settled(page);
    }
    const late = times.filter((time) => time > LIMIT).length;
    const [first, middle, worst] = [times[0], median(times), Math.max(...times)].map((time) => time.toFixed(0));
    console.log(`Atri, ${MOVES} moves of K1, Chromium ${browser.version()}`);
    console.log(`first ${first} ms, median ${middle} ms, worst ${worst} ms; ${late} over ${LIMIT} ms`);
    return median(times) > LIMIT ? 1 : 0;
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}

process.exitCode = await main();
